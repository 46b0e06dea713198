//! Which of two shadow ratings agrees better with a reference rating.

use cv_core::dist::Normal;
use cv_core::ranks::{Association, Concordance};
use cv_core::{Alternative, Confidence, Error, Estimate, Result, TestResult, check, moments};

use crate::Difference;

/// The association of `first` with `reference` minus that of `second`, on the same obligors.
///
/// The reference is y, so [`Association::SomersOverPairsUntiedInY`] is the criterion of Basel
/// Committee 2005, section III. All three columns must run in one direction. The standard error
/// comes from the delta method and allows for the shared obligors. It takes O(n log n).
///
/// # Errors
/// As [`Concordance::new`]; [`Error::Undefined`] if a column that the measure divides by is
/// constant, or the standard error is 0.
///
/// ```
/// # use cv_core::{Alternative, Confidence};
/// # use cv_discrim::{Association::SomersOverPairsUntiedInY, shadow_rating_difference};
/// let (first, second, agency) = ([1.0, 2.0, 3.0, 4.0], [2.0, 1.0, 3.0, 4.0], [1.0, 2.0, 3.0, 4.0]);
/// let (side, level) = (Alternative::Greater, Confidence::default());
/// let gain = shadow_rating_difference(&first, &second, &agency, SomersOverPairsUntiedInY, side, level)?;
/// assert!((gain.estimate.value - 1.0 / 3.0).abs() < 1e-15);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn shadow_rating_difference(
    first: &[f64],
    second: &[f64],
    reference: &[f64],
    measure: Association,
    alternative: Alternative,
    confidence: Confidence,
) -> Result<Difference> {
    const NAME: &str = "Test of two shadow ratings";
    for (name, column) in [("first", first), ("second", second), ("reference", reference)] {
        check::same_length("first", first, name, column)?;
        check::all_finite(name, column)?;
    }
    let (a, b) = rayon::join(|| Concordance::new(first, reference), || Concordance::new(second, reference));
    let (a, b) = (a?, b?);
    let value = a.value(measure)? - b.value(measure)?;
    let error =
        moments::sum(a.influences(measure)?.zip(b.influences(measure)?).map(|(a, b)| (a - b).powi(2))).sqrt();
    if error < 1e-14 {
        return Err(Error::undefined(NAME, "the difference has a standard error of 0"));
    }
    Ok(Difference {
        estimate: Estimate::normal(
            &format!("Difference of {measure}"),
            value,
            error,
            confidence,
            "delta method",
        )?,
        test: TestResult::against(NAME, value / error, &Normal, alternative)?
            .described(alternative.null("the first association", "the second"), format!("{measure}, paired")),
    })
}
