//! DeLong's tests of the difference between two AUCs.

use cv_core::dist::{Continuous, Normal, StudentT};
use cv_core::{
    Alternative, Confidence, Counts, Direction, Error, Estimate, Interval, Result, TestResult, check,
};

use crate::auc::two_of_each;
use crate::placements::placements;
use crate::{AucVariance, Difference, Roc};

pub(crate) const NAME: &str = "DeLong's test";
pub(crate) const DIFFERENCE: &str = "Difference of AUCs";

/// Compares two models that score the same obligors, each in its own direction.
///
/// z = (AUC₁ − AUC₂)/s, where s allows for the covariance of the two. It assumes independent
/// obligors and enough defaults for normality, about 50. Source: Van Essche 2025, Table 3.
///
/// # Errors
/// If the columns differ in length, a score is not finite, or there are 2³⁰ rows or more;
/// [`Error::Undefined`] with fewer than two of either outcome, or a standard error of 0.
///
/// ```
/// # use cv_core::{Alternative, Confidence, Direction::*};
/// let defaults = [false, false, false, true, true, true];
/// let pds = [0.01, 0.02, 0.03, 0.04, 0.05, 0.06];
/// let scores = [700.0, 500.0, 650.0, 600.0, 550.0, 400.0];
/// let (pds, scores) = ((&pds[..], HigherIsRiskier), (&scores[..], HigherIsSafer));
/// let result = cv_discrim::delong_paired(pds, scores, &defaults, Alternative::TwoSided, Confidence::default())?;
/// assert_eq!(result.estimate.value, 2.0 / 9.0);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn delong_paired(
    first: (&[f64], Direction),
    second: (&[f64], Direction),
    defaults: &[bool],
    alternative: Alternative,
    confidence: Confidence,
) -> Result<Difference> {
    for (name, scores) in [("first", first.0), ("second", second.0)] {
        check::same_length(name, scores, "defaults", defaults)?;
        check::all_finite(name, scores)?;
    }
    check::at_most("rows", defaults.len(), (1 << 30) - 1)?;
    let counts = Counts::new(defaults.len() as u64, defaults.iter().filter(|&&d| d).count() as u64)?;
    two_of_each(counts)?;
    let (a, b) =
        rayon::join(|| placements(first.0, defaults, first.1), || placements(second.0, defaults, second.1));

    // The sums are whole numbers, so the variance suffers no cancellation.
    let (mut twice_sum, mut squares) = (0_i64, [0_u128; 2]);
    for ((&a, &b), &default) in a.iter().zip(&b).zip(defaults) {
        let gain = i64::from(a) - i64::from(b);
        twice_sum += gain;
        squares[usize::from(default)] += (gain * gain) as u128;
    }
    let (m, n, sum) = (counts.defaults(), counts.non_defaults(), twice_sum / 2);
    let pairs = m as f64 * n as f64;
    let part = |squares: u128, size: u64| {
        (u128::from(size) * squares - u128::from(sum.unsigned_abs()).pow(2)) as f64 / (size - 1) as f64
    };
    let value = sum as f64 / (2.0 * pairs);
    let error = std_error(part(squares[1], m) + part(squares[0], n))? / (2.0 * pairs);
    Ok(Difference {
        estimate: Estimate::normal(DIFFERENCE, value, error, confidence, "DeLong, paired")?.within(-1.0, 1.0),
        test: TestResult::against(NAME, value / error, &Normal, alternative)?
            .described(alternative.null("the first AUC", "the second"), "paired"),
    })
}

/// Compares the AUCs of two samples that share no obligor.
///
/// t = (AUC₁ − AUC₂)/√(s₁² + s₂²), with Satterthwaite's degrees of freedom as in pROC.
///
/// # Errors
/// [`Error::Undefined`] if a sample has only one of either outcome, or the standard error is 0.
///
/// ```
/// # use cv_core::{Alternative, Confidence, Counts, Direction::HigherIsRiskier};
/// # use cv_discrim::Roc;
/// let current = Roc::from_grades(&[Counts::new(500, 20)?, Counts::new(500, 30)?], HigherIsRiskier)?;
/// let reference = Roc::from_grades(&[Counts::new(500, 5)?, Counts::new(500, 45)?], HigherIsRiskier)?;
/// let fall = cv_discrim::delong_independent(&current, &reference, Alternative::Less, Confidence::default())?;
/// assert!(fall.test.p_value < 0.01);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn delong_independent(
    first: &Roc,
    second: &Roc,
    alternative: Alternative,
    confidence: Confidence,
) -> Result<Difference> {
    let (a, b) = (first.auc_variance(AucVariance::DeLong)?, second.auc_variance(AucVariance::DeLong)?);
    let (value, error) = (first.auc() - second.auc(), std_error(a + b)?);
    let part = |variance: f64, roc: &Roc| (variance / (a + b)).powi(2) / (roc.counts().obligors() - 1) as f64;
    let t = StudentT::new((part(a, first) + part(b, second)).recip())?;
    let reach = t.upper_quantile(confidence.tail())? * error;
    let interval = Interval::new(value - reach, value + reach, confidence)?;
    Ok(Difference {
        estimate: Estimate::new(DIFFERENCE, value, error, interval, "DeLong, independent samples")?
            .within(-1.0, 1.0),
        test: TestResult::against(NAME, value / error, &t, alternative)?
            .described(alternative.null("the first AUC", "the second"), "independent samples"),
    })
}

pub(crate) fn std_error(variance: f64) -> Result<f64> {
    if variance > 0.0 {
        return Ok(variance.sqrt());
    }
    Err(Error::undefined(NAME, "the difference has a standard error of 0, as when both models rank alike"))
}
