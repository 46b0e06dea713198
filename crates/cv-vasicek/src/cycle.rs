//! Through-the-cycle PDs to point-in-time PDs, and back.

use cv_core::dist::special::{normal_cdf, normal_quantile};
use cv_core::{Correlation, Result, check};

/// The PDs in a period with this factor: Φ((Φ⁻¹(PD) − √ρ·z)/√(1 − ρ)).
///
/// At z = 0 they lie below the through-the-cycle PDs: the median year is milder than the mean.
///
/// # Errors
/// If a PD is not from 0 to 1, or `factor` is not finite.
///
/// ```
/// let stressed = cv_vasicek::point_in_time(&[0.01, 0.05], cv_core::Correlation::new(0.12)?, -2.0)?;
/// assert!((stressed[0] - 0.0408).abs() < 1e-4);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn point_in_time(pds: &[f64], rho: Correlation, factor: f64) -> Result<Vec<f64>> {
    let (shared, own) = (rho.get().sqrt() * check::finite("factor", factor)?, (1.0 - rho.get()).sqrt());
    move_probits(pds, |probit| (probit - shared) / own)
}

/// The inverse of [`point_in_time`]: Φ(√(1 − ρ)·Φ⁻¹(PD) + √ρ·z).
///
/// # Errors
/// If a PD is not from 0 to 1, or `factor` is not finite.
///
/// ```
/// let calm = cv_vasicek::through_the_cycle(&[0.0408], cv_core::Correlation::new(0.12)?, -2.0)?;
/// assert!((calm[0] - 0.01).abs() < 1e-5);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn through_the_cycle(pds: &[f64], rho: Correlation, factor: f64) -> Result<Vec<f64>> {
    let (shared, own) = (rho.get().sqrt() * check::finite("factor", factor)?, (1.0 - rho.get()).sqrt());
    move_probits(pds, |probit| own * probit + shared)
}

fn move_probits(pds: &[f64], to: impl Fn(f64) -> f64) -> Result<Vec<f64>> {
    check::all_probabilities("pds", pds)?;
    Ok(pds.iter().map(|&pd| normal_cdf(to(normal_quantile(pd)))).collect())
}
