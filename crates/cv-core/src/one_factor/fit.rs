//! Estimates of the PD and ρ from a series of default rates (Djurovic 2025, §1.1).
//!
//! Each takes the periods as independent and the portfolio as infinite: on a small portfolio,
//! binomial noise is mistaken for correlation.

use super::OneFactor;
use crate::dist::special::{bivariate_normal_excess, normal_cdf, normal_quantile};
use crate::{Correlation, Error, Probability, Result, check, moments, solve};

/// Matches the rates' mean and variance (over T − 1): Φ₂(c, c; ρ) − PD² = s².
///
/// # Errors
/// With fewer than two rates, a rate that is not above 0 and below 1, or a variance that no
/// ρ below 1 can produce.
///
/// ```
/// let model = cv_core::one_factor::fit_direct_moments(&[0.01, 0.03, 0.02, 0.06])?;
/// assert!((model.rate_variance()? - 0.0014 / 3.0).abs() < 1e-12);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn fit_direct_moments(rates: &[f64]) -> Result<OneFactor> {
    check_rates(rates)?;
    let (pd, variance) = moments::mean_and_variance(rates);
    if variance >= pd * (1.0 - pd) {
        return Err(Error::undefined(
            "the asset correlation",
            "the rates vary more than any correlation explains",
        ));
    }
    let c = normal_quantile(pd);
    model(pd, solve::root(|rho| Ok(bivariate_normal_excess(c, c, rho)? - variance), 0.0, 1.0, 1e-15)?)
}

/// Matches the mean μ and variance σ² (over T − 1) of Φ⁻¹(rate):
/// ρ = σ²/(1 + σ²) and PD = Φ(μ/√(1 + σ²)).
///
/// # Errors
/// With fewer than two rates, or a rate that is not above 0 and below 1.
///
/// ```
/// use cv_core::one_factor::fit_indirect_moments;
///
/// assert_eq!(fit_indirect_moments(&[0.02, 0.02])?.rho.get(), 0.0);
/// assert!(fit_indirect_moments(&[0.02, 0.0]).is_err());
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn fit_indirect_moments(rates: &[f64]) -> Result<OneFactor> {
    let (mean, variance) = moments::mean_and_variance(&probits(rates)?);
    model(normal_cdf(mean / (1.0 + variance).sqrt()), variance / (1.0 + variance))
}

/// Maximises the Vasicek likelihood over ρ, with the PD fixed at the mean rate.
///
/// The score is a cubic in √(1 − ρ) with one root between 0 and 1, so the estimate is unique.
///
/// # Errors
/// With fewer than two rates, or a rate that is not above 0 and below 1.
///
/// ```
/// let model = cv_core::one_factor::fit_likelihood(&[0.01, 0.03, 0.02, 0.06])?;
/// assert!((model.pd.get() - 0.03).abs() < 1e-15);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn fit_likelihood(rates: &[f64]) -> Result<OneFactor> {
    let probits = probits(rates)?;
    let pd = moments::mean(rates);
    let c = normal_quantile(pd);
    let cross = c * moments::mean(&probits);
    let spread = moments::sum(probits.iter().map(|y| (y - c).powi(2))) / rates.len() as f64;
    let score = |rho: f64| {
        let own = (1.0 - rho).sqrt();
        Ok(rho - (1.0 - rho) * spread + cross * own * (rho / (1.0 + own)).powi(2))
    };
    model(pd, solve::root(score, 0.0, 1.0, 1e-16)?)
}

fn check_rates(rates: &[f64]) -> Result<()> {
    check::at_least("periods", rates.len(), 2)?;
    check::all_probabilities("rates", rates)?;
    let expected =
        "above 0 and below 1 (the binomial-mixture likelihood fits counts that have such a period)";
    check::all("rates", rates, |rate| rate > 0.0 && rate < 1.0, expected)
}

fn probits(rates: &[f64]) -> Result<Vec<f64>> {
    check_rates(rates)?;
    Ok(rates.iter().map(|&rate| normal_quantile(rate)).collect())
}

fn model(pd: f64, rho: f64) -> Result<OneFactor> {
    Ok(OneFactor::new(Probability::new(pd)?, Correlation::new(rho)?))
}
