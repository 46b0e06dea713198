//! The paired t-test.

use cv_core::{Alternative, Error, Result, TestResult, check, classical};

use crate::{Sample, rounding};

/// Tests that the mean error is 0. [`Alternative::Greater`] looks for underestimation.
///
/// t = ē/(s/√n) with n − 1 degrees of freedom (Loterman et al. 2014, §3.1; ECB 2019, §2.6.2.1).
/// It assumes independent errors, and normal ones unless n is large.
///
/// # Errors
/// With fewer than two rows, or errors that are all equal.
///
/// ```
/// use cv_core::Alternative;
/// use cv_lgd::{Sample, t_test};
///
/// let test = t_test(Sample::new(&[0.1, 0.2, 0.3], &[0.2, 0.4, 0.6])?, Alternative::Greater)?;
/// assert!((test.statistic - 12_f64.sqrt()).abs() < 1e-12);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn t_test(sample: Sample<'_>, alternative: Alternative) -> Result<TestResult> {
    check::at_least("observations", sample.len(), 2)?;
    if !rounding::vary(sample.errors()) {
        return Err(Error::undefined("t-test", "the errors do not vary"));
    }
    Ok(classical::t_test(&sample.error_values(), 0.0, alternative)?
        .described(alternative.null("the mean of realised minus predicted", 0), "paired, Student's t"))
}
