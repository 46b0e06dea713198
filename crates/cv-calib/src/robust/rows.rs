//! Figures of weighted rows that need no variance.

use cv_core::sampling::{Sampling, WeightKind};
use cv_core::{Result, check};
use rayon::prelude::*;

use crate::loans::{check_loans, sums};

/// The Brier score Σ w·(PD − outcome)²/Σ w.
///
/// # Errors
/// If the columns are empty or differ in length, or a PD is not from 0 to 1.
///
/// ```
/// use cv_core::sampling::{Sampling, WeightKind};
///
/// let sampling = Sampling::independent(2).weighted(&[3.0, 1.0], WeightKind::Sampling)?;
/// assert_eq!(cv_calib::weighted_brier(&[0.0, 0.5], &[false, true], &sampling)?, 0.25 / 4.0);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn weighted_brier(pds: &[f64], defaults: &[bool], sampling: &Sampling) -> Result<f64> {
    check_loans("pds", pds, defaults)?;
    sampling.check_rows("pds", pds)?;
    let terms = |row: usize| {
        [(pds[row] - f64::from(defaults[row])).powi(2), 1.0].map(|term| term * sampling.weight(row))
    };
    let [squares, weight] = sums(pds.len(), terms);
    Ok(squares / weight)
}

/// The highest PD of each of some groups of equal weight but the last, without repeats. A PD's group is the
/// number of cuts below it, so equal PDs stay together, as in [`quantile_groups`](crate::quantile_groups).
///
/// # Errors
/// Unless there is one PD a row, each from 0 to 1, and `groups` is from 1 to 10,000.
///
/// ```
/// let sampling = cv_core::sampling::Sampling::independent(4);
/// assert_eq!(cv_calib::quantile_cuts(&[0.4, 0.1, 0.3, 0.2], &sampling, 2)?, [0.2]);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn quantile_cuts(pds: &[f64], sampling: &Sampling, groups: usize) -> Result<Vec<f64>> {
    sampling.check_rows("pds", pds)?;
    check::at_least("obligors", pds.len(), 1)?;
    check::all_probabilities("pds", pds)?;
    check::at_least("groups", groups, 1)?;
    check::at_most("groups", groups, 10_000)?;
    Ok(cuts(pds.iter().enumerate().map(|(row, &pd)| (pd, sampling.weight(row))).collect(), sampling, groups))
}

/// The same for any values with their weights.
pub(super) fn cuts(mut rows: Vec<(f64, f64)>, sampling: &Sampling, groups: usize) -> Vec<f64> {
    rows.retain(|row| row.1 > 0.0);
    rows.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let total: f64 = rows.iter().map(|row| row.1).sum();
    let unit = if sampling.kind() == Some(WeightKind::Sampling) { total / rows.len() as f64 } else { 1.0 };
    let (mut rest, mut below) = (&rows[..], 0.0);
    let mut cut = |group: usize| {
        let place = (group as f64 * ((total / unit).round() - 1.0) / groups as f64).floor() * unit;
        while let [first, later @ ..] = rest
            && !later.is_empty()
            && below + first.1 <= place + 1e-9 * unit
        {
            (rest, below) = (later, below + first.1);
        }
        rest.first().map(|row| row.0 + 0.0)
    };
    let mut cuts: Vec<f64> = (1..groups).filter_map(&mut cut).collect();
    cuts.dedup();
    cuts
}
