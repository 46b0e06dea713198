//! The sign test.

use cv_core::dist::Binomial;
use cv_core::{Alternative, Error, Probability, Result, TestResult};

use crate::Sample;

/// Tests that the median error is 0. [`Alternative::Greater`] looks for underestimation.
///
/// The statistic counts the positive errors, and is binomial with chance ½ among those that are
/// not 0 (Van Essche 2025). It assumes only independence. A model with the right mean can fail it,
/// because skewed errors have a median other than their mean.
///
/// # Errors
/// If every error is 0.
///
/// ```
/// use cv_core::Alternative;
/// use cv_lgd::{Sample, sign_test};
///
/// let test = sign_test(Sample::new(&[0.4; 4], &[0.5, 0.4, 0.9, 1.0])?, Alternative::Greater)?;
/// assert!((test.p_value - 0.125).abs() < 1e-15);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn sign_test(sample: Sample<'_>, alternative: Alternative) -> Result<TestResult> {
    const NAME: &str = "Sign test";
    let signed = sample.errors().filter(|error| error.value != 0.0).count() as u64;
    if signed == 0 {
        return Err(Error::undefined(NAME, "every error is 0"));
    }
    let positive = sample.errors().filter(|error| error.value > 0.0).count() as u64;
    let null = Binomial::new(signed, Probability::new(0.5)?)?;
    let p_value = alternative.p_value((null.cdf(positive), null.at_least(positive)));
    Ok(TestResult::new(NAME, positive as f64, p_value, alternative)?.described(
        alternative.null("the median of realised minus predicted", 0),
        format!("exact binomial, on the {signed} errors that are not 0"),
    ))
}
