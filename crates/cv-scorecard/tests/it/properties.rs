//! What holds for all bins.

use cv_core::woe::EmptyBins;
use cv_scorecard::Values::Numbers;
use cv_scorecard::{Binning, Bins, Merging, Trend};
use proptest::prelude::*;

use crate::unlimited;

/// Rows with ties, missing values, the special value 7, and both outcomes among the ordinary ones.
fn rows() -> impl Strategy<Value = (Vec<f64>, Vec<bool>)> {
    let row =
        (0..40_u8, 0..60_u8).prop_map(|(x, u)| (if x == 0 { f64::NAN } else { x.into() }, u < 10 + x / 2));
    prop::collection::vec(row, 30..300)
        .prop_map(|rows| rows.into_iter().chain([(1.0, true), (1.0, false)]).unzip())
}

fn options(least: u64, most: usize) -> Binning {
    unlimited().min_rows(least).max_bins(most).special_values(&[7.0]).empty_bins(EmptyBins::Add(0.5))
}

/// The default rates of the ranges.
fn rates(bins: &Bins) -> Vec<f64> {
    bins.bins()[..=bins.partition().cuts().len()].iter().map(|bin| bin.counts.rate().unwrap()).collect()
}

proptest! {
    #![proptest_config(cv_testkit::seeded(200))]

    #[test]
    fn bins_are_monotonic_within_limits_and_recount((x, y) in rows(), least in 1..20_u64, most in 1..8_usize) {
        let bins = options(least, most).fit(Numbers(&x), &y).unwrap();
        let rates = rates(&bins);
        prop_assert!(rates.len() <= most && rates.iter().all(|&rate| rate > 0.0));
        prop_assert!(rates.is_sorted_by(|a, b| a < b) || rates.is_sorted_by(|a, b| a > b));
        prop_assert!(bins.bins()[..rates.len()].iter().all(|bin| bin.counts.obligors() >= least));
        let recounted = bins.partition().count_defaults(Numbers(&x), &y).unwrap().counts;
        prop_assert!(recounted.into_iter().eq(bins.bins().iter().map(|bin| bin.counts)));
        prop_assert_eq!(Bins::from_json(&bins.to_json().unwrap()).unwrap(), bins);
    }

    #[test]
    fn the_order_of_rows_is_irrelevant((mut x, mut y) in rows()) {
        let bins = options(5, 6).fit(Numbers(&x), &y).unwrap();
        x.reverse();
        y.reverse();
        prop_assert_eq!(options(5, 6).fit(Numbers(&x), &y).unwrap(), bins);
    }

    #[test]
    fn significance_only_removes_cuts((x, y) in rows()) {
        let [all, kept] = [Merging::Isotonic, Merging::Significant]
            .map(|merging| options(5, 10).merging(merging).fit(Numbers(&x), &y).unwrap());
        prop_assert!(kept.partition().cuts().iter().all(|cut| all.partition().cuts().contains(cut)));
    }

    #[test]
    fn a_u_never_falls_after_it_has_risen((x, y) in rows(), point in 0.0..45.0) {
        let bins = options(8, 5).trend(Trend::UShaped).turning_point(point).fit(Numbers(&x), &y).unwrap();
        let rates = rates(&bins);
        prop_assert!(rates.windows(2).skip_while(|pair| pair[0] >= pair[1]).all(|pair| pair[0] <= pair[1]));
    }
}
