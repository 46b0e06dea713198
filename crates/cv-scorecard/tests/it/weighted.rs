//! Weighted and held-out bins, against the plain fit on the rows that they stand for.

use cv_core::sampling::{Sampling, WeightKind};
use cv_core::woe::EmptyBins;
use cv_scorecard::{Binning, Merging, Unseen, Values};
use cv_testkit::{Sampled, close, picked, seeded};
use proptest::prelude::*;

fn binning() -> Binning {
    Binning::default().min_rows(5).special_values(&[3.0]).empty_bins(EmptyBins::Add(0.5))
}

#[test]
fn each_fold_is_judged_by_bins_fitted_to_the_others() {
    let loans = Sampled::load();
    let (values, sampling) =
        (loans.numbers("rival"), Sampling::independent(loans.ids.len()).by_obligor(&loans.ids).unwrap());
    let folds = sampling.folds(5, &loans.defaults).unwrap();
    assert!((1..folds.len()).all(|row| loans.ids[row] != loans.ids[row - 1] || folds[row] == folds[row - 1]));
    let (mut auc, mut information) = (0.0, 0.0);
    for fold in 0..5 {
        let (held, fitted): (Vec<usize>, Vec<usize>) = (0..folds.len()).partition(|&row| folds[row] == fold);
        let bins = binning()
            .fit(Values::Numbers(&picked(&values, &fitted)), &picked(&loans.defaults, &fitted))
            .unwrap();
        let [good, bad] = [false, true].map(|outcome| {
            let rows: Vec<usize> =
                held.iter().copied().filter(|&row| loans.defaults[row] == outcome).collect();
            bins.woe(Values::Numbers(&picked(&values, &rows)), Unseen::Neutral).unwrap()
        });
        let right: f64 = good
            .iter()
            .flat_map(|good| bad.iter().map(move |bad| f64::from(good > bad) + f64::from(good == bad) / 2.0))
            .sum();
        auc += right / (good.len() * bad.len()) as f64 / 5.0;
        information +=
            (good.iter().sum::<f64>() / good.len() as f64 - bad.iter().sum::<f64>() / bad.len() as f64) / 5.0;
    }
    let held_out = binning()
        .fit_and_hold_out(Values::Numbers(&values), &loans.defaults, &sampling, &folds)
        .unwrap()
        .1
        .unwrap();
    close(held_out.auc, auc, 1e-14);
    close(held_out.information_value, information, 1e-13);
}

#[test]
fn sampling_weights_enter_the_weights_of_evidence() {
    let (values, defaults, weights) =
        ([1.0, 1.0, 2.0, 2.0], [false, true, false, true], [9.0, 0.5, 3.0, 1.5]);
    let sampling = Sampling::independent(4).weighted(&weights, WeightKind::Sampling).unwrap();
    let bins = binning().min_rows(1).fit_weighted(Values::Numbers(&values), &defaults, &sampling).unwrap();
    close(bins.evidence.bins[0].woe, 3_f64.ln(), 1e-15);
    close(bins.evidence.divergence, 3_f64.ln(), 1e-15);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn frequency_weights_give_the_bins_of_the_repeated_rows(
        rows in prop::collection::vec((0..40_u8, 0..100_u8, 0..4_usize), 80..200),
        merging in prop::sample::select(vec![Merging::Isotonic, Merging::Significant]),
    ) {
        let values: Vec<f64> = rows.iter().map(|row| if row.0 == 7 { f64::NAN } else { row.0.into() }).collect();
        let (defaults, copies): (Vec<bool>, Vec<f64>) = rows.iter().map(|row| (row.1 < 10 + row.0, row.2 as f64)).unzip();
        let repeated: Vec<usize> = rows.iter().enumerate().flat_map(|(i, row)| std::iter::repeat_n(i, row.2)).collect();
        let sampling = Sampling::independent(rows.len()).weighted(&copies, WeightKind::Frequency).unwrap();
        let weighted = binning().merging(merging).fit_weighted(Values::Numbers(&values), &defaults, &sampling).unwrap();
        let plain = binning().merging(merging).fit(Values::Numbers(&picked(&values, &repeated)), &picked(&defaults, &repeated)).unwrap();
        prop_assert_eq!((&weighted.partition, weighted.evidence.divergence), (plain.partition(), plain.information_value()));
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    /// The weighted fit sorts every row and places each held-out one, where the other counts them in steps.
    #[test]
    fn counting_in_steps_gives_the_bins_and_the_held_out_strength_of_a_full_sort(
        rows in prop::collection::vec((0..400_u16, 0..100_u16, 0..5_u8), 300..900),
        slope in -1..=1_i16,
    ) {
        let value = |code: u16| if code < 12 { f64::NAN } else if code < 24 { -999.0 } else { f64::from(code) };
        let (values, defaults, folds): (Vec<f64>, Vec<bool>, Vec<u8>) =
            rows.iter().map(|&(code, luck, fold)| (value(code), (luck as i16) < 14 + slope * (code as i16 - 200) / 20, fold)).collect();
        let binning = binning().special_values(&[-999.0, 100.5, 200.0]);
        let sampling = Sampling::independent(rows.len());
        let (bins, held_out) = binning.fit_and_hold_out(Values::Numbers(&values), &defaults, &sampling, &folds).unwrap();
        let sorted = cv_scorecard::SortedFactor::new(&binning, &values, &defaults, &folds).unwrap();
        let (own, own_held_out, held_out) = (sorted.fit(&binning).unwrap(), sorted.held_out(&binning).unwrap(), held_out.unwrap());
        prop_assert_eq!((own.partition, own.counts), (bins.partition, bins.counts));
        close(own_held_out.auc, held_out.auc, 1e-14);
        close(own_held_out.information_value, held_out.information_value, 1e-13);
    }
}
