//! The default rate of an infinitely large portfolio.

use std::fmt;

use cv_core::one_factor::OneFactor;
use cv_core::simulate::{Simulation, Stream};
use cv_core::{Autocorrelation, Correlation, Error, Probability, Result, check, solve};
use serde::{Deserialize, Serialize};

use crate::Link;

/// The distribution of R = F((F⁻¹(PD) − √ρ·Z)/√(1 − ρ)), where Z has the distribution F
/// (Djurovic 2025, §1.1 and §1.3).
///
/// At ρ = 0, or a PD of 0 or 1, R is the constant PD.
///
/// ```
/// use cv_core::{Correlation, Probability};
/// use cv_vasicek::Vasicek;
///
/// let (pd, rho) = (Probability::new(0.01)?, Correlation::new(0.12)?);
/// let (normal, logistic) = (Vasicek::normal(pd, rho), Vasicek::logistic(pd, rho));
/// let level = Probability::new(0.999)?;
/// assert!((normal.quantile(level) - 0.0903).abs() < 1e-4);
/// assert!((normal.sf(Probability::new(normal.quantile(level))?) - 0.001).abs() < 1e-15);
/// assert!(logistic.mean()? < normal.mean()?);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Vasicek {
    /// The through-the-cycle PD. It is the mean rate under the normal link only.
    pub pd: Probability,
    /// The asset correlation.
    pub rho: Correlation,
    /// The distribution F.
    pub link: Link,
}

impl Vasicek {
    /// The classical distribution.
    pub const fn normal(pd: Probability, rho: Correlation) -> Self {
        Self { pd, rho, link: Link::Normal }
    }

    /// The logistic distribution.
    pub const fn logistic(pd: Probability, rho: Correlation) -> Self {
        Self { pd, rho, link: Link::Logistic }
    }

    /// The density at `rate`.
    ///
    /// # Errors
    /// If `rate` is 0 or 1, or the rate is constant.
    pub fn density(&self, rate: Probability) -> Result<f64> {
        self.require_spread("the density")?;
        let x = self.link.quantile(check::open_probability("rate", rate.get())?);
        let (a, b) = self.line();
        let ln = self.link.ln_density((x - a) / b) - self.link.ln_density(x) - b.ln();
        check::computed("the density", ln.exp())
    }

    /// P(R ≤ `rate`) = F((√(1 − ρ)·F⁻¹(rate) − F⁻¹(PD))/√ρ).
    pub fn cdf(&self, rate: Probability) -> f64 {
        self.tails(rate).0
    }

    /// P(R > `rate`), accurate where 1 − cdf would round to 0.
    pub fn sf(&self, rate: Probability) -> f64 {
        self.tails(rate).1
    }

    /// The rate that is not exceeded with probability `p`.
    pub fn quantile(&self, p: Probability) -> f64 {
        self.rate_at(-self.link.quantile(p.get()))
    }

    /// The mean rate.
    ///
    /// # Errors
    /// If the integral does not converge.
    pub fn mean(&self) -> Result<f64> {
        if self.link == Link::Normal { Ok(self.pd.get()) } else { self.moment(1) }
    }

    /// The variance of the rate.
    ///
    /// # Errors
    /// If the integral does not converge.
    pub fn variance(&self) -> Result<f64> {
        if self.link == Link::Normal || self.is_constant() {
            return self.one_factor().rate_variance();
        }
        let mean = self.mean()?;
        self.expect(|p, _| (p - mean).powi(2), (0.0, 1.0))
    }

    /// E\[Rᵏ\] for k = `order`, which is the chance that k given obligors all default.
    ///
    /// # Errors
    /// If the integral does not converge.
    pub fn moment(&self, order: u32) -> Result<f64> {
        self.expect(|p, _| p.powf(order.into()), (0.0, 1.0))
    }

    /// The rate at a value of the systemic factor.
    ///
    /// # Errors
    /// If `factor` is not finite.
    pub fn conditional_pd(&self, factor: f64) -> Result<f64> {
        Ok(self.rate_at(check::finite("factor", factor)?))
    }

    /// The factor behind each rate: (F⁻¹(PD) − √(1 − ρ)·F⁻¹(rate))/√ρ.
    ///
    /// # Errors
    /// If a rate is not above 0 and below 1, or the model's rate is constant.
    pub fn implied_factors(&self, rates: &[f64]) -> Result<Vec<f64>> {
        check::all("rates", rates, |rate| rate > 0.0 && rate < 1.0, "above 0 and below 1")?;
        self.require_spread("the implied factor")?;
        let (a, b) = self.line();
        Ok(rates.iter().map(|&rate| (a - self.link.quantile(rate)) / b).collect())
    }

    /// Independent rates, one for each draw.
    pub fn sample(&self, simulation: Simulation) -> Vec<f64> {
        simulation.run(|stream| self.rate_at(self.link.at_rank_of(stream.normal())))
    }

    /// For each draw, a path of rates under a stationary AR(1) factor.
    ///
    /// A logistic factor takes the ranks of a normal AR(1) series, so that every period has
    /// exactly this distribution.
    ///
    /// # Errors
    /// If `periods` is 0, or periods × draws exceeds 10⁸.
    ///
    /// ```
    /// # use cv_core::{Autocorrelation, Correlation, Probability, simulate::Simulation};
    /// let model = cv_vasicek::Vasicek::normal(Probability::new(0.05)?, Correlation::new(0.2)?);
    /// let paths = model.paths(10, Autocorrelation::new(0.3)?, Simulation::new(100, 1)?)?;
    /// assert_eq!((paths.len(), paths[0].len()), (100, 10));
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn paths(
        &self,
        periods: usize,
        theta: Autocorrelation,
        simulation: Simulation,
    ) -> Result<Vec<Vec<f64>>> {
        check_path_size(periods, 1, simulation)?;
        Ok(simulation.run(|stream| self.path(periods, theta, stream)))
    }

    pub(crate) fn path(&self, periods: usize, theta: Autocorrelation, stream: &mut Stream) -> Vec<f64> {
        let mut factors = vec![0.0; periods];
        stream.autoregressive(theta, &mut factors);
        factors.into_iter().map(|z| self.rate_at(self.link.at_rank_of(z))).collect()
    }

    pub(crate) fn one_factor(&self) -> OneFactor {
        OneFactor::new(self.pd, self.rho)
    }

    /// The mean of `f`(R, 1 − R), which changes fastest within `width` of F⁻¹(R) = `centre`.
    pub(crate) fn expect(&self, f: impl Fn(f64, f64) -> f64, (centre, width): (f64, f64)) -> Result<f64> {
        // The logistic density underflows beyond this.
        const REACH: f64 = 400.0;
        if self.is_constant() {
            return Ok(f(self.pd.get(), 1.0 - self.pd.get()));
        }
        let (a, b) = self.line();
        let around = |centre: f64, width: f64| {
            (0..48).flat_map(move |j| [-1.0, 1.0].map(|side| centre + side * width * 2_f64.powi(j)))
        };
        let mut points: Vec<f64> = around(0.0, 1.0)
            .chain(around((a - centre) / b, width / b))
            .filter(|z| z.abs() < REACH)
            .chain([-REACH, REACH])
            .collect();
        points.sort_by(f64::total_cmp);
        let integrand = |z: f64| {
            let (p, q) = self.link.tails(a - b * z);
            self.link.ln_density(z).exp() * f(p, q)
        };
        Ok(solve::integrate(integrand, &points)?.min(1.0))
    }

    /// The a and b of R = F(a − b·Z).
    fn line(&self) -> (f64, f64) {
        let own = (1.0 - self.rho.get()).sqrt();
        (self.link.quantile(self.pd.get()) / own, self.rho.get().sqrt() / own)
    }

    fn rate_at(&self, factor: f64) -> f64 {
        let (a, b) = self.line();
        if self.is_constant() { self.pd.get() } else { self.link.cdf(a - b * factor) }
    }

    fn tails(&self, rate: Probability) -> (f64, f64) {
        if self.is_constant() {
            return self.one_factor().rate_tails(rate);
        }
        let (a, b) = self.line();
        self.link.tails((self.link.quantile(rate.get()) - a) / b)
    }

    fn is_constant(&self) -> bool {
        self.rho.get() == 0.0 || self.pd.get() == 0.0 || self.pd.get() == 1.0
    }

    fn require_spread(&self, statistic: &str) -> Result<()> {
        if self.is_constant() {
            return Err(Error::undefined(statistic, "the default rate does not depend on the factor"));
        }
        Ok(())
    }
}

pub(crate) fn check_path_size(periods: usize, fewest: u64, simulation: Simulation) -> Result<()> {
    check::at_least("periods", periods, fewest)?;
    let rates = simulation.draws().saturating_mul(periods as u64);
    check::at_most("simulated rates (periods × draws)", rates, Simulation::MAX_DRAWS)
}

impl From<OneFactor> for Vasicek {
    fn from(model: OneFactor) -> Self {
        Self::normal(model.pd, model.rho)
    }
}

impl fmt::Display for Vasicek {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} Vasicek distribution, {}", self.link, self.one_factor())
    }
}
