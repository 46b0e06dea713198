//! Expected credit loss, and its backtest.

use cv_core::Alternative::{Greater, Less, TwoSided};
use cv_lifetime::LossMethod::{Gamma, Normal};
use cv_lifetime::{
    Discounting, Ecl, LossBacktest, Repayment, ScenarioWeights, Stage, TermStructure, Timing, reconcile,
};
use cv_testkit::{all_close, close, fails, relative, seeded};
use proptest::prelude::*;

use crate::level;

#[test]
fn a_constant_hazard_gives_a_geometric_series() {
    let marginal = TermStructure::from_conditional(&[0.002; 60]).unwrap().marginal;
    let factor = 1.07_f64.powf(-1.0 / 12.0);
    let series =
        |months| 450.0 * 0.002 * factor * (1.0 - (0.998 * factor).powi(months)) / (1.0 - 0.998 * factor);
    let ecl = |timing| {
        Ecl::new(&marginal, &[0.45], &[1000.0], Discounting::new(0.07, 12, timing).unwrap()).unwrap()
    };
    let by_stage = [Stage::One, Stage::Two, Stage::Three].map(|stage| ecl(Timing::End).for_stage(stage));
    all_close(&by_stage, &[series(12), series(60), 450.0], 1e-11);
    relative(ecl(Timing::Middle).lifetime, series(60) / factor.sqrt(), 1e-13);
}

#[test]
fn a_life_of_under_a_year_has_one_loss_for_both_stages() {
    let ecl = Ecl::new(&[0.01, 0.02], &[0.5, 0.25], &[100.0], Discounting::new(0.0, 4, Timing::End).unwrap())
        .unwrap();
    assert_eq!((ecl.twelve_month, ecl.lifetime), (1.0, 1.0));
}

#[test]
fn scenario_weights_must_sum_to_one() {
    fails(ScenarioWeights::new(&[0.5, 0.3, 0.1]), "the scenario weights sum to 0.9, but must sum to 1");
    fails(ScenarioWeights::new(&[0.333; 3]), "sum to 0.999,");
    fails(ScenarioWeights::new(&[50.0, 50.0]), "weights[0] is 50");
    assert_eq!(ScenarioWeights::new(&[0.333_333; 3]).unwrap().get().len(), 3);
}

#[test]
fn the_largest_differences_come_first() {
    let result = reconcile(&[5.0, 1.0, 9.0, 2.0, 7.0], &[5.0, 4.0, 8.0, 0.0, 4.0], 3).unwrap();
    let listed: Vec<_> =
        result.largest.iter().map(|(row, line)| (*row, line.difference, line.relative)).collect();
    assert_eq!(listed, [(1, -3.0, Some(-0.75)), (4, 3.0, Some(0.75)), (3, 2.0, None)]);
    assert_eq!((result.total.difference, result.gross), (3.0, 9.0));
}

#[test]
fn equal_losses_on_a_large_book_are_a_poisson_count() {
    // Three losses where one is expected: P(X ≥ 3) = 1 − 2.5/e and P(X ≤ 3) = 8/(3e), up to terms in 1/n.
    let mut realised = vec![0.0; 1_000_000];
    realised[..3].fill(50.0);
    let backtest = LossBacktest::new(&vec![50e-6; 1_000_000], &realised).unwrap();
    close(backtest.test(Greater, Gamma).unwrap().p_value, 1.0 - 2.5 / 1_f64.exp(), 1e-6);
    close(backtest.test(Less, Gamma).unwrap().p_value, 8.0 / 3.0 / 1_f64.exp(), 1e-6);
    relative(backtest.test(Greater, Normal).unwrap().statistic, 2.0 / (3.0 - 5e-6_f64).sqrt(), 1e-13);
}

#[test]
fn without_a_loss_the_exposures_give_the_upper_end() {
    fails(LossBacktest::new(&[1.0; 100], &[0.0; 100]).unwrap().ratio(level(), Gamma), "no loss was realised");
    // The upper end for a Poisson count of 0 is −ln 0.025, and two losses are expected.
    let backtest =
        LossBacktest::with_exposures(&vec![2e-4; 100_000], &vec![0.0; 100_000], &vec![10.0; 100_000])
            .unwrap();
    let interval = backtest.ratio(level(), Gamma).unwrap().interval;
    all_close(&[interval.lower, interval.upper], &[0.0, -0.025_f64.ln() / 2.0], 1e-4);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn an_annuity_has_equal_payments_that_repay_it(rate in -0.05..0.3, periods in 1..40_u32) {
        let discounting = Discounting::new(rate, 4, Timing::End).unwrap();
        let mut owed = Repayment::Annuity.exposures(1000.0, periods, discounting).unwrap();
        owed.push(0.0);
        let payments: Vec<f64> = owed.windows(2).map(|pair| pair[0] * (1.0 + rate).powf(0.25) - pair[1]).collect();
        all_close(&payments, &vec![payments[0]; periods as usize], 1e-11);
        prop_assert_eq!(owed[0], 1000.0);
        prop_assert_eq!(Repayment::Linear.exposures(8.0, 4, discounting).unwrap(), [8.0, 6.0, 4.0, 2.0]);
        prop_assert_eq!(Repayment::Bullet.exposures(8.0, 2, discounting).unwrap(), [8.0, 8.0]);
    }

    #[test]
    fn the_test_rejects_where_the_interval_misses_one(losses in prop::collection::vec(0.1..10.0, 1..30), each in 0.05..2.0) {
        let realised = [losses, vec![0.0; 70]].concat();
        let backtest = LossBacktest::new(&vec![each; realised.len()], &realised).unwrap();
        for method in [Gamma, Normal] {
            let covers = backtest.ratio(level(), method).unwrap().interval.contains(1.0);
            prop_assert_eq!(covers, backtest.test(TwoSided, method).unwrap().p_value > 0.05);
        }
    }
}
