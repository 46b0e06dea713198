//! Ordinary and weighted least squares.

use std::fmt;

use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use super::{Coefficients, Design};
use crate::{Error, Result, check, moments, show};

/// A column is collinear when less than this share of its length is its own.
const COLLINEAR: f64 = 1e-10;

/// A least-squares problem, solved by Householder QR.
#[derive(Debug, Clone, Copy)]
pub struct LeastSquares<'a> {
    design: &'a Design,
    target: &'a [f64],
    weights: Option<&'a [f64]>,
}

/// A fitted linear model. Its standard errors assume independent errors of equal variance.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LinearFit {
    /// The coefficients, with covariance s²·(X′WX)⁻¹.
    pub coefficients: Coefficients,
    /// (X′WX)⁻¹, by rows.
    pub unscaled_covariance: Vec<Vec<f64>>,
    /// Target minus fitted value, unweighted.
    pub residuals: Vec<f64>,
    /// The weighted sum of squared residuals.
    pub residual_sum_of_squares: f64,
    /// That of the target about its mean, or about 0 without an intercept.
    pub total_sum_of_squares: f64,
    /// Rows with weight, minus columns.
    pub residual_df: u64,
}

impl<'a> LeastSquares<'a> {
    /// The regression of `target` on `design`.
    pub fn new(design: &'a Design, target: &'a [f64]) -> Self {
        Self { design, target, weights: None }
    }

    /// Weights in inverse proportion to each row's variance. A row of weight 0 is left out.
    #[must_use]
    pub fn weights(self, weights: &'a [f64]) -> Self {
        Self { weights: Some(weights), ..self }
    }

    /// Fits the model. Residuals that are only rounding error become 0, so that no test reads them.
    ///
    /// # Errors
    /// If lengths differ, a value is not finite or a weight negative, there are no more rows
    /// than columns, or columns are [collinear](Error::Collinear).
    pub fn fit(self) -> Result<LinearFit> {
        let Self { design, target, weights } = self;
        let used = design.check_fit(target, weights, 1)?;
        let (n, k) = (design.rows(), design.columns().len());
        let weight = |i: usize| weights.map_or(1.0, |w| w[i]);

        // Columns of unit length make the diagonal of R comparable with one tolerance.
        let mut x = DMatrix::from_fn(n, k, |i, j| weight(i).sqrt() * design.columns()[j][i]);
        let lengths: Vec<f64> = x.column_iter().map(|column| column.norm()).collect();
        for (j, mut column) in x.column_iter_mut().enumerate() {
            if check::computed("the regression", lengths[j])? == 0.0 {
                return Err(Error::Collinear { columns: vec![design.names()[j].clone()] });
            }
            column /= lengths[j];
        }
        let qr = x.qr();
        let r = qr.r();
        if let Some(j) = (0..k).find(|&j| r[(j, j)].abs() < COLLINEAR) {
            let mut direction = r.view((0, j), (j, 1)).clone_owned();
            r.view((0, 0), (j, j)).solve_upper_triangular_mut(&mut direction);
            return Err(Error::Collinear {
                columns: design.involved(&[direction.as_slice(), &[1.0]].concat(), 1e-7),
            });
        }
        let mut rotated = DVector::from_fn(n, |i, _| weight(i).sqrt() * target[i]);
        qr.q_tr_mul(&mut rotated);
        let mut solution = rotated.rows(0, k).clone_owned();
        r.solve_upper_triangular_mut(&mut solution);
        let mut inverse = DMatrix::identity(k, k);
        r.solve_upper_triangular_mut(&mut inverse);

        let values: Vec<f64> = solution.iter().zip(&lengths).map(|(b, length)| b / length).collect();
        let entry = |i: usize, j: usize| inverse.row(i).dot(&inverse.row(j)) / lengths[i] / lengths[j];
        let matrix = |scale: f64| (0..k).map(|i| (0..k).map(|j| scale * entry(i, j)).collect()).collect();
        let squares = moments::sum(rotated.iter().skip(k).map(|e| e * e));
        // Rounding error grows with the rows, and with the terms that cancel to give the residuals.
        let terms = check::computed("the regression", solution.iter().map(|term| term.abs()).sum())?;
        let is_perfect = squares.sqrt() <= f64::EPSILON * (40.0 + n as f64 / 8.0) * terms;
        let residual_sum_of_squares = if is_perfect { 0.0 } else { squares };
        let explained = rotated.iter().take(k).skip(design.has_intercept().into()).map(|e| e * e);
        let df = (used - k) as f64;
        let covariance = matrix(residual_sum_of_squares / df);
        let coefficients = Coefficients::new(design.names().to_vec(), values, covariance, Some(df))?;
        let fitted = coefficients.linear_predictor(design)?;
        let mut kept = (0..n).filter(|&i| weight(i) > 0.0).map(|i| target[i]);
        let first = kept.next();
        let constant = design.has_intercept() && kept.all(|y| Some(y) == first);
        let total = if constant { 0.0 } else { residual_sum_of_squares + moments::sum(explained) };
        Ok(LinearFit {
            coefficients,
            unscaled_covariance: matrix(1.0),
            residuals: (0..n)
                .map(|i| if is_perfect && weight(i) > 0.0 { 0.0 } else { target[i] - fitted[i] })
                .collect(),
            residual_sum_of_squares,
            total_sum_of_squares: check::computed("the regression", total)?,
            residual_df: (used - k) as u64,
        })
    }
}

impl LinearFit {
    /// R² = 1 − RSS/TSS.
    ///
    /// # Errors
    /// If the target is constant.
    pub fn r_squared(&self) -> Result<f64> {
        if self.total_sum_of_squares > 0.0 {
            return Ok(1.0 - self.residual_sum_of_squares / self.total_sum_of_squares);
        }
        Err(Error::undefined("R squared", "the target is constant"))
    }

    /// The residual standard error s = √(RSS/df).
    pub fn residual_std_error(&self) -> f64 {
        (self.residual_sum_of_squares / self.residual_df as f64).sqrt()
    }
}

impl fmt::Display for LinearFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let error = show::number(self.residual_std_error());
        write!(f, "{}\nresidual standard error {error} on {} df", self.coefficients, self.residual_df)
    }
}
