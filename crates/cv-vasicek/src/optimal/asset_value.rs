//! The Gaussian and the normal inverse Gaussian asset-value models.

use std::fmt;

use cv_core::dist::special::{normal_cdf, normal_ln_cdf, normal_ln_pdf, normal_quantile};
use cv_core::simulate::Stream;
use cv_core::{Correlation, Counts, Error, Probability, Result, check, show, solve};

use super::PortfolioModel;
use crate::factor_integral::{MAX_RHO, ln_integral, ln_probability};

/// An obligor defaults when √w·(√ρ·Y + √(1 − ρ)·ε) ≤ F⁻¹(PD), where F is the distribution of the
/// left side (Wehrspohn 2004, equation 7). All grades share the factor Y and the variance w.
///
/// Given both, the PD is Φ((F⁻¹(PD)/√w − √ρ·Y)/√(1 − ρ)). The paper's equation 8 misplaces w.
///
/// ```
/// use cv_core::{Correlation, Counts, Probability};
/// use cv_vasicek::{AssetValueModel, PortfolioModel};
///
/// let model = AssetValueModel::normal_inverse_gaussian(&[Probability::new(0.01)?], Correlation::new(0.1)?, 2.0)?;
/// assert!((model.ln_probability(&[Counts::new(1, 1)?])?.exp() - 0.01).abs() < 1e-12);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct AssetValueModel {
    pds: Vec<Probability>,
    rho: Correlation,
    /// The shape δ; none where w is always 1.
    shape: Option<f64>,
    /// F⁻¹(PD)/√(1 − ρ) for each grade.
    probits: Vec<f64>,
}

impl AssetValueModel {
    /// The classical model, with w = 1 and one PD for each grade.
    ///
    /// # Errors
    /// Without a PD, with one that is not from 10⁻¹² to 1 − 10⁻¹², or if ρ exceeds 0.999.
    pub fn gaussian(pds: &[Probability], rho: Correlation) -> Result<Self> {
        Self::new(pds, rho, None)
    }

    /// The model whose w is inverse Gaussian with mean 1 and variance 1/δ², for the `shape` δ.
    /// A smaller δ gives longer tails, and a large one the Gaussian model.
    ///
    /// # Errors
    /// As [`Self::gaussian`], or if `shape` is not from 0.2 to 10,000.
    pub fn normal_inverse_gaussian(pds: &[Probability], rho: Correlation, shape: f64) -> Result<Self> {
        check::that("shape", shape, (0.2..=1e4).contains(&shape), "from 0.2 to 10,000")?;
        Self::new(pds, rho, Some(shape))
    }

    fn new(pds: &[Probability], rho: Correlation, shape: Option<f64>) -> Result<Self> {
        check::at_least("grades", pds.len(), 1)?;
        let plain: Vec<f64> = pds.iter().map(|pd| pd.get()).collect();
        check::all("pds", &plain, |pd| (1e-12..=1.0 - 1e-12).contains(&pd), "from 1e-12 to 1 - 1e-12")?;
        check::that("correlation", rho.get(), rho.get() <= MAX_RHO, "at most 0.999")?;
        let mut model = Self { pds: pds.to_vec(), rho, shape, probits: Vec::new() };
        let own = (1.0 - rho.get()).sqrt();
        model.probits = plain.iter().map(|&pd| Ok(model.threshold(pd)? / own)).collect::<Result<_>>()?;
        Ok(model)
    }

    /// F⁻¹(`pd`).
    fn threshold(&self, pd: f64) -> Result<f64> {
        if self.shape.is_none() || pd == 0.5 {
            return Ok(normal_quantile(pd));
        }
        let gap = |x: f64| Ok(self.ln_mean(|scale| Ok(normal_ln_cdf(x * scale)))? - pd.min(1.0 - pd).ln());
        Ok(solve::root(gap, -200.0, 1e-6, 1e-14)?.copysign(pd - 0.5))
    }

    /// ln E[exp(`ln_f`(1/√w))], integrated over u = ln w.
    fn ln_mean(&self, ln_f: impl Fn(f64) -> Result<f64>) -> Result<f64> {
        let Some(shape) = self.shape else { return ln_f(1.0) };
        let ln_integrand = |u: f64| {
            let ln_density = shape.ln() + normal_ln_pdf(2.0 * shape * (u / 2.0).sinh()) - u / 2.0;
            Ok(ln_density + ln_f((-u / 2.0).exp())?)
        };
        let (mode, least) = solve::minimise(|u| ln_integrand(u).map(|ln: f64| -ln), -12.0, 12.0, 1e-6)?;
        let step = 1e-3 / shape.max(1.0);
        let bend = -(ln_integrand(mode - step)? + ln_integrand(mode + step)? + 2.0 * least) / (step * step);
        ln_integral(ln_integrand, mode, bend.max(1.0).sqrt().recip())
    }

    /// √(ρ/(1 − ρ)), the fall of a probit for each unit of the factor.
    fn slope(&self) -> f64 {
        (self.rho.get() / (1.0 - self.rho.get())).sqrt()
    }
}

impl PortfolioModel for AssetValueModel {
    fn ln_probability(&self, period: &[Counts]) -> Result<f64> {
        check::same_length("pds", &self.pds, "the period", period)?;
        self.ln_mean(|scale| {
            let probits: Vec<f64> = self.probits.iter().map(|a| a * scale).collect();
            ln_probability(period, &probits, self.slope())
        })
    }

    fn ln_probit_density(&self, probit: f64) -> Result<f64> {
        check::that("probit", probit, probit.abs() <= 100.0, "from -100 to 100")?;
        let (&[a], b) = (&self.probits[..], self.slope()) else {
            return Err(Error::invalid("pds", "an infinite portfolio has one grade"));
        };
        let expected = "at least 1e-4 in an infinite portfolio";
        check::that("correlation", self.rho.get(), self.rho.get() >= 1e-4, expected)?;
        self.ln_mean(|scale| Ok(normal_ln_pdf((probit - a * scale) / b) - b.ln()))
    }

    fn draw(&self, obligors: &[u64], stream: &mut Stream) -> Result<Vec<Counts>> {
        check::same_length("pds", &self.pds, "obligors", obligors)?;
        let scale = self.shape.map_or(1.0, |shape| {
            // 2δ·sinh(ln √w) is standard normal up to its sign, which favours the smaller w.
            let root = (stream.normal().abs() / (2.0 * shape)).asinh().exp();
            if stream.uniform() * (1.0 + root * root) < 1.0 { root.recip() } else { root }
        });
        let shift = self.slope() * stream.normal();
        let grade = |(&n, a): (&u64, &f64)| {
            Counts::new(n, stream.binomial(n, Probability::new(normal_cdf(a * scale - shift))?)?)
        };
        obligors.iter().zip(&self.probits).map(grade).collect()
    }
}

impl fmt::Display for AssetValueModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.shape {
            None => f.write_str("Gaussian")?,
            Some(shape) => write!(f, "normal inverse Gaussian, shape {}", show::number(shape))?,
        }
        let pds: Vec<String> = self.pds.iter().map(Probability::to_string).collect();
        write!(f, ", PD {}, asset correlation {}", pds.join(", "), self.rho)
    }
}
