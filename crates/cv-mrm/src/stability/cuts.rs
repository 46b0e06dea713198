//! The cuts that divide a numeric column into bins.

use std::fmt;

use cv_core::{Error, Result, check, show};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

/// Intervals that cover all numbers. A value on a cut belongs to the bin above it.
///
/// ```
/// let bins = cv_mrm::Cuts::new(&[0.1, 0.5])?;
/// assert_eq!(bins.count(&[0.0, 0.1, 0.3, 0.9])?, [1, 2, 1]);
/// assert_eq!(bins.labels()[1], "[0.1, 0.5)");
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<f64>", into = "Vec<f64>")]
pub struct Cuts {
    cuts: Vec<f64>,
}

impl Cuts {
    /// The bins between `cuts`, with one below the first and one from the last.
    ///
    /// # Errors
    /// Unless there is a cut, and the cuts are finite and strictly ascending.
    pub fn new(cuts: &[f64]) -> Result<Self> {
        check::at_least("cuts", cuts.len(), 1)?;
        check::all_finite("cuts", cuts)?;
        if let Some(i) = cuts.windows(2).position(|pair| pair[0] >= pair[1]) {
            return Err(Error::invalid("cuts", format!("the cut at index {} is not above the last", i + 1)));
        }
        Ok(Self { cuts: cuts.to_vec() })
    }

    /// Up to `bins` bins that hold equal shares of `values`, as nearly as ties allow.
    ///
    /// A cut that falls among equal values moves to the nearer end of their run, so no bin is
    /// empty, and a column that is nearly all zeros still has two bins.
    ///
    /// # Errors
    /// If `bins` is not from 2 to 10,000, a value is not finite, or the values do not vary.
    ///
    /// ```
    /// let bins = cv_mrm::Cuts::quantiles(&[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.3, 0.7], 4)?;
    /// assert_eq!(bins.cuts(), [0.3]);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn quantiles(values: &[f64], bins: usize) -> Result<Self> {
        check::at_least("bins", bins, 2)?;
        check::at_most("bins", bins, 10_000)?;
        check::all_finite("values", values)?;
        check::at_least("values", values.len(), 1)?;
        let mut sorted = values.to_vec();
        sorted.par_sort_unstable_by(f64::total_cmp);
        let n = sorted.len();
        let cut = |k: usize| {
            let value = sorted[k * n / bins];
            let run = [sorted.partition_point(|&v| v < value), sorted.partition_point(|&v| v <= value)];
            let inside = run.into_iter().filter(|end| (1..n).contains(end));
            inside.min_by_key(|end| (end * bins).abs_diff(k * n)).map(|end| sorted[end] + 0.0)
        };
        Self::distinct((1..bins).filter_map(cut).collect())
    }

    /// The same for equal shares of the weight. Whole weights give the cuts of the repeated values.
    ///
    /// # Errors
    /// As [`Self::quantiles`], or unless there is one weight a value, each finite and not negative.
    pub fn weighted_quantiles(values: &[f64], weights: &[f64], bins: usize) -> Result<Self> {
        check::at_least("bins", bins, 2)?;
        check::at_most("bins", bins, 10_000)?;
        check::all_finite("values", values)?;
        check::same_length("values", values, "weights", weights)?;
        check::all_non_negative("weights", weights)?;
        let mut sorted: Vec<(f64, f64)> =
            values.iter().zip(weights).map(|(&value, &weight)| (value + 0.0, weight)).collect();
        sorted.retain(|row| row.1 > 0.0);
        check::at_least("values", sorted.len(), 1)?;
        sorted.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        // Each distinct value, with the weight below it.
        let mut total = 0.0;
        let start =
            |tied: &[(f64, f64)]| ((tied[0].0, total), total += tied.iter().map(|row| row.1).sum::<f64>()).0;
        let starts: Vec<(f64, f64)> = sorted.chunk_by(|a, b| a.0 == b.0).map(start).collect();
        let cut = |k: usize| {
            let miss = |start: &(f64, f64)| start.1 * bins as f64 - k as f64 * total;
            let next = starts.partition_point(|start| miss(start) <= 0.0);
            let inside = (next.saturating_sub(1).max(1)..=next).filter_map(|end| starts.get(end));
            inside.min_by(|a, b| miss(a).abs().total_cmp(&miss(b).abs())).map(|start| start.0)
        };
        Self::distinct((1..bins).filter_map(cut).collect())
    }

    fn distinct(mut cuts: Vec<f64>) -> Result<Self> {
        cuts.dedup();
        if cuts.is_empty() {
            return Err(Error::undefined("a binning by quantiles", "the values do not vary"));
        }
        Self::new(&cuts)
    }

    /// The cuts, ascending.
    pub fn cuts(&self) -> &[f64] {
        &self.cuts
    }

    /// Each bin as an interval, to four significant digits unless two cuts would then look alike.
    pub fn labels(&self) -> Vec<String> {
        let short = |cut: f64| show::number(cut).parse().ok().filter(|v: &f64| v.is_finite()).unwrap_or(cut);
        let distinct = self.cuts.windows(2).all(|pair| short(pair[0]) < short(pair[1]));
        let cut = |i: usize| if distinct { short(self.cuts[i]) } else { self.cuts[i] };
        let label = |i: usize| match i {
            0 => format!("< {}", cut(0)),
            i if i == self.cuts.len() => format!("≥ {}", cut(i - 1)),
            i => format!("[{}, {})", cut(i - 1), cut(i)),
        };
        (0..=self.cuts.len()).map(label).collect()
    }

    /// The bin of a value; the first for NaN.
    #[inline]
    pub fn bin(&self, value: f64) -> usize {
        self.cuts.partition_point(|&cut| cut <= value)
    }

    /// How many of `values` fall in each bin.
    ///
    /// # Errors
    /// If a value is not finite.
    pub fn count(&self, values: &[f64]) -> Result<Vec<u64>> {
        check::all_finite("values", values)?;
        let mut counts = vec![0; self.cuts.len() + 1];
        for &value in values {
            counts[self.bin(value)] += 1;
        }
        Ok(counts)
    }
}

impl TryFrom<Vec<f64>> for Cuts {
    type Error = Error;

    fn try_from(cuts: Vec<f64>) -> Result<Self> {
        Self::new(&cuts)
    }
}

impl From<Cuts> for Vec<f64> {
    fn from(bins: Cuts) -> Self {
        bins.cuts
    }
}

impl fmt::Display for Cuts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.labels().join("; "))
    }
}
