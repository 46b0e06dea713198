//! The population stability index.

use std::collections::BTreeMap;
use std::fmt;

use cv_core::woe::{EmptyBins, Evidence};
use cv_core::{Error, Result, check, show};
use serde::{Deserialize, Serialize};

use super::Cuts;

/// A population stability index, bin by bin.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Psi {
    /// The sum of the bins' contributions.
    pub value: f64,
    /// The bins, in order.
    pub bins: Vec<PsiBin>,
    /// The rule that was in force for a bin that is empty in one sample.
    pub empty_bins: EmptyBins,
}

/// One bin of a [`Psi`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PsiBin {
    /// The category, the interval, or the position from 0.
    pub label: String,
    /// Its count in the current sample.
    pub current: u64,
    /// Its count in the reference sample.
    pub reference: u64,
    /// Its share p of the current sample, after any smoothing.
    pub current_share: f64,
    /// Its share q of the reference sample, after any smoothing.
    pub reference_share: f64,
    /// (p − q)·ln(p/q), which is never negative.
    pub contribution: f64,
    /// Whether the bin is empty in one sample, so that its contribution rests on the smoothing.
    pub smoothed: bool,
}

/// The population stability index Σ (p − q)·ln(p/q) of two samples' counts by bin (ECB 2019, §2.6.4.2).
///
/// A bin that is empty in both samples adds nothing. One that is empty in one sample would add
/// infinity, and `empty_bins` says whether to refuse or to smooth it.
///
/// # Errors
/// If the lengths differ, a sample is empty, or `empty_bins` refuses a bin.
///
/// ```
/// use cv_core::woe::EmptyBins;
///
/// let psi = cv_mrm::psi(&[75, 25], &[50, 50], EmptyBins::Refuse)?;
/// assert!((psi.value - 3_f64.ln() / 4.0).abs() < 1e-15);
///
/// assert!(cv_mrm::psi(&[50, 30, 20], &[60, 40, 0], EmptyBins::Refuse).is_err());
/// assert!(cv_mrm::psi(&[50, 30, 20], &[60, 40, 0], EmptyBins::Add(0.5))?.bins[2].smoothed);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn psi(current: &[u64], reference: &[u64], empty_bins: EmptyBins) -> Result<Psi> {
    check::same_length("current", current, "reference", reference)?;
    labelled((0..current.len()).map(|i| i.to_string()).collect(), current, reference, empty_bins)
}

/// The [`psi`] of two columns of categories. The bins are the categories of either, in text order.
///
/// # Errors
/// If a column is empty, or `empty_bins` refuses a category that one column lacks.
///
/// ```
/// use cv_core::woe::EmptyBins;
///
/// let psi = cv_mrm::psi_categorical(&["own", "rent", "own"], &["rent", "own"], EmptyBins::Refuse)?;
/// assert_eq!((psi.bins[0].label.as_str(), psi.bins[0].current), ("own", 2));
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn psi_categorical<S: AsRef<str>>(current: &[S], reference: &[S], empty_bins: EmptyBins) -> Result<Psi> {
    let mut counts = BTreeMap::<&str, [u64; 2]>::new();
    for (side, column) in [current, reference].into_iter().enumerate() {
        column.iter().for_each(|label| counts.entry(label.as_ref()).or_default()[side] += 1);
    }
    let side = |side: usize| counts.values().map(|count| count[side]).collect::<Vec<_>>();
    labelled(counts.keys().map(|&label| label.to_owned()).collect(), &side(0), &side(1), empty_bins)
}

/// The [`psi`] of two numeric columns, usually over the reference's [quantiles](Cuts::quantiles).
///
/// # Errors
/// If a column is empty, a value is not finite, or `empty_bins` refuses a bin.
///
/// ```
/// use cv_core::woe::EmptyBins;
/// use cv_mrm::{Cuts, psi_numeric};
///
/// let (current, reference) = ([1.0, 3.0, 4.0, 5.0], [1.0, 2.0, 3.0, 4.0]);
/// let psi = psi_numeric(&current, &reference, &Cuts::quantiles(&reference, 2)?, EmptyBins::Refuse)?;
/// assert_eq!((psi.bins[1].label.as_str(), psi.bins[1].current_share), ("≥ 3", 0.75));
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn psi_numeric(current: &[f64], reference: &[f64], cuts: &Cuts, empty_bins: EmptyBins) -> Result<Psi> {
    check::all_finite("current", current)?;
    check::all_finite("reference", reference)?;
    let counts = rayon::join(|| cuts.count(current), || cuts.count(reference));
    labelled(cuts.labels(), &counts.0?, &counts.1?, empty_bins)
}

/// The [`psi`] of two samples' weights by bin, each given with its rows by bin.
///
/// The weights are scaled to the number of rows, so that smoothing adds the same share as without them.
///
/// # Errors
/// As [`psi`], if a weight is negative or not finite, or a bin has rows without weight or the reverse.
///
/// ```
/// let psi = cv_mrm::psi_weighted((&[10, 10], &[30.0, 10.0]), (&[5, 5], &[5.0, 5.0]), Default::default())?;
/// assert!((psi.value - 3_f64.ln() / 4.0).abs() < 1e-15);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn psi_weighted(
    current: (&[u64], &[f64]),
    reference: (&[u64], &[f64]),
    empty_bins: EmptyBins,
) -> Result<Psi> {
    check::same_length("current", current.0, "reference", reference.0)?;
    let scaled = |name: &'static str, (rows, weights): (&[u64], &[f64])| {
        check::same_length("the rows", rows, name, weights)?;
        check::all_non_negative(name, weights)?;
        if let Some(bin) =
            rows.iter().zip(weights).position(|(&rows, &weight)| (rows == 0) != (weight == 0.0))
        {
            return Err(Error::invalid(
                name,
                format!("the bin at index {bin} has rows without weight, or the reverse"),
            ));
        }
        let scale = amounts(rows).iter().sum::<f64>() / weights.iter().sum::<f64>();
        Ok(weights.iter().map(|weight| weight * scale).collect::<Vec<f64>>())
    };
    let (labels, sizes) = (
        (0..current.0.len()).map(|i| i.to_string()).collect(),
        [scaled("current", current)?, scaled("reference", reference)?],
    );
    sized(labels, current.0, reference.0, sizes, empty_bins)
}

fn labelled(labels: Vec<String>, current: &[u64], reference: &[u64], empty_bins: EmptyBins) -> Result<Psi> {
    sized(labels, current, reference, [current, reference].map(amounts), empty_bins)
}

fn sized(
    labels: Vec<String>,
    current: &[u64],
    reference: &[u64],
    sizes: [Vec<f64>; 2],
    empty_bins: EmptyBins,
) -> Result<Psi> {
    for (sample, counts) in [("current", current), ("reference", reference)] {
        if counts.iter().all(|&count| count == 0) {
            return Err(Error::undefined("PSI", format!("the {sample} sample is empty")));
        }
    }
    let one_sided = (0..labels.len()).find(|&i| (current[i] == 0) != (reference[i] == 0));
    if let (Some(i), EmptyBins::Refuse) = (one_sided, empty_bins) {
        let sample = if current[i] == 0 { "current" } else { "reference" };
        return Err(Error::undefined("PSI", format!("bin {} is empty in the {sample} sample", labels[i])));
    }
    let evidence = Evidence::new(&sizes[0], &sizes[1], empty_bins)?;
    let bins = labels.into_iter().zip(evidence.bins).enumerate().map(|(i, (label, bin))| PsiBin {
        label,
        current: current[i],
        reference: reference[i],
        current_share: bin.first_share,
        reference_share: bin.second_share,
        contribution: bin.contribution,
        smoothed: bin.smoothed,
    });
    Ok(Psi { value: evidence.divergence, bins: bins.collect(), empty_bins })
}

pub(super) fn evidence(current: &[u64], reference: &[u64], empty_bins: EmptyBins) -> Result<Evidence> {
    Evidence::new(&amounts(current), &amounts(reference), empty_bins)
}

pub(super) fn amounts(counts: &[u64]) -> Vec<f64> {
    counts.iter().map(|&count| count as f64).collect()
}

impl fmt::Display for Psi {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PSI {} ({})", show::number(self.value), self.empty_bins)?;
        self.bins.iter().try_for_each(|bin| write!(f, "\n  {bin}"))
    }
}

impl fmt::Display for PsiBin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (from, to) = (show::percent(self.reference_share), show::percent(self.current_share));
        let note = if self.smoothed { " (smoothed)" } else { "" };
        write!(f, "{}: from {from} to {to}, adding {}{note}", self.label, show::number(self.contribution))
    }
}
