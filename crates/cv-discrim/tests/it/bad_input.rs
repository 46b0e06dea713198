//! Degenerate input gives an error that names the cause, or a finite answer.

use cv_core::simulate::Simulation;
use cv_core::woe::EmptyBins;
use cv_core::{Alternative::TwoSided, Confidence, Probability};
use cv_discrim::*;
use cv_testkit::{awkward_columns, fails, finite_or_error};

use crate::{RISKIER, grades, roc};

#[test]
fn one_defaulter_has_an_auc_but_no_variance() {
    let roc = roc(&[0.1, 0.2, 0.4, 0.3], &[false, false, false, true]);
    assert_eq!(roc.auc(), 2.0 / 3.0);
    fails(roc.auc_estimate(Confidence::default(), AucVariance::DeLong), "only one default");
}

#[test]
fn errors_name_the_cause() {
    fails(Roc::from_scores(&[0.1, 0.2, 0.3], &[false; 3], RISKIER), "no defaults");
    fails(
        Roc::from_scores(&[1.0, 3.0, 2.0, f64::INFINITY], &[false, true, false, true], RISKIER),
        "scores[3] is inf",
    );
    fails(Roc::from_scores(&[1.0], &[false, true], RISKIER), "defaults has 2 values");
    fails(information_value(&grades(&[(5, 0), (5, 5)]), EmptyBins::Refuse), "index 0 is empty");
    let (same, defaults) = ((&[1.0, 2.0, 3.0, 4.0][..], RISKIER), [false, true, false, true]);
    fails(delong_paired(same, same, &defaults, TwoSided, Confidence::default()), "rank alike");
}

#[test]
fn nothing_panics() {
    let (level, half, simulation) =
        (Confidence::default(), Probability::new(0.5).unwrap(), Simulation::new(5, 1).unwrap());
    let read = |roc: Roc| {
        finite_or_error(roc.auc_estimate(level, AucVariance::Unbiased));
        finite_or_error(roc.accuracy_ratio_estimate(level, AucVariance::HanleyMcNeil));
        finite_or_error(roc.ecb_test(half));
        finite_or_error(roc.bootstrap_estimate(Measure::Auc, level, simulation));
        finite_or_error(auc_interval_width_bound(roc.counts(), half, level));
        finite_or_error(roc.ks_test(TwoSided));
        finite_or_error(roc.mann_whitney(TwoSided, Default::default()));
        finite_or_error(roc.bootstrap_test(Measure::Ks, 0.1, TwoSided, simulation));
        finite_or_error(delong_independent(&roc, &roc, TwoSided, level));
        (roc.cap_curve().thinned(0), roc.bayesian_error_rate(half))
    };
    for a in awkward_columns() {
        let defaults: Vec<bool> = (0..a.len()).map(|i| i % 2 == 0).collect();
        finite_or_error(Roc::from_scores(&a, &defaults, RISKIER).map(read));
        finite_or_error(
            Confusion::from_scores(&a, &defaults, RISKIER, 0.0).and_then(|matrix| matrix.precision()),
        );
        finite_or_error(Roc::by_group(&a, &defaults, &vec![1; a.len()], RISKIER));
        for density in [Density::Normal, Density::Kernel] {
            finite_or_error(smoothed_error_rate(&a, &defaults, RISKIER, half, density));
        }
        for b in awkward_columns() {
            finite_or_error(delong_paired((&a, RISKIER), (&b, RISKIER), &defaults, TwoSided, level));
            finite_or_error(shadow_rating_difference(&a, &b, &a, Association::KendallTauB, TwoSided, level));
        }
    }
    let big = 400_000_000_000;
    for rows in
        [&[][..], &[(0, 0)], &[(3, 3)], &[(0, 5), (0, 0), (5, 0)], &[(big, 2), (2, big)], &[(big, big); 2]]
    {
        let scale = grades(rows);
        finite_or_error(Roc::from_grades(&scale, RISKIER).map(read));
        finite_or_error(Roc::from_periods(&[&scale[..], &[]], RISKIER).map(read));
        finite_or_error(entropy(&scale));
        finite_or_error(grade_profile(&scale, RISKIER));
    }
}
