//! The model, and the default rate of an infinitely large portfolio.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::dist::special::{bivariate_normal_excess, normal_cdf, normal_quantile, normal_tails};
use crate::{Correlation, Error, Probability, Result, check};

/// Obligors that share a PD, an asset correlation and the systemic factor.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OneFactor {
    /// The unconditional, or through-the-cycle, PD.
    pub pd: Probability,
    /// The asset correlation.
    pub rho: Correlation,
}

impl OneFactor {
    /// The model with these parameters.
    pub const fn new(pd: Probability, rho: Correlation) -> Self {
        Self { pd, rho }
    }

    /// The a and b of the conditional PD Φ(a − b·z), for inner loops.
    #[doc(hidden)]
    pub fn probit_line(&self) -> (f64, f64) {
        let own = (1.0 - self.rho.get()).sqrt();
        (normal_quantile(self.pd.get()) / own, self.rho.get().sqrt() / own)
    }

    /// Whether the factor has no effect on the PD.
    pub(super) fn is_independent(&self) -> bool {
        self.rho.get() == 0.0 || self.pd.get() == 0.0 || self.pd.get() == 1.0
    }

    /// The PD given the factor: Φ((Φ⁻¹(PD) − √ρ·z)/√(1 − ρ)).
    ///
    /// # Errors
    /// If `factor` is not finite.
    pub fn conditional_pd(&self, factor: f64) -> Result<f64> {
        check::finite("factor", factor)?;
        let (a, b) = self.probit_line();
        Ok(if self.is_independent() { self.pd.get() } else { normal_cdf(a - b * factor) })
    }

    /// The factor at which the conditional PD is `rate`: (Φ⁻¹(PD) − √(1 − ρ)·Φ⁻¹(rate))/√ρ.
    ///
    /// # Errors
    /// If ρ is 0, or the PD or `rate` is 0 or 1.
    pub fn implied_factor(&self, rate: Probability) -> Result<f64> {
        if self.is_independent() {
            return Err(Error::undefined("the implied factor", "the PD does not depend on the factor"));
        }
        let (a, b) = self.probit_line();
        Ok((a - normal_quantile(check::open_probability("rate", rate.get())?)) / b)
    }

    /// P(R ≤ `rate`) and P(R > `rate`) for the default rate R of an infinite portfolio.
    pub fn rate_tails(&self, rate: Probability) -> (f64, f64) {
        if self.is_independent() {
            return if rate >= self.pd { (1.0, 0.0) } else { (0.0, 1.0) };
        }
        let (a, b) = self.probit_line();
        normal_tails((normal_quantile(rate.get()) - a) / b)
    }

    /// The quantile of that default rate: Φ((Φ⁻¹(PD) + √ρ·Φ⁻¹(p))/√(1 − ρ)).
    pub fn rate_quantile(&self, p: Probability) -> f64 {
        let (a, b) = self.probit_line();
        if self.is_independent() { self.pd.get() } else { normal_cdf(a + b * normal_quantile(p.get())) }
    }

    /// The variance of that default rate, which is also the covariance of two obligors'
    /// default indicators: Φ₂(c, c; ρ) − PD², with c = Φ⁻¹(PD).
    ///
    /// # Errors
    /// If the integral does not converge.
    pub fn rate_variance(&self) -> Result<f64> {
        let threshold = normal_quantile(self.pd.get());
        bivariate_normal_excess(threshold, threshold, self.rho.get())
    }
}

impl fmt::Display for OneFactor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PD {}, asset correlation {}", self.pd, self.rho)
    }
}
