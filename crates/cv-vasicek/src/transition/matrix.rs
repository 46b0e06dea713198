//! A checked transition matrix, and its shift by the factor.

use std::fmt;

use cv_core::dist::special::{normal_quantile, normal_tails};
use cv_core::{Correlation, Error, Result, check};
use serde::{Deserialize, Serialize};

/// One period's chances of moving from each of K grades, best first, to each grade or to default.
///
/// ```
/// use cv_core::Correlation;
/// use cv_vasicek::TransitionMatrix;
///
/// let average = TransitionMatrix::new(&[[0.90, 0.09, 0.01], [0.10, 0.80, 0.10]])?;
/// let bad_year = average.shift(Correlation::new(0.12)?, -2.0)?;
/// assert!((bad_year.rows()[0][2] - 0.0408).abs() < 1e-4);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<Vec<f64>>", into = "Vec<Vec<f64>>")]
pub struct TransitionMatrix {
    rows: Vec<Vec<f64>>,
}

impl TransitionMatrix {
    /// Checks K rows of K + 1 probabilities, with default last, and scales each to sum to 1.
    ///
    /// # Errors
    /// If the shape differs, a cell is not from 0 to 1, or a row's sum is more than 0.005 from 1.
    pub fn new(rows: &[impl AsRef<[f64]>]) -> Result<Self> {
        check_shape(rows)?;
        let rows = rows.iter().enumerate().map(|(i, row)| normalised(i, row.as_ref()));
        Ok(Self { rows: rows.collect::<Result<_>>()? })
    }

    /// The K rows of K + 1 probabilities.
    pub fn rows(&self) -> &[Vec<f64>] {
        &self.rows
    }

    /// The matrix of a period with this factor. Each chance c of ending in a given state or a worse
    /// one becomes Φ((Φ⁻¹(c) − √ρ·z)/√(1 − ρ)), so the mean over the factor is this matrix.
    ///
    /// # Errors
    /// If `factor` is not finite.
    pub fn shift(&self, rho: Correlation, factor: f64) -> Result<Self> {
        check::finite("factor", factor)?;
        Ok(Self { rows: self.thresholds().iter().map(|row| shifted(row, rho, factor).collect()).collect() })
    }

    /// For each row, the K + 2 asset values that bound its cells, from +∞ down to −∞.
    pub(super) fn thresholds(&self) -> Vec<Vec<f64>> {
        let threshold = |row: &[f64], at: usize| {
            // The smaller side keeps its digits, and an empty end stays exactly empty.
            let (better, worse): (f64, f64) = (row[..at].iter().sum(), row[at..].iter().sum());
            if worse <= better { normal_quantile(worse) } else { -normal_quantile(better) }
        };
        self.rows.iter().map(|row| (0..=row.len()).map(|at| threshold(row, at)).collect()).collect()
    }
}

/// The cells between one row's `thresholds`, given the factor.
pub(super) fn shifted(thresholds: &[f64], rho: Correlation, factor: f64) -> impl Iterator<Item = f64> {
    let (shared, own) = (rho.get().sqrt() * factor, (1.0 - rho.get()).sqrt());
    thresholds.windows(2).map(move |ends| {
        let [high, low] = [ends[0], ends[1]].map(|end| normal_tails((end - shared) / own));
        if low.0 > 0.5 { low.1 - high.1 } else { high.0 - low.0 }.max(0.0)
    })
}

pub(super) fn check_shape<T>(rows: &[impl AsRef<[T]>]) -> Result<()> {
    check::at_least("grades", rows.len(), 1)?;
    let Some(i) = rows.iter().position(|row| row.as_ref().len() != rows.len() + 1) else { return Ok(()) };
    let (cells, grades) = (rows[i].as_ref().len(), rows.len());
    let reason = format!(
        "row {i} has {cells} cells, but needs one for each of {grades} grades and one for default (which has no row)"
    );
    Err(Error::invalid("rows", reason))
}

pub(super) fn normalised(i: usize, row: &[f64]) -> Result<Vec<f64>> {
    check::all_probabilities("cells", row)
        .map_err(|error| Error::invalid("rows", format!("in row {i}, {error}")))?;
    let sum: f64 = row.iter().sum();
    if (sum - 1.0).abs() > 0.005 {
        return Err(Error::invalid("rows", format!("row {i} sums to {sum}, not 1")));
    }
    Ok(row.iter().map(|cell| cell / sum).collect())
}

impl TryFrom<Vec<Vec<f64>>> for TransitionMatrix {
    type Error = Error;

    fn try_from(rows: Vec<Vec<f64>>) -> Result<Self> {
        Self::new(&rows)
    }
}

impl From<TransitionMatrix> for Vec<Vec<f64>> {
    fn from(matrix: TransitionMatrix) -> Self {
        matrix.rows
    }
}

impl fmt::Display for TransitionMatrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line =
            |row: &Vec<f64>| row.iter().map(|cell| format!("{:7.2}%", 100.0 * cell)).collect::<String>();
        f.write_str(&self.rows.iter().map(line).collect::<Vec<_>>().join("\n"))
    }
}
