//! A fitted regression.

use std::fmt;

use cv_core::dist::FisherF;
use cv_core::regression::{Coefficients, Design};
use cv_core::{Alternative, Error, Result, TestResult, show};
use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use super::Covariance;
use crate::Equation;

/// A pivot below this, in the Cholesky factor of a correlation matrix, is rounding error.
const SINGULAR: f64 = 1e-7;

cv_core::worded_enum! {
    /// An information criterion for n rows and k coefficients. Lower is better.
    Criterion {
        /// Akaike's: −2·ln L + 2k.
        Aic => "AIC",
        /// Schwarz's: −2·ln L + k·ln n.
        Bic => "BIC",
    }
}

/// A fitted regression.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fit {
    /// The coefficients, with their tests and intervals.
    pub coefficients: Coefficients,
    /// How their covariance was estimated.
    pub covariance: Covariance,
    /// The fitted values.
    pub fitted: Vec<f64>,
    /// Target minus fitted value, unweighted.
    pub residuals: Vec<f64>,
    /// The weighted sum of squared residuals.
    pub residual_sum_of_squares: f64,
    /// √(RSS/df).
    pub residual_std_error: f64,
    /// Rows minus columns.
    pub residual_df: u64,
    /// The columns other than the intercept.
    pub model_df: u64,
    /// R², about the mean with an intercept and about 0 without.
    pub r_squared: f64,
    /// R² adjusted for degrees of freedom.
    pub adjusted_r_squared: f64,
    /// The normal log-likelihood, or `None` if the fit is perfect.
    pub ln_likelihood: Option<f64>,
}

impl Fit {
    /// The prediction for each row of `design`, whose columns are found by name.
    ///
    /// # Errors
    /// If a column is missing, or the prediction overflows.
    pub fn predict(&self, design: &Design) -> Result<Vec<f64>> {
        Equation::from(&self.coefficients).predict(design)
    }

    /// An information criterion. As in statsmodels, and unlike in R, k leaves out the variance.
    ///
    /// # Errors
    /// If the fit is perfect.
    pub fn criterion(&self, criterion: Criterion) -> Result<f64> {
        let perfect = || Error::undefined(criterion.to_string(), "the fit is perfect");
        let penalty = match criterion {
            Criterion::Aic => 2.0,
            Criterion::Bic => (self.residuals.len() as f64).ln(),
        };
        Ok(penalty * self.coefficients.values.len() as f64 - 2.0 * self.ln_likelihood.ok_or_else(perfect)?)
    }

    /// The test that all q coefficients but the intercept are 0: F = β′V⁻¹β/q, with the fit's
    /// covariance V.
    ///
    /// ```
    /// use cv_fli::{Design, Regression};
    ///
    /// let design = Design::with_intercept(4).column("x", [1.0, 2.0, 3.0, 4.0])?;
    /// let test = Regression::new(&design, &[1.0, 3.0, 2.0, 4.0]).fit()?.f_test()?;
    /// assert!((test.p_value - 0.2).abs() < 1e-12);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// Without a predictor, or if V is singular, as it is for a perfect fit.
    pub fn f_test(&self) -> Result<TestResult> {
        const NAME: &str = "F test";
        let (q, df) = (self.model_df as f64, self.residual_df as f64);
        if self.model_df == 0 {
            return Err(Error::undefined(NAME, "there is no predictor"));
        }
        if self.ln_likelihood.is_none() {
            return Err(Error::undefined(NAME, "the fit is perfect"));
        }
        let singular = || Error::undefined(NAME, "the coefficients' covariance is singular");
        let statistic = self.wald().ok_or_else(singular)? / q;
        let result = TestResult::against(NAME, statistic, &FisherF::new(q, df)?, Alternative::Greater)?;
        Ok(result.described("no predictor has an effect", format!("{} covariance", self.covariance)))
    }

    /// β′V⁻¹β over the predictors.
    fn wald(&self) -> Option<f64> {
        let Coefficients { values, covariance, .. } = &self.coefficients;
        if self.covariance == Covariance::Classical && self.r_squared < 0.999 {
            // This form is immune to collinearity, but loses digits as R² nears 1.
            return Some(self.r_squared / (1.0 - self.r_squared) * self.residual_df as f64);
        }
        let q = self.model_df as usize;
        let first = values.len().checked_sub(q)?;
        let errors = self.coefficients.std_errors();
        let correlation = |i: usize, j: usize| covariance[i][j] / errors[i] / errors[j];
        let factor = DMatrix::from_fn(q, q, |i, j| correlation(first + i, first + j)).cholesky()?.unpack();
        let ratios = DVector::from_fn(q, |i, _| values[first + i] / errors[first + i]);
        let regular = factor.diagonal().iter().all(|&pivot| pivot > SINGULAR);
        factor.solve_lower_triangular(&ratios).filter(|_| regular).map(|whitened| whitened.norm_squared())
    }
}

impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [r_squared, error] = [self.r_squared, self.residual_std_error].map(show::number);
        writeln!(f, "{}", self.coefficients)?;
        write!(f, "R² {r_squared}, residual standard error {error} on {} df", self.residual_df)?;
        write!(f, ", {} covariance", self.covariance)
    }
}
