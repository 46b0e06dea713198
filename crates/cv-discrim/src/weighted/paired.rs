//! The paired comparison of two models under a sampling.

use cv_core::dist::Normal;
use cv_core::sampling::{Mean, Sampling};
use cv_core::{Alternative, Confidence, Direction, Error, Estimate, Result, TestResult};

use super::placed::{Gain, Groups, Placed};
use super::variance::with_errors;
use crate::Difference;
use crate::delong::{DIFFERENCE, NAME, std_error};

/// Compares the AUCs of two models on the same rows, allowing for weights and repeated obligors.
///
/// The variance is that of [`WeightedRoc`](crate::WeightedRoc) on the differences of the placements, and the
/// test is Student's. On independent rows, repeated or not, the result is that of
/// [`delong_paired`](crate::delong_paired).
///
/// # Errors
/// As [`delong_paired`](crate::delong_paired), with obligors in the place of rows.
///
/// ```
/// # use cv_core::{Alternative, Confidence, Direction::HigherIsRiskier, sampling::Sampling};
/// let (defaults, ids) = ([false, false, false, true, true, true], [1, 1, 2, 3, 3, 4]);
/// let first = (&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0][..], HigherIsRiskier);
/// let second = (&[1.0, 5.0, 2.0, 3.0, 4.0, 6.0][..], HigherIsRiskier);
/// let sampling = Sampling::independent(6).by_obligor(&ids)?;
/// let lead = cv_discrim::delong_robust(first, second, &defaults, &sampling, Alternative::TwoSided, Confidence::default())?;
/// assert!((lead.estimate.value - 2.0 / 9.0).abs() < 1e-15);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn delong_robust(
    first: (&[f64], Direction),
    second: (&[f64], Direction),
    defaults: &[bool],
    sampling: &Sampling,
    alternative: Alternative,
    confidence: Confidence,
) -> Result<Difference> {
    delong_robust_by_group(first, second, defaults, sampling, None, alternative, confidence)?.swap_remove(0)
}

/// [`delong_robust`] within each group, from 0 to the highest of `groups`; without groups, on all rows.
///
/// # Errors
/// As [`delong_robust`]; a group on which the test is undefined has an error of its own.
pub fn delong_robust_by_group(
    first: (&[f64], Direction),
    second: (&[f64], Direction),
    defaults: &[bool],
    sampling: &Sampling,
    groups: Option<&[u16]>,
    alternative: Alternative,
    confidence: Confidence,
) -> Result<Vec<Result<Difference>>> {
    let groups = Groups::new(groups, sampling)?;
    let a = Placed::new(("first", first.0, first.1), defaults, sampling, groups, None)?;
    let b = Placed::new(("second", second.0, second.1), defaults, sampling, groups, None)?;
    let leads: Vec<f64> = a.aucs.iter().zip(&b.aucs).map(|(a, b)| a - b).collect();
    let read = |rows: &[u32], gains: &mut [Gain]| {
        a.read(rows, gains, |_, first| first);
        b.read(rows, gains, |first, second| first - second);
    };
    let (is_simple, null) = (sampling.is_simple(), alternative.null("the first AUC", "the second"));
    let difference = |(group, lead): (usize, Mean)| {
        a.check_outcomes(group)?;
        let lone = || Error::undefined(NAME, "only one obligor has one of the two outcomes");
        let error = std_error(lead.std_error.ok_or_else(lone)?.powi(2))?;
        let (estimate, test) = if is_simple {
            let test = TestResult::against(NAME, lead.value / error, &Normal, alternative)?;
            (
                Estimate::normal(DIFFERENCE, lead.value, error, confidence, "DeLong, paired")?,
                test.described(&null, "paired"),
            )
        } else {
            let test = lead.test("", 0.0, alternative)?;
            (
                lead.estimate(DIFFERENCE, confidence)?,
                test.described(&null, "paired, variance by obligor, Student's t"),
            )
        };
        Ok(Difference { estimate: estimate.within(-1.0, 1.0), test })
    };
    Ok(with_errors(&leads, read, sampling, groups).into_iter().enumerate().map(difference).collect())
}
