use cv_core::Alternative::{self, Greater, Less, TwoSided};
use cv_core::classical::RankMethod;
use cv_core::simulate::Simulation;
use cv_core::{Result, TestResult};
use cv_lgd::*;
use cv_testkit::{Csv, Oracle, all_close, close, fails, paper_data, printed, relative, seeded};
use proptest::prelude::*;

use crate::{Columns, tied_columns};

fn each_case(mut check: impl FnMut(&Oracle, Sample<'_>, Sample<'_>)) {
    for case in Oracle::load("lgd").cases("classical") {
        let [current, reference] = Columns::pair(&case);
        check(&case, current.sample(), reference.sample());
    }
}

/// Compares the three sides if the case has them, and counts 1 if so.
#[track_caller]
fn sides(case: &Oracle, key: &str, test: impl Fn(Alternative) -> Result<TestResult>) -> usize {
    if case.0.get(key).is_none() {
        return 0;
    }
    for (side, expected) in [Greater, Less, TwoSided].into_iter().zip(case.numbers(key)) {
        relative(test(side).unwrap().p_value, expected, 1e-10);
    }
    1
}

#[test]
fn metrics_match_scipy_and_scikit_learn() {
    each_case(|case, sample, reference| {
        let values: Vec<f64> =
            Metric::ALL.iter().map(|m| m.value(sample, Some(reference)).unwrap()).collect();
        all_close(&values, &case.numbers("metrics"), 1e-13);
    });
}

#[test]
fn t_sign_f_and_spearman_tests_match_scipy() {
    let mut compared = 0;
    each_case(|case, sample, reference| {
        compared += sides(case, "t", |side| t_test(sample, side))
            + sides(case, "sign", |side| sign_test(sample, side))
            + sides(case, "f", |side| f_test(sample, reference, side))
            + sides(case, "spearman", |side| spearman_test(sample, side, SpearmanMethod::StudentT))
            + sides(case, "spearman_exact", |side| spearman_test(sample, side, SpearmanMethod::Auto));
    });
    assert_eq!(compared, 46);
}

#[test]
fn wilcoxon_matches_scipy() {
    let methods = [
        ("exact", RankMethod::Auto),
        ("normal", RankMethod::Normal),
        ("uncorrected", RankMethod::NormalUncorrected),
    ];
    let mut compared = 0;
    each_case(|case, sample, _| {
        for (key, method) in methods {
            compared += sides(&case.at("wilcoxon"), key, |side| wilcoxon(sample, side, method));
        }
    });
    assert_eq!(compared, 27);
}

#[test]
fn ansari_bradley_matches_scipy_and_r() {
    use AnsariMethod::{Auto, Normal, NormalUntiedMean};
    let mut compared = [0; 3];
    each_case(|case, sample, reference| {
        for (name, centring) in [("ansari_centred", Centring::Median), ("ansari_raw", Centring::None)] {
            let test = |side, method| ansari_bradley(sample, reference, side, centring, method);
            assert_eq!(test(Greater, Auto).unwrap().statistic, case.at(name).number("statistic"));
            let methods = [("exact", Auto), ("normal", Normal), ("untied_mean", NormalUntiedMean)];
            for (count, (key, method)) in compared.iter_mut().zip(methods) {
                *count += sides(&case.at(name), key, |side| test(side, method));
            }
        }
    });
    assert!(compared.iter().all(|&count| count >= 12), "{compared:?}");
}

#[test]
fn regression_tests_match_statsmodels() {
    each_case(|case, sample, _| {
        let (expected, test) = (case.at("regression"), regression_test(sample).unwrap());
        all_close(&[test.intercept, test.slope], &expected.numbers("line"), 1e-12);
        let forms = [test.f, test.wald, test.likelihood_ratio, test.lagrange_multiplier];
        all_close(&forms.each_ref().map(|form| form.statistic), &expected.numbers("statistics"), 1e-10);
        all_close(&forms.map(|form| form.p_value), &expected.numbers("p_values"), 1e-11);
    });
}

#[test]
fn signed_ranks_are_one_sided_under_ties() {
    let columns = Columns(vec![0.0; 5], vec![1.0, -1.0, 2.0, 3.0, 4.0]);
    let negated = Columns(columns.1.clone(), columns.0.clone());
    assert_eq!(wilcoxon(columns.sample(), Greater, RankMethod::Exact).unwrap().p_value, 0.09375);
    assert_eq!(wilcoxon(negated.sample(), Less, RankMethod::Exact).unwrap().p_value, 0.09375);
}

#[test]
fn rounding_is_no_error_and_no_variation() {
    let exact =
        Sample::new(&[0.3, 0.001, 0.0], &[0.30000000000000004, 0.0010000000000000009, 1e-17]).unwrap();
    fails(wilcoxon(exact, Greater, RankMethod::Auto), "every error is 0");
    fails(sign_test(exact, Greater), "every error is 0");
    let shifted = Sample::new(&[0.2, 0.3, 70.1], &[0.3, 0.4, 70.2]).unwrap();
    fails(t_test(shifted, Greater), "do not vary");
    fails(f_test(exact, shifted, Greater), "do not vary");
    fails(regression_test(shifted), "exactly on a line");
}

#[test]
fn one_large_amount_does_not_tie_the_small_ones() {
    let sample = Sample::new(&[1e15, 10.0, 10.0], &[2e15, 9.99, 10.02]).unwrap();
    assert_eq!(wilcoxon(sample, Greater, RankMethod::Auto).unwrap().statistic, 5.0);
}

#[test]
fn spearman_counts_all_pairings_of_twelve() {
    // The identity and the eleven swaps of neighbours are the most concordant of 12! pairings.
    let predicted: Vec<f64> = (0..12).map(f64::from).collect();
    let mut realised = predicted.clone();
    realised.swap(4, 5);
    let test = spearman_test(Columns(predicted, realised).sample(), Greater, SpearmanMethod::Auto).unwrap();
    relative(test.p_value, 12.0 / 479_001_600.0, 1e-15);
}

#[test]
fn ansari_bradley_keeps_its_size_with_a_heap_at_the_median() {
    let simulation = Simulation::new(1000, 1).unwrap();
    let p_values = simulation.run(|stream| {
        let mut heaped = || if stream.uniform() < 0.3 { 0.0 } else { stream.normal() };
        let [a, b] = [(); 2].map(|()| Columns(vec![0.0; 300], (0..300).map(|_| heaped()).collect()));
        [AnsariMethod::Normal, AnsariMethod::NormalUntiedMean].map(|method| {
            ansari_bradley(a.sample(), b.sample(), Greater, Centring::Median, method).unwrap().p_value
        })
    });
    let size = |i: usize| simulation.share(p_values.iter().map(|p| p[i] <= 0.05)).unwrap();
    close(size(0).value, 0.05, 4.0 * size(0).mc_error);
    assert!(size(1).value < 0.002, "{}", size(1));
}

#[test]
#[ignore = "reads CV_DATA"]
fn the_published_lgd_file() {
    let file = Csv::read(paper_data("lgd_predicted_realised.csv"));
    let columns = Columns(file.numbers("LGD_P"), file.numbers("LGD_R"));
    let sample = columns.sample();
    printed(Metric::Rmse.value(sample, None).unwrap(), "0.2704063281");
    printed(Metric::Spearman.value(sample, None).unwrap(), "0.6260667253");
    printed(Metric::Kendall.value(sample, None).unwrap(), "0.4653604456");
    printed(t_test(sample, Greater).unwrap().p_value, "0.5000000000");
    let gauc = ecb::Segmentation::standard(sample).gauc(Default::default()).unwrap();
    printed(gauc.value, "0.7744550913");
    printed(gauc.std_error, "0.0093818987");
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn rank_tests_ignore_row_order_and_units(a in tied_columns(), b in tied_columns()) {
        let p_values = |a: &Columns, b: &Columns| {
            let spread = ansari_bradley(a.sample(), b.sample(), Greater, Centring::Median, AnsariMethod::Auto);
            [wilcoxon(a.sample(), Greater, RankMethod::Auto), spread].map(|test| test.map(|test| test.p_value))
        };
        let whole = |c: &Columns| {
            let [x, y] = [&c.0, &c.1].map(|column| column.iter().map(|v| (v * 10.0).round()).collect());
            Columns(x, y).reversed()
        };
        prop_assert_eq!(p_values(&a, &b), p_values(&whole(&a), &whole(&b)));
    }

    #[test]
    fn swapping_the_samples_swaps_the_side(a in tied_columns(), b in tied_columns()) {
        for method in [AnsariMethod::Exact, AnsariMethod::Normal] {
            let test = |a: &Columns, b: &Columns, side| {
                ansari_bradley(a.sample(), b.sample(), side, Centring::Median, method).unwrap().p_value
            };
            close(test(&a, &b, Greater), test(&b, &a, Less), 1e-13);
        }
    }
}
