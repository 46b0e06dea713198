//! Invariants on random samples, on both sides of the size at which steps merge.

use cv_core::{Alternative, Confidence, Direction};
use cv_discrim::{AucVariance, Roc, delong_paired};
use cv_testkit::{close, seeded};
use proptest::prelude::*;

use crate::{RISKIER, grades, loans, roc};

fn sample() -> impl Strategy<Value = (Vec<f64>, Vec<bool>)> {
    let rows = |(levels, rate): (i32, f64)| {
        prop::collection::vec((-levels..levels, prop::bool::weighted(rate)), 0..2000)
    };
    (prop_oneof![Just(3), Just(100_000)], 0.01..0.99).prop_flat_map(rows).prop_map(|rows| {
        let both = [(0, true), (1, true), (0, false), (2, false)];
        rows.into_iter().chain(both).map(|(score, default)| (f64::from(score) / 7.0, default)).unzip()
    })
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_auc_counts_pairs((scores, defaults) in sample()) {
        let side = |outcome| scores.iter().zip(&defaults).filter(move |row| *row.1 == outcome).map(|row| *row.0);
        let good: Vec<f64> = side(false).collect();
        let wins: i64 = side(true).map(|bad| good.iter().map(|&g| i64::from(bad > g) - i64::from(bad < g)).sum::<i64>()).sum();
        let roc = roc(&scores, &defaults);
        close(roc.accuracy_ratio(), wins as f64 / (good.len() * side(true).count()) as f64, 1e-15);
        close(roc.accuracy_ratio(), 2.0 * roc.auc() - 1.0, 1e-15);
        close(roc.roc_curve().area(), roc.auc(), 1e-13);
        let rate = roc.counts().rate().unwrap();
        close((2.0 * roc.cap_curve().area() - 1.0) / (1.0 - rate), roc.accuracy_ratio(), 1e-11);
        let thin = roc.roc_curve().thinned(102);
        prop_assert!(thin.points.len() <= 102 && (thin.area() - roc.auc()).abs() < 0.02);
    }

    #[test]
    fn row_order_is_irrelevant_and_direction_mirrors((mut scores, mut defaults) in sample()) {
        let before = roc(&scores, &defaults);
        scores.reverse();
        defaults.reverse();
        prop_assert_eq!(&roc(&scores, &defaults), &before);
        close(Roc::from_scores(&scores, &defaults, Direction::HigherIsSafer).unwrap().auc(), 1.0 - before.auc(), 1e-15);
    }

    /// Against its own mirror image a model gains 2·AUC − 1, with twice the standard error.
    #[test]
    fn the_paired_test_agrees_with_the_curve((scores, defaults) in sample()) {
        let (level, mirror) = (Confidence::default(), (&scores[..], Direction::HigherIsSafer));
        let gain = delong_paired((&scores, RISKIER), mirror, &defaults, Alternative::TwoSided, level).unwrap().estimate;
        let ratio = roc(&scores, &defaults).accuracy_ratio_estimate(level, AucVariance::DeLong).unwrap();
        close(gain.value, ratio.value, 1e-15);
        close(gain.std_error, ratio.std_error, 1e-14);
    }

    #[test]
    fn loans_and_counts_agree(rows in prop::collection::vec((0..300_u64, 0..3_u64), 1..12)) {
        let scale = grades(&[&rows[..], &[(2, 2)]].concat());
        let (scores, defaults) = loans(&scale);
        let summary = |roc: Roc| {
            let auc = roc.auc_estimate(Confidence::default(), AucVariance::Unbiased).unwrap();
            let rank_test = roc.mann_whitney(Alternative::Greater, Default::default()).map_or(0.0, |test| test.p_value);
            [auc.value, auc.std_error, roc.ks(), rank_test, roc.ks_test(Alternative::Less).unwrap().p_value]
        };
        cv_testkit::all_close(&summary(roc(&scores, &defaults)), &summary(Roc::from_grades(&scale, RISKIER).unwrap()), 1e-13);
    }
}
