//! The Vasicek model of recovery rates.

use std::fmt;

use cv_core::one_factor::{OneFactor, fit_indirect_moments};
use cv_core::simulate::{Simulation, Stream};
use cv_core::{Correlation, Error, Probability, Result, Simulated, check, moments, show};
use serde::{Deserialize, Serialize};

use super::tail_lgd::check_periods;
use crate::rounding::values_vary;
use crate::sample::check_moderate;
use crate::straight_line::Line;

pub(super) const NAME: &str = "the Vasicek LGD model";

/// The recovery rate 1 − LGD = μ + σ·√q·z + σ·√(1 − q)·ε, where z is the systemic factor and ε an
/// independent standard normal (Djurovic 2025, §2.2). Recoveries are not confined to [0, 1].
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct VasicekLgd {
    /// μ, the mean recovery rate.
    pub mu: f64,
    /// σ, its standard deviation.
    pub sigma: f64,
    /// q, the sensitivity: the share of its variance that the factor explains.
    pub q: Correlation,
}

/// The estimates of a [`VasicekLgd`] from simulated histories.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ParameterDistribution {
    /// Each history's estimates.
    pub fits: Vec<VasicekLgd>,
    /// The mean estimate of μ.
    pub mu: Simulated,
    /// The mean estimate of σ.
    pub sigma: Simulated,
    /// The mean estimate of q.
    pub q: Simulated,
}

/// Each period's [systemic factor](OneFactor::implied_factor), from its default rate.
///
/// # Errors
/// If ρ is 0, or the PD or a rate is not above 0 and below 1.
///
/// ```
/// let rates = [0.01, 0.03, 0.02, 0.06];
/// let factors = cv_lgd::downturn::implied_factors(&rates, cv_core::one_factor::fit_likelihood(&rates)?)?;
/// assert!(factors[0] > 1.0 && factors[3] < -1.0);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn implied_factors(default_rates: &[f64], defaults: OneFactor) -> Result<Vec<f64>> {
    check::all("default_rates", default_rates, |rate| rate > 0.0 && rate < 1.0, "above 0 and below 1")?;
    default_rates.iter().map(|&rate| defaults.implied_factor(Probability::new(rate)?)).collect()
}

impl VasicekLgd {
    /// The model with these parameters.
    ///
    /// # Errors
    /// Unless `mu` is finite, and `sigma` finite and above 0.
    pub fn new(mu: f64, sigma: f64, q: Correlation) -> Result<Self> {
        Ok(Self { mu: check::finite("mu", mu)?, sigma: check::positive("sigma", sigma)?, q })
    }

    /// The maximum-likelihood estimates from each period's factor and mean LGD, in closed form.
    ///
    /// σ·√q is the least-squares slope of the recovery rate on the factor, or 0 if that is negative,
    /// and σ²·(1 − q) the mean squared residual. On short histories q is too high on average: see
    /// [`Self::bias_corrected`].
    ///
    /// # Errors
    /// Unless there are three periods or more, all values are from −10⁵⁰ to 10⁵⁰, both columns vary,
    /// and the fit is not perfect.
    ///
    /// ```
    /// let model = cv_lgd::downturn::VasicekLgd::fit(&[-1.0, -1.0, 1.0, 1.0], &[0.7, 0.3, 0.5, 0.1])?;
    /// assert!((model.mu - 0.6).abs() < 1e-15 && (model.q.get() - 0.2).abs() < 1e-15);
    /// assert!((model.conditional_lgd(-3.0)? - 0.7).abs() < 1e-15);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn fit(factors: &[f64], lgds: &[f64]) -> Result<Self> {
        check::same_length("factors", factors, "lgds", lgds)?;
        check_factors(factors)?;
        check_moderate("lgds", lgds)?;
        if !values_vary(lgds) {
            return Err(Error::undefined(NAME, "the LGDs do not vary"));
        }
        let line = Line::through(factors, lgds);
        let line = Line { xy: line.xy.min(0.0), ..line };
        let systemic = line.slope().powi(2);
        let variance = systemic + line.residual_squares(factors, lgds) / lgds.len() as f64;
        let q = Correlation::new(check::computed(NAME, systemic / variance)?)
            .map_err(|_| Error::undefined(NAME, "the LGDs lie exactly on a line"))?;
        Self::new(1.0 - line.at(0.0), variance.sqrt(), q)
    }

    /// The mean LGD given the factor: 1 − μ − σ·√q·z.
    ///
    /// # Errors
    /// If `factor` or the result is not finite.
    pub fn conditional_lgd(&self, factor: f64) -> Result<f64> {
        let recovery = self.mu + self.sigma * self.q.get().sqrt() * check::finite("factor", factor)?;
        check::computed("the conditional LGD", 1.0 - recovery)
    }

    /// The distribution of [`Self::fit`] over histories of `periods` periods (Djurovic 2025, §2.3).
    ///
    /// Each history draws default rates from `defaults`, and implies its factors from their mean
    /// and the ρ of [`fit_indirect_moments`]. Its LGDs are drawn at those implied factors.
    ///
    /// # Errors
    /// Unless `periods` is from 3 to 100,000, ρ is above 0, and no default rate rounds to 0 or 1.
    ///
    /// ```
    /// use cv_core::{Correlation, Probability, one_factor::OneFactor, simulate::Simulation};
    /// use cv_lgd::downturn::VasicekLgd;
    ///
    /// let defaults = OneFactor::new(Probability::new(0.05)?, Correlation::new(0.1)?);
    /// let model = VasicekLgd::new(0.6, 0.1, Correlation::new(0.1)?)?;
    /// assert!(model.parameter_distribution(defaults, 10, Simulation::new(2000, 1)?)?.q.value > 0.15);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn parameter_distribution(
        &self,
        defaults: OneFactor,
        periods: u64,
        simulation: Simulation,
    ) -> Result<ParameterDistribution> {
        check_periods(periods, 3)?;
        check::positive("rho", defaults.rho.get())?;
        let fits = simulation.run(|stream| self.refit(defaults, periods, stream));
        let fits = fits.into_iter().collect::<Result<Vec<_>>>()?;
        let mean = |of: fn(&Self) -> f64| simulation.mean(&fits.iter().map(of).collect::<Vec<_>>());
        let (mu, sigma, q) = (mean(|fit| fit.mu)?, mean(|fit| fit.sigma)?, mean(|fit| fit.q.get())?);
        Ok(ParameterDistribution { fits, mu, sigma, q })
    }

    fn refit(&self, defaults: OneFactor, periods: u64, stream: &mut Stream) -> Result<Self> {
        let rate = |_| {
            check::open_probability("a simulated default rate", defaults.conditional_pd(stream.normal())?)
        };
        let rates = (0..periods).map(rate).collect::<Result<Vec<_>>>()?;
        let observed =
            OneFactor::new(Probability::new(moments::mean(&rates))?, fit_indirect_moments(&rates)?.rho);
        let factors = implied_factors(&rates, observed)?;
        let own = self.sigma * (1.0 - self.q.get()).sqrt();
        let lgds = factors.iter().map(|&factor| Ok(self.conditional_lgd(factor)? + own * stream.normal()));
        Self::fit(&factors, &lgds.collect::<Result<Vec<_>>>()?)
    }
}

pub(super) fn check_factors(factors: &[f64]) -> Result<()> {
    check::at_least("periods", factors.len(), 3)?;
    check_moderate("factors", factors)?;
    if values_vary(factors) { Ok(()) } else { Err(Error::undefined(NAME, "the factors do not vary")) }
}

impl fmt::Display for VasicekLgd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "mu {}, sigma {}, q {}", show::number(self.mu), show::number(self.sigma), self.q)
    }
}

impl fmt::Display for ParameterDistribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "mean mu {}\nmean sigma {}\nmean q {}", self.mu, self.sigma, self.q)
    }
}
