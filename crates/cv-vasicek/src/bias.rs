//! The small-sample bias of the estimators of ρ, and its correction.

use std::fmt;

use cv_core::simulate::Simulation;
use cv_core::{Autocorrelation, Correlation, Error, Result, Simulated, check, moments, show, solve};
use serde::{Deserialize, Serialize};

use crate::distribution::check_path_size;
use crate::{Estimator, Vasicek, fit_rates};

/// How well an estimator recovers ρ.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Performance {
    /// The estimator.
    pub estimator: Estimator,
    /// Its mean.
    pub mean: Simulated,
    /// Its mean minus the true ρ.
    pub bias: f64,
    /// Its standard deviation.
    pub std_dev: f64,
    /// Its root mean squared error.
    pub rmse: f64,
}

/// Applies each estimator to the same simulated paths of `truth` (Djurovic 2025, §1.2 and §1.4).
///
/// # Errors
/// With fewer than two periods, more than 10⁸ periods × draws, or a path that cannot be fitted.
///
/// ```
/// # use cv_core::{Autocorrelation, Correlation, Probability, simulate::Simulation};
/// use cv_vasicek::{Estimator, Vasicek, compare_estimators};
///
/// let truth = Vasicek::normal(Probability::new(0.05)?, Correlation::new(0.2)?);
/// let both = [Estimator::IndirectMoments, Estimator::Likelihood];
/// let found = compare_estimators(truth, 5, Autocorrelation::new(0.3)?, &both, Simulation::new(2000, 1)?)?;
/// assert!(found[1].bias < found[0].bias && found[0].bias < 0.0);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn compare_estimators(
    truth: Vasicek,
    periods: usize,
    theta: Autocorrelation,
    estimators: &[Estimator],
    simulation: Simulation,
) -> Result<Vec<Performance>> {
    check_path_size(periods, 2, simulation)?;
    estimators.iter().map(|&estimator| performance(truth, periods, theta, estimator, simulation)).collect()
}

/// The true ρ at which the indirect-moments estimator has the mean `estimate`
/// (Djurovic 2025, §1.5). It is computed without simulation, and does not depend on the PD.
///
/// # Errors
/// Unless there are 2 to 10,000 periods, or if no ρ up to 1 − 10⁻⁶ gives that mean.
///
/// ```
/// # use cv_core::{Autocorrelation, Correlation};
/// let rho = cv_vasicek::correct_bias(Correlation::new(0.1866)?, 5, Autocorrelation::ZERO)?;
/// assert!((rho.get() - 0.2).abs() < 0.001);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn correct_bias(estimate: Correlation, periods: usize, theta: Autocorrelation) -> Result<Correlation> {
    const HIGHEST: f64 = 1.0 - 1e-6;
    check::at_least("periods", periods, 2)?;
    check::at_most("periods", periods, 10_000)?;
    let gap = |rho: f64| Ok(mean_of_indirect_moments(rho, periods, theta.get())? - estimate.get());
    if gap(HIGHEST)? < 0.0 {
        return Err(out_of_reach());
    }
    Correlation::new(solve::root(gap, 0.0, HIGHEST, 1e-14)?)
}

/// As [`correct_bias`], for the `estimator` that gave `fitted`. Every trial ρ uses the same draws.
///
/// # Errors
/// As [`compare_estimators`], or if no ρ up to 0.99 gives that mean.
///
/// ```
/// # use cv_core::{Autocorrelation, simulate::Simulation};
/// use cv_vasicek::{Estimator, correct_bias_by_simulation, fit_rates};
///
/// let (method, draws) = (Estimator::Likelihood, Simulation::new(1000, 1)?);
/// let fitted = fit_rates(&[0.01, 0.03, 0.02, 0.06], method)?;
/// let rho = correct_bias_by_simulation(fitted, 4, Autocorrelation::ZERO, method, draws)?;
/// assert!(rho.value > fitted.rho.get());
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn correct_bias_by_simulation(
    fitted: Vasicek,
    periods: usize,
    theta: Autocorrelation,
    estimator: Estimator,
    simulation: Simulation,
) -> Result<Simulated> {
    check_path_size(periods, 2, simulation)?;
    let target = fitted.rho.get();
    if target == 0.0 {
        return Simulated::new(0.0, 0.0, simulation.draws(), simulation.seed());
    }
    let mean_at = |rho: f64| {
        let truth = Vasicek { rho: Correlation::new(rho)?, ..fitted };
        Ok::<_, Error>(performance(truth, periods, theta, estimator, simulation)?.mean)
    };
    // Small steps, since paths at a needlessly high ρ hold rates that round to 0 or 1.
    let (mut low, mut high) = (0.0, target);
    while mean_at(high)?.value < target {
        (low, high) = (high, (1.5 * high).clamp(1e-6, high + 0.05));
        if high > 0.99 {
            return Err(out_of_reach());
        }
    }
    let rho = solve::root(|rho| Ok(mean_at(rho)?.value - target), low, high, 1e-7 * target)?;
    let mean = mean_at(rho)?;
    let slope = (mean.value - mean_at(0.99 * rho)?.value) / (0.01 * rho);
    Simulated::new(rho, mean.mc_error / slope.abs(), mean.draws, mean.seed)
}

fn performance(
    truth: Vasicek,
    periods: usize,
    theta: Autocorrelation,
    estimator: Estimator,
    simulation: Simulation,
) -> Result<Performance> {
    let fits =
        simulation.run(|stream| Ok(fit_rates(&truth.path(periods, theta, stream), estimator)?.rho.get()));
    let estimates = fits.into_iter().collect::<Result<Vec<f64>>>().map_err(|error| {
        Error::undefined(format!("the mean estimate by {estimator}"), format!("on a simulated path, {error}"))
    })?;
    let (mean, n) = (simulation.mean(&estimates)?, estimates.len() as f64);
    let rmse = (moments::sum(estimates.iter().map(|rho| (rho - truth.rho.get()).powi(2))) / n).sqrt();
    Ok(Performance {
        estimator,
        mean,
        bias: mean.value - truth.rho.get(),
        std_dev: mean.mc_error * n.sqrt(),
        rmse,
    })
}

/// E[s²/(1 + s²)] = ∫ e⁻ᵗ·(1 − E[exp(−t·s²)]) dt, where s² is the sample variance of the probits.
fn mean_of_indirect_moments(rho: f64, periods: usize, theta: f64) -> Result<f64> {
    let scale = 2.0 * rho / (1.0 - rho) / (periods as f64 - 1.0);
    let integrand = |t: f64| -(-t).exp() * (-0.5 * ln_determinant(scale * t, periods, theta)).exp_m1();
    let points: Vec<f64> = std::iter::once(0.0).chain((-8..=3).map(|j| 4_f64.powi(j))).collect();
    solve::integrate(integrand, &points)
}

/// ln det(I + λ·C·Σ), where C centres a series and Σ is the AR(1) correlation matrix.
///
/// A Kalman filter for the factor, observed with noise of variance 1/λ, factorises I + λ·Σ. Its
/// innovations on a series of ones give 1ᵀ(I + λ·Σ)⁻¹1, which accounts for the centring.
fn ln_determinant(lambda: f64, periods: usize, theta: f64) -> f64 {
    let (mut variance, mut forecast) = (1.0, 0.0_f64);
    let (mut ln_det, mut ones, mut ones_lost) = (0.0, 0.0, 0.0);
    for _ in 0..periods {
        let (signal, surprise) = (lambda * variance, 1.0 - forecast);
        ln_det += signal.ln_1p();
        ones += surprise * surprise / (1.0 + signal);
        ones_lost += (signal + forecast * (2.0 - forecast)) / (1.0 + signal);
        forecast = theta * (forecast + surprise * signal / (1.0 + signal));
        variance = theta * theta * variance / (1.0 + signal) + (1.0 - theta * theta);
    }
    let n = periods as f64;
    ln_det + if ones < ones_lost { (ones / n).ln() } else { (-ones_lost / n).ln_1p() }
}

fn out_of_reach() -> Error {
    Error::undefined("the corrected correlation", "no correlation gives so high a mean estimate")
}

impl fmt::Display for Performance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (bias, rmse) = (show::number(self.bias), show::number(self.rmse));
        write!(f, "{}: mean {}, bias {bias}, RMSE {rmse}", self.estimator, self.mean)
    }
}
