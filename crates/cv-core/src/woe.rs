//! Weights of evidence: the log ratio of two distributions over the same bins.
//!
//! With non-defaults first and defaults second, the divergence is the information value. With
//! a current sample first and its reference second, it is the population stability index.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Error, Result, check, moments, show};

/// What to do with a bin that is empty on one side only, whose weight would be infinite.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum EmptyBins {
    /// Fail, and name the bin.
    #[default]
    Refuse,
    /// Add this count, often ½, to both sides of each such bin. The totals are then recomputed.
    Add(f64),
    /// Add this count on the side of the smaller total, and as large a share on the other. The
    /// weight then keeps its sign, where [`Self::Add`] makes a small bin without defaults look risky.
    AddInProportion(f64),
}

impl fmt::Display for EmptyBins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refuse => f.write_str("no smoothing"),
            Self::Add(count) => write!(f, "{count} added to both sides of a bin with an empty side"),
            Self::AddInProportion(count) => write!(
                f,
                "{count} added to the rarer side of a bin with an empty side, and as large a share to the other"
            ),
        }
    }
}

/// Two distributions compared bin by bin.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Evidence {
    /// The bins, in the order given.
    pub bins: Vec<BinEvidence>,
    /// Σ (p − q)·ln(p/q), the symmetric Kullback-Leibler divergence.
    pub divergence: f64,
    /// The rule for empty bins that was in force.
    pub empty_bins: EmptyBins,
}

/// One bin of an [`Evidence`].
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BinEvidence {
    /// The bin's share p of the first distribution.
    pub first_share: f64,
    /// Its share q of the second.
    pub second_share: f64,
    /// ln(p/q), and 0 if the bin is empty on both sides.
    pub woe: f64,
    /// (p − q)·ln(p/q).
    pub contribution: f64,
    /// Whether the rule for empty bins changed this bin.
    pub smoothed: bool,
}

impl Evidence {
    /// Compares two lists of counts, which may be fractional.
    ///
    /// # Errors
    /// If the lists differ in length, a count is negative or not finite, a list sums to 0, or a
    /// bin is empty on one side under [`EmptyBins::Refuse`].
    ///
    /// ```
    /// use cv_core::woe::{EmptyBins, Evidence};
    ///
    /// let evidence = Evidence::new(&[80.0, 10.0], &[10.0, 10.0], EmptyBins::Refuse)?;
    /// assert!((evidence.bins[1].woe - -1.504077).abs() < 1e-6);
    /// assert!(Evidence::new(&[50.0, 30.0, 20.0], &[60.0, 40.0, 0.0], EmptyBins::Refuse).is_err());
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn new(first: &[f64], second: &[f64], empty_bins: EmptyBins) -> Result<Self> {
        const NAME: &str = "the weight of evidence";
        check::same_length("first", first, "second", second)?;
        check::all_non_negative("first", first)?;
        check::all_non_negative("second", second)?;
        if [first, second].iter().any(|side| side.iter().all(|&count| count == 0.0)) {
            return Err(Error::undefined(NAME, "one of the two groups is empty"));
        }
        let one_sided = |i: usize| (first[i] == 0.0) != (second[i] == 0.0);
        let extra = match (empty_bins, (0..first.len()).find(|&i| one_sided(i))) {
            (EmptyBins::Add(count) | EmptyBins::AddInProportion(count), _) => {
                check::positive("the count added to empty bins", count)?
            }
            (EmptyBins::Refuse, None) => 0.0,
            (EmptyBins::Refuse, Some(i)) => {
                return Err(Error::undefined(
                    NAME,
                    format!("the bin at index {i} is empty in one of the two groups"),
                ));
            }
        };
        let sums = [first, second].map(|side| moments::sum(side.iter().copied()));
        let extras = match empty_bins {
            EmptyBins::AddInProportion(_) => sums.map(|sum| extra * (sum / sums[0].min(sums[1]))),
            _ => [extra; 2],
        };
        let count =
            |side: usize, i: usize| [first, second][side][i] + if one_sided(i) { extras[side] } else { 0.0 };
        let total = |side| check::computed(NAME, moments::sum((0..first.len()).map(|i| count(side, i))));
        let totals = (total(0)?, total(1)?);
        let bin = |i| {
            let (p, q) = (count(0, i) / totals.0, count(1, i) / totals.1);
            let woe = if p == q { 0.0 } else { (p / q).ln() };
            BinEvidence {
                first_share: p,
                second_share: q,
                woe,
                contribution: (p - q) * woe,
                smoothed: one_sided(i),
            }
        };
        let bins: Vec<_> = (0..first.len()).map(bin).collect();
        let divergence = check::computed(NAME, moments::sum(bins.iter().map(|bin| bin.contribution)))?;
        Ok(Self { bins, divergence, empty_bins })
    }
}

impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} over {} bins ({})", show::number(self.divergence), self.bins.len(), self.empty_bins)
    }
}
