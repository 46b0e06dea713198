//! The weights of economic scenarios.

use std::fmt;

use cv_core::{Error, Result, check, moments, show};
use serde::{Deserialize, Serialize};

use super::Ecl;

/// The probabilities of the scenarios.
///
/// ```
/// use cv_lifetime::{Discounting, Ecl, ScenarioWeights, Timing};
///
/// let discounting = Discounting::new(0.0, 1, Timing::End)?;
/// let losses = [Ecl::new(&[0.01], &[0.4], &[1000.0], discounting)?, Ecl::new(&[0.04], &[0.6], &[1000.0], discounting)?];
/// assert_eq!(ScenarioWeights::new(&[0.75, 0.25])?.combine(&losses)?.lifetime, 9.0);
/// assert!(ScenarioWeights::new(&[0.75, 0.2]).is_err());
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<f64>", into = "Vec<f64>")]
pub struct ScenarioWeights(Vec<f64>);

impl ScenarioWeights {
    /// Checks the weights, which are used as they are.
    ///
    /// # Errors
    /// Unless each is from 0 to 1, and their sum is within 10⁻⁶ of 1.
    pub fn new(weights: &[f64]) -> Result<Self> {
        check::at_least("scenarios", weights.len(), 1)?;
        check::all_probabilities("weights", weights)?;
        let sum = moments::sum(weights.iter().copied());
        // The margin lets three weights of 0.333333 pass.
        if (sum - 1.0).abs() > 1.000_001e-6 {
            let sum = (sum * 1e9).round() / 1e9;
            return Err(Error::invalid(
                "weights",
                format!("the scenario weights sum to {sum}, but must sum to 1"),
            ));
        }
        Ok(Self(weights.to_vec()))
    }

    /// The weights.
    pub fn get(&self) -> &[f64] {
        &self.0
    }

    /// The weighted sum of the scenarios' losses. Losses are weighted, and not PDs, as PD and LGD rise together.
    ///
    /// # Errors
    /// Unless there is one loss a scenario.
    pub fn combine(&self, losses: &[Ecl]) -> Result<Ecl> {
        check::same_length("weights", &self.0, "losses", losses)?;
        let sum = |part: fn(&Ecl) -> f64| {
            moments::sum(self.0.iter().zip(losses).map(|(weight, ecl)| weight * part(ecl)))
        };
        Ecl::checked([sum(|ecl| ecl.twelve_month), sum(|ecl| ecl.lifetime), sum(|ecl| ecl.in_default)])
    }
}

impl TryFrom<Vec<f64>> for ScenarioWeights {
    type Error = Error;

    fn try_from(weights: Vec<f64>) -> Result<Self> {
        Self::new(&weights)
    }
}

impl From<ScenarioWeights> for Vec<f64> {
    fn from(weights: ScenarioWeights) -> Self {
        weights.0
    }
}

impl fmt::Display for ScenarioWeights {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(|&weight| show::percent(weight)).collect::<Vec<_>>().join(", "))
    }
}
