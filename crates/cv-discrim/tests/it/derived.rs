//! Values that follow from a definition, by enumeration or by hand.

use cv_core::dist::{Continuous, Normal};
use cv_core::simulate::Simulation;
use cv_core::{Alternative, Confidence, Counts, Probability};
use cv_discrim::{Association, AucVariance, Concordance, Measure, Roc, entropy, shadow_rating_difference};
use cv_testkit::{close, on_threads, relative};

use crate::{RISKIER, grades, loans, roc};

fn variance(roc: &Roc, method: AucVariance) -> f64 {
    roc.auc_estimate(Confidence::default(), method).unwrap().std_error.powi(2)
}

#[test]
fn the_unbiased_variance_is_unbiased_with_ties() {
    // Every sample of two defaulters and three others over three grades, with its chance.
    let (chances, defaults) = ([[0.5, 0.3, 0.2], [0.1, 0.3, 0.6]], [true, true, false, false, false]);
    let (mut mean, mut square, mut estimate) = (0.0, 0.0, 0.0);
    for sample in 0..243 {
        let grade = |i: usize| sample / 3_usize.pow(i as u32) % 3;
        let chance: f64 = (0..5).map(|i| chances[usize::from(defaults[i])][grade(i)]).product();
        let roc = roc(&(0..5).map(|i| grade(i) as f64).collect::<Vec<_>>(), &defaults);
        mean += chance * roc.auc();
        square += chance * roc.auc().powi(2);
        estimate += chance * variance(&roc, AucVariance::Unbiased);
    }
    relative(estimate, square - mean * mean, 1e-12);
}

#[test]
fn hanley_mcneil_follows_its_formula() {
    let roc = Roc::from_grades(&grades(&[(100, 0), (100, 10)]), RISKIER).unwrap();
    let (a, q1, q2) = (0.75, 0.75 / 1.25, 2.0 * 0.5625 / 1.75);
    let expected = (a * (1.0 - a) + 9.0 * (q1 - a * a) + 199.0 * (q2 - a * a)) / 2000.0;
    relative(variance(&roc, AucVariance::HanleyMcNeil), expected, 1e-13);
}

#[test]
fn the_ecb_test_reads_the_fall_in_standard_errors() {
    // Van Essche's first system, whose AUC and standard error are published.
    let roc =
        Roc::from_grades(&grades(&[(200, 2), (215, 5), (185, 2), (200, 14), (150, 27)]), RISKIER).unwrap();
    let test = roc.ecb_test(Probability::new(0.8).unwrap()).unwrap();
    close(test.statistic, (0.8 - 0.7616315789) / 0.0335814131, 1e-8);
    close(test.p_value, Normal.sf(test.statistic).unwrap(), 1e-15);
}

#[test]
fn pooling_ranks_by_the_share_rated_no_better() {
    let periods = [grades(&[(5, 0), (2, 1), (1, 1)]), grades(&[(9, 1), (3, 2), (2, 3)])];
    // The shares are 1, 0.5, 0.2 and 1, 0.5, 0.25.
    let pooled = Roc::from_grades(&grades(&[(14, 1), (5, 3), (2, 3), (1, 1)]), RISKIER).unwrap();
    assert_eq!(Roc::from_periods(&periods, RISKIER).unwrap(), pooled);
}

#[test]
fn entropy_and_error_rate_by_hand() {
    let h = |p: f64| -p * p.ln() - (1.0 - p) * (1.0 - p).ln();
    let scale = grades(&[(57, 3), (10, 30)]);
    let result = entropy(&scale).unwrap();
    close(result.conditional, 0.6 * h(0.05) + 0.4 * h(0.75), 1e-15);
    close(result.cier, 1.0 - result.conditional / h(0.33), 1e-15);
    let roc = Roc::from_grades(&scale, RISKIER).unwrap();
    close(roc.bayesian_error_rate(Probability::new(0.33).unwrap()), 0.13, 1e-15);
    close(roc.bayesian_error_rate(Probability::new(0.01).unwrap()), 0.01, 1e-15);
    close(roc.pietra_index(), (30.0 / 33.0 - 10.0 / 67.0) / 8_f64.sqrt(), 1e-15);
}

#[test]
fn the_bootstrap_agrees_with_delong_on_any_threads() {
    let roc =
        Roc::from_grades(&grades(&[(2000, 20), (2150, 50), (2000, 140), (1500, 270)]), RISKIER).unwrap();
    let simulation = Simulation::new(4000, 7).unwrap();
    let run = || roc.bootstrap_estimate(Measure::Auc, Confidence::default(), simulation).unwrap();
    assert_eq!(on_threads(1, run), on_threads(3, run));
    // Four standard errors of a standard deviation from 4,000 draws.
    let error = variance(&roc, AucVariance::DeLong).sqrt();
    relative(run().std_error, error, 4.0 / 8000_f64.sqrt());
    let test = roc.bootstrap_test(Measure::Auc, roc.auc() + error, Alternative::Less, simulation).unwrap();
    close(test.p_value, Normal.cdf(-1.0).unwrap(), 4.0 * test.mc_error.unwrap());
}

/// With defaults as the reference, the delta method is DeLong's variance with n for n − 1.
#[test]
fn shadow_ratings_reduce_to_delong() {
    let (first, defaults) = loans(&grades(&[(30, 5), (20, 15), (10, 40)]));
    let second: Vec<f64> = first.iter().enumerate().map(|(i, grade)| grade + (i * 7 % 3) as f64).collect();
    let outcomes: Vec<f64> = defaults.iter().map(|&default| default.into()).collect();
    let (side, level, measure) =
        (Alternative::TwoSided, Confidence::default(), Association::SomersOverPairsUntiedInY);
    let shadow = shadow_rating_difference(&first, &second, &outcomes, measure, side, level).unwrap().estimate;
    let delong = cv_discrim::delong_paired((&first, RISKIER), (&second, RISKIER), &defaults, side, level)
        .unwrap()
        .estimate;
    close(shadow.value, 2.0 * delong.value, 1e-14);
    relative(shadow.std_error, 2.0 * delong.std_error * (59.0_f64 / 60.0).sqrt(), 1e-12);
    close(
        Concordance::new(&first, &outcomes).unwrap().value(measure).unwrap(),
        roc(&first, &defaults).accuracy_ratio(),
        1e-15,
    );
}

#[test]
fn a_trillion_obligors_do_not_overflow() {
    let quarter = Counts::MAX_OBLIGORS / 4;
    let roc = Roc::from_grades(&grades(&[(2 * quarter, 0), (quarter, quarter)]), RISKIER).unwrap();
    close(roc.auc(), 5.0 / 6.0, 1e-15);
    assert_eq!(roc.mann_whitney(Alternative::Greater, Default::default()).unwrap().p_value, 0.0);
}

#[test]
fn the_rates_of_a_confusion_matrix_by_hand() {
    let matrix = cv_discrim::Confusion::new(Counts::new(10, 4).unwrap(), Counts::new(40, 5).unwrap());
    assert_eq!(matrix.negative_predictive_value().unwrap(), 35.0 / 40.0);
    // 4 hits, 6 false alarms, 5 misses and 35 rightly passed.
    assert_eq!(matrix.hit_rate().unwrap(), 4.0 / 9.0);
    assert_eq!(matrix.false_alarm_rate().unwrap(), 6.0 / 41.0);
    assert_eq!(matrix.precision().unwrap(), 4.0 / 10.0);
    assert_eq!(matrix.accuracy().unwrap(), 39.0 / 50.0);
    assert_eq!(matrix.f1().unwrap(), 8.0 / 19.0);
}
