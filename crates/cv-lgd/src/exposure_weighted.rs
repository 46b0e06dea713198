//! Errors in money, where a large facility counts for more than a small one.

use std::fmt;

use cv_core::{Error, Result, check, moments, show};
use serde::{Deserialize, Serialize};

use crate::Sample;

/// Means over facilities, weighted by exposure.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct WeightedErrors {
    /// The sum of the exposures.
    pub exposure: f64,
    /// The mean prediction.
    pub mean_predicted: f64,
    /// The mean outcome.
    pub mean_realised: f64,
    /// The mean of realised minus predicted.
    pub mean_error: f64,
    /// The mean absolute error.
    pub mae: f64,
    /// The root mean squared error.
    pub rmse: f64,
}

/// The exposure-weighted means Σ EAD·x/Σ EAD of the predictions, outcomes and errors.
///
/// # Errors
/// Unless there is one exposure a row, each from 0 to 10⁵⁰ and not all 0.
///
/// ```
/// let sample = cv_lgd::Sample::new(&[0.5, 0.5], &[1.0, 0.0])?;
/// assert_eq!(cv_lgd::weighted_errors(sample, &[300.0, 100.0])?.mean_error, 0.25);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn weighted_errors(sample: Sample<'_>, exposures: &[f64]) -> Result<WeightedErrors> {
    let exposure = sample.total_exposure(exposures)?;
    let mean = |values: &[f64], size: fn(f64) -> f64| {
        moments::sum(values.iter().zip(exposures).map(|(&value, weight)| weight / exposure * size(value)))
    };
    let errors = sample.error_values();
    Ok(WeightedErrors {
        exposure,
        mean_predicted: mean(sample.predicted(), |x| x),
        mean_realised: mean(sample.realised(), |x| x),
        mean_error: mean(&errors, |e| e),
        mae: mean(&errors, f64::abs),
        rmse: mean(&errors, |e| e * e).sqrt(),
    })
}

/// The share of the realised loss that was not predicted: 1 − Σ EAD·ŷ/Σ EAD·y.
///
/// It is negative for a conservative model.
///
/// # Errors
/// As [`weighted_errors`], and if the realised loss is not above 0.
///
/// ```
/// let sample = cv_lgd::Sample::new(&[0.25, 0.75], &[0.5, 0.5])?;
/// assert_eq!(cv_lgd::loss_shortfall(sample, &[300.0, 100.0])?, 0.25);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn loss_shortfall(sample: Sample<'_>, exposures: &[f64]) -> Result<f64> {
    const NAME: &str = "the loss shortfall";
    let means = weighted_errors(sample, exposures)?;
    total_loss(NAME, sample.realised().iter().zip(exposures).map(|(y, exposure)| y * exposure))?;
    check::computed(NAME, means.mean_error / means.mean_realised)
}

/// The sum of `losses`, unless gains cancel them to within rounding.
pub(crate) fn total_loss(statistic: &str, losses: impl Iterator<Item = f64> + Clone) -> Result<f64> {
    let total = moments::sum(losses.clone());
    if total > crate::rounding::ROUNDING * moments::sum(losses.map(f64::abs)) {
        return Ok(total);
    }
    Err(Error::undefined(statistic, "the total realised loss is not above 0"))
}

impl fmt::Display for WeightedErrors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [error, mae, rmse] = [self.mean_error, self.mae, self.rmse].map(show::number);
        write!(f, "weighted by exposure: mean error {error}, MAE {mae}, RMSE {rmse}")
    }
}
