//! Autoregression by least squares and by the Yule-Walker equations.

use std::fmt;

use cv_core::regression::{Coefficients, Design};
use cv_core::{Error, Result, check, moments, show};
use serde::{Deserialize, Serialize};

use crate::Regression;

cv_core::worded_enum! {
    /// An estimator of autoregressive coefficients. Both understate persistence in a short series.
    ArEstimator {
        /// The regression on a constant and the lags. Its tests use Student's t.
        LeastSquares => "least squares",
        /// The match to the sample autocorrelations: always stationary, but more biased. Its tests
        /// are normal.
        YuleWalker => "Yule-Walker",
    }
}

/// A fitted autoregression xₜ = c + Σ φₖ·xₜ₋ₖ + εₜ.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ArFit {
    /// The estimator.
    pub estimator: ArEstimator,
    /// The constant c.
    pub intercept: f64,
    /// The φₖ, called `lag1`, `lag2` and so on.
    pub coefficients: Coefficients,
    /// The variance of ε: over the residual degrees of freedom for least squares, over n for Yule-Walker.
    pub innovation_variance: f64,
    /// ε for each period after the first `order`.
    pub residuals: Vec<f64>,
}

/// Fits an autoregression of a given order to a stationary series (Djurovic 2025, §9.7).
///
/// ```
/// use cv_fli::{ArEstimator, autoregression};
///
/// let fit = autoregression(&[1.0, 2.0, 3.0, 4.0], 1, ArEstimator::YuleWalker)?;
/// assert!((fit.coefficients.values[0] - 0.25).abs() < 1e-12);
/// # Ok::<(), cv_core::Error>(())
/// ```
///
/// # Errors
/// If `order` is 0, there are fewer than 2·`order` + 2 periods, a value is not finite, all are
/// equal, or the lags are collinear.
pub fn autoregression(series: &[f64], order: usize, estimator: ArEstimator) -> Result<ArFit> {
    check::at_least("lags", order, 1)?;
    check::at_least("periods", series.len(), (order as u64).saturating_add(1).saturating_mul(2))?;
    check::all_finite("series", series)?;
    if series.iter().all(|&x| x == series[0]) {
        return Err(Error::undefined("the autoregression", "the values are all equal"));
    }
    match estimator {
        ArEstimator::LeastSquares => least_squares(series, order),
        ArEstimator::YuleWalker => yule_walker(series, order),
    }
}

fn least_squares(series: &[f64], order: usize) -> Result<ArFit> {
    let design = with_lags(Design::with_intercept(series.len() - order), series, order)?;
    let fit = Regression::new(&design, &series[order..]).solve()?;
    let Coefficients { names, values, covariance, df, .. } = fit.coefficients;
    let covariance = covariance[1..].iter().map(|row| row[1..].to_vec()).collect();
    Ok(ArFit {
        estimator: ArEstimator::LeastSquares,
        intercept: values[0],
        coefficients: Coefficients::new(names[1..].to_vec(), values[1..].to_vec(), covariance, df)?,
        innovation_variance: fit.residual_sum_of_squares / fit.residual_df as f64,
        residuals: fit.residuals,
    })
}

/// The Yule-Walker equations are the normal equations of the centred series padded with zeros.
fn yule_walker(series: &[f64], order: usize) -> Result<ArFit> {
    let (n, mean) = (series.len(), check::computed("the autoregression", moments::mean(series))?);
    let mut padded = vec![0.0; n + 2 * order];
    padded[order..].iter_mut().zip(series).for_each(|(slot, x)| *slot = x - mean);
    let design = with_lags(Design::without_intercept(n + order), &padded, order)?;
    let fit = Regression::new(&design, &padded[order..]).solve()?;
    let Coefficients { names, values, covariance, .. } = fit.coefficients;
    // The padded regression has exactly n residual degrees of freedom, so its covariance is σ²·Γ⁻¹/n.
    Ok(ArFit {
        estimator: ArEstimator::YuleWalker,
        intercept: mean * (1.0 - values.iter().sum::<f64>()),
        coefficients: Coefficients::new(names, values, covariance, None)?,
        innovation_variance: fit.residual_sum_of_squares / n as f64,
        residuals: fit.residuals[order..n].to_vec(),
    })
}

fn with_lags(design: Design, series: &[f64], order: usize) -> Result<Design> {
    (1..=order).try_fold(design, |design, lag| {
        design.column(format!("lag{lag}"), &series[order - lag..series.len() - lag])
    })
}

impl fmt::Display for ArFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [intercept, variance] = [self.intercept, self.innovation_variance].map(show::number);
        writeln!(f, "{}", self.coefficients)?;
        write!(f, "intercept {intercept}, innovation variance {variance} ({})", self.estimator)
    }
}
