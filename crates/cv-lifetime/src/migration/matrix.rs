//! A checked migration matrix, its powers, and the PDs that they give.

use std::fmt;

use cv_core::{Error, Result, check, moments, show};
use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::Scale;
use crate::TermStructure;
use crate::rows::write_table;

/// A row whose sum is this close to 1 is off by floating point alone.
pub(super) const NOISE: f64 = 1e-12;
const MAX_PERIODS: u64 = 10_000;

/// The chances of moving between the states of a [`Scale`] over one period. It is square, each row sums to 1, and
/// default is absorbing.
///
/// ```
/// use cv_lifetime::{TransitionMatrix, Scale, Withdrawals};
///
/// let scale = Scale::new(2, Withdrawals::Censored)?;
/// let matrix = TransitionMatrix::new(&[[0.9, 0.08, 0.02], [0.1, 0.8, 0.0999]], scale)?;
/// assert_eq!(matrix.rescaled()[0].0, 1);
/// assert!((matrix.power(2).rows()[0][2] - 0.046).abs() < 1e-4);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Stored")]
pub struct TransitionMatrix {
    scale: Scale,
    rows: Vec<Vec<f64>>,
    unobserved: Vec<usize>,
    rescaled: Vec<(usize, f64)>,
}

impl TransitionMatrix {
    /// How far from 1 the rounding of its cells may take the sum of a row.
    pub const ROUNDING: f64 = 0.005;

    /// Checks a published matrix, and scales each row to sum to 1.
    ///
    /// The columns are the grades, default, and perhaps withdrawn ratings. The rows after the grades may be left
    /// out, and their states are then absorbing. If withdrawn ratings are censored, their share is spread over the
    /// rest of the row in proportion.
    ///
    /// # Errors
    /// If the shape does not fit the scale, a cell is not from 0 to 1, a row's sum is more than [`Self::ROUNDING`]
    /// from 1, or default is not absorbing.
    pub fn new(rows: &[impl AsRef<[f64]>], scale: Scale) -> Result<Self> {
        scale.check_table(rows)?;
        let (mut weights, mut rescaled) = (Vec::new(), Vec::new());
        for (i, row) in rows.iter().map(AsRef::as_ref).enumerate() {
            let sum = row_sum(i, row, Self::ROUNDING)?;
            if i == scale.default_state() && row[i] != sum {
                let reason = format!("default must be absorbing, but its row, {i}, leads to other states");
                return Err(Error::invalid("rows", reason));
            }
            if (sum - 1.0).abs() > NOISE {
                rescaled.push((i, sum));
            }
            weights.push(row.to_vec());
        }
        Ok(Self { rescaled, ..Self::from_weights(weights, scale) })
    }

    /// Scales rows of non-negative weights. A state without weight stays where it is.
    pub(super) fn from_weights(mut rows: Vec<Vec<f64>>, scale: Scale) -> Self {
        let mut unobserved = Vec::new();
        rows.resize(scale.states(), Vec::new());
        for (i, row) in rows.iter_mut().enumerate() {
            row.resize(scale.states(), 0.0);
            let sum = moments::sum(row.iter().copied());
            if sum > 0.0 {
                row.iter_mut().for_each(|cell| *cell /= sum);
            } else {
                row[i] = 1.0;
                unobserved.extend((i < scale.grades()).then_some(i));
            }
        }
        Self { scale, rows, unobserved, rescaled: Vec::new() }
    }

    pub(super) fn from_dense(dense: &DMatrix<f64>, scale: Scale, unobserved: &[usize]) -> Self {
        Self { unobserved: unobserved.to_vec(), ..Self::from_weights(nested(dense), scale) }
    }

    /// The scale.
    pub fn scale(&self) -> Scale {
        self.scale
    }

    /// A row for each state, with a cell for each state.
    pub fn rows(&self) -> &[Vec<f64>] {
        &self.rows
    }

    /// The grades on which there are no data. Their rows keep obligors where they are, and are no estimates.
    pub fn unobserved(&self) -> &[usize] {
        &self.unobserved
    }

    /// The rows that [`Self::new`] rescaled, each with the sum that it had.
    pub fn rescaled(&self) -> &[(usize, f64)] {
        &self.rescaled
    }

    /// The matrix Pⁿ of `periods` periods, if moves are Markov and homogeneous in time.
    #[must_use]
    pub fn power(&self, periods: u32) -> Self {
        let (step, states) = (dense(&self.rows), self.rows.len());
        let mut power = DMatrix::identity(states, states);
        for bit in (0..u32::BITS - periods.leading_zeros()).rev() {
            power = &power * &power;
            if periods >> bit & 1 == 1 {
                power *= &step;
            }
        }
        Self::from_dense(&power, self.scale, &self.unobserved)
    }

    /// The PDs of each observed grade over 1 to `periods` periods: the default column of P, P² and so on.
    ///
    /// # Errors
    /// Unless `periods` is from 1 to 10,000.
    ///
    /// ```
    /// use cv_lifetime::{TransitionMatrix, Scale, Withdrawals};
    ///
    /// let matrix = TransitionMatrix::new(&[[0.9, 0.1]], Scale::new(1, Withdrawals::Censored)?)?;
    /// assert!((matrix.term_structures(3)?[0].pds.cumulative[2] - 0.271).abs() < 1e-15);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn term_structures(&self, periods: usize) -> Result<Vec<LifetimePd>> {
        check::at_least("periods", periods, 1)?;
        check::at_most("periods", periods, MAX_PERIODS)?;
        let (default, states) = (self.scale.default_state(), self.rows.len());
        let follow = |grade: usize| {
            let mut shares: Vec<f64> = (0..states).map(|state| f64::from(state == grade)).collect();
            let (mut marginal, mut unresolved) = (Vec::new(), Vec::new());
            for _ in 0..periods {
                unresolved.push(self.unobserved.iter().fold(0.0, |sum, &state| sum + shares[state]));
                let arriving =
                    |to: usize| shares.iter().zip(&self.rows).map(|(share, row)| share * row[to]).sum();
                shares = (0..states).map(arriving).collect();
                // Taking out the defaults gives the marginal PD without a subtraction.
                marginal.push(std::mem::take(&mut shares[default]).min(1.0));
            }
            Ok(LifetimePd { grade, pds: TermStructure::from_marginal(&marginal)?, unresolved })
        };
        (0..self.scale.grades()).filter(|grade| !self.unobserved.contains(grade)).map(follow).collect()
    }
}

/// The sum of a row of probabilities, which must be within `tolerance` of 1.
pub(super) fn row_sum(i: usize, row: &[f64], tolerance: f64) -> Result<f64> {
    check::all_probabilities("cells", row)
        .map_err(|error| Error::invalid("rows", format!("in row {i}, {error}")))?;
    let sum = moments::sum(row.iter().copied());
    if (sum - 1.0).abs() > tolerance + NOISE {
        let reason = format!("row {i} sums to {}, which is too far from 1 for rounding", show::number(sum));
        return Err(Error::invalid("rows", reason));
    }
    Ok(sum)
}

pub(super) fn dense(rows: &[Vec<f64>]) -> DMatrix<f64> {
    DMatrix::from_fn(rows.len(), rows.len(), |i, j| rows[i][j])
}

pub(super) fn nested(dense: &DMatrix<f64>) -> Vec<Vec<f64>> {
    dense.row_iter().map(|row| row.iter().copied().collect()).collect()
}

/// The PDs of one grade over several periods.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LifetimePd {
    /// The grade at the start.
    pub grade: usize,
    /// Its PDs.
    pub pds: TermStructure,
    /// For each period, the chance of starting it in a grade without data. The cumulative PD may be too low by up
    /// to this much.
    pub unresolved: Vec<f64>,
}

impl fmt::Display for LifetimePd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "grade {}: {}", self.grade, self.pds)
    }
}

#[derive(Deserialize)]
struct Stored {
    scale: Scale,
    rows: Vec<Vec<f64>>,
    unobserved: Vec<usize>,
    rescaled: Vec<(usize, f64)>,
}

impl TryFrom<Stored> for TransitionMatrix {
    type Error = Error;

    fn try_from(Stored { scale, rows, unobserved, rescaled }: Stored) -> Result<Self> {
        scale.check_square(&rows, &unobserved)?;
        if let Some((i, sum)) = Self::new(&rows, scale)?.rescaled.first() {
            return Err(Error::invalid("rows", format!("row {i} sums to {sum}, not 1")));
        }
        Ok(Self { scale, rows, unobserved, rescaled })
    }
}

impl fmt::Display for TransitionMatrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_table(f, &self.rows, |cell| format!("{:.3}%", 100.0 * cell))
    }
}
