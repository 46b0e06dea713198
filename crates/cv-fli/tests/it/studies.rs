//! The four studies of Djurovic 2025, §3.

use std::f64::consts::TAU;

use cv_core::dist::{Continuous, Normal};
use cv_core::simulate::{Simulation, Stream};
use cv_core::{Autocorrelation, Confidence, moments};
use cv_fli::{Covariance, Design, Errors, Outcome, Procedure, Regression, Study};
use cv_testkit::{close, on_threads, relative};

use crate::{ORACLE, agrees, design_of, draws, economy, share_agrees};

/// The two normal predictors of §3.2 and §3.4, which R draws from seed 123.
fn normal_design() -> Design {
    design_of(&Vec::from_iter(ORACLE.numbers("normal_design").chunks(45).map(<[f64]>::to_vec)))
}

/// Asserts each slope's three quantiles and its power, as printed from 1,000 draws.
#[track_caller]
fn matches_printed(outcome: &Outcome, slopes: [[f64; 4]; 2]) {
    for (ours, [lower, median, upper, power]) in outcome.coefficients[1..].iter().zip(slopes) {
        agrees(ours.lower, lower, 1e3);
        agrees(ours.median, median, 1e3);
        agrees(ours.upper, upper, 1e3);
        share_agrees(ours.power, power, 1e3);
    }
}

#[test]
fn normal_errors_give_the_textbook_results() {
    let ((design, rate), truth) = (economy(), [1.0, 0.5, 0.0, -0.2]);
    let outcome =
        Study::new(&design, &truth).error_scale(2.0).non_normality(Errors::Normal, draws(10_000)).unwrap();
    agrees(outcome.f_test_size, 0.05, f64::INFINITY);
    let fit = Regression::new(&design, &rate).fit().unwrap();
    let z = Normal.upper_quantile(Confidence::default().tail()).unwrap();
    for ((sampling, beta), error) in outcome.coefficients.iter().zip(truth).zip(fit.coefficients.std_errors())
    {
        agrees(sampling.size, 0.05, f64::INFINITY);
        agrees(sampling.upper, beta + z * 2.0 * error / fit.residual_std_error, f64::INFINITY);
    }
    assert_eq!(outcome.coefficients[2].power, outcome.coefficients[2].size);
}

#[test]
fn skewed_errors_have_the_gamma_quantiles() {
    // The coefficient of a dummy for one row is that row's error: here exponential, less 1.
    let design = Design::without_intercept(3).column("first", [1.0, 0.0, 0.0]).unwrap();
    let outcome = Study::new(&design, &[0.0]).non_normality(Errors::Gamma(1.0), draws(10_000)).unwrap();
    agrees(outcome.coefficients[0].median, 2_f64.ln() - 1.0, f64::INFINITY);
    agrees(outcome.coefficients[0].upper, 40_f64.ln() - 1.0, f64::INFINITY);
}

/// §3.1 averages over 100 designs of t₂ predictors, with 100 draws of t₂ errors for each.
#[test]
fn heavy_tails_inflate_the_f_test_as_predictors_are_added() {
    for (predictors, printed) in
        [(1, 0.0540), (2, 0.0633), (3, 0.0729), (5, 0.0809), (9, 0.0883), (15, 0.0957)]
    {
        let size = |seed: u64| {
            let mut stream = Stream::new(seed, u64::MAX);
            let mut column =
                || Vec::from_iter((0..45).map(|_| stream.normal() / stream.exponential().sqrt()));
            let design = design_of(&Vec::from_iter((0..predictors).map(|_| column())));
            let (truth, simulation) = (vec![0.0; predictors + 1], Simulation::new(100, seed).unwrap());
            Study::new(&design, &truth)
                .non_normality(Errors::StudentT(2.0), simulation)
                .unwrap()
                .f_test_size
                .value
        };
        let (mean, variance) = moments::mean_and_variance(&Vec::from_iter((0..100).map(size)));
        close(mean, printed, 4.0 * (2.0 * variance / 100.0).sqrt());
    }
}

#[test]
fn heteroscedasticity_matches_section_3_2() {
    let design = normal_design();
    let (x1, x2) = (&design.columns()[1], &design.columns()[2]);
    let spread = Vec::from_iter(x1.iter().zip(x2).map(|(a, b)| (0.6 * a + 0.35 * b).exp()));
    let study = Study::new(&design, &[0.0, 0.85, -0.65]);
    let ordinary = study.heteroscedasticity(&spread, draws(10_000)).unwrap();
    matches_printed(&ordinary, [[0.2081, 0.8414, 1.5091, 0.872], [-1.2032, -0.6471, -0.1009, 0.659]]);
    let weighted =
        study.procedure(Procedure::WeightedByErrors).heteroscedasticity(&spread, draws(10_000)).unwrap();
    matches_printed(&weighted, [[0.5532, 0.8521, 1.1462, 1.0], [-0.9935, -0.6535, -0.3275, 0.97]]);
}

#[test]
fn weighting_by_residuals_matches_statsmodels() {
    let ((design, _), expected) = (economy(), ORACLE.at("weighted_study"));
    let spread = Vec::from_iter(design.columns()[1].iter().map(|gdp| (0.5 * gdp).exp()));
    let study = Study::new(&design, &[0.0, 0.5, 0.0, 0.0]).procedure(Procedure::WeightedByResiduals);
    let gdp = &study.heteroscedasticity(&spread, draws(10_000)).unwrap().coefficients[1];
    share_agrees(gdp.size, expected.number("size"), expected.number("draws"));
    share_agrees(gdp.power, expected.number("power"), expected.number("draws"));
}

/// §3.3 fixes the target's correlations with the predictors at 0.5 and 0.3.
#[test]
fn multicollinearity_matches_section_3_3() {
    for (rho, printed) in [
        (0.0_f64, [[0.2622, 0.7842, 0.1271], [0.0685, 0.5491, 0.1261]]),
        (0.25, [[0.1874, 0.7123, 0.1319], [-0.0776, 0.4556, 0.1366]]),
        (0.5, [[0.1462, 0.7486, 0.1513], [-0.2183, 0.3835, 0.1553]]),
        (0.75, [[0.2453, 1.0466, 0.2007], [-0.5753, 0.2144, 0.1998]]),
        (0.95, [[1.5087, 2.8365, 0.3234], [-2.4441, -1.1468, 0.3269]]),
    ] {
        // Two waves a phase apart have variance 1 and correlation cos(phase) exactly.
        let wave = |phase: f64| {
            Vec::from_iter(
                (0..45).map(|t| (88.0_f64 / 45.0).sqrt() * (TAU * f64::from(t) / 45.0 + phase).cos()),
            )
        };
        let (design, inflation) = (design_of(&[wave(0.0), wave(rho.acos())]), 1.0 / (1.0 - rho * rho));
        let truth = [0.0, (0.5 - 0.3 * rho) * inflation, (0.3 - 0.5 * rho) * inflation];
        let variance = 1.0 - 0.5 * truth[1] - 0.3 * truth[2];
        let results = Study::new(&design, &truth).error_scale(variance.sqrt()).multicollinearity().unwrap();
        for (ours, [lower, upper, std_dev]) in results.iter().zip(printed) {
            relative(ours.inflation, inflation, 1e-12);
            // The mean of an inverse Wishart matrix.
            relative(ours.std_dev, (variance * inflation / 41.0).sqrt(), 1e-12);
            // From 1,000 draws these have standard errors of 0.023 and 0.09 standard deviations.
            close(ours.std_dev, std_dev, 4.0 * 0.023 * std_dev);
            close(ours.lower, lower, 4.0 * 0.09 * std_dev);
            close(ours.upper, upper, 4.0 * 0.09 * std_dev);
        }
    }
}

#[test]
fn a_coefficient_whose_range_ends_at_zero_has_the_wrong_sign_in_one_tail() {
    let (design, _) = economy();
    let reach = Study::new(&design, &[0.0; 4]).multicollinearity().unwrap()[0].upper;
    let results = Study::new(&design, &[0.0, -reach, 0.0, 0.0]).multicollinearity().unwrap();
    close(results[0].wrong_sign, 0.025, 1e-12);
    close(results[1].wrong_sign, 0.5, 1e-15);
}

#[test]
fn autocorrelation_matches_section_3_4() {
    let (design, phi) = (normal_design(), Autocorrelation::new(0.7).unwrap());
    let study = Study::new(&design, &[0.0, 0.5, -0.45]).error_scale(0.51_f64.sqrt().recip());
    let newey_west = Procedure::Ordinary(Covariance::NeweyWest { lags: 1 });
    for (study, [first, second]) in [(study, [0.658, 0.463]), (study.procedure(newey_west), [0.676, 0.566])] {
        let outcome = study.autocorrelation(phi, draws(10_000)).unwrap();
        matches_printed(&outcome, [[0.0870, 0.5124, 0.9582, first], [-0.8576, -0.4469, -0.0882, second]]);
    }
}

#[test]
fn threads_do_not_change_a_study() {
    let design = normal_design();
    let study =
        || Study::new(&design, &[0.0, 1.0, 1.0]).non_normality(Errors::StudentT(3.0), draws(300)).unwrap();
    assert_eq!(on_threads(1, study), on_threads(3, study));
}
