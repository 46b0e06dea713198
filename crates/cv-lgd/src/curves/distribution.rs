//! Empirical distribution functions, of values and of errors.

use cv_core::ranks::{from_key, sort_keys, to_key};
use cv_core::{Result, check};

use crate::Sample;
use crate::sample::check_moderate;
use cv_core::Curve;
use cv_core::worded_enum;

worded_enum! {
    /// The x axis of a [`rec_curve`].
    ErrorScale {
        /// |e|: the area over the curve is the MAE.
        Absolute => "absolute error",
        /// e²: the area over the curve is the mean squared error, [`Metric::Aorec`](crate::Metric::Aorec).
        Squared => "squared error",
    }
}

/// The regression error characteristic curve: the share of errors within each tolerance, from 0
/// to the largest error (Loterman et al. 2014, §2).
///
/// ```
/// use cv_lgd::{ErrorScale, Sample, rec_curve};
///
/// let curve = rec_curve(Sample::new(&[0.5, 0.5], &[0.25, 1.0])?, ErrorScale::Absolute);
/// assert_eq!(curve.points, [(0.0, 0.0), (0.25, 0.0), (0.25, 0.5), (0.5, 0.5), (0.5, 1.0)]);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn rec_curve(sample: Sample<'_>, scale: ErrorScale) -> Curve {
    let mut curve = staircase(sample.errors().map(|error| match scale {
        ErrorScale::Absolute => error.value.abs(),
        ErrorScale::Squared => error.value * error.value,
    }));
    if curve.points[0].0 > 0.0 {
        curve.points.insert(0, (0.0, 0.0));
    }
    curve
}

/// The share of `values` at or below each value, as a staircase in which a heap is a tall step.
///
/// # Errors
/// If there are no values, or one is not from −10⁵⁰ to 10⁵⁰.
///
/// ```
/// let curve = cv_lgd::distribution_curve(&[0.0, 1.0, 0.0, 0.0])?;
/// assert_eq!(curve.points, [(0.0, 0.0), (0.0, 0.75), (1.0, 0.75), (1.0, 1.0)]);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn distribution_curve(values: &[f64]) -> Result<Curve> {
    check::at_least("values", values.len(), 1)?;
    check_moderate("values", values)?;
    Ok(staircase(values.iter().copied()))
}

fn staircase(values: impl Iterator<Item = f64>) -> Curve {
    let mut keys: Vec<u64> = values.map(to_key).collect();
    sort_keys(&mut keys);
    let (mut points, mut below) = (Vec::new(), 0);
    for tied in keys.chunk_by(|a, b| a == b) {
        points.extend(
            [below, below + tied.len()].map(|count| (from_key(tied[0]), count as f64 / keys.len() as f64)),
        );
        below += tied.len();
    }
    Curve::new(points)
}
