//! The textbook tests against SciPy and by hand.

use cv_core::Alternative::{Greater, Less, TwoSided};
use cv_core::Counts;
use cv_core::classical::{Continuity, RankMethod, mann_whitney, t_test, two_proportions, welch};
use cv_core::woe::{EmptyBins, Evidence};
use cv_testkit::{Oracle, awkward_columns, close, fails, finite_or_error, relative};

#[test]
fn two_samples_agree_with_scipy() {
    for case in Oracle::load("core").cases("two_samples") {
        let (x, y) = (case.numbers("x"), case.numbers("y"));
        for (i, side) in [Greater, Less, TwoSided].into_iter().enumerate() {
            relative(t_test(&x, 0.1, side).unwrap().p_value, case.numbers("t")[i], 1e-11);
            relative(welch(&x, &y, side).unwrap().p_value, case.numbers("welch")[i], 1e-11);
            let methods = [
                ("normal", RankMethod::Normal),
                ("uncorrected", RankMethod::NormalUncorrected),
                ("exact", RankMethod::Exact),
            ];
            for (key, method) in methods.into_iter().filter(|(key, _)| case.0.get(key).is_some()) {
                relative(mann_whitney(&x, &y, side, method).unwrap().p_value, case.numbers(key)[i], 1e-11);
            }
        }
    }
}

#[test]
fn two_proportions_by_hand() {
    let (a, b) = (Counts::new(50, 30).unwrap(), Counts::new(50, 20).unwrap());
    close(two_proportions(a, b, Greater, Continuity::Uncorrected).unwrap().statistic, 2.0, 1e-14);
    close(two_proportions(a, b, Greater, Continuity::Corrected).unwrap().statistic, 1.8, 1e-14);
}

#[test]
fn an_empty_bin_is_refused_or_flagged() {
    let (a, b) = ([50.0, 30.0, 20.0], [60.0, 40.0, 0.0]);
    fails(Evidence::new(&a, &b, EmptyBins::Refuse), "index 2 is empty");
    let smoothed = Evidence::new(&a, &b, EmptyBins::Add(0.5)).unwrap();
    assert!(smoothed.bins[2].smoothed && !smoothed.bins[1].smoothed);
    close(smoothed.bins[2].woe, 41_f64.ln(), 1e-14);
}

#[test]
fn nothing_panics() {
    for (a, b) in awkward_columns().iter().flat_map(|a| awkward_columns().into_iter().map(move |b| (a, b))) {
        finite_or_error(t_test(a, 0.0, TwoSided));
        finite_or_error(welch(a, &b, TwoSided));
        finite_or_error(mann_whitney(a, &b, TwoSided, RankMethod::Auto));
        finite_or_error(Evidence::new(a, &b, EmptyBins::Add(0.5)));
    }
}
