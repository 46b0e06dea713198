use cv_core::simulate::Stream;
use cv_lgd::*;
use cv_testkit::{all_close, close, fails, seeded};
use proptest::prelude::*;

use crate::{Columns, tied_columns};

/// The chance that a row is among the k highest when ties are broken at random.
fn chance_in_top(values: &[f64], row: usize, k: f64) -> f64 {
    let count = |keep: fn(f64, f64) -> bool| values.iter().filter(|&&v| keep(v, values[row])).count() as f64;
    ((k - count(|a, b| a > b)) / count(|a, b| a == b)).clamp(0.0, 1.0)
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn the_accuracy_ratio_is_a_ratio_of_sums_over_pairs(columns in tied_columns()) {
        let (Columns(predicted, realised), n) = (&columns, columns.0.len());
        let exposures: Vec<f64> = (0..n).map(|i| (1 + i % 3) as f64).collect();
        let gain = |by: &[f64], weights: &[f64]| -> f64 {
            let pairs = (0..n).flat_map(|i| (0..n).map(move |j| (i, j))).filter(|&(i, j)| by[i] > by[j]);
            pairs.map(|(i, j)| weights[i] * weights[j] * (realised[i] - realised[j])).sum()
        };
        for (given, weights) in [(None, &vec![1.0; n]), (Some(&exposures[..]), &exposures)] {
            let ratio = concentration(columns.sample(), given).unwrap().accuracy_ratio;
            close(ratio, gain(predicted, weights) / gain(realised, weights), 1e-13);
        }
    }

    #[test]
    fn on_all_or_nothing_losses_the_accuracy_ratio_is_the_aucs(columns in tied_columns()) {
        let binary = Columns(columns.0, columns.1.iter().map(|&y| f64::from(y > 0.5)).collect());
        if let Ok(auc) = Metric::Auroc.value(binary.sample(), Some(binary.sample())) {
            close(concentration(binary.sample(), None).unwrap().accuracy_ratio, 2.0 * auc - 1.0, 1e-13);
        }
    }

    #[test]
    fn the_area_over_the_rec_curve_is_the_mean_loss(columns in tied_columns()) {
        for (scale, metric) in [(ErrorScale::Absolute, Metric::Mae), (ErrorScale::Squared, Metric::Aorec)] {
            let curve = rec_curve(columns.sample(), scale);
            close(curve.points.last().unwrap().0 - curve.area(), metric.value(columns.sample(), None).unwrap(), 1e-14);
        }
    }

    #[test]
    fn the_cumulative_accuracy_curve_is_the_expected_overlap(columns in tied_columns()) {
        let n = columns.0.len();
        for &(x, y) in &cumulative_accuracy(columns.sample()).unwrap().curve.points {
            let k = (x * n as f64).round();
            let overlap = (0..n).map(|i| chance_in_top(&columns.0, i, k) * chance_in_top(&columns.1, i, k));
            close(y, overlap.sum::<f64>() / n as f64, 1e-14);
        }
        let perfect = Columns(columns.1.clone(), columns.1.clone());
        close(cumulative_accuracy(perfect.sample()).unwrap().ratio, 1.0, 1e-14);
    }

    #[test]
    fn an_exposure_counts_like_repeated_rows(columns in tied_columns()) {
        let exposures: Vec<f64> = (0..columns.0.len()).map(|i| (i % 4) as f64).collect();
        let repeat = |column: &[f64]| (0..column.len()).flat_map(|i| vec![column[i]; i % 4]).collect();
        let repeated = Columns(repeat(&columns.0), repeat(&columns.1));
        let (weighted, plain) = (weighted_errors(columns.sample(), &exposures).unwrap(), repeated.sample());
        let expected = [Metric::MeanError, Metric::Mae, Metric::Rmse].map(|m| m.value(plain, None).unwrap());
        all_close(&[weighted.mean_error, weighted.mae, weighted.rmse], &expected, 1e-14);
        if plain.mean_realised() > 0.01 {
            let shortfall = loss_shortfall(columns.sample(), &exposures).unwrap();
            close(shortfall, 1.0 - plain.mean_predicted() / plain.mean_realised(), 1e-12);
        }
    }
}

#[test]
fn a_random_ranking_has_a_cumulative_accuracy_of_two_thirds() {
    let mut stream = Stream::new(1, 0);
    let (predicted, realised) = (0..20_000).map(|_| (stream.uniform(), stream.uniform())).unzip();
    // The ratio is 2 − 2·mean(max(U, V)) of the ranks, with a standard error below 0.0034 here.
    close(cumulative_accuracy(Columns(predicted, realised).sample()).unwrap().ratio, 2.0 / 3.0, 0.01);
}

#[test]
fn a_thinned_curve_stays_close_and_keeps_its_heaps() {
    let mut stream = Stream::new(1, 0);
    let values: Vec<f64> = (0..5000).map(|_| (0.5 + 0.5 * stream.normal()).clamp(0.0, 1.0)).collect();
    let curve = distribution_curve(&values).unwrap();
    let thin = curve.thinned(102).points;
    assert!(thin.len() <= 102);
    assert_eq!(thin[..2], curve.points[..2]);
    assert_eq!(thin[thin.len() - 2..], curve.points[curve.points.len() - 2..]);
    for (x, y) in &curve.points {
        assert!(thin.iter().any(|(u, v)| (x - u).abs().max((y - v).abs()) <= 0.04));
    }
    assert_eq!(curve.thinned(0).points, [(0.0, 0.0), (1.0, 1.0)]);
}

#[test]
fn no_loss_has_no_shares() {
    let sample = Sample::new(&[0.1, 0.2, 0.3], &[0.1, 0.2, -0.3]).unwrap();
    fails(concentration(sample, None), "not above 0");
    fails(loss_shortfall(sample, &[1.0; 3]), "not above 0");
    fails(weighted_errors(sample, &[1.0, -1.0, 1.0]), "exposures[1]");
}
