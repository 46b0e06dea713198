//! Simulated studies of errors that are not normal, not of equal variance, or not independent.

use std::fmt;

use cv_core::dist::{Continuous, FisherF, StudentT};
use cv_core::regression::Design;
use cv_core::simulate::{Simulation, Stream};
use cv_core::{Autocorrelation, Probability, Result, Significance, check, moments, show};
use nalgebra::DVector;
use serde::{Deserialize, Serialize};

use super::{Outcome, Procedure, Sampling};
use crate::regression::Projection;
use crate::{Covariance, Regression, columns};

/// The most estimates that a study keeps: draws × columns.
const MAX_ESTIMATES: u64 = 20_000_000;

/// A distribution of errors, centred on 0.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Errors {
    /// Standard normal.
    Normal,
    /// Student's t with these degrees of freedom, at least 1: heavy tails. It is not rescaled.
    StudentT(f64),
    /// Gamma with this shape, at least 0.1, moved to mean 0 and variance 1: skewness 2/√shape.
    Gamma(f64),
}

/// Studies of least squares on a design, with known coefficients and errors that break an
/// assumption (Djurovic 2025, §3). For a real model, take the fit's coefficients and residual
/// standard error as the truth.
///
/// | Option | Default |
/// |---|---|
/// | [`error_scale`](Self::error_scale) | 1 |
/// | [`significance`](Self::significance) | 5% |
/// | [`procedure`](Self::procedure) | ordinary least squares with classical errors |
#[derive(Debug, Clone, Copy)]
pub struct Study<'a> {
    pub(super) design: &'a Design,
    pub(super) truth: &'a [f64],
    pub(super) error_scale: f64,
    pub(super) significance: Significance,
    procedure: Procedure,
}

/// One fit to errors alone. Every procedure is equivariant, so the truth is added afterwards.
struct Replicate {
    misses: Vec<f64>,
    std_errors: Vec<f64>,
    f_ratio: f64,
}

impl<'a> Study<'a> {
    /// Studies with one true coefficient for each column of `design`, the intercept included.
    pub fn new(design: &'a Design, coefficients: &'a [f64]) -> Self {
        let procedure = Procedure::Ordinary(Covariance::Classical);
        Self {
            design,
            truth: coefficients,
            error_scale: 1.0,
            significance: Significance::default(),
            procedure,
        }
    }

    /// The factor on every error.
    #[must_use]
    pub fn error_scale(self, error_scale: f64) -> Self {
        Self { error_scale, ..self }
    }

    /// The level of the tests, and the share that the ranges leave out.
    #[must_use]
    pub fn significance(self, significance: Significance) -> Self {
        Self { significance, ..self }
    }

    /// The procedure that the simulated studies assess. One seed gives every procedure the same errors.
    #[must_use]
    pub fn procedure(self, procedure: Procedure) -> Self {
        Self { procedure, ..self }
    }

    /// Independent errors from the given distribution (§3.1).
    ///
    /// ```
    /// use cv_core::simulate::Simulation;
    /// use cv_fli::{Design, Errors, Study};
    ///
    /// let design = Design::with_intercept(20).column("x", Vec::from_iter((0..20).map(f64::from)))?;
    /// let study = Study::new(&design, &[0.0, 0.0]);
    /// let outcome = study.non_normality(Errors::StudentT(2.0), Simulation::new(2000, 1)?)?;
    /// assert!(outcome.f_test_size.value < 0.06, "heavy tails do no harm without outlying rows");
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless there is a predictor, a finite coefficient for each column and a positive scale; if the
    /// distribution's parameter is out of range or draws × columns exceeds 2·10⁷; and as
    /// [`Regression::fit`].
    pub fn non_normality(self, errors: Errors, simulation: Simulation) -> Result<Outcome> {
        match errors {
            Errors::Normal => 0.0,
            Errors::StudentT(df) => check::that("df", df, (1.0..=1e12).contains(&df), "from 1 to 1e12")?,
            Errors::Gamma(shape) => {
                check::that("shape", shape, (0.1..=1e12).contains(&shape), "from 0.1 to 1e12")?
            }
        };
        self.simulate(simulation, |stream| (0..self.design.rows()).map(|_| errors.draw(stream)).collect())
    }

    /// Independent normal errors with a standard deviation for each row (§3.2).
    ///
    /// ```
    /// use cv_core::simulate::Simulation;
    /// use cv_fli::{Design, Study};
    ///
    /// let x: Vec<f64> = (-10..=10).map(f64::from).collect();
    /// let spread: Vec<f64> = x.iter().map(|x| 1.0 + x * x).collect();
    /// let design = Design::with_intercept(21).column("x", x)?;
    /// let outcome = Study::new(&design, &[0.0, 1.0]).heteroscedasticity(&spread, Simulation::new(2000, 1)?)?;
    /// assert!(outcome.coefficients[1].size.value > 0.15, "far above the nominal 5%");
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless each row has a positive standard deviation, and as [`Self::non_normality`].
    pub fn heteroscedasticity(self, std_devs: &[f64], simulation: Simulation) -> Result<Outcome> {
        columns::check_rows(self.design, "std_devs", std_devs)?;
        check::all("std_devs", std_devs, |sd| sd > 0.0, "above 0")?;
        self.simulate(simulation, |stream| Ok(std_devs.iter().map(|sd| sd * stream.normal()).collect()))
    }

    /// Stationary normal AR(1) errors (§3.4). The scale is their standard deviation, which is that
    /// of the innovations over √(1 − φ²).
    ///
    /// ```
    /// use cv_core::{Autocorrelation, simulate::Simulation};
    /// use cv_fli::{Design, Study};
    ///
    /// let design = Design::with_intercept(40).column("time", Vec::from_iter((0..40).map(f64::from)))?;
    /// let study = Study::new(&design, &[0.0, 0.0]);
    /// let outcome = study.autocorrelation(Autocorrelation::new(0.7)?, Simulation::new(2000, 1)?)?;
    /// assert!(outcome.coefficients[1].size.value > 0.3, "a trend is found where there is none");
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::non_normality`].
    pub fn autocorrelation(self, phi: Autocorrelation, simulation: Simulation) -> Result<Outcome> {
        self.simulate(simulation, |stream| {
            let mut path = vec![0.0; self.design.rows()];
            stream.autoregressive(phi, &mut path);
            Ok(path)
        })
    }

    pub(super) fn check(self) -> Result<()> {
        check::at_least("predictors", columns::predictors(self.design).count(), 1)?;
        check::same_length("the design's row", self.design.columns(), "coefficients", self.truth)?;
        check::all_finite("coefficients", self.truth)?;
        check::positive("error_scale", self.error_scale)?;
        Regression::new(self.design, &vec![0.0; self.design.rows()]).solve().map(drop)
    }

    fn simulate(
        self,
        simulation: Simulation,
        draw: impl Fn(&mut Stream) -> Result<Vec<f64>> + Sync,
    ) -> Result<Outcome> {
        self.check()?;
        let estimates = simulation.draws() * self.truth.len() as u64;
        check::at_most("estimates (draws × columns)", estimates, MAX_ESTIMATES)?;
        let projection = Projection::new(self.design, None);
        let replicates = simulation.run(|stream| self.replicate(&projection, &draw(stream)?));
        self.summarise(&replicates.into_iter().collect::<Result<Vec<_>>>()?, simulation)
    }

    fn replicate(self, projection: &Projection, errors: &[f64]) -> Result<Replicate> {
        let regression = Regression::new(self.design, errors);
        let fit = match self.procedure {
            Procedure::Ordinary(covariance) => regression.covariance(covariance).fit()?,
            Procedure::WeightedByResiduals => {
                let residuals = projection.residuals(&DVector::from_column_slice(errors));
                regression.weights(&fitted_weights(projection, &residuals)).fit()?
            }
            Procedure::WeightedByErrors => {
                let centred = DVector::from_column_slice(errors).add_scalar(-moments::mean(errors));
                regression.weights(&fitted_weights(projection, &centred)).fit()?
            }
        };
        let scaled = |values: &[f64]| values.iter().map(|value| value * self.error_scale).collect();
        Ok(Replicate {
            misses: scaled(&fit.coefficients.values),
            std_errors: scaled(&fit.coefficients.std_errors()),
            f_ratio: fit.f_test()?.statistic,
        })
    }

    fn summarise(self, replicates: &[Replicate], simulation: Simulation) -> Result<Outcome> {
        let (alpha, df) = (self.significance.get(), (self.design.rows() - self.truth.len()) as f64);
        let critical_t = StudentT::new(df)?.upper_quantile(alpha / 2.0)?;
        let predictors = columns::predictors(self.design).count() as f64;
        let critical_f = FisherF::new(predictors, df)?.upper_quantile(alpha)?;
        let sampling = |(j, name): (usize, &String)| {
            let estimates: Vec<f64> = replicates.iter().map(|r| self.truth[j] + r.misses[j]).collect();
            let quantile = |p: f64| simulation.quantile(&estimates, Probability::new(p)?);
            let rejects = |gap: f64| {
                simulation.share(
                    replicates.iter().map(|r| (gap + r.misses[j]).abs() >= critical_t * r.std_errors[j]),
                )
            };
            Ok(Sampling {
                name: name.clone(),
                lower: quantile(alpha / 2.0)?,
                median: quantile(0.5)?,
                upper: quantile(1.0 - alpha / 2.0)?,
                power: rejects(self.truth[j])?,
                size: rejects(0.0)?,
            })
        };
        Ok(Outcome {
            procedure: self.procedure,
            coefficients: self.design.names().iter().enumerate().map(sampling).collect::<Result<_>>()?,
            f_test_size: simulation.share(replicates.iter().map(|r| r.f_ratio >= critical_f))?,
        })
    }
}

/// One over the variances that the regression of ln e² on the design predicts.
fn fitted_weights(projection: &Projection, errors: &DVector<f64>) -> Vec<f64> {
    // A residual can be exactly 0, as under a dummy for a single period.
    let floor = 1e-16 * errors.norm_squared() / errors.len() as f64;
    let logs = errors.map(|e| (e * e).max(floor).ln());
    logs.iter().zip(&projection.residuals(&logs)).map(|(log, residual)| (residual - log).exp()).collect()
}

impl Errors {
    fn draw(self, stream: &mut Stream) -> Result<f64> {
        Ok(match self {
            Self::Normal => stream.normal(),
            Self::StudentT(df) => stream.normal() / (2.0 * stream.gamma(df / 2.0)? / df).sqrt(),
            Self::Gamma(shape) => (stream.gamma(shape)? - shape) / shape.sqrt(),
        })
    }
}

impl fmt::Display for Errors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Normal => f.pad("normal"),
            Self::StudentT(df) => write!(f, "Student's t with {} df", show::number(df)),
            Self::Gamma(shape) => write!(f, "gamma with shape {}", show::number(shape)),
        }
    }
}
