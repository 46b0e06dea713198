//! A generator for a given migration matrix.

use std::fmt;

use cv_core::{Result, check, moments, show};
use serde::{Deserialize, Serialize};

use super::logarithm::logarithm;
use super::matrix::{NOISE, dense, nested};
use super::{Generator, TransitionMatrix};

cv_core::worded_enum! {
    /// Where the weight of a logarithm's negative intensities goes once they are set to 0.
    #[derive(Default)]
    Regularisation {
        /// To the diagonal.
        Diagonal => "diagonal adjustment",
        /// To the row's other cells, the diagonal included, in proportion to their size.
        #[default]
        Weighted => "weighted adjustment",
    }
}

/// A generator whose exponential is close to a matrix.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GeneratorFit {
    /// The generator.
    pub generator: Generator,
    /// The principal logarithm divided by the period's years, before any adjustment.
    pub logarithm: Vec<Vec<f64>>,
    /// Its negative cells off the diagonal. With none, the generator is exact.
    pub negative_cells: usize,
    /// How those were removed.
    pub regularisation: Regularisation,
    /// Σ|P − exp(tQ)| over all cells.
    pub distance: f64,
}

impl TransitionMatrix {
    /// The generator of this matrix, whose period lasts `years` (Israel, Rosenthal and Wei 2001).
    ///
    /// It is the principal logarithm with its negative intensities set to 0. An observed matrix nearly always has
    /// some, since a move that was never seen can be made in two steps.
    ///
    /// # Errors
    /// Unless `years` is finite and above 0. [`Error::Undefined`](cv_core::Error::Undefined) if an eigenvalue is 0
    /// or negative, so that the matrix has no real principal logarithm.
    ///
    /// ```
    /// use cv_lifetime::{TransitionMatrix, Regularisation, Scale, Withdrawals};
    ///
    /// let scale = Scale::new(2, Withdrawals::Censored)?;
    /// let matrix = TransitionMatrix::new(&[[0.9, 0.1, 0.0], [0.1, 0.8, 0.1]], scale)?;
    /// let fit = matrix.generator(1.0, Regularisation::Weighted)?;
    /// assert!(fit.negative_cells == 1 && fit.distance < 0.02);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn generator(&self, years: f64, regularisation: Regularisation) -> Result<GeneratorFit> {
        check::positive("years", years)?;
        let mut logarithm = nested(&logarithm(&dense(self.rows()))?);
        // A state that cannot be reached has an intensity of exactly 0, which rounding would blur.
        for (row, reached) in logarithm.iter_mut().zip(self.reachable()) {
            for (cell, is_reached) in row.iter_mut().zip(reached) {
                *cell = if is_reached { check::computed("The generator", *cell / years)? } else { 0.0 };
            }
        }
        let (mut rows, mut negative_cells) = (logarithm.clone(), 0);
        for (i, row) in rows.iter_mut().enumerate() {
            let diagonal = std::mem::take(&mut row[i]);
            negative_cells += row.iter().filter(|&&cell| cell * years < -NOISE).count();
            let excess: f64 = row.iter().map(|cell| (-cell).max(0.0)).sum();
            let size = diagonal.abs() + row.iter().map(|cell| cell.max(0.0)).sum::<f64>();
            let kept = match regularisation {
                Regularisation::Weighted if size > 0.0 => (1.0 - excess / size).max(0.0),
                _ => 1.0,
            };
            row.iter_mut().for_each(|cell| *cell = if *cell > 0.0 { *cell * kept } else { 0.0 });
        }
        let generator = Generator::balanced(rows, self.scale(), self.unobserved().to_vec())?;
        let fitted = generator.matrix(years)?;
        let cells = self.rows().iter().flatten().zip(fitted.rows().iter().flatten());
        let distance = moments::sum(cells.map(|(given, fitted)| (given - fitted).abs()));
        Ok(GeneratorFit { generator, logarithm, negative_cells, regularisation, distance })
    }

    /// Whether each state leads to each other in one or more periods. An absorbing state leads nowhere.
    fn reachable(&self) -> Vec<Vec<bool>> {
        let direct = |(i, row): (usize, &Vec<f64>)| {
            row.iter().enumerate().map(|(j, &cell)| if i == j { cell < 1.0 } else { cell > 0.0 }).collect()
        };
        let mut leads: Vec<Vec<bool>> = self.rows().iter().enumerate().map(direct).collect();
        for via in 0..leads.len() {
            let onward = leads[via].clone();
            for row in leads.iter_mut().filter(|row| row[via]) {
                row.iter_mut().zip(&onward).for_each(|(cell, onward)| *cell |= onward);
            }
        }
        leads
    }
}

impl fmt::Display for GeneratorFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (cells, distance) =
            (show::counted(self.negative_cells as u64, "negative cell"), show::number(self.distance));
        write!(f, "{}\n{} of {cells}, distance {distance}", self.generator, self.regularisation)
    }
}
