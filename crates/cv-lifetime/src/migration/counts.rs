//! The moves of a cohort, and the cohort estimator.

use std::fmt;

use cv_core::{Confidence, Counts, Error, Estimate, Result, check, show};
use serde::{Deserialize, Serialize};

use super::matrix::row_sum;
use super::{Scale, TransitionMatrix};
use crate::intervals;
use crate::rows::write_table;

/// The obligors of a cohort, by their states at the start and at the end of a period.
///
/// The cohort estimator is pᵢⱼ = nᵢⱼ/nᵢ. If withdrawn ratings are censored, nᵢ leaves out those withdrawn at the
/// end. Obligors in default at the start are never counted.
///
/// ```
/// use cv_core::Confidence;
/// use cv_lifetime::{Migration, Scale, Withdrawals};
///
/// // Two grades, so 2 is default and 3 is a withdrawn rating.
/// let scale = Scale::new(2, Withdrawals::Censored)?;
/// let moves = Migration::from_pairs(&[0, 0, 0, 1, 1], &[0, 1, 3, 1, 2], scale)?;
/// assert_eq!(moves.matrix()?.rows()[0], [0.5, 0.5, 0.0]);
/// assert!(moves.estimate(0, 2, Confidence::default())?.interval.upper > 0.84);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Stored")]
pub struct Migration {
    scale: Scale,
    rows: Vec<Vec<u64>>,
}

impl Migration {
    pub(super) fn empty(scale: Scale) -> Self {
        Self { scale, rows: vec![vec![0; scale.codes()]; scale.states()] }
    }

    pub(super) fn add(&mut self, from: usize, to: usize, count: u64) {
        if self.scale.is_live(from) {
            self.rows[from][to] += count;
        }
    }

    /// From each obligor's state at the start and at the end.
    ///
    /// # Errors
    /// If the lengths differ, or a code is not one of the scale's.
    pub fn from_pairs(from: &[u16], to: &[u16], scale: Scale) -> Result<Self> {
        check::same_length("from", from, "to", to)?;
        scale.check_codes("from", from)?;
        scale.check_codes("to", to)?;
        let mut moves = Self::empty(scale);
        from.iter().zip(to).for_each(|(&from, &to)| moves.add(from.into(), to.into(), 1));
        Ok(moves)
    }

    /// From a table of counts, laid out as for [`TransitionMatrix::new`].
    ///
    /// # Errors
    /// If the shape does not fit the scale, or there are more than 10¹² obligors.
    pub fn from_counts(rows: &[impl AsRef<[u64]>], scale: Scale) -> Result<Self> {
        scale.check_table(rows)?;
        let total = rows.iter().flat_map(AsRef::as_ref).fold(0_u64, |sum, &count| sum.saturating_add(count));
        check::at_most("obligors", total, Counts::MAX_OBLIGORS)?;
        let mut moves = Self::empty(scale);
        for (from, row) in rows.iter().enumerate() {
            row.as_ref().iter().enumerate().for_each(|(to, &count)| moves.add(from, to, count));
        }
        Ok(moves)
    }

    /// From each row's obligors and the rounded shares of them that made each move.
    ///
    /// The obligors are apportioned by largest remainder. That recovers the true counts if the rounding of a share
    /// amounts to well under half an obligor.
    ///
    /// # Errors
    /// If the lengths differ, as [`Self::from_counts`], or if a row with obligors has a cell that is not from 0 to 1
    /// or a sum that is more than [`TransitionMatrix::ROUNDING`] from 1.
    pub fn from_shares(obligors: &[u64], rows: &[impl AsRef<[f64]>], scale: Scale) -> Result<Self> {
        let width = scale.check_table(rows)?;
        check::same_length("rows", rows, "obligors", obligors)?;
        let apportion = |i: usize| {
            let (row, n) = (rows[i].as_ref(), obligors[i]);
            if n == 0 {
                return Ok(vec![0; width]);
            }
            check::at_most("obligors", n, Counts::MAX_OBLIGORS)?;
            let sum = row_sum(i, row, TransitionMatrix::ROUNDING)?;
            let quotas: Vec<f64> = row.iter().map(|share| share / sum * n as f64).collect();
            let mut counts: Vec<u64> = quotas.iter().map(|&quota| quota as u64).collect();
            let mut order: Vec<usize> = (0..width).collect();
            order.sort_by(|&a, &b| quotas[b].fract().total_cmp(&quotas[a].fract()));
            let missing = n.saturating_sub(counts.iter().sum());
            order.iter().take(missing as usize).for_each(|&to| counts[to] += 1);
            Ok(counts)
        };
        Self::from_counts(&(0..rows.len()).map(apportion).collect::<Result<Vec<_>>>()?, scale)
    }

    /// The sum of several periods' counts, whose matrix is the maximum-likelihood estimate for a homogeneous chain.
    ///
    /// # Errors
    /// If there is no period, the scales differ, or there are more than 10¹² obligors.
    pub fn pooled(periods: &[Self]) -> Result<Self> {
        check::at_least("periods", periods.len(), 1)?;
        let (mut sum, mut total) = (Self::empty(periods[0].scale), 0);
        for (i, period) in periods.iter().enumerate() {
            if period.scale != sum.scale {
                return Err(Error::invalid("periods", format!("period {i} has another scale than period 0")));
            }
            total += period.rows.iter().flatten().sum::<u64>();
            check::at_most("obligors", total, Counts::MAX_OBLIGORS)?;
            sum.rows
                .iter_mut()
                .flatten()
                .zip(period.rows.iter().flatten())
                .for_each(|(sum, count)| *sum += count);
        }
        Ok(sum)
    }

    /// The scale.
    pub fn scale(&self) -> Scale {
        self.scale
    }

    /// A row for each state of the matrix, with K + 2 counts: the grades, default, and withdrawn ratings.
    pub fn rows(&self) -> &[Vec<u64>] {
        &self.rows
    }

    /// The K rows of the grades, with K + 1 counts: the grades and default.
    pub fn rated_rows(&self) -> Vec<&[u64]> {
        let grades = self.scale.grades();
        self.rows[..grades].iter().map(|row| &row[..=grades]).collect()
    }

    /// The denominator nᵢ of each state.
    pub fn obligors(&self) -> Vec<u64> {
        self.rows.iter().map(|row| row[..self.scale.states()].iter().sum()).collect()
    }

    /// The cohort matrix.
    ///
    /// # Errors
    /// [`Error::Undefined`] if there are no obligors.
    pub fn matrix(&self) -> Result<TransitionMatrix> {
        if self.obligors().iter().all(|&n| n == 0) {
            return Err(Error::undefined("The cohort matrix", "no obligor is observed at both dates"));
        }
        let weights = self.rows.iter().map(|row| row.iter().map(|&count| count as f64).collect());
        Ok(TransitionMatrix::from_weights(weights.collect(), self.scale))
    }

    /// One cell with the Clopper-Pearson interval, which takes obligors as independent.
    ///
    /// # Errors
    /// If the cell is outside the matrix or in the row of default. [`Error::Undefined`] if its row is empty.
    pub fn estimate(&self, from: usize, to: usize, confidence: Confidence) -> Result<Estimate> {
        const NAME: &str = "Share that moved";
        self.scale.check_cell(from, to)?;
        match self.rows[from][..self.scale.states()].iter().sum() {
            0 => Err(Error::undefined(NAME, "no obligor started in the state")),
            n => intervals::share(NAME, Counts::new(n, self.rows[from][to])?, confidence),
        }
    }
}

#[derive(Deserialize)]
struct Stored {
    scale: Scale,
    rows: Vec<Vec<u64>>,
}

impl TryFrom<Stored> for Migration {
    type Error = Error;

    fn try_from(stored: Stored) -> Result<Self> {
        Self::from_counts(&stored.rows, stored.scale)
    }
}

impl fmt::Display for Migration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_table(f, &self.rows, |&count| show::count(count))
    }
}
