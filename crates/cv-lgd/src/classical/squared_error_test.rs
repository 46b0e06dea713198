//! The comparison of two mean squared errors without resampling.

use cv_core::classical::welch;
use cv_core::{Alternative, Result, TestResult};

use crate::Sample;

/// Tests that the mean squared error is the reference's. [`Alternative::Greater`] looks for more.
///
/// It is Welch's test on the squared errors. Unlike the tests of dispersion it sees a bias too, and
/// assumes no shape. Squares are skewed, so it needs some hundreds of rows in each sample; below
/// that, take the bootstrap of the [`Workbench`](crate::Workbench).
///
/// # Errors
/// With fewer than two rows in a sample, or squared errors that vary in neither.
///
/// ```
/// use cv_core::Alternative;
/// use cv_lgd::{Sample, squared_error_test};
///
/// // The squares have means 5 and 1, and variances 32 and 0.
/// let (current, reference) = (Sample::new(&[0.0; 2], &[1.0, 3.0])?, Sample::new(&[0.0; 2], &[1.0, -1.0])?);
/// let test = squared_error_test(current, reference, Alternative::Greater)?;
/// assert!((test.statistic - 1.0).abs() < 1e-15 && (test.p_value - 0.25).abs() < 1e-14);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn squared_error_test(
    sample: Sample<'_>,
    reference: Sample<'_>,
    alternative: Alternative,
) -> Result<TestResult> {
    let squares =
        |sample: Sample| sample.error_values().into_iter().map(|error| error * error).collect::<Vec<_>>();
    let test = welch(&squares(sample), &squares(reference), alternative)?;
    Ok(test.described(
        alternative.null("the mean squared error", "the reference's"),
        "Welch, on the squared errors",
    ))
}
