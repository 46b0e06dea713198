use cv_core::Correlation;
use cv_core::dist::special::normal_pdf;
use cv_core::one_factor::{OneFactor, fit_likelihood};
use cv_core::simulate::Simulation;
use cv_lgd::downturn::*;
use cv_testkit::{Oracle, close, fails, on_threads, printed, relative};

use crate::probability;

/// Djurovic 2025, §2.2.
const DEFAULT_RATES: [f64; 20] = [
    0.1024, 0.1130, 0.0546, 0.0295, 0.0508, 0.0236, 0.0350, 0.0285, 0.0118, 0.0260, 0.0298, 0.0251, 0.0802,
    0.0124, 0.0272, 0.0493, 0.0301, 0.1204, 0.0093, 0.0291,
];
const LGDS: [f64; 20] = [
    0.2567, 0.8602, 0.7873, 0.1369, 0.8859, 0.1189, 0.3993, 0.0277, 0.0568, 0.1833, 0.7202, 0.6871, 0.3832,
    0.2953, 0.3627, 0.6349, 0.2993, 0.4890, 0.1677, 0.3594,
];
/// The mean estimate of q = 0.1 by the steps of §2.3, from 100,000 draws in SciPy.
const MEAN_Q: [(u64, f64); 6] =
    [(10, 0.189), (15, 0.159), (20, 0.144), (25, 0.134), (30, 0.130), (100, 0.108)];

fn defaults(pd: f64) -> OneFactor {
    OneFactor::new(probability(pd), Correlation::new(0.1).unwrap())
}

fn model(q: f64) -> VasicekLgd {
    VasicekLgd::new(0.6, 0.1, Correlation::new(q).unwrap()).unwrap()
}

/// Factors of variance 1, as indirect moments imply them.
fn standardised(periods: u64) -> Vec<f64> {
    let spread = ((periods * (periods + 1)) as f64 / 12.0).sqrt();
    (0..periods).map(|t| t as f64 / spread).collect()
}

#[test]
fn the_published_fit() {
    let factors = implied_factors(&DEFAULT_RATES, fit_likelihood(&DEFAULT_RATES).unwrap()).unwrap();
    printed(factors[0], "-1.598443");
    let fit = VasicekLgd::fit(&factors, &LGDS).unwrap();
    printed(fit.mu, "0.592931");
    printed(fit.sigma, "0.264380");
    printed(fit.q.get(), "0.249150");
}

#[test]
fn recoveries_that_rise_in_bad_years_have_no_sensitivity() {
    let fit = VasicekLgd::fit(&[-1.0, 0.0, 2.0], &[0.2, 0.5, 0.5]).unwrap();
    assert_eq!(fit.q.get(), 0.0);
    close(fit.mu, 0.6, 1e-15);
    close(fit.sigma, 0.02_f64.sqrt(), 1e-15);
    fails(VasicekLgd::fit(&[-1.0, 0.0, 1.0], &[0.6, 0.4, 0.2]), "exactly on a line");
}

#[test]
fn the_distribution_of_the_parameters() {
    for (periods, recomputed) in MEAN_Q {
        let simulation = Simulation::new(10_000, periods).unwrap();
        let found = model(0.1).parameter_distribution(defaults(0.05), periods, simulation).unwrap();
        let exact = model(0.1).expected_sensitivity(&standardised(periods)).unwrap();
        close(found.q.value, exact, 4.0 * found.q.mc_error);
        close(found.mu.value, 0.6, 4.0 * found.mu.mc_error);
        // The recomputed figure is rounded, and has ten times these draws.
        close(exact, recomputed, 0.0005 + 4.0 * found.q.mc_error / 10_f64.sqrt());
    }
    let run = || model(0.1).parameter_distribution(defaults(0.05), 10, Simulation::new(200, 1).unwrap());
    assert_eq!(on_threads(1, run), on_threads(4, run));
}

#[test]
fn the_correction_recovers_the_true_sensitivity() {
    for case in Oracle::load("lgd").cases("sensitivity") {
        let (q, mean, factors) = (case.number("q"), case.number("mean"), standardised(case.count("periods")));
        close(model(q).expected_sensitivity(&factors).unwrap(), mean, 1e-10);
        close(model(mean).bias_corrected(&factors).unwrap().q.get(), q, 1e-9);
    }
    for (periods, mean) in MEAN_Q {
        close(model(mean).bias_corrected(&standardised(periods)).unwrap().q.get(), 0.1, 0.003);
    }
    assert_eq!(model(0.02).bias_corrected(&standardised(10)).unwrap().q.get(), 0.0);
}

#[test]
fn frye_jacobs_matches_mpmath_and_keeps_the_expected_loss() {
    let function = FryeJacobs::new(defaults(0.03), probability(0.45));
    for case in Oracle::load("lgd").cases("frye_jacobs") {
        relative(function.risk_index().unwrap(), case.number("k"), 1e-13);
        relative(
            function.conditional_lgd(probability(case.number("rate"))).unwrap(),
            case.number("lgd"),
            1e-12,
        );
    }
    let loss = |z: f64| {
        let rate = function.defaults.conditional_pd(z).unwrap();
        normal_pdf(z) * rate * function.conditional_lgd(probability(rate)).unwrap()
    };
    relative((-40..=40).map(|i| loss(f64::from(i) / 4.0) / 4.0).sum(), 0.03 * 0.45, 1e-12);
}

/// Djurovic 2025, §2.1. Its printed errors of 7.26% and 10.06% do not follow from its steps.
#[test]
fn the_function_beats_regression_in_a_linear_economy() {
    let case = Oracle::load("lgd").at("tail_study");
    let (draws, economy) = (case.count("draws"), LinearEconomy::new(defaults(0.03), 0.5, 2.3));
    let found = economy.compare(probability(0.98), Simulation::new(draws, 1).unwrap()).unwrap();
    printed(found.true_lgd, "0.7235");
    for (rmse, expected) in
        [found.frye_jacobs_rmse, found.regression_rmse].into_iter().zip(case.numbers("rmse"))
    {
        close(rmse.value, expected, 4.0 * 2_f64.sqrt() * rmse.mc_error);
    }
    let share = case.number("undefined");
    close(found.undefined_replicates as f64 / draws as f64, share, 4.0 * (2.0 * share / draws as f64).sqrt());
}

#[test]
fn the_frye_jacobs_quantile_matches_scipy() {
    let model =
        FryeJacobs::new(OneFactor::new(probability(0.03), Correlation::new(0.1).unwrap()), probability(0.45));
    relative(model.lgd_quantile(probability(0.99)).unwrap(), 0.5267376695375893, 1e-12);
}
