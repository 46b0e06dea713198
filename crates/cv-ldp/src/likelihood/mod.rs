//! The probabilities of a default history, integrated over the factor's path without simulation.
//!
//! A PD is passed as its probit, Φ⁻¹(PD), on which every search is nearly linear.

mod chain;
mod inversion;
mod panel;
mod recursion;

use cv_core::dist::special::{binomial_ln_pmf, binomial_tails, normal_ln_cdf, normal_pdf, normal_quantile};
use cv_core::{Counts, Result};

use crate::Dependence;

/// The recursion's work grows as k^2.5 in the defaults k. From here on the inversion's is less.
const RECURSION_LIMIT: u64 = 300;

/// What one pool of obligors did.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Outcome {
    Cohort { counts: Counts, years: u64 },
    Panel(Vec<Counts>),
}

impl Outcome {
    /// ln P(the outcome). A cohort's is right to about 10⁻¹⁰ of the greatest probability.
    pub(crate) fn ln_probability(&self, dependence: Dependence, probit: f64) -> Result<f64> {
        match *self {
            Self::Panel(ref years) => panel::ln_probability(years, dependence, probit),
            Self::Cohort { counts, years: 1 } => panel::ln_probability(&[counts], dependence, probit),
            Self::Cohort { counts, years } if dependence.rho.get() == 0.0 => {
                let (p, q) = cumulative_pd(probit, years);
                Ok(binomial_ln_pmf(counts.obligors(), counts.defaults(), p, q))
            }
            Self::Cohort { counts, years } => {
                let probability = if counts.non_defaults() == 0 {
                    let all_but_one = Counts::new(counts.obligors(), counts.defaults() - 1)?;
                    1.0 - cohort(all_but_one, years, dependence, probit)?.at_most
                } else {
                    cohort(counts, years, dependence, probit)?.exactly
                };
                Ok(probability.max(0.0).ln())
            }
        }
    }

    /// The logarithm of the binomial coefficients in that probability.
    pub(crate) fn ln_coefficients(&self) -> f64 {
        match self {
            Self::Cohort { counts, .. } => panel::ln_choose(*counts),
            Self::Panel(years) => years.iter().map(|&counts| panel::ln_choose(counts)).sum(),
        }
    }

    /// The obligors, or obligor-years, and their defaults.
    pub(crate) fn total(&self) -> Result<Counts> {
        match self {
            Self::Cohort { counts, .. } => Ok(*counts),
            Self::Panel(years) => Counts::total(years.iter().copied()),
        }
    }

    /// A rough probit of the PD and its rough standard error, from which searches set out.
    pub(crate) fn guess(&self, dependence: Dependence) -> Result<(f64, f64)> {
        let (exposure, years) = match self {
            Self::Cohort { years, .. } => (*years as f64, *years as f64),
            Self::Panel(years) => (1.0, years.len() as f64),
        };
        let total = self.total()?;
        let n = total.obligors() as f64 + 1.0;
        let rate = (total.defaults() as f64 + 0.5) / n;
        let ln_survival = (-rate).ln_1p() / exposure;
        let probit = normal_quantile(-ln_survival.exp_m1());
        let sampling =
            (rate / (n * (1.0 - rate))).sqrt() * ln_survival.exp() / (exposure * normal_pdf(probit));
        Ok((probit, (sampling.min(1.0).powi(2) + dependence.rho.get() / years).sqrt()))
    }
}

/// P(D ≤ k) and P(D = k) for a cohort's defaults D.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Probabilities {
    pub at_most: f64,
    pub exactly: f64,
}

/// The probabilities for a cohort with at least one survivor.
pub(crate) fn cohort(
    counts: Counts,
    years: u64,
    dependence: Dependence,
    probit: f64,
) -> Result<Probabilities> {
    let (n, k) = (counts.obligors(), counts.defaults());
    if dependence.rho.get() == 0.0 {
        let (p, q) = cumulative_pd(probit, years);
        let exactly = binomial_ln_pmf(n, k, p, q).exp();
        return Ok(Probabilities { at_most: binomial_tails(n, k, p, q).0, exactly });
    }
    if k <= RECURSION_LIMIT {
        return Ok(recursion::probabilities(counts, years, dependence, probit));
    }
    inversion::probabilities(counts, years, dependence, probit)
}

/// The chances to default and to survive within `years` independent years.
fn cumulative_pd(probit: f64, years: u64) -> (f64, f64) {
    let ln_survival = years as f64 * normal_ln_cdf(-probit);
    (-ln_survival.exp_m1(), ln_survival.exp())
}

#[cfg(test)]
mod tests {
    use cv_core::{Autocorrelation, Correlation};

    use super::*;

    /// The two methods share only the factor's step, so each checks the other.
    #[test]
    fn recursion_and_inversion_agree() {
        let models = [(1e-6, 0.3), (0.12, 0.3), (0.5, -0.9), (0.12, 0.99), (0.9, 0.0)];
        for (n, k, years) in [
            (102, 101, 2),
            (150, 101, 5),
            (10_000, 101, 30),
            (1_000_000_000_000, 101, 3),
            (301, 300, 2),
            (400, 300, 3),
            (70_000, 300, 5),
        ] {
            for (rho, theta) in models {
                let (rho, theta) = (Correlation::new(rho).unwrap(), Autocorrelation::new(theta).unwrap());
                let (counts, dependence) = (Counts::new(n, k).unwrap(), Dependence::new(rho, theta));
                let pd = 1.0 - (1.0 - k as f64 / n as f64).powf(1.0 / years as f64);
                let probit = normal_quantile(pd);
                let expected = recursion::probabilities(counts, years, dependence, probit);
                let found = inversion::probabilities(counts, years, dependence, probit).unwrap();
                cv_testkit::close(found.at_most, expected.at_most, 1e-9);
                cv_testkit::close(found.exactly, expected.exactly, 1e-10);
            }
        }
    }
}
