//! Moving a rating scale to a central tendency.

use std::fmt;

use cv_core::regression::{logistic, logit};
use cv_core::{Error, Probability, Result, check, moments, solve};
use serde::{Deserialize, Serialize};

/// How PDs move to a new mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Rescaling {
    /// Every PD is multiplied by one factor.
    Linear,
    /// Every PD's log-odds move by one shift, so none can pass 1.
    LogOddsShift,
}

impl fmt::Display for Rescaling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Linear => "linear",
            Self::LogOddsShift => "log-odds shift",
        })
    }
}

/// The PDs whose mean under `weights`, such as the obligors of each grade, is `central_tendency`.
///
/// # Errors
/// If the columns differ in length, a PD is not from 0 to 1, a weight is negative or not finite,
/// or all weights are 0; [`Error::Undefined`] if the method cannot reach the target.
///
/// ```
/// # use cv_calib::{Rescaling, rescale};
/// let pds = rescale(&[0.125, 0.375], &[100.0, 100.0], cv_core::Probability::new(0.5)?, Rescaling::Linear)?;
/// assert_eq!(pds, [0.25, 0.75]);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn rescale(
    pds: &[f64],
    weights: &[f64],
    central_tendency: Probability,
    method: Rescaling,
) -> Result<Vec<f64>> {
    const NAME: &str = "the rescaled scale";
    check::same_length("pds", pds, "weights", weights)?;
    check::all_probabilities("pds", pds)?;
    check::all_non_negative("weights", weights)?;
    let total = check::positive("the sum of the weights", moments::sum(weights.iter().copied()))?;
    let mean =
        |map: &dyn Fn(f64) -> f64| moments::sum(pds.iter().zip(weights).map(|(&pd, w)| w / total * map(pd)));
    let target = central_tendency.get();
    if method == Rescaling::Linear {
        let factor = target / mean(&|pd| pd);
        if !pds.iter().all(|pd| pd * factor <= 1.0) {
            return Err(Error::undefined(NAME, "no factor reaches the target with every PD at most 1"));
        }
        return Ok(pds.iter().map(|pd| pd * factor).collect());
    }
    // No float has log-odds beyond ±745.
    const REACH: f64 = 1500.0;
    let surplus = |shift: f64| mean(&|pd| logistic(logit(pd) + shift)) - target;
    if surplus(-REACH) >= 0.0 || surplus(REACH) <= 0.0 {
        return Err(Error::undefined(NAME, "no shift reaches the target, as PDs of 0 and 1 do not move"));
    }
    let shift = solve::first_float(-REACH, REACH, |shift| surplus(shift) >= 0.0);
    Ok(pds.iter().map(|&pd| logistic(logit(pd) + shift)).collect())
}
