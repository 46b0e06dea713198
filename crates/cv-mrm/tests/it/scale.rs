//! Heterogeneity, homogeneity, monotonicity and power.

use cv_core::Alternative::{Greater, TwoSided};
use cv_core::regression::{Design, Encoding, Factor, Logistic};
use cv_core::simulate::Stream;
use cv_core::{Counts, Grade, Result, Significance, TestResult};
use cv_mrm::*;
use cv_testkit::{Csv, Oracle, all_close, close, paper_data, printed, relative, seeded};
use proptest::prelude::*;

use crate::{agrees, counts, draws, observed, oracle, revolving_scale, share};

fn p_values(tests: Vec<Result<TestResult>>) -> Vec<f64> {
    tests.into_iter().map(|test| test.unwrap().p_value).collect()
}

#[track_caller]
fn all_printed(values: &[f64], figures: &str) {
    assert_eq!(values.len(), figures.split(' ').count());
    values.iter().zip(figures.split(' ')).for_each(|(&value, figure)| printed(value, figure));
}

fn whole(case: &Oracle, key: &str) -> Vec<u64> {
    case.numbers(key).iter().map(|&n| n as u64).collect()
}

fn power(grades: &[Grade], method: PowerMethod) -> Vec<f64> {
    heterogeneity_power(grades, Significance::default(), method).into_iter().map(Result::unwrap).collect()
}

#[test]
fn tests_and_power_match_section_7_7() {
    let grades = Grade::from_columns(
        &[1500, 1920, 2925, 4515, 2535, 1365, 91, 148],
        &[6, 14, 36, 95, 90, 83, 9, 26],
        &[0.0057, 0.0105, 0.0169, 0.031, 0.053, 0.0793, 0.1451, 0.259],
    )
    .unwrap();
    let tests = heterogeneity(&observed(&grades), Greater, HeterogeneityTest::TwoProportions);
    all_printed(&p_values(tests), "0.1051 0.0455 0.0026 0.0001 0.0001 0.0741 0.0515");
    all_printed(&power(&grades, PowerMethod::Normal), "0.4512 0.5775 0.9882 0.9970 0.9350 0.6700 0.6777");
    let exact = power(&grades, PowerMethod::Exact);
    for (&exact, simulated) in exact.iter().zip([0.4550, 0.5837, 0.9887, 0.9969, 0.9362, 0.6618, 0.6878]) {
        agrees((exact, 0.0), simulated, 1e4);
    }
    // The mean number of failures does not depend on how the pairs are linked.
    let failing = failing_pairs(&grades, Significance::default()).unwrap();
    let mean: f64 = failing.iter().zip(0..).map(|(chance, k)| chance * f64::from(k)).sum();
    close(mean, 7.0 - exact.iter().sum::<f64>(), 1e-13);
}

#[test]
fn pair_distributions_match_full_enumeration() {
    for case in oracle().cases("scales") {
        let obligors = whole(&case, "obligors");
        let grades = Grade::from_columns(&obligors, &vec![0; obligors.len()], &case.numbers("pds")).unwrap();
        all_close(&failing_pairs(&grades, Significance::default()).unwrap(), &case.numbers("failing"), 1e-13);
        all_close(&reversed_pairs(&grades).unwrap(), &case.numbers("reversed"), 1e-13);
    }
}

#[test]
fn exact_power_tends_to_the_normal_one() {
    let grades = Grade::from_columns(&[10_000_000_000; 2], &[0; 2], &[0.1, 0.100_01]).unwrap();
    all_close(&power(&grades, PowerMethod::Exact), &power(&grades, PowerMethod::Normal), 1e-5);
}

#[test]
fn nested_dummies_match_section_9_10_and_a_fit() {
    let grades = counts(&[82, 349, 339, 57, 108, 65], &[9, 80, 109, 19, 47, 36]);
    all_printed(
        &p_values(heterogeneity(&grades, Greater, HeterogeneityTest::TwoProportions)),
        "0.0081 0.0033 0.4301 0.1021 0.0651",
    );
    let tests = heterogeneity(&grades, TwoSided, HeterogeneityTest::NestedDummy);
    let z: Vec<f64> = tests.iter().map(|test| test.as_ref().unwrap().statistic).collect();
    all_printed(&z, "2.3448 2.7019 0.1762 1.2663 1.5088");
    all_printed(&p_values(tests), "0.0190 0.0069 0.8601 0.2054 0.1314");

    let factor = Factor::from_labels("grade", &["1", "2", "3", "4", "5", "6"]);
    let design = Design::with_intercept(6).factor(&factor, Encoding::NestedDummy).unwrap();
    let (rates, sizes): (Vec<f64>, Vec<f64>) =
        grades.iter().map(|g| (g.rate().unwrap(), g.obligors() as f64)).unzip();
    let fit = Logistic::new(&design, &rates).weights(&sizes).fit().unwrap().coefficients;
    let fitted: Vec<f64> =
        fit.values.iter().zip(fit.std_errors()).map(|(value, error)| value / error).collect();
    all_close(&z, &fitted[1..], 1e-8);
}

#[test]
fn merging_matches_section_7_5() {
    let grades = revolving_scale();
    let test = |grades: &[Grade]| {
        p_values(heterogeneity(&observed(grades), Greater, HeterogeneityTest::TwoProportions))
    };
    all_printed(&test(&grades), "3.494655e-3 1.267879e-2 1.561927e-8 3.775379e-1 8.407305e-3 5.645600e-4");
    let merged = merge_grades(&grades, Significance::default()).unwrap();
    assert_eq!(merged.groups, [0..1, 1..2, 2..3, 3..5, 5..6, 6..7]);
    all_printed(&test(&merged.grades), "3.494655e-3 1.267879e-2 6.939438e-12 7.047683e-4 5.645600e-4");
    all_printed(&merged.pds, "0.0241 0.0937 0.1786 0.3970 0.3970 0.6277 0.8704");
}

#[test]
fn homogeneity_matches_scipy() {
    for case in oracle().cases("segments") {
        let mut segments = counts(&whole(&case, "obligors"), &whole(&case, "defaults"));
        let tests = if segments.len() == 2 { 1.0 } else { segments.len() as f64 };
        segments.push(Counts::default());
        let pearson = homogeneity(&segments, SegmentTest::ChiSquared).unwrap();
        relative(pearson.statistic, case.number("statistic"), 1e-12);
        relative(pearson.p_value, case.number("p"), 1e-9);
        let fisher = homogeneity(&segments, SegmentTest::Fisher).unwrap();
        relative(fisher.p_value, (tests * case.number("fisher")).min(1.0), 1e-8);
    }
}

#[test]
fn one_default_in_a_tiny_segment_is_no_overwhelming_evidence() {
    // The grade's only default falls among 10 of its 1,000 obligors with chance 1%.
    let test = homogeneity(&counts(&[10, 990], &[1, 0]), SegmentTest::Auto).unwrap();
    close(test.p_value, 0.02, 1e-15);
    assert!(test.method.contains("Fisher"));
}

#[test]
fn pool_tests_match_scipy_and_statsmodels() {
    for case in oracle().cases("pools") {
        let pools = case.matrix("values");
        for (key, method) in [("welch", PoolTest::Welch), ("mann_whitney", PoolTest::MannWhitney)] {
            all_close(&p_values(pool_heterogeneity(&pools, Greater, method)), &case.numbers(key), 1e-12);
        }
        relative(pool_homogeneity(&pools).unwrap().p_value, case.number("anova_p"), 1e-9);
    }
}

#[test]
fn type_one_errors_match_section_7_8() {
    let simulation = draws(10_000);
    let rejections = simulation.run(|stream: &mut Stream| {
        let pools = [(50, 2.0, 3.0), (150, 8.0, 12.0)]
            .map(|(n, a, b)| (0..n).map(|_| stream.beta(a, b).unwrap()).collect::<Vec<_>>());
        [PoolTest::Welch, PoolTest::MannWhitney]
            .map(|method| p_values(pool_heterogeneity(&pools, TwoSided, method))[0] <= 0.1)
    });
    for (i, paper, recomputed) in [(0, 0.0969, 0.101), (1, 0.1846, 0.193)] {
        let size = share(simulation.share(rejections.iter().map(|rejected| rejected[i])).unwrap());
        agrees(size, paper, 1e4);
        agrees(size, recomputed, 1e5);
    }
}

#[test]
#[ignore = "reads CV_DATA"]
fn the_two_tests_conflict_as_in_section_7_8() {
    let file = Csv::read(paper_data("lgd_two_pools.csv"));
    let mut pools = [vec![], vec![]];
    file.counts("sample")
        .iter()
        .zip(file.numbers("lgd"))
        .for_each(|(&pool, lgd)| pools[pool as usize - 1].push(lgd));
    all_printed(&p_values(pool_heterogeneity(&pools, TwoSided, PoolTest::Welch)), "0.34540374");
    all_printed(&p_values(pool_heterogeneity(&pools, TwoSided, PoolTest::MannWhitney)), "0.01372131");
}

#[test]
fn reversals_bridge_empty_grades_and_ignore_ties() {
    let found = reversals(&counts(&[100, 200, 0, 100, 10], &[30, 60, 0, 10, 5])).unwrap();
    assert_eq!((found.len(), found[0].earlier, found[0].later), (1, 1, 3));
    // SciPy's fisher_exact([[10, 90], [60, 140]], alternative="less").
    close(found[0].test.as_ref().unwrap().p_value, 4.884474240168569e-05, 1e-16);
    assert_eq!(pool_reversals(&[vec![0.1, 0.2], vec![0.15]]).unwrap(), []);
    assert_eq!(pool_reversals(&[vec![0.1, 0.2], vec![0.1]]).unwrap()[0].test, None);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn merging_keeps_the_totals_and_leaves_no_failure(rows in prop::collection::vec((1..200_u64, 0.0..1.0), 1..12)) {
        let (obligors, pds): (Vec<u64>, Vec<f64>) = rows.into_iter().unzip();
        let defaults: Vec<u64> = obligors.iter().zip(&pds).map(|(&n, pd)| (n as f64 * pd) as u64).collect();
        let grades = Grade::from_columns(&obligors, &defaults, &pds).unwrap();
        let merged = merge_grades(&grades, Significance::default()).unwrap().grades;
        let tests = heterogeneity(&observed(&merged), Greater, HeterogeneityTest::TwoProportions);
        prop_assert!(p_values(tests).iter().all(|&p| p <= 0.05));
        prop_assert_eq!(Counts::total(observed(&merged)), Counts::total(observed(&grades)));
        let expected = |grades: &[Grade]| grades.iter().map(|grade| grade.expected_defaults()).sum::<f64>();
        relative(expected(&merged), expected(&grades), 1e-14);
    }

    #[test]
    fn exact_power_is_the_chance_that_the_test_passes(m in 1..14_u64, n in 1..14_u64, p in 0.0..1.0, q in 0.0..1.0) {
        let grades = Grade::from_columns(&[m, n], &[0, 0], &[p, q]).unwrap();
        let pmf = |g: Grade, k| cv_core::dist::Binomial::new(g.counts.obligors(), g.pd).unwrap().pmf(k);
        let passing = (0..=m).flat_map(|a| (0..=n).map(move |b| (a, b))).filter(|&(a, b)| {
            let test = heterogeneity(&counts(&[m, n], &[a, b]), Greater, HeterogeneityTest::TwoProportions).remove(0);
            test.is_ok_and(|test| test.p_value <= 0.05)
        });
        let chance = passing.map(|(a, b)| pmf(grades[0], a) * pmf(grades[1], b)).sum();
        close(power(&grades, PowerMethod::Exact)[0], chance, 1e-13);
    }
}
