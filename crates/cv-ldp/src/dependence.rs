//! How defaults move together, within a year and between years.

use std::fmt;

use cv_core::{Autocorrelation, Correlation, Result, check};
use serde::{Deserialize, Serialize};

/// The one-factor model with a persistent factor.
///
/// An obligor defaults in year t when √ρ·Zₜ + √(1 − ρ)·ε < Φ⁻¹(PD), and Zₜ is a stationary AR(1)
/// series of standard normals with autocorrelation θ. The methods take ρ up to 0.99 and θ from
/// −0.99999 to 0.99999.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Dependence {
    /// The asset correlation ρ.
    pub rho: Correlation,
    /// The factor's autocorrelation θ. It has no effect on one year, or where ρ is 0.
    pub theta: Autocorrelation,
}

impl Dependence {
    /// Independent defaults.
    pub const NONE: Self = Self::new(Correlation::ZERO, Autocorrelation::ZERO);

    /// The model with these parameters.
    pub const fn new(rho: Correlation, theta: Autocorrelation) -> Self {
        Self { rho, theta }
    }

    /// The grids over the factor grow without limit as ρ or |θ| nears 1.
    pub(crate) fn check(self) -> Result<()> {
        let (rho, theta) = (self.rho.get(), self.theta.get());
        check::that("rho", rho, rho <= 0.99, "at most 0.99")?;
        check::that("theta", theta, theta.abs() <= 0.99999, "from -0.99999 to 0.99999").map(drop)
    }

    /// The a and b of the conditional PD Φ(a − b·z), where the PD is Φ(`probit`).
    pub(crate) fn line(self, probit: f64) -> (f64, f64) {
        let own = (1.0 - self.rho.get()).sqrt();
        (probit / own, self.rho.get().sqrt() / own)
    }
}

impl fmt::Display for Dependence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "asset correlation {}, autocorrelation {}", self.rho, self.theta)
    }
}
