//! The bias and power of the autoregressive estimators in a short series.

use std::fmt;

use cv_core::simulate::Simulation;
use cv_core::{Alternative, Autocorrelation, Result, Significance, Simulated, check};
use serde::{Deserialize, Serialize};

use super::{ArEstimator, MAX_PERIODS, autocorrelations, autoregression, ljung_box};

/// How an estimator of a first-order coefficient performs.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ArPerformance {
    /// The estimator.
    pub estimator: ArEstimator,
    /// Its mean minus the true coefficient.
    pub bias: Simulated,
    /// How often it finds autocorrelation: by the two-sided t-test for least squares, and by the
    /// Ljung-Box test at lag 1 for Yule-Walker.
    pub power: Simulated,
}

/// An estimator's bias and power on a stationary normal AR(1) series (Djurovic 2025, §9.7).
///
/// ```
/// use cv_core::{Autocorrelation, Significance, simulate::Simulation};
/// use cv_fli::{ArEstimator, autoregression_study};
///
/// let (phi, level) = (Autocorrelation::new(0.5)?, Significance::default());
/// let study = autoregression_study(10, phi, level, ArEstimator::YuleWalker, Simulation::new(1000, 1)?)?;
/// assert!(study.bias.value < -0.25, "ten periods hide half the persistence");
/// # Ok::<(), cv_core::Error>(())
/// ```
///
/// # Errors
/// Unless `periods` is from 4 to 100,000.
pub fn autoregression_study(
    periods: usize,
    phi: Autocorrelation,
    significance: Significance,
    estimator: ArEstimator,
    simulation: Simulation,
) -> Result<ArPerformance> {
    check::at_least("periods", periods, 4)?;
    check::at_most("periods", periods, MAX_PERIODS)?;
    let assess = |path: &[f64]| -> Result<(f64, bool)> {
        let (estimate, test) = match estimator {
            ArEstimator::LeastSquares => {
                let coefficients = autoregression(path, 1, estimator)?.coefficients;
                (coefficients.values[0], coefficients.test("lag1", 0.0, Alternative::TwoSided)?)
            }
            ArEstimator::YuleWalker => (autocorrelations(path, 1)?[0], ljung_box(path, 1, 0)?),
        };
        Ok((estimate - phi.get(), test.rejects(significance)))
    };
    let draws = simulation.run_with(
        || vec![0.0; periods],
        |path, stream| {
            stream.autoregressive(phi, path);
            assess(path)
        },
    );
    let (errors, rejections): (Vec<f64>, Vec<bool>) = draws.into_iter().collect::<Result<_>>()?;
    Ok(ArPerformance { estimator, bias: simulation.mean(&errors)?, power: simulation.share(rejections)? })
}

impl fmt::Display for ArPerformance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: bias {}, power {}", self.estimator, self.bias, self.power)
    }
}
