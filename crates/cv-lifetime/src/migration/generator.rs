//! The generator of a chain in continuous time, and its exponential.

use std::fmt;

use cv_core::{Error, Result, check, moments};
use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::matrix::dense;
use super::{Scale, TransitionMatrix};
use crate::rows::write_table;

/// With a norm of at most ½, the terms after these are below 10⁻⁴⁰.
const TERMS: u32 = 30;

/// The yearly intensities Q of the moves between the states of a [`Scale`]. Each row sums to 0.
///
/// ```
/// use cv_lifetime::{Generator, Scale, Withdrawals};
///
/// let generator = Generator::new(&[[-0.1, 0.1], [0.0, 0.0]], Scale::new(1, Withdrawals::Censored)?)?;
/// assert!((generator.matrix(5.0)?.rows()[0][0] - (-0.5_f64).exp()).abs() < 1e-15);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Stored")]
pub struct Generator {
    scale: Scale,
    rows: Vec<Vec<f64>>,
    unobserved: Vec<usize>,
}

impl Generator {
    /// Checks a square generator. Each diagonal cell is set to minus the sum of the rest of its row.
    ///
    /// # Errors
    /// If the shape does not fit the scale, a cell off the diagonal is negative or not finite, a row's sum is more
    /// than [`TransitionMatrix::ROUNDING`] from 0, or default is not absorbing.
    pub fn new(rows: &[impl AsRef<[f64]>], scale: Scale) -> Result<Self> {
        let rows: Vec<Vec<f64>> = rows.iter().map(|row| row.as_ref().to_vec()).collect();
        scale.check_square(&rows, &[])?;
        for (i, row) in rows.iter().enumerate() {
            let sum = moments::sum(row.iter().copied());
            let reason =
                if let Some(j) = (0..row.len()).find(|&j| !row[j].is_finite() || (j != i && row[j] < 0.0)) {
                    format!("row {i} has {} in column {j}, which is no intensity", row[j])
                } else if sum.abs() > TransitionMatrix::ROUNDING {
                    format!("row {i} sums to {sum}, which is too far from 0 for rounding")
                } else if i == scale.default_state() && row.iter().any(|&cell| cell != 0.0) {
                    format!("default must be absorbing, but its row, {i}, leads to other states")
                } else {
                    continue;
                };
            return Err(Error::invalid("rows", reason));
        }
        Self::balanced(rows, scale, Vec::new())
    }

    /// Fills in the diagonal.
    pub(super) fn balanced(mut rows: Vec<Vec<f64>>, scale: Scale, unobserved: Vec<usize>) -> Result<Self> {
        for (i, row) in rows.iter_mut().enumerate() {
            row[i] = 0.0;
            row[i] -= check::computed("The generator", moments::sum(row.iter().copied()))?;
        }
        Ok(Self { scale, rows, unobserved })
    }

    /// The scale.
    pub fn scale(&self) -> Scale {
        self.scale
    }

    /// A row for each state, with a cell for each state.
    pub fn rows(&self) -> &[Vec<f64>] {
        &self.rows
    }

    /// The grades on which there are no data. Their rows are 0, and are no estimates.
    pub fn unobserved(&self) -> &[usize] {
        &self.unobserved
    }

    /// The migration matrix exp(tQ) of a period of `years`.
    ///
    /// With λ the largest intensity of leaving a state, exp(tQ) = exp(−λt)·exp(t(Q + λI)). The series of the last
    /// factor has no negative term, so the PD of a good grade keeps its digits however small it is.
    ///
    /// # Errors
    /// Unless `years` is finite and at least 0, and λt is finite.
    pub fn matrix(&self, years: f64) -> Result<TransitionMatrix> {
        check::non_negative("years", years)?;
        let states = self.rows.len();
        let fastest = (0..states).map(|i| -self.rows[i][i]).fold(0.0, f64::max);
        check::computed("The matrix exponential", fastest * years)?;
        let (mut step, mut squarings) = (years, 0);
        while fastest * step > 0.5 {
            (step, squarings) = (step / 2.0, squarings + 1);
        }
        let identity = DMatrix::<f64>::identity(states, states);
        let shifted = (dense(&self.rows) + &identity * fastest) * step;
        let series =
            (1..=TERMS).rev().fold(identity.clone(), |sum, k| &identity + &shifted * sum / f64::from(k));
        // Scaling the rows to sum to 1 supplies exp(−λt), and stops rounding from growing with each squaring.
        let matrix = TransitionMatrix::from_dense(&series, self.scale, &self.unobserved);
        Ok((0..squarings).fold(matrix, |matrix, _| matrix.power(2)))
    }
}

#[derive(Deserialize)]
struct Stored {
    scale: Scale,
    rows: Vec<Vec<f64>>,
    unobserved: Vec<usize>,
}

impl TryFrom<Stored> for Generator {
    type Error = Error;

    fn try_from(Stored { scale, rows, unobserved }: Stored) -> Result<Self> {
        scale.check_square(&rows, &unobserved)?;
        Ok(Self { unobserved, ..Self::new(&rows, scale)? })
    }
}

impl fmt::Display for Generator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_table(f, &self.rows, |cell| format!("{cell:.5}"))
    }
}
