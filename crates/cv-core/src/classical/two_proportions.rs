//! The z-test of two default rates.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::dist::Normal;
use crate::{Alternative, Counts, Error, Result, TestResult};

/// Whether a normal approximation to counts is corrected for continuity.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Continuity {
    /// No correction.
    #[default]
    Uncorrected,
    /// Yates's: the difference shrinks by (1/n₁ + 1/n₂)/2, to 0 at most, as in R's `prop.test`.
    Corrected,
}

impl fmt::Display for Continuity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Uncorrected => "no continuity correction",
            Self::Corrected => "continuity correction",
        })
    }
}

/// Tests that two independent groups have the same default rate.
///
/// z = (r₁ − r₂)/√(r·(1 − r)·(1/n₁ + 1/n₂)), where r is the pooled rate. The normal approximation
/// needs about five expected defaults in each group.
///
/// # Errors
/// If a group is empty, or all or none of the obligors defaulted.
///
/// ```
/// use cv_core::classical::{Continuity, two_proportions};
/// use cv_core::{Alternative, Counts};
///
/// let (worse, better) = (Counts::new(1920, 14)?, Counts::new(1500, 6)?);
/// let test = two_proportions(worse, better, Alternative::Greater, Continuity::Uncorrected)?;
/// assert!((test.p_value - 0.1051).abs() < 1e-4);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn two_proportions(
    first: Counts,
    second: Counts,
    alternative: Alternative,
    continuity: Continuity,
) -> Result<TestResult> {
    const NAME: &str = "Two-proportion test";
    let mut difference = first.rate()? - second.rate()?;
    let pooled = Counts::total([first, second])?.rate()?;
    if pooled == 0.0 || pooled == 1.0 {
        return Err(Error::undefined(NAME, if pooled == 0.0 { "no defaults" } else { "no non-defaults" }));
    }
    let scale = 1.0 / first.obligors() as f64 + 1.0 / second.obligors() as f64;
    if continuity == Continuity::Corrected {
        difference -= difference.clamp(-scale / 2.0, scale / 2.0);
    }
    let z = difference / (pooled * (1.0 - pooled) * scale).sqrt();
    Ok(TestResult::against(NAME, z, &Normal, alternative)?.described(
        alternative.null("the first default rate", "the second"),
        format!("pooled variance, {continuity}"),
    ))
}
