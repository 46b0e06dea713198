//! Estimates of the PD and ρ from a series of default rates.

use std::fmt;

use cv_core::dist::special::{normal_cdf, normal_quantile};
use cv_core::{Correlation, Error, Probability, Result, check, moments, one_factor, solve};
use serde::{Deserialize, Serialize};

use crate::{Link, Vasicek};

/// A way to estimate a [`Vasicek`] distribution from rates (Djurovic 2025, §1.1 and §1.4).
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Estimator {
    /// Matches the mean and the variance (over T − 1) of the rates.
    DirectMoments,
    /// Matches the mean μ and the variance σ² (over T − 1) of Φ⁻¹(rate):
    /// ρ = σ²/(1 + σ²) and PD = Φ(μ/√(1 + σ²)).
    IndirectMoments,
    /// Maximises the normal Vasicek likelihood over ρ, with the PD at the mean rate.
    Likelihood,
    /// Maximises the logistic Vasicek likelihood over ρ, with the PD at the mean rate.
    LogisticLikelihood,
    /// As `IndirectMoments`, with μ and σ read from the quantiles of Φ⁻¹(rate) at two levels,
    /// interpolated as R's type 7.
    Quantiles(Probability, Probability),
}

/// Fits a distribution to one default rate for each period.
///
/// The periods are taken as independent and the portfolio as infinite. On a small portfolio
/// binomial noise passes for correlation: use [`fit_counts`](crate::fit_counts).
///
/// # Errors
/// With fewer than two rates, a rate that is not above 0 and below 1, quantile levels that do not
/// ascend within (0, 1), or rates that no ρ below 1 explains.
///
/// ```
/// use cv_vasicek::{Estimator, fit_rates};
///
/// let model = fit_rates(&[0.01, 0.03, 0.02, 0.06], Estimator::Likelihood)?;
/// assert_eq!(model.pd.to_string(), "3%");
/// assert!(fit_rates(&[0.01, 0.0, 0.02], Estimator::Likelihood).is_err());
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn fit_rates(rates: &[f64], estimator: Estimator) -> Result<Vasicek> {
    check::at_least("periods", rates.len(), 2)?;
    check::all_probabilities("rates", rates)?;
    let expected =
        "above 0 and below 1 (the binomial-mixture likelihood fits counts that have such a period)";
    check::all("rates", rates, |rate| rate > 0.0 && rate < 1.0, expected)?;
    match estimator {
        Estimator::DirectMoments => one_factor::fit_direct_moments(rates).map(Vasicek::from),
        Estimator::IndirectMoments => one_factor::fit_indirect_moments(rates).map(Vasicek::from),
        Estimator::Likelihood => one_factor::fit_likelihood(rates).map(Vasicek::from),
        Estimator::LogisticLikelihood => logistic_likelihood(rates),
        Estimator::Quantiles(lower, upper) => quantiles(rates, lower.get(), upper.get()),
    }
}

fn quantiles(rates: &[f64], lower: f64, upper: f64) -> Result<Vasicek> {
    check::open_probability("the lower level", lower)?;
    check::that("the upper level", upper, upper > lower && upper < 1.0, "above the lower level and below 1")?;
    let mut probits: Vec<f64> = rates.iter().map(|&rate| normal_quantile(rate)).collect();
    probits.sort_by(f64::total_cmp);
    let at = |level| moments::quantile_of_sorted(&probits, level);
    let sd = (at(upper) - at(lower)) / (normal_quantile(upper) - normal_quantile(lower));
    let (mean, variance) = (at(lower) - sd * normal_quantile(lower), sd * sd);
    let pd = Probability::new(normal_cdf(mean / (1.0 + variance).sqrt()))?;
    Ok(Vasicek::normal(pd, Correlation::new(variance / (1.0 + variance))?))
}

/// Works in s = ln √((1 − ρ)/ρ), where a scan finds the peak at any size of ρ.
fn logistic_likelihood(rates: &[f64]) -> Result<Vasicek> {
    const SCAN: std::ops::RangeInclusive<i32> = -12..=30;
    let link = Link::Logistic;
    let pd = Probability::new(moments::mean(rates))?;
    let c = link.quantile(pd.get());
    let gaps: Vec<f64> = rates.iter().map(|&rate| link.quantile(rate) - c).collect();
    let sum_over_factors = |s: f64, term: &dyn Fn(f64, f64) -> f64| {
        let t = s.exp();
        let root = t.hypot(1.0);
        let offset = c / (t + root);
        // Each term sees minus the implied factor, and its derivative in s.
        gaps.iter().map(|gap| term(t * gap - offset, t * (gap + offset / root))).sum::<f64>()
    };
    let ln_likelihood = |s: f64| sum_over_factors(s, &|u, _| s + link.ln_density(u));
    let score = |s: f64| Ok(sum_over_factors(s, &|u, slope| 1.0 + link.score(u) * slope));

    let scan = SCAN.map(|s| (s, ln_likelihood(s.into())));
    let rho = match scan.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(s, _)| s) {
        Some(s) if s == *SCAN.end() => 0.0,
        Some(s) if s > *SCAN.start() => {
            1.0 / (1.0 + (2.0 * solve::root(score, (s - 1).into(), (s + 1).into(), 1e-14)?).exp())
        }
        _ => return Err(Error::undefined("the asset correlation", "the likelihood rises up to ρ = 1")),
    };
    Ok(Vasicek::logistic(pd, Correlation::new(rho)?))
}

impl fmt::Display for Estimator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DirectMoments => f.pad("direct moments"),
            Self::IndirectMoments => f.pad("indirect moments"),
            Self::Likelihood => f.pad("likelihood"),
            Self::LogisticLikelihood => f.pad("logistic likelihood"),
            Self::Quantiles(lower, upper) => f.pad(&format!("quantiles at {lower} and {upper}")),
        }
    }
}
