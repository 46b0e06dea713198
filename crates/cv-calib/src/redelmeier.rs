//! Redelmeier's comparison of two sets of PDs.

use cv_core::dist::Normal;
use cv_core::sampling::{Sampling, WeightKind};
use cv_core::{Alternative, Error, Result, TestResult};

use crate::loans::{check_loans, sums};

/// Tests that two models have the same expected Brier score on the same loans.
///
/// z = Σ (p₁ − p₂)(p₁ + p₂ − 2y)/√Σ (p₁ − p₂)²(p₁ + p₂)(2 − p₁ − p₂). `Greater` means that the
/// first model has the larger error. It assumes independent defaults, and under the null that each
/// true PD lies midway between the two. Source: Van Essche 2025.
///
/// # Errors
/// If the columns are empty or differ in length, a PD is not from 0 to 1, or the models agree on
/// every loan.
///
/// ```
/// let test = cv_calib::redelmeier(&[0.75, 0.25], &[0.25, 0.75], &[false, true], cv_core::Alternative::Greater)?;
/// assert!((test.statistic - 2_f64.sqrt()).abs() < 1e-15);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn redelmeier(
    first: &[f64],
    second: &[f64],
    defaults: &[bool],
    alternative: Alternative,
) -> Result<TestResult> {
    test(first, second, defaults, |_| 1.0, alternative)
}

/// The [`redelmeier`] test of rows that each occur some number of times.
///
/// # Errors
/// As [`redelmeier`], or if the copies are no frequency weights; see [`Sampling::weighted`].
pub fn redelmeier_repeated(
    first: &[f64],
    second: &[f64],
    defaults: &[bool],
    copies: &[f64],
    alternative: Alternative,
) -> Result<TestResult> {
    Sampling::independent(defaults.len()).weighted(copies, WeightKind::Frequency)?;
    test(first, second, defaults, |row| copies[row], alternative)
}

fn test(
    first: &[f64],
    second: &[f64],
    defaults: &[bool],
    copies: impl Fn(usize) -> f64 + Sync,
    alternative: Alternative,
) -> Result<TestResult> {
    const NAME: &str = "Redelmeier test";
    check_loans("first", first, defaults)?;
    check_loans("second", second, defaults)?;
    let [excess, variance] = sums(defaults.len(), |i| {
        let (gap, sum) = (first[i] - second[i], first[i] + second[i]);
        [gap * (sum - 2.0 * f64::from(defaults[i])), gap * gap * sum * (2.0 - sum)]
            .map(|term| term * copies(i))
    });
    if variance == 0.0 {
        return Err(Error::undefined(NAME, "both models give the same PDs"));
    }
    Ok(TestResult::against(NAME, excess / variance.sqrt(), &Normal, alternative)?
        .described(alternative.null("the first expected Brier score", "the second"), "normal approximation"))
}
