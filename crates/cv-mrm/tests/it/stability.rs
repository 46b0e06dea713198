//! PSI, concentration and their bootstrap tests.

use cv_core::Alternative::{Greater, Less};
use cv_core::woe::EmptyBins::{Add, Refuse};
use cv_mrm::*;
use cv_testkit::{Csv, close, fails, on_threads, paper_data, printed, seeded};
use proptest::prelude::*;

use crate::{agrees, draws, oracle, p_value, share};

// Djurovic 2025, §5.2.
const DEVELOPMENT: [u64; 7] = [130, 140, 230, 200, 110, 100, 90];
const APPLICATION: [u64; 7] = [130, 140, 240, 210, 110, 90, 80];
// Djurovic 2025, §9.17.
const TARGET: [u64; 4] = [155, 139, 24, 131];
const BASE: [u64; 4] = [119, 130, 39, 263];

#[test]
fn ecb_index_and_test_match_section_5_2() {
    let [development, application] = [DEVELOPMENT, APPLICATION].map(|counts| counts.map(|n| n as f64));
    printed(ecb_herfindahl(&development).unwrap(), "0.05695307");
    printed(ecb_herfindahl(&application).unwrap(), "0.07342964");
    let concentrated = [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
    close(ecb_herfindahl(&concentrated).unwrap(), 1.0, 1e-15);
    printed(ecb_herfindahl_test(&concentrated, &development).unwrap().p_value, "0.20426303");
    fails(ecb_herfindahl_test(&[0.1; 7], &development), "all the same size");
}

#[test]
fn multinomial_tests_match_section_5_2() {
    let test = |resample| concentration_test(&APPLICATION, &DEVELOPMENT, resample, draws(40_000)).unwrap();
    for (resample, paper, million) in
        [(Resampling::Current, 0.047, 0.0447), (Resampling::BothAtCurrentSize, 0.1464, 0.1490)]
    {
        let ours = p_value(test(resample));
        agrees(ours, paper, 1e4);
        agrees(ours, million, 1e6);
    }
    assert_eq!(on_threads(1, || test(Resampling::Both)), on_threads(3, || test(Resampling::Both)));
}

#[test]
fn the_reference_is_resampled_at_the_stated_size() {
    // A reference of two obligors is wholly concentrated in half of its replicates.
    let test = |resample| concentration_test(&[900, 100], &[1, 1], resample, draws(4000)).unwrap();
    close(test(Resampling::Both).p_value, 0.5, 0.032);
    assert_eq!(test(Resampling::BothAtCurrentSize).p_value, 1.0 / 4001.0);
}

#[test]
fn a_sampled_reference_must_be_resampled_to_keep_the_level() {
    let (simulation, shares) = (draws(1000), DEVELOPMENT.map(|n| n as f64));
    let rejections = simulation.run(|stream| {
        let mut samples = [[0; 7]; 2];
        samples.iter_mut().for_each(|sample| stream.multinomial(1000, &shares, sample).unwrap());
        let inner = draws(199).fork(stream.bits());
        [Resampling::Current, Resampling::Both].map(|resample| {
            concentration_test(&samples[0], &samples[1], resample, inner).unwrap().p_value <= 0.05
        })
    });
    let size = |i: usize| share(simulation.share(rejections.iter().map(|rejected| rejected[i])).unwrap());
    // Half the variance is ignored, which alone gives 1 − Φ(1.645/√2) = 12%.
    assert!(size(0).0 > 0.1);
    agrees(size(1), 0.05, f64::INFINITY);
}

#[test]
fn bootstrap_tests_match_section_9_17() {
    let test = |resample, method| {
        psi_test(&TARGET, &BASE, 0.15, Greater, Refuse, resample, method, draws(40_000)).unwrap()
    };
    for (key, resample, method) in [
        ("current_percentile", Resampling::Current, Bootstrap::Percentile),
        ("current_centred", Resampling::Current, Bootstrap::Centred),
        ("both_percentile", Resampling::Both, Bootstrap::Percentile),
        ("both_centred", Resampling::Both, Bootstrap::Centred),
    ] {
        let test = test(resample, method);
        printed(test.statistic, "0.17682455");
        agrees(p_value(test), oracle().at("bootstrap").number(key), 1e6);
    }
    agrees(p_value(test(Resampling::Current, Bootstrap::Percentile)), 0.2126, 1e4);

    let test =
        hhi_test(&[202, 54, 96, 204, 103, 41, 50], 0.2, Less, Bootstrap::Percentile, draws(40_000)).unwrap();
    printed(test.statistic, "0.19438578");
    agrees(p_value(test), 0.2372, 1e4);
}

#[test]
fn a_bin_empty_on_one_side_is_refused_or_flagged() {
    fails(psi(&[50, 30, 20], &[60, 40, 0], Refuse), "bin 2 is empty in the reference");
    fails(psi_categorical(&["a"], &["a", "b"], Refuse), "bin b is empty in the current");
    let smoothed = psi(&[50, 30, 20, 0], &[60, 40, 0, 0], Add(0.5)).unwrap();
    let expected = (-10.0 * (5.0_f64 / 6.0).ln() - 10.0 * 0.75_f64.ln() + 20.0 * 41_f64.ln()) / 100.5;
    close(smoothed.value, expected, 1e-15);
    assert_eq!(smoothed.bins.iter().map(|bin| bin.smoothed).collect::<Vec<_>>(), [false, false, true, false]);
}

#[test]
fn quantile_bins_split_evenly_and_round_trip() {
    let values: Vec<f64> = (0..100).map(|i| f64::from(i) * 0.1).collect();
    let bins = Cuts::quantiles(&values, 10).unwrap();
    assert_eq!(bins.count(&values).unwrap(), [10; 10]);
    assert_eq!(serde_json::from_str::<Cuts>(&serde_json::to_string(&bins).unwrap()).unwrap(), bins);
    assert!(serde_json::from_str::<Cuts>("[2, 1]").is_err());
    assert_eq!(Cuts::new(&[1.00001, 1.00002]).unwrap().labels()[1], "[1.00001, 1.00002)");
    fails(Cuts::quantiles(&[0.0, -0.0], 2), "do not vary");
}

#[test]
#[ignore = "reads CV_DATA"]
fn psi_of_the_real_samples() {
    let [current, reference] =
        ["pd_current.csv", "pd_development.csv"].map(|name| Csv::read(paper_data(name)).text("rating"));
    printed(psi_categorical(&current, &reference, Refuse).unwrap().value, "0.0062483434");
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn psi_is_symmetric_and_the_same_from_rows(bins in prop::collection::vec((1..30_u64, 1..30_u64), 2..9)) {
        let (a, b): (Vec<u64>, Vec<u64>) = bins.into_iter().unzip();
        let value = psi(&a, &b, Refuse).unwrap().value;
        close(psi(&b, &a, Refuse).unwrap().value, value, 1e-14);
        let rows = |counts: &[u64]| counts.iter().zip(0..).flat_map(|(&n, i)| vec![f64::from(i); n as usize]).collect::<Vec<_>>();
        let cuts: Vec<f64> = (1..a.len()).map(|i| i as f64).collect();
        prop_assert_eq!(psi_numeric(&rows(&a), &rows(&b), &Cuts::new(&cuts).unwrap(), Refuse).unwrap().value, value);
    }

    #[test]
    fn no_quantile_bin_is_empty(values in prop::collection::vec(0..6_u8, 0..40), bins in 2..30_usize) {
        let values: Vec<f64> = values.into_iter().chain([0, 1]).map(f64::from).collect();
        let counts = Cuts::quantiles(&values, bins).unwrap().count(&values).unwrap();
        prop_assert!(!counts.contains(&0) && counts.len() <= bins);
    }

    #[test]
    fn the_ecb_index_is_a_logarithm_of_the_hhi(amounts in prop::collection::vec(0.01..1e9, 2..25)) {
        let expected = 1.0 + hhi(&amounts).unwrap().ln() / (amounts.len() as f64).ln();
        close(ecb_herfindahl(&amounts).unwrap(), expected, 1e-14);
    }
}
