//! Weights and repeated obligors, against scikit-learn, R's survival, and a sum over every pair.

use cv_core::Direction::{HigherIsRiskier, HigherIsSafer};
use cv_core::sampling::{Sampling, WeightKind};
use cv_core::{Alternative, Confidence};
use cv_discrim::{AucVariance, Roc, WeightedRoc, delong_paired, delong_robust};
use cv_testkit::{Sampled, all_close, close, fails, on_threads, picked, relative, seeded};
use proptest::prelude::*;

#[test]
fn the_auc_and_its_error_agree_with_other_tools() {
    let loans = Sampled::load();
    let (oracle, sampling) = (&loans.oracle, loans.sampling());
    let roc = WeightedRoc::new(&loans.pds, &loans.defaults, HigherIsRiskier, &sampling).unwrap();
    all_close(
        &[roc.auc(), roc.roc_curve().area(), oracle.at("r").number("auc")],
        &[oracle.number("auc"); 3],
        1e-14,
    );
    close(roc.ks(), oracle.number("ks"), 1e-14);
    let estimate = roc.robust_auc().estimate(Confidence::default()).unwrap();
    relative(estimate.std_error, oracle.number("auc_se"), 1e-12);
    // The jackknife of R lacks the factors I/(I − 1), of which that of the defaulters is the largest.
    let defaulters = loans
        .ids
        .iter()
        .zip(&loans.defaults)
        .filter(|row| *row.1)
        .collect::<std::collections::BTreeSet<_>>()
        .len() as f64;
    let ratio = estimate.std_error / oracle.at("r").number("auc_se");
    assert!((1.0..(defaulters / (defaulters - 1.0)).sqrt()).contains(&ratio), "{ratio}");

    let groups =
        WeightedRoc::by_group(&loans.pds, &loans.defaults, HigherIsRiskier, &sampling, &loans.codes("group"))
            .unwrap();
    all_close(
        &groups.into_iter().map(|roc| roc.unwrap().auc()).collect::<Vec<_>>(),
        &oracle.numbers("group_aucs"),
        1e-14,
    );
    let rival: Vec<f64> = loans.numbers("rival").iter().map(|score| -score).collect();
    let (first, second) = ((&loans.pds[..], HigherIsRiskier), (&rival[..], HigherIsSafer));
    let lead = delong_robust(
        first,
        second,
        &loans.defaults,
        &sampling,
        Alternative::TwoSided,
        Confidence::default(),
    )
    .unwrap();
    close(lead.estimate.value, oracle.number("auc") - oracle.number("rival_auc"), 1e-14);
    relative(lead.estimate.std_error, oracle.number("difference_se"), 1e-12);
}

#[test]
fn frequency_weights_give_the_paired_test_of_the_repeated_rows() {
    let loans = Sampled::load();
    let ((copies, rows), rival, side) = (loans.repeated(), loans.numbers("rival"), Alternative::Greater);
    let sampling = Sampling::independent(copies.len()).weighted(&copies, WeightKind::Frequency).unwrap();
    let [first, second] = [&loans.pds, &rival].map(|scores| (&scores[..], HigherIsRiskier));
    let weighted =
        delong_robust(first, second, &loans.defaults, &sampling, side, Confidence::default()).unwrap();
    let [first, second] = [&loans.pds, &rival].map(|scores| picked(scores, &rows));
    let repeated = delong_paired(
        (&first, HigherIsRiskier),
        (&second, HigherIsRiskier),
        &picked(&loans.defaults, &rows),
        side,
        Confidence::default(),
    );
    relative(weighted.test.p_value, repeated.unwrap().test.p_value, 1e-12);
}

#[test]
fn threads_change_no_bit() {
    let scores: Vec<f64> = (0..400_000_u64).map(|row| (row * 7919 % 10_007) as f64 / 1000.0 - 5.0).collect();
    let (defaults, ids): (Vec<bool>, Vec<u64>) =
        (0..400_000).map(|row| (row % 13 == 0, row * 31 % 150_001)).unzip();
    let weights: Vec<f64> = scores.iter().map(|score| 1.1 + score.sin()).collect();
    let roc = || {
        let sampling =
            Sampling::independent(ids.len()).weighted(&weights, WeightKind::Sampling)?.by_obligor(&ids)?;
        WeightedRoc::new(&scores, &defaults, HigherIsRiskier, &sampling)
    };
    assert_eq!(on_threads(1, roc).unwrap(), on_threads(3, roc).unwrap());
}

#[test]
fn bad_weights_and_lone_defaulters_are_named() {
    let weighted = |weights: &'static [f64], kind| Sampling::independent(2).weighted(weights, kind);
    fails(weighted(&[1.0, -1.0], WeightKind::Sampling), "weights[1] is -1.0");
    fails(weighted(&[f64::NAN, 1.0], WeightKind::Sampling), "weights[0] is NaN");
    fails(weighted(&[0.0, 0.0], WeightKind::Sampling), "all 2 are 0");
    fails(weighted(&[1.0, 1.5], WeightKind::Frequency), "a whole number");
    let sampling = Sampling::independent(4).by_obligor(&[1, 2, 3, 3]).unwrap();
    let roc =
        WeightedRoc::new(&[1.0, 3.0, 2.0, 4.0], &[false, false, true, true], HigherIsRiskier, &sampling)
            .unwrap();
    fails(roc.robust_auc().estimate(Confidence::default()), "only one obligor");
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn equal_weights_give_delong(rows in prop::collection::vec((-40..40_i32, -3..3_i32, any::<bool>()), 60..300)) {
        let (scores, defaults): (Vec<f64>, Vec<bool>) = rows.iter().map(|row| (f64::from(row.0) * 1e20_f64.powi(row.1), row.2)).unzip();
        let plain = Roc::from_scores(&scores, &defaults, HigherIsSafer).unwrap();
        let weighted = WeightedRoc::new(&scores, &defaults, HigherIsSafer, &Sampling::independent(rows.len())).unwrap();
        let error = plain.auc_estimate(Confidence::default(), AucVariance::DeLong).unwrap().std_error;
        all_close(&[weighted.auc(), weighted.ks(), weighted.robust_auc().mean().std_error.unwrap()], &[plain.auc(), plain.ks(), error], 1e-14);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Beyond 1,000 rows, a ranking's step may span several scores.
    #[test]
    fn a_ranking_that_exists_gives_the_same_errors_by_obligor(
        rows in prop::collection::vec((0..3000_u32, 0..100_u32, 0..500_u64, 0..3_u16), 10..4000),
        (ties, rate) in (1..400_u32, 5..95_u32),
        direction in prop::sample::select(vec![HigherIsRiskier, HigherIsSafer]),
    ) {
        let (scores, defaults, ids, groups): (Vec<f64>, Vec<bool>, Vec<u64>, Vec<u16>) =
            rows.iter().map(|&(score, luck, id, group)| (f64::from(score / ties.pow(2).div_ceil(400)) - 9.0, luck < rate, id, group)).collect();
        let sampling = Sampling::independent(rows.len()).by_obligor(&ids).unwrap();
        let rocs = Roc::by_group(&scores, &defaults, &groups, direction).unwrap();
        let found = Roc::by_obligor(&rocs, (&scores, direction), &defaults, &sampling, Some(&groups)).unwrap();
        let expected = WeightedRoc::by_group(&scores, &defaults, direction, &sampling, &groups).unwrap();
        prop_assert_eq!(
            Vec::from_iter(found.into_iter().map(Result::ok)),
            Vec::from_iter(expected.iter().map(|roc| roc.as_ref().ok().map(WeightedRoc::robust_auc)))
        );
    }
}
