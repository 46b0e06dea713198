//! The F-test of two variances.

use cv_core::dist::FisherF;
use cv_core::{Alternative, Error, Result, TestResult, check, moments};

use crate::{Sample, rounding};

/// Tests that the errors have the reference's variance. [`Alternative::Greater`] looks for more.
///
/// F = s²/s²ₜ with n − 1 and nₜ − 1 degrees of freedom (Loterman et al. 2014, §3.2). It assumes
/// normal errors at any sample size: with heavy tails it rejects too often.
///
/// # Errors
/// With fewer than two rows in a sample, or reference errors that are all equal.
///
/// ```
/// use cv_core::Alternative;
/// use cv_lgd::{Sample, f_test};
///
/// let current = Sample::new(&[0.5; 3], &[0.0, 0.5, 1.0])?;
/// let reference = Sample::new(&[0.5; 3], &[0.25, 0.5, 0.75])?;
/// let test = f_test(current, reference, Alternative::Greater)?;
/// assert!(test.statistic == 4.0 && (test.p_value - 0.2).abs() < 1e-14);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn f_test(sample: Sample<'_>, reference: Sample<'_>, alternative: Alternative) -> Result<TestResult> {
    const NAME: &str = "F-test";
    check::at_least("reference observations", reference.len(), 2)?;
    let (variance, reference_variance) = (error_variance(sample)?, error_variance(reference)?);
    if reference_variance == 0.0 {
        return Err(Error::undefined(NAME, "the reference's errors do not vary"));
    }
    let null = FisherF::new((sample.len() - 1) as f64, (reference.len() - 1) as f64)?;
    Ok(TestResult::against(NAME, variance / reference_variance, &null, alternative)?
        .described(alternative.null("the variance of the errors", "the reference's"), "Fisher's F"))
}

/// The variance of realised minus predicted, over n − 1; exactly 0 if only rounding separates them.
///
/// # Errors
/// With fewer than two rows.
pub fn error_variance(sample: Sample<'_>) -> Result<f64> {
    check::at_least("observations", sample.len(), 2)?;
    let varies = rounding::vary(sample.errors());
    Ok(if varies { moments::mean_and_variance(&sample.error_values()).1 } else { 0.0 })
}
