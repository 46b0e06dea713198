//! Rating pairs and master scales against SciPy, statsmodels and scikit-learn.

use cv_core::dist::Binomial;
use cv_core::simulate::Simulation;
use cv_core::{Alternative, Direction, Probability};
use cv_ldp::*;
use cv_testkit::{all_close, close, fails, on_threads, relative, seeded};
use proptest::prelude::*;

use crate::{level, oracle, pairs, whole};

fn ends(pairs: &RatingPairs, deviation: Deviation, confidence: f64) -> [f64; 2] {
    let interval = pairs.mean_deviation(deviation, level(confidence)).unwrap().interval;
    [interval.lower, interval.upper]
}

#[test]
fn tendency_and_deviation_match_the_references() {
    for case in oracle().cases("ratings") {
        let pairs =
            pairs(case.numbers("deviations").into_iter().map(|d| d as i64), &whole(case.numbers("counts")));
        all_close(&ends(&pairs, Deviation::Signed, 0.95), &case.numbers("signed"), 1e-14);
        all_close(&ends(&pairs, Deviation::Absolute, 0.95), &case.numbers("absolute"), 1e-14);
        let found = pairs.tendency(level(0.95)).unwrap();
        for (share, expected) in
            [found.optimistic, found.neutral, found.pessimistic].iter().zip(case.matrix("goodman"))
        {
            all_close(&[share.interval.lower, share.interval.upper], &expected, 1e-12);
        }
        for (key, alternative, method) in [
            ("sign", Alternative::Greater, TendencyTest::Sign),
            ("normal", Alternative::TwoSided, TendencyTest::Normal),
            ("two_proportions", Alternative::Less, TendencyTest::TwoProportions),
        ] {
            relative(pairs.tendency_test(alternative, method).unwrap().p_value, case.number(key), 1e-10);
        }
    }
}

#[test]
fn the_direction_decides_who_is_optimistic() {
    let pairs = RatingPairs::new(&[1, 4, 4], &[2, 2, 2], Direction::HigherIsSafer).unwrap();
    assert_eq!(pairs.deviations(), [(-2, 2), (1, 1)]);
    let tendency = pairs.tendency(level(0.95)).unwrap();
    assert_eq!((tendency.optimistic.count, tendency.neutral.interval.lower), (2, 0.0));
}

#[test]
fn equal_ratings_have_no_spread_and_no_test() {
    assert_eq!(ends(&pairs([3], &[10]), Deviation::Signed, 0.95), [3.0, 3.0]);
    fails(pairs([0], &[10]).tendency_test(Alternative::TwoSided, TendencyTest::Sign), "all ratings agree");
}

/// Two draws from {0, 1} sum to 0 with chance ¼ exactly, and to at most 1 with chance ¾.
#[test]
fn a_level_that_is_reached_exactly_counts() {
    assert_eq!(ends(&pairs([0, 1], &[1, 1]), Deviation::Signed, 0.5), [0.0, 0.5]);
}

#[test]
fn the_bootstrap_approaches_the_convolution() {
    let pairs = pairs([-3, 0, 1, 4], &[100, 500, 300, 100]);
    let simulation = Simulation::new(20_000, 1).unwrap();
    for deviation in [Deviation::Signed, Deviation::Absolute] {
        let exact = pairs.mean_deviation(deviation, level(0.9)).unwrap();
        // There is one external grade, so both schemes have the same limit.
        for resampling in [Resampling::Obligors, Resampling::WithinExternalGrades] {
            let run = || pairs.bootstrap_deviation(deviation, level(0.9), resampling, simulation).unwrap();
            let found = on_threads(2, run);
            assert_eq!((&found, found.value), (&on_threads(1, run), exact.value));
            // Four standard errors of a standard deviation, and of a 5% quantile plus one step.
            relative(found.std_error, exact.std_error, 0.02);
            close(found.interval.lower, exact.interval.lower, 0.06 * exact.std_error + 0.001);
            close(found.interval.upper, exact.interval.upper, 0.06 * exact.std_error + 0.001);
        }
    }
}

#[test]
fn the_information_lost_is_a_fall_in_mutual_information() {
    let case = oracle().at("mapping");
    let (pds, obligors) = (case.numbers("pds"), whole(case.numbers("obligors")));
    let mapping = map_to_master(&pds, &obligors, &case.numbers("master"), Matching::NearestPd).unwrap();
    assert_eq!(
        mapping.master_grades.iter().map(|&grade| grade as f64).collect::<Vec<_>>(),
        case.numbers("grades")
    );
    close(mapping.information, case.number("information"), 1e-13);
    close(mapping.information_lost, case.number("lost"), 1e-13);

    let lost =
        |master: &[f64]| map_to_master(&pds, &obligors, master, Matching::RoundUp).unwrap().share_lost();
    assert_eq!((lost(&pds), lost(&[1.0])), (Ok(0.0), Ok(1.0)));
}

#[test]
fn each_matching_has_its_border() {
    let map = |matching| {
        map_to_master(&[0.01, 0.019, 0.02, 0.025, 0.04], &[1; 5], &[0.01, 0.04], matching).unwrap()
    };
    assert_eq!(map(Matching::NearestPd).master_grades, [0, 0, 0, 1, 1]);
    assert_eq!(map(Matching::NearestLogPd).master_grades, [0, 0, 1, 1, 1]);
    assert_eq!(map(Matching::RoundUp).master_grades, [0, 1, 1, 1, 1]);
    all_close(
        &[map(Matching::RoundUp).mean_pd, map(Matching::RoundUp).mapped_mean_pd],
        &[0.0228, 0.034],
        1e-16,
    );
    fails(map_to_master(&[0.1], &[1], &[0.01, 0.04], Matching::RoundUp), "highest master PD");
    fails(map_to_master(&[0.1, 0.1], &[3, 7], &[0.1], Matching::RoundUp).unwrap().share_lost(), "same PD");
}

proptest! {
    #![proptest_config(seeded(32))]

    /// With two values the sum is a stretched binomial, and the deviations between them never occur.
    #[test]
    fn two_deviations_give_binomial_quantiles(
        low in 1..100_000_u64, high in prop_oneof![1..5_u64, 1..100_000_u64], gap in 1..9_i64, confidence in 0.1..0.9999,
    ) {
        let n = (low + high) as f64;
        let binomial = Binomial::new(low + high, Probability::new(high as f64 / n).unwrap()).unwrap();
        let tail = Probability::new(level(confidence).tail()).unwrap();
        let expected = [binomial.quantile(tail), binomial.upper_quantile(tail)].map(|k| gap as f64 * k as f64 / n - 2.0);
        all_close(&ends(&pairs([-2, gap - 2], &[low, high]), Deviation::Signed, confidence), &expected, 1e-14);
    }
}
