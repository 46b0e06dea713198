//! Correlations between many columns, and their variance inflation factors.

use std::fmt;

use cv_core::blocks::{BLOCK, Block, lower_products};
use cv_core::sampling::Sampling;
use cv_core::{Error, Result, check, moments, show, threads};
use serde::{Deserialize, Serialize};

/// The blocks that one thread takes.
const SHARE: usize = 128;
/// A column with less of its variance left than this is a combination of the others.
const SINGULAR: f64 = 1e-10;

/// Pearson's weighted correlations. A missing value counts as its column's mean.
///
/// ```
/// let columns = [[1.0, 2.0, 3.0, 4.0], [1.0, 3.0, 2.0, 4.0]];
/// let found = cv_mrm::Collinearity::new(2, |column, row| columns[column][row], &cv_core::sampling::Sampling::independent(4))?;
/// assert!((found.correlations[0][1] - 0.8).abs() < 1e-15);
/// assert!((found.variance_inflation()[0].clone()? - 1.0 / 0.36).abs() < 1e-12);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Collinearity {
    /// The matrix. A column that does not vary has 0 throughout, also with itself.
    pub correlations: Vec<Vec<f64>>,
}

impl Collinearity {
    /// From `value(column, row)`, which is NaN where missing, so that no copy of the columns is needed.
    ///
    /// # Errors
    /// With fewer than two columns or more than 500, or if the values are too large to square.
    pub fn new(
        columns: usize,
        value: impl Fn(usize, usize) -> f64 + Sync,
        sampling: &Sampling,
    ) -> Result<Self> {
        check::at_least("columns", columns, 2)?;
        check::at_most("columns", columns, 500)?;
        // The first value is taken off, so that a constant column has no rounding left to correlate.
        let centre = |column: usize| {
            let known = |row: usize| !value(column, row).is_nan() && sampling.weight(row) > 0.0;
            let first = (0..sampling.rows()).find(|&row| known(row)).map_or(0.0, |row| value(column, row));
            let terms = |row: usize| match value(column, row) {
                value if value.is_nan() || sampling.weight(row) == 0.0 => [0.0; 2],
                value => [value - first, 1.0].map(|term| term * sampling.weight(row)),
            };
            let [sum, weight] = sampling.totals(1, |_| 0, terms)[0];
            first + if weight > 0.0 { sum / weight } else { 0.0 }
        };
        let means: Vec<f64> = threads::map(0..columns, centre);
        let products = |share: usize| {
            let (mut products, mut block) =
                (vec![0.0; columns * columns], vec![Block::ZERO; columns.next_multiple_of(2)]);
            for first in
                (share * SHARE * BLOCK..sampling.rows().min((share + 1) * SHARE * BLOCK)).step_by(BLOCK)
            {
                let roots: Vec<f64> = (first..sampling.rows().min(first + BLOCK))
                    .map(|row| sampling.weight(row).sqrt())
                    .collect();
                for (column, cells) in block[..columns].iter_mut().enumerate() {
                    cells[roots.len()..].fill(0.0);
                    for ((cell, root), row) in cells.iter_mut().zip(&roots).zip(first..) {
                        let value = value(column, row);
                        *cell = if value.is_nan() { 0.0 } else { (value - means[column]) * root };
                    }
                }
                lower_products(&block, roots.len(), |i, j, sum| {
                    products.get_mut(i * columns + j).into_iter().for_each(|own| *own += sum)
                });
            }
            products
        };
        let parts = threads::map(0..sampling.rows().div_ceil(SHARE * BLOCK), products);
        let product =
            |i: usize, j: usize| moments::sum(parts.iter().map(|part| part[i.max(j) * columns + i.min(j)]));
        let spreads = (0..columns)
            .map(|i| check::computed("the correlation", product(i, i).sqrt()))
            .collect::<Result<Vec<_>>>()?;
        let correlation = |i: usize, j: usize| match spreads[i].min(spreads[j]) {
            0.0 => 0.0,
            _ if i == j => 1.0,
            _ => (product(i, j) / spreads[i] / spreads[j]).clamp(-1.0, 1.0),
        };
        Ok(Self {
            correlations: (0..columns).map(|i| (0..columns).map(|j| correlation(i, j)).collect()).collect(),
        })
    }

    /// Each column's 1/(1 − R²) on the others. It is [`Error::Undefined`] for a column that does not vary, or
    /// that is a linear combination of others.
    pub fn variance_inflation(&self) -> Vec<Result<f64>> {
        // Sweeping out a column leaves the negated inverse in its place, and residuals in the others'.
        let mut matrix = self.correlations.clone();
        let size = matrix.iter().map(Vec::len).fold(matrix.len(), usize::min);
        let mut is_swept = vec![false; size];
        for k in 0..size {
            let (pivots, pivot) = (matrix[k].clone(), matrix[k][k]);
            is_swept[k] = pivot > SINGULAR;
            for (i, j) in (0..size).flat_map(|i| (0..size).map(move |j| (i, j))).filter(|_| is_swept[k]) {
                matrix[i][j] = match (i == k, j == k) {
                    (true, true) => -pivot.recip(),
                    (true, _) | (_, true) => pivots[i + j - k] / pivot,
                    _ => matrix[i][j] - pivots[i] * pivots[j] / pivot,
                };
            }
        }
        let factor = |i: usize| {
            let is_needed = (0..size).any(|other| !is_swept[other] && matrix[i][other].abs() > 1e-5);
            match self.correlations[i][i] {
                0.0 => Err(Error::undefined("the variance inflation", "the factor does not vary")),
                _ if !is_swept[i] || is_needed => Err(Error::undefined(
                    "the variance inflation",
                    "the factor is a linear combination of others",
                )),
                _ => Ok(-matrix[i][i]),
            }
        };
        (0..size).map(factor).collect()
    }
}

impl fmt::Display for Collinearity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line =
            |row: &Vec<f64>| row.iter().map(|&value| show::number(value)).collect::<Vec<_>>().join(" ");
        f.write_str(&self.correlations.iter().map(line).collect::<Vec<_>>().join("\n"))
    }
}
