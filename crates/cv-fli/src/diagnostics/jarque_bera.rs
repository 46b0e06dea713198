//! The Jarque-Bera test of normality.

use cv_core::dist::ChiSquared;
use cv_core::{Alternative, Result, TestResult, check, moments};

use crate::columns;

/// Tests normality by skewness S and kurtosis K: JB = n·(S² + (K − 3)²/4)/6, against χ²₂.
///
/// The values are independent. The χ² limit is approached slowly: on a few dozen values the test
/// rejects less often than its level at 5%.
///
/// ```
/// let test = cv_fli::jarque_bera(&[-1.0, 1.0, -1.0, 1.0, -1.0, 1.0])?;
/// assert!((test.statistic - 1.0).abs() < 1e-12); // S = 0 and K = 1
/// # Ok::<(), cv_core::Error>(())
/// ```
///
/// # Errors
/// With fewer than three values, one that is not finite, or all equal.
pub fn jarque_bera(residuals: &[f64]) -> Result<TestResult> {
    const NAME: &str = "Jarque-Bera test";
    check::at_least("residuals", residuals.len(), 3)?;
    check::all_finite("residuals", residuals)?;
    let deviations = columns::scaled_deviations(NAME, residuals)?;
    let n = residuals.len() as f64;
    let [m2, m3, m4] = [2, 3, 4].map(|power| moments::sum(deviations.iter().map(|d| d.powi(power))) / n);
    let statistic = n / 6.0 * (m3 * m3 / m2.powi(3) + (m4 / (m2 * m2) - 3.0).powi(2) / 4.0);
    let result = TestResult::against(NAME, statistic, &ChiSquared::new(2.0)?, Alternative::Greater)?;
    Ok(result.described("the errors are normal", "asymptotic chi-squared"))
}
