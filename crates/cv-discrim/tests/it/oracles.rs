//! Agreement with R's pROC and with SciPy.

use cv_core::Alternative::{Greater, Less, TwoSided};
use cv_core::Confidence;
use cv_core::classical::RankMethod;
use cv_discrim::{AucVariance, Roc, delong_independent, delong_paired};
use cv_testkit::{Oracle, all_close, close, relative};

use crate::{RISKIER, grades, roc};

fn samples() -> impl Iterator<Item = (Oracle, Vec<f64>, Vec<f64>, Vec<bool>)> {
    Oracle::load("discrim").cases("samples").into_iter().map(|case| {
        let (a, b, y) = (case.numbers("a"), case.numbers("b"), case.numbers("y"));
        (case, a, b, y.iter().map(|&y| y == 1.0).collect())
    })
}

#[test]
fn delong_agrees_with_proc() {
    let level = Confidence::default();
    for (case, a, b, y) in samples() {
        let auc = roc(&a, &y).auc_estimate(level, AucVariance::DeLong).unwrap();
        all_close(
            &[auc.interval.lower, auc.value, auc.interval.upper, auc.std_error.powi(2)],
            &case.numbers("auc"),
            1e-12,
        );

        let paired = delong_paired((&a, RISKIER), (&b, RISKIER), &y, TwoSided, level).unwrap();
        let (test, interval) = (paired.test, paired.estimate.interval);
        all_close(
            &[test.statistic, test.p_value, interval.lower, interval.upper],
            &case.numbers("paired"),
            1e-10,
        );

        let cut = y.len() / 3;
        let (first, second) = (roc(&a[..cut], &y[..cut]), roc(&b[cut..], &y[cut..]));
        let test = delong_independent(&first, &second, TwoSided, level).unwrap().test;
        all_close(&[test.statistic, test.p_value], &case.numbers("independent"), 1e-10);
    }
}

#[test]
fn rank_tests_agree_with_scipy() {
    for (case, a, _, y) in samples() {
        let roc = roc(&a, &y);
        close(roc.ks(), case.number("ks"), 1e-15);
        for (i, side) in [Greater, Less, TwoSided].into_iter().enumerate() {
            relative(
                roc.mann_whitney(side, RankMethod::Normal).unwrap().p_value,
                case.numbers("mann_whitney")[i],
                1e-10,
            );
            if case.0.get("ks_exact").is_some() {
                relative(roc.ks_test(side).unwrap().p_value, case.numbers("ks_exact")[i], 1e-10);
            }
        }
        if y.len() > 1000 {
            relative(roc.ks_test(TwoSided).unwrap().p_value, case.number("ks_limit"), 1e-12);
        }
    }
}

#[test]
fn ks_is_exact_under_ties() {
    let case = Oracle::load("discrim").at("tied_ks");
    let (bad, good) = (case.numbers("bad"), case.numbers("good"));
    let defaults = [vec![true; bad.len()], vec![false; good.len()]].concat();
    close(roc(&[bad, good].concat(), &defaults).ks_test(TwoSided).unwrap().p_value, case.number("p"), 1e-14);
}

#[test]
fn ks_limit_holds_on_both_sides_of_its_switch() {
    // With 5,000 of each outcome, a gap of g obligors gives the argument g/100.
    for (gap, expected) in [50, 100].into_iter().zip(Oracle::load("discrim").numbers("limit")) {
        let roc = Roc::from_grades(&grades(&[(2500 + gap, 2500), (2500 - gap, 2500)]), RISKIER).unwrap();
        close(roc.ks_test(TwoSided).unwrap().p_value, expected, 1e-14);
    }
}
