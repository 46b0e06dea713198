//! Sandwich estimators of the coefficients' covariance.

use std::fmt;

use cv_core::{Error, Result, check};
use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::Projection;

/// A row whose leverage is within this of 1 is fitted exactly, whatever its target.
const FULL_LEVERAGE: f64 = 1e-10;

/// How standard errors are estimated: (X′X)⁻¹·X′ΩX·(X′X)⁻¹, from residuals e and leverages h.
///
/// Every choice is tested against Student's t with n − k degrees of freedom, for k columns.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Covariance {
    /// Ω = s²·I: independent errors of equal variance.
    #[default]
    Classical,
    /// Ω = diag(e²): White's estimator, too small in short samples.
    Hc0,
    /// HC0 × n/(n − k).
    Hc1,
    /// Ω = diag(e²/(1 − h)).
    Hc2,
    /// Ω = diag(e²/(1 − h)²): the safest of the four in short samples.
    Hc3,
    /// Ωₛₜ = eₛ·eₜ·max(0, 1 − |s − t|/(lags + 1)), without prewhitening or a small-sample factor.
    /// In a short, persistent series it is still far too small, and tests reject too often.
    NeweyWest {
        /// The longest lag at which errors may be correlated.
        lags: usize,
    },
}

impl Covariance {
    /// The covariance matrix, from residuals that are weighted as the projection is.
    pub(crate) fn estimate(self, projection: &Projection, residuals: &[f64]) -> Result<DMatrix<f64>> {
        let (n, k) = projection.basis.shape();
        let df = (n - k) as f64;
        let pooled = (residuals.iter().map(|e| e * e).sum::<f64>() / df).sqrt();
        let mut scores = projection.influence.clone();
        for (i, (mut score, &e)) in scores.column_iter_mut().zip(residuals).enumerate() {
            score *= match self {
                Self::Classical => pooled,
                Self::Hc0 | Self::NeweyWest { .. } => e,
                Self::Hc1 => e * (n as f64 / df).sqrt(),
                Self::Hc2 => e / self.one_minus_leverage(projection, i)?.sqrt(),
                Self::Hc3 => e / self.one_minus_leverage(projection, i)?,
            };
        }
        let mut covariance = &scores * scores.transpose();
        if let Self::NeweyWest { lags } = self {
            check::at_most("lags", lags, n as u64 - 1)?;
            for lag in 1..=lags {
                let cross = scores.columns(lag, n - lag) * scores.columns(0, n - lag).transpose();
                covariance += (cross.transpose() + cross) * (1.0 - lag as f64 / (lags + 1) as f64);
            }
        }
        Ok(covariance)
    }

    fn one_minus_leverage(self, projection: &Projection, row: usize) -> Result<f64> {
        let rest = 1.0 - projection.basis.row(row).norm_squared();
        if rest > FULL_LEVERAGE {
            return Ok(rest);
        }
        let reason = format!("row {row} has leverage 1, as under a dummy for a single period");
        Err(Error::undefined(format!("the {self} covariance"), reason))
    }
}

impl fmt::Display for Covariance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Classical => f.pad("classical"),
            Self::Hc0 => f.pad("HC0"),
            Self::Hc1 => f.pad("HC1"),
            Self::Hc2 => f.pad("HC2"),
            Self::Hc3 => f.pad("HC3"),
            Self::NeweyWest { lags } => f.pad(&format!("Newey-West (lag {lags})")),
        }
    }
}
