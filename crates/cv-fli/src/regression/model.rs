//! The regression to fit or to diagnose.

use std::f64::consts::TAU;

use cv_core::regression::{Coefficients, Design, LeastSquares, LinearFit};
use cv_core::{Error, Result, check, moments};

use super::{Covariance, Fit, Projection};
use crate::columns;

/// Below this size the squares of a target's residuals underflow.
const SMALLEST_TARGET: f64 = 1e-100;

/// A linear regression, fitted by least squares.
///
/// | Option | Default |
/// |---|---|
/// | [`weights`](Self::weights) | equal |
/// | [`covariance`](Self::covariance) | [`Covariance::Classical`] |
///
/// ```
/// use cv_fli::{Covariance, Design, Regression};
///
/// let design = Design::with_intercept(4).column("x", [1.0, 2.0, 3.0, 4.0])?;
/// let regression = Regression::new(&design, &[1.0, 3.0, 2.0, 4.0]);
/// let fit = regression.covariance(Covariance::NeweyWest { lags: 1 }).fit()?;
/// assert!((fit.coefficients.values[1] - 0.8).abs() < 1e-12);
/// assert!((fit.r_squared - 0.64).abs() < 1e-12);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Regression<'a> {
    pub(crate) design: &'a Design,
    target: &'a [f64],
    weights: Option<&'a [f64]>,
    covariance: Covariance,
}

impl<'a> Regression<'a> {
    /// The regression of `target` on `design`.
    pub fn new(design: &'a Design, target: &'a [f64]) -> Self {
        Self { design, target, weights: None, covariance: Covariance::Classical }
    }

    /// Positive weights, in inverse proportion to each row's variance. Robust errors and
    /// diagnostics then read the weighted residuals √w·e.
    #[must_use]
    pub fn weights(self, weights: &'a [f64]) -> Self {
        Self { weights: Some(weights), ..self }
    }

    /// How standard errors are estimated.
    #[must_use]
    pub fn covariance(self, covariance: Covariance) -> Self {
        Self { covariance, ..self }
    }

    /// Fits the model. A fit that is perfect but for rounding has residuals and errors of 0.
    ///
    /// # Errors
    /// If lengths differ, a value is not finite, a weight is not positive, the target is constant,
    /// there are no more rows than columns, or columns are [collinear](Error::Collinear). With HC2
    /// or HC3, if a row has leverage 1; with Newey-West, unless there are more rows than lags.
    pub fn fit(self) -> Result<Fit> {
        let linear = self.solve()?;
        let r_squared = linear.r_squared()?;
        let residual_std_error = linear.residual_std_error();
        let LinearFit { mut coefficients, residuals, residual_sum_of_squares, residual_df, .. } = linear;
        if self.covariance != Covariance::Classical {
            let matrix = self.covariance.estimate(&self.projection(), &self.weighted(&residuals))?;
            let rows = matrix.row_iter().map(|row| row.iter().copied().collect()).collect();
            coefficients = Coefficients::new(coefficients.names, coefficients.values, rows, coefficients.df)?;
        }
        let n = residuals.len() as f64;
        let total_df = n - f64::from(self.design.has_intercept());
        let log_weights = self.weights.map_or(0.0, |weights| moments::sum(weights.iter().map(|w| w.ln())));
        let ln_likelihood = (log_weights - n * ((TAU / n).ln() + residual_sum_of_squares.ln() + 1.0)) / 2.0;
        Ok(Fit {
            coefficients,
            covariance: self.covariance,
            fitted: self.target.iter().zip(&residuals).map(|(y, e)| y - e).collect(),
            residuals,
            residual_sum_of_squares,
            residual_std_error,
            residual_df,
            model_df: columns::predictors(self.design).count() as u64,
            r_squared,
            adjusted_r_squared: 1.0 - (1.0 - r_squared) * total_df / residual_df as f64,
            ln_likelihood: ln_likelihood.is_finite().then_some(ln_likelihood),
        })
    }

    /// The classical fit.
    pub(crate) fn solve(self) -> Result<LinearFit> {
        let mut problem = LeastSquares::new(self.design, self.target);
        if let Some(weights) = self.weights {
            check::all("weights", weights, |w| w > 0.0 && w.is_finite(), "finite and above 0")?;
            problem = problem.weights(weights);
        }
        let fit = problem.fit()?;
        let largest = self.weighted(self.target).iter().fold(0.0_f64, |most, y| most.max(y.abs()));
        if largest > 0.0 && largest < SMALLEST_TARGET {
            return Err(Error::undefined("the regression", "the target is too small for floating point"));
        }
        Ok(fit)
    }

    /// The weighted residuals that `test` reads, scaled to a mean square of 1.
    pub(crate) fn standardised_residuals(self, test: &str) -> Result<Vec<f64>> {
        let fit = self.solve()?;
        let scale = (fit.residual_sum_of_squares / fit.residuals.len() as f64).sqrt();
        if scale == 0.0 {
            return Err(Error::undefined(test, "the fit is perfect"));
        }
        Ok(self.weighted(&fit.residuals).iter().map(|e| e / scale).collect())
    }

    /// √w × value for each row.
    pub(crate) fn weighted(self, values: &[f64]) -> Vec<f64> {
        let scaled = |weights: &[f64]| values.iter().zip(weights).map(|(v, w)| v * w.sqrt()).collect();
        self.weights.map_or_else(|| values.to_vec(), scaled)
    }

    pub(crate) fn projection(self) -> Projection {
        Projection::new(self.design, self.weights)
    }
}
