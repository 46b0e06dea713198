//! A checked portfolio, and the figures that need no simulation.

use cv_core::dist::special::{normal_cdf, normal_pdf, normal_quantile};
use cv_core::{Confidence, Result, check, moments, solve, threads};
use rayon::prelude::*;

use crate::factor_integral::MAX_RHO;

/// A portfolio in which each row is one name, with a fixed LGD, under one normal factor.
///
/// Rows default independently given the factor, so add up the loans of one obligor first.
///
/// ```
/// use cv_core::Confidence;
///
/// let loans = cv_vasicek::Loans::new(&[0.01, 0.01], &[600.0, 400.0], &[0.5, 0.5], &[0.12, 0.12])?;
/// assert_eq!(loans.expected_loss(), 5.0);
/// let level = Confidence::new(0.999)?;
/// assert!((loans.granular_quantile(level) - 45.16).abs() < 0.01);
/// assert!(loans.granular_shortfall(level)? > loans.granular_quantile(level));
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Loans {
    /// By falling exposure, so that any threshold splits them in two.
    pub(super) names: Vec<Name>,
    pub(super) exposure: f64,
    expected_loss: f64,
}

/// A name that loses `severity` with the chance Φ(a − b·z).
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Name {
    pub exposure: f64,
    pub severity: f64,
    pub a: f64,
    pub b: f64,
}

impl Name {
    #[inline]
    pub fn probit(&self, factor: f64) -> f64 {
        self.a - self.b * factor
    }

    #[inline]
    pub fn mean_loss(&self, factor: f64) -> f64 {
        self.severity * normal_cdf(self.probit(factor))
    }
}

impl Loans {
    /// Checks one PD, exposure, LGD and asset correlation for each name.
    ///
    /// # Errors
    /// If there are no names, the lengths differ, a PD is not from 0 to 1, an exposure is not from
    /// 0 to 10¹⁰⁰, an LGD is not from 0 to 100, or a correlation is not from 0 to 0.999.
    pub fn new(pds: &[f64], exposures: &[f64], lgds: &[f64], rhos: &[f64]) -> Result<Self> {
        check::at_least("names", pds.len(), 1)?;
        check::same_length("pds", pds, "exposures", exposures)?;
        check::same_length("pds", pds, "lgds", lgds)?;
        check::same_length("pds", pds, "rhos", rhos)?;
        check::all_probabilities("pds", pds)?;
        check::all("exposures", exposures, |x| (0.0..=1e100).contains(&x), "from 0 to 1e100")?;
        check::all("lgds", lgds, |x| (0.0..=100.0).contains(&x), "from 0 to 100")?;
        check::all("rhos", rhos, |x| (0.0..=MAX_RHO).contains(&x), "from 0 to 0.999")?;
        let name = |i: usize| {
            let (exposure, own) = (exposures[i] + 0.0, (1.0 - rhos[i]).sqrt());
            Name {
                exposure,
                severity: exposure * lgds[i],
                a: normal_quantile(pds[i]) / own,
                b: rhos[i].sqrt() / own,
            }
        };
        let mut names: Vec<Name> = (0..pds.len()).map(name).collect();
        // A full order makes the draws independent of the order of the rows.
        names.par_sort_unstable_by(|x, y| {
            let rest =
                || x.severity.total_cmp(&y.severity).then(x.a.total_cmp(&y.a)).then(x.b.total_cmp(&y.b));
            y.exposure.total_cmp(&x.exposure).then_with(rest)
        });
        Ok(Self {
            exposure: moments::sum(names.iter().map(|name| name.exposure)),
            expected_loss: moments::sum((0..pds.len()).map(|i| pds[i] * lgds[i] * exposures[i])),
            names,
        })
    }

    /// Σ PD × LGD × exposure.
    pub const fn expected_loss(&self) -> f64 {
        self.expected_loss
    }

    /// The loss quantile if every name were split into infinitely many, as the IRB formula assumes:
    /// Σ LGD × exposure × Φ((Φ⁻¹(PD) + √ρ·Φ⁻¹(confidence))/√(1 − ρ)).
    pub fn granular_quantile(&self, confidence: Confidence) -> f64 {
        let factor = -normal_quantile(confidence.get());
        sum_over(&self.names, |name| name.mean_loss(factor))
    }

    /// The mean of the granular loss beyond that quantile.
    ///
    /// # Errors
    /// If the integral does not converge.
    pub fn granular_shortfall(&self, confidence: Confidence) -> Result<f64> {
        let edge = -normal_quantile(confidence.get());
        let integrand = |z: f64| normal_pdf(z) * sum_over(&self.names, |name| name.mean_loss(z));
        Ok(solve::integrate(integrand, &[edge.min(0.0) - 9.0, edge - 2.0, edge])? / (1.0 - confidence.get()))
    }
}

/// A parallel sum whose rounding does not depend on the number of threads.
pub(super) fn sum_over(names: &[Name], term: impl Fn(&Name) -> f64 + Sync) -> f64 {
    moments::sum(threads::map(names.chunks(4096), |chunk| moments::sum(chunk.iter().map(&term))))
}
