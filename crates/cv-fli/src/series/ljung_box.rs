//! Sample autocorrelations and the Ljung-Box test.

use cv_core::dist::ChiSquared;
use cv_core::{Alternative, Result, TestResult, check, moments};

use crate::columns;

/// The autocorrelations at lags 1 to `lags`: rₖ = Σ(xₜ − x̄)(xₜ₋ₖ − x̄)/Σ(xₜ − x̄)².
///
/// ```
/// let r = cv_fli::autocorrelations(&[1.0, 2.0, 3.0, 4.0], 2)?;
/// assert!((r[0] - 0.25).abs() < 1e-12 && (r[1] + 0.3).abs() < 1e-12);
/// # Ok::<(), cv_core::Error>(())
/// ```
///
/// # Errors
/// Unless `lags` is from 1 to the length − 1, if a value is not finite, or if all are equal.
pub fn autocorrelations(series: &[f64], lags: usize) -> Result<Vec<f64>> {
    check::at_least("periods", series.len(), 2)?;
    check::all_finite("series", series)?;
    check::at_least("lags", lags, 1)?;
    check::at_most("lags", lags, series.len() as u64 - 1)?;
    let deviations = columns::scaled_deviations("the autocorrelation", series)?;
    let products = |lag: usize| moments::sum(deviations.iter().zip(&deviations[lag..]).map(|(a, b)| a * b));
    let total = products(0);
    Ok((1..=lags).map(|lag| products(lag) / total).collect())
}

/// Tests for autocorrelation up to `lags`: Q = n(n + 2)·Σ rₖ²/(n − k) (Djurovic 2025, §9.7).
///
/// Q is read against χ² with `lags` − `fitted` degrees of freedom. `fitted` is 0 for a raw series,
/// and p for the residuals of an autoregression of order p.
///
/// ```
/// let test = cv_fli::ljung_box(&[1.0, 2.0, 3.0, 4.0], 1, 0)?;
/// assert!((test.statistic - 0.5).abs() < 1e-12);
/// # Ok::<(), cv_core::Error>(())
/// ```
///
/// # Errors
/// Unless `fitted` is below `lags`, and as [`autocorrelations`].
pub fn ljung_box(series: &[f64], lags: usize, fitted: usize) -> Result<TestResult> {
    let correlations = autocorrelations(series, lags)?;
    check::at_most("fitted coefficients", fitted, lags as u64 - 1)?;
    let n = series.len() as f64;
    let terms = correlations.iter().enumerate().map(|(i, r)| r * r / (n - 1.0 - i as f64));
    let (statistic, null) = (n * (n + 2.0) * moments::sum(terms), ChiSquared::new((lags - fitted) as f64)?);
    let result = TestResult::against("Ljung-Box test", statistic, &null, Alternative::Greater)?;
    Ok(result.described(format!("there is no autocorrelation up to lag {lags}"), "asymptotic chi-squared"))
}
