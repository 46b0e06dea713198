//! Concentration curves and their accuracy ratio.

use std::fmt;

use cv_core::moments::Sum;
use cv_core::ranks::Order;
use cv_core::{Error, Result, check, show};
use serde::{Deserialize, Serialize};

use crate::Sample;
use crate::exposure_weighted::total_loss;
use crate::rounding::values_vary;
use cv_core::Curve;

const NAME: &str = "the concentration curve";

/// A model's concentration curve beside the best possible one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Concentration {
    /// The share of the loss against the share of facilities, from the lowest prediction up.
    pub model: Curve,
    /// The same from the lowest realised value up: the Lorenz curve.
    pub perfect: Curve,
    /// The area between the diagonal and `model`, over that for `perfect`: 1 for a perfect
    /// ranking, 0 for none, and negative for an inverted one.
    pub accuracy_ratio: f64,
}

/// The concentration curve CC(u) = E[y·1(ŷ ≤ F⁻¹(u))]/E\[y\] of Van Essche (2025).
///
/// Equal predictions form one straight piece. With `exposures`, both axes are shares of money, and
/// the ratio is the loss capture ratio. Negative LGDs can take a curve below 0.
///
/// # Errors
/// If the total loss is not above 0, the realised values are all equal, or the exposures are not
/// one a row, each from 0 to 10⁵⁰ and not all 0.
///
/// ```
/// let sample = cv_lgd::Sample::new(&[0.1, 0.2, 0.3, 0.4], &[0.0, 1.0, 0.0, 1.0])?;
/// assert_eq!(cv_lgd::concentration(sample, None)?.accuracy_ratio, 0.5);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn concentration(sample: Sample<'_>, exposures: Option<&[f64]>) -> Result<Concentration> {
    let exposure = exposures.map_or(Ok(sample.len() as f64), |exposures| sample.total_exposure(exposures))?;
    let (weight, realised) = (|row: usize| exposures.map_or(1.0, |all| all[row]), sample.realised());
    let loss = total_loss(NAME, (0..sample.len()).map(|row| weight(row) * realised[row]))?;
    let weighed: Vec<f64> =
        (0..sample.len()).filter(|&row| weight(row) > 0.0).map(|row| realised[row]).collect();
    if !values_vary(&weighed) {
        return Err(Error::undefined(NAME, "the realised values do not vary"));
    }
    let curve = |values: &[f64]| -> Result<Curve> {
        let (mut points, mut x, mut y) = (vec![(0.0, 0.0)], Sum::default(), Sum::default());
        for tied in Order::new("values", values)?.groups() {
            for row in tied.iter().map(|&row| row as usize) {
                x.add(weight(row));
                y.add(weight(row) * realised[row]);
            }
            points.push((x.total() / exposure, y.total() / loss));
        }
        Ok(Curve::new(points))
    };
    let (model, perfect) = rayon::join(|| curve(sample.predicted()), || curve(realised));
    let (model, perfect) = (model?, perfect?);
    let accuracy_ratio =
        check::computed(NAME, (0.5 - model.area()) / (0.5 - perfect.area()))?.clamp(-1.0, 1.0);
    Ok(Concentration { model, perfect, accuracy_ratio })
}

impl fmt::Display for Concentration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "accuracy ratio of the concentration curve {}", show::number(self.accuracy_ratio))
    }
}
