//! What the heterogeneity and monotonicity checks would find if every PD were right.

use cv_core::dist::special::{normal_cdf, normal_quantile};
use cv_core::{Error, Grade, Result, Significance, check};

use super::chain::{Outcome, misses};

cv_core::worded_enum! {
    /// How the power of the two-proportion test is found.
    #[derive(Default)]
    PowerMethod {
        /// By summing over both grades' binomial defaults, in time that grows as √obligors.
        #[default]
        Exact => "exact",
        /// By the normal approximation of Djurovic 2025, §7.7.
        Normal => "normal approximation",
    }
}

/// The chance that the one-sided two-proportion test tells each grade from the one before it, if
/// defaults are independent and the PDs are true (Djurovic 2025, §7.7).
///
/// Item i is for grades i and i + 1, as in [`heterogeneity`](crate::heterogeneity). A pair that
/// fails with low power shows a small sample, not a bad scale. Observed defaults play no part,
/// and an outcome on which the test is undefined counts as a failure.
///
/// An item is an error if a grade is empty or `significance` is not below ½; under
/// [`PowerMethod::Normal`], also if both PDs are 0 or 1.
///
/// ```
/// use cv_core::{Grade, Significance};
/// use cv_mrm::{PowerMethod, heterogeneity_power};
///
/// let grades = Grade::from_columns(&[1500, 1920], &[6, 14], &[0.0057, 0.0105])?;
/// let power = heterogeneity_power(&grades, Significance::default(), PowerMethod::Normal);
/// assert!((power[0].clone()? - 0.4512).abs() < 5e-5);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn heterogeneity_power(
    grades: &[Grade],
    significance: Significance,
    method: PowerMethod,
) -> Vec<Result<f64>> {
    let power = |pair: &[Grade]| match method {
        PowerMethod::Exact => Ok(failing_pairs(pair, significance)?[0]),
        PowerMethod::Normal => normal_power(pair[0], pair[1], critical_z(significance)?),
    };
    grades.windows(2).map(power).collect()
}

/// The chance that 0, 1, …, K − 1 pairs fail the test of [`heterogeneity_power`].
///
/// It is exact to about 10⁻¹³ absolute, and allows for neighbouring pairs sharing a grade.
///
/// # Errors
/// With fewer than two grades, an empty grade, a `significance` of ½ or more, or a scale too
/// large to enumerate (about 30 grades of 10⁸ obligors each).
///
/// ```
/// use cv_core::{Grade, Significance};
///
/// let grades = Grade::from_columns(&[200, 200, 200], &[0, 0, 0], &[0.01, 0.02, 0.03])?;
/// let chances = cv_mrm::failing_pairs(&grades, Significance::default())?;
/// assert!(chances[2] > 0.5, "a correct scale this small usually fails both pairs");
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn failing_pairs(grades: &[Grade], significance: Significance) -> Result<Vec<f64>> {
    let critical = critical_z(significance)?;
    misses(grades, |earlier, later| {
        let (n, d) = (earlier.0 + later.0, earlier.1 + later.1);
        let variance = earlier.0 as f64 * later.0 as f64 * d as f64 * (n - d) as f64 / n as f64;
        let rise = rise(earlier, later);
        rise > 0 && rise as f64 >= critical * variance.sqrt()
    })
}

/// The chance of 0, 1, …, K − 1 [`reversals`](crate::reversals) if defaults are independent and
/// the PDs are true; exact as [`failing_pairs`] is.
///
/// # Errors
/// With fewer than two grades, an empty grade, or a scale too large to enumerate.
///
/// ```
/// let grades = cv_core::Grade::from_columns(&[1, 1], &[0, 0], &[0.1, 0.2])?;
/// assert!((cv_mrm::reversed_pairs(&grades)?[1] - 0.1 * 0.8).abs() < 1e-15);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn reversed_pairs(grades: &[Grade]) -> Result<Vec<f64>> {
    misses(grades, |earlier, later| rise(earlier, later) >= 0)
}

/// The rise in the default rate, times both grades' obligors.
fn rise(earlier: Outcome, later: Outcome) -> i128 {
    i128::from(later.1) * i128::from(earlier.0) - i128::from(earlier.1) * i128::from(later.0)
}

fn critical_z(significance: Significance) -> Result<f64> {
    let alpha = significance.get();
    Ok(-normal_quantile(check::that("significance", alpha, alpha < 0.5, "below 0.5")?))
}

fn normal_power(earlier: Grade, later: Grade, critical: f64) -> Result<f64> {
    check::at_least("obligors in a grade", earlier.counts.obligors().min(later.counts.obligors()), 1)?;
    let [(m, p), (n, q)] = [earlier, later].map(|grade| (grade.counts.obligors() as f64, grade.pd.get()));
    let variance = p * (1.0 - p) / m + q * (1.0 - q) / n;
    if variance == 0.0 {
        return Err(Error::undefined("the normal approximation to power", "the defaults are certain"));
    }
    let pooled = (m * p + n * q) / (m + n);
    let needed = critical * (pooled * (1.0 - pooled) * (1.0 / m + 1.0 / n)).sqrt();
    check::computed("the power", normal_cdf((q - p - needed) / variance.sqrt()))
}
