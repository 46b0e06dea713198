//! Student's and Welch's tests of means.

use crate::dist::StudentT;
use crate::{Alternative, Error, Result, TestResult, check, moments, show};

/// The one-sample t-test that the mean of `values` is `mean`; on differences, the paired test.
///
/// t = (x̄ − mean)/(s/√n) with n − 1 degrees of freedom: exact for independent normal values.
///
/// # Errors
/// With fewer than two values, a value that is not finite, or values that are all equal.
///
/// ```
/// use cv_core::{Alternative, classical::t_test};
///
/// let test = t_test(&[1.0, 2.0, 3.0], 0.0, Alternative::Greater)?;
/// assert!((test.statistic - 12_f64.sqrt()).abs() < 1e-12);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn t_test(values: &[f64], mean: f64, alternative: Alternative) -> Result<TestResult> {
    const NAME: &str = "t-test";
    check::finite("mean", mean)?;
    let sample = Mean::of("values", values)?;
    let t = (sample.value - mean) / std_error(NAME, sample.variance, sample.value)?;
    Ok(TestResult::against(NAME, t, &StudentT::new(sample.df)?, alternative)?
        .described(alternative.null("the mean", show::number(mean)), "Student's t"))
}

/// Welch's test that two independent samples have the same mean, whatever their variances.
///
/// t = (x̄ − ȳ)/√(s²ₓ/nₓ + s²ᵧ/nᵧ), with Satterthwaite's degrees of freedom.
///
/// # Errors
/// With fewer than two values in a sample, a value that is not finite, or two constant samples.
///
/// ```
/// use cv_core::{Alternative, classical::welch};
///
/// let test = welch(&[0.1, 0.2, 0.3], &[0.4, 0.6, 0.8], Alternative::Less)?;
/// assert!(test.p_value < 0.05);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn welch(first: &[f64], second: &[f64], alternative: Alternative) -> Result<TestResult> {
    const NAME: &str = "Welch's test";
    let (x, y) = (Mean::of("first", first)?, Mean::of("second", second)?);
    let variance = x.variance + y.variance;
    let t = (x.value - y.value) / std_error(NAME, variance, x.value.abs().max(y.value.abs()))?;
    let df = ((x.variance / variance).powi(2) / x.df + (y.variance / variance).powi(2) / y.df).recip();
    Ok(TestResult::against(NAME, t, &StudentT::new(df)?, alternative)?
        .described(alternative.null("the first mean", "the second"), "Satterthwaite's degrees of freedom"))
}

/// A sample mean with its own variance.
struct Mean {
    value: f64,
    variance: f64,
    df: f64,
}

impl Mean {
    fn of(argument: &'static str, values: &[f64]) -> Result<Self> {
        check::all_finite(argument, values)?;
        check::at_least("observations", values.len(), 2)?;
        let ((value, variance), n) = (moments::mean_and_variance(values), values.len() as f64);
        Ok(Self { value, variance: variance / n, df: n - 1.0 })
    }
}

/// The standard error, unless it is no more than rounding in a mean of this size.
fn std_error(name: &str, variance: f64, mean: f64) -> Result<f64> {
    let error = check::computed(name, variance)?.sqrt();
    if error <= 10.0 * f64::EPSILON * mean.abs() {
        return Err(Error::undefined(name, "the values do not vary"));
    }
    Ok(error)
}
