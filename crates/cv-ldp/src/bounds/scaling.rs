//! Scaling grade PDs to a portfolio PD.

use std::fmt;

use cv_core::{Error, Result, check, moments, show};
use serde::{Deserialize, Serialize};

/// Grade PDs after multiplication by one factor.
///
/// A PD stops at 1, and the factor then rises until the other grades make up the target.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scaled {
    /// The factor.
    pub factor: f64,
    /// The scaled PDs, the best grade first.
    pub pds: Vec<f64>,
}

impl Scaled {
    /// The PDs whose weighted mean is `target`.
    pub(super) fn to_mean(pds: &[f64], weights: &[u64], target: f64) -> Result<Self> {
        const NAME: &str = "the scaling factor";
        let reachable = mean(&pds.iter().map(|pd| pd.ceil()).collect::<Vec<_>>(), weights);
        if target > reachable {
            return Err(Error::undefined(NAME, "too many obligors have a PD of 0 to reach the target"));
        }
        let mut factor = 0.0;
        // Each round caps at least one more grade, or is the last.
        for _ in 0..=pds.len() {
            let capped: Vec<f64> = pds.iter().map(|pd| f64::from(factor * pd >= 1.0)).collect();
            let free: Vec<f64> = pds.iter().zip(&capped).map(|(pd, capped)| pd * (1.0 - capped)).collect();
            let (missing, free) = (target - mean(&capped, weights), mean(&free, weights));
            if free == 0.0 || missing / free <= factor {
                break;
            }
            factor = check::computed(NAME, missing / free)?;
        }
        Ok(Self { factor, pds: pds.iter().map(|pd| (factor * pd).min(1.0)).collect() })
    }
}

impl fmt::Display for Scaled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (factor {})", percentages(&self.pds), show::number(self.factor))
    }
}

/// The mean under weights that are not all 0.
pub(crate) fn mean(values: &[f64], weights: &[u64]) -> f64 {
    let total = moments::sum(weights.iter().map(|&weight| weight as f64));
    moments::sum(values.iter().zip(weights).map(|(value, &weight)| value * weight as f64)) / total
}

pub(super) fn percentages(pds: &[f64]) -> String {
    pds.iter().map(|&pd| show::percent(pd)).collect::<Vec<_>>().join(", ")
}
