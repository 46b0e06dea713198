use cv_core::Confidence;
use cv_core::Weighting;
use cv_core::simulate::Simulation;
use cv_lgd::cash_flows::*;
use cv_testkit::{Oracle, close, fails, on_threads, printed, relative, seeded};
use proptest::prelude::*;

use crate::probability;

/// Djurovic 2025, §6.1.
#[test]
fn the_published_repayment_plan() {
    let loan = Annuity::new(5000.0, 0.0649 / 12.0, 18).unwrap();
    printed(loan.payment(), "292.267843");
    let lines = [
        (1, ["5000.0000", "265.2262", "27.041667"]),
        (8, ["3113.0207", "275.4316", "16.836254"]),
        (14, ["1437.924992", "284.491066", "7.776778"]),
        (18, ["290.695664", "290.695664", "1.572179"]),
    ];
    for (period, [balance, principal, interest]) in lines {
        let line = loan.plan()[period - 1];
        printed(line.opening_balance, balance);
        printed(line.principal, principal);
        printed(line.interest, interest);
    }
    printed(loan.instalment(5).unwrap().principal, "271.01061830");
    fails(loan.instalment(19), "period is 19");
}

/// Djurovic 2025, §6.2, where the rate is solved only to a loose tolerance.
#[test]
fn the_published_effective_rate() {
    let loan = Annuity::new(10_000.0, 0.0599 / 12.0, 60).unwrap();
    printed(loan.payment(), "193.2815");
    let rate = loan.effective_interest_rate(150.0).unwrap();
    printed(rate, "0.0055168163");
    relative(rate, Oracle::load("lgd").number("effective_rate"), 1e-13);
    printed(12.0 * rate, "0.0662018");
    let months: Vec<f64> = (1..=60).map(f64::from).collect();
    let value =
        |rate| net_present_value(&months, &[loan.payment(); 60], &Discount::flat(rate).unwrap()).unwrap();
    close(value(rate), 9850.0, 1e-10);
    printed(value(0.005515214), "9850.453");
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn a_plan_follows_its_recursion_and_returns_its_rate(
        rate in prop_oneof![Just(0.0), Just(1e-14), -0.2..0.5],
        periods in 1..400_u64,
    ) {
        let loan = Annuity::new(1000.0, rate, periods).unwrap();
        let plan = loan.plan();
        assert_eq!(plan[0].opening_balance, 1000.0);
        for (i, line) in plan.iter().enumerate() {
            close(line.principal + line.interest, loan.payment(), 1e-10);
            close(line.opening_balance - line.principal, plan.get(i + 1).map_or(0.0, |l| l.opening_balance), 1e-10);
        }
        close(loan.effective_interest_rate(0.0).unwrap(), rate, 1e-14);
    }
}

#[test]
fn effective_rates_of_irregular_flows() {
    assert_eq!(effective_interest_rate(&[0.0, 1.0, 2.0], &[-100.0, 50.0, 50.0]).unwrap(), 0.0);
    // From the borrower's side, out of order, and with a second drawdown after a repayment.
    let rate = effective_interest_rate(&[3.0, 0.0, 1.0, 2.0, 0.0], &[-176.0, 105.0, -10.0, 50.0, -5.0]);
    close(rate.unwrap(), 0.1, 1e-15);
    close(effective_interest_rate(&[0.0, 0.5], &[-100.0, 110.0]).unwrap(), 0.21, 1e-15);
    fails(effective_interest_rate(&[0.0, 1.0], &[100.0, 50.0]), "opposite signs");
    // 10%, 20% and 30% all give a value of 0.
    fails(effective_interest_rate(&[0.0, 1.0, 2.0, 3.0], &[-1.0, 3.6, -4.31, 1.716]), "several rates");
}

#[test]
fn a_workout_on_a_curve() {
    let curve = Discount::curve(&[1.0, 3.0], &[-0.01, 0.05]).unwrap();
    let workout = Workout::new(200.0).cost(0.5, 10.0).recovery(2.0, 60.0);
    let workout = workout.non_cash_recovery(4.0, 100.0, probability(0.3));
    let recovered = 60.0 / 1.02_f64.powi(2) + 70.0 / 1.05_f64.powi(4) - 10.0 / 0.99_f64.sqrt();
    let rules = WorkoutRules::new(curve);
    close(rules.lgd(&workout).unwrap(), 1.0 - recovered / 200.0, 1e-15);

    let rules = rules.incomplete(Incomplete::ExpectedRecovery { share: probability(0.5), delay: 1.5 });
    let to_come = 0.5 * 70.0 / 1.05_f64.powi(6);
    close(rules.lgd(&workout.clone().open_at(4.5)).unwrap(), 1.0 - (recovered + to_come) / 200.0, 1e-15);
    fails(rules.lgd(&workout.clone().open_at(3.0)), "no earlier than the last flow");
    fails(rules.lgd(&workout.cost(1.0, -5.0)), "costs[1] is -5.0");
    fails(Discount::curve(&[1.0, 1.0], &[0.0, 0.0]), "times[1] is not after");
}

#[test]
fn censoring_limits_gains_and_costs() {
    let workouts = [Workout::new(100.0).recovery(1.0, 125.0), Workout::new(100.0).cost(1.0, 25.0)];
    let cases = [
        (Censoring::None, [-0.25, 1.25]),
        (Censoring::AtZero, [0.0, 1.25]),
        (Censoring::AtZeroAndOne, [0.0, 1.0]),
    ];
    for (censoring, expected) in cases {
        let rules = WorkoutRules::new(Discount::flat(0.0).unwrap()).censoring(censoring);
        assert_eq!(workouts.each_ref().map(|workout| rules.lgd(workout).unwrap()), expected);
    }
}

#[test]
fn bootstrap_errors_approach_their_closed_forms() {
    // The periods have means 0.5 and 0.25, and variances (over n) of 1/4 and 3/16.
    let years = [vec![0.0, 1.0], vec![0.0, 0.0, 0.0, 1.0]];
    let cases = [
        (Weighting::Observations, Resampling::Facilities, (2.0 / 4.0 + 4.0 * 3.0 / 16.0) / 36.0),
        (Weighting::Periods, Resampling::Facilities, (1.0 / 8.0 + 3.0 / 64.0) / 4.0),
        (Weighting::Periods, Resampling::Periods, 1.0 / 128.0),
        // ½, ⅓ and ¼ with chances ¼, ½ and ¼.
        (Weighting::Observations, Resampling::Periods, 19.0 / 2304.0),
    ];
    for (weighting, resampling, variance) in cases {
        let simulation = Simulation::new(20_000, 1).unwrap();
        let run =
            || long_run_estimate(&years, weighting, Confidence::default(), resampling, simulation).unwrap();
        let estimate = on_threads(1, run);
        relative(estimate.std_error.powi(2), variance, 0.04);
        assert_eq!(estimate, on_threads(3, run));
    }
    fails(long_run_average(&[vec![0.5], vec![]], Weighting::Periods), "in periods[1], too few defaults");
}

#[test]
fn ratios_are_not_clipped() {
    assert_eq!(realised_ccf(100.0, 80.0, 70.0).unwrap(), -0.5);
    assert_eq!(realised_ccf(100.0, 80.0, 110.0).unwrap(), 1.5);
    assert_eq!(market_lgd(102.0, 100.0).unwrap(), -0.02);
    fails(implied_historical_lgd(0.01, probability(0.0)), "pd is 0");
}
