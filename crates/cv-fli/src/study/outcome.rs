//! The results of a simulated study.

use std::fmt;

use cv_core::{Simulated, show};
use serde::{Deserialize, Serialize};

use crate::Covariance;

/// A way to estimate and test coefficients.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Procedure {
    /// Ordinary least squares with these standard errors.
    Ordinary(Covariance),
    /// Weighted least squares, with variances from the regression of ln e² on the design.
    WeightedByResiduals,
    /// The same with the true errors, centred, in place of the residuals, as in Djurovic 2025,
    /// §3.2. No one can do this with real data, and it flatters the weighting.
    WeightedByErrors,
}

/// How a procedure performs.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The procedure.
    pub procedure: Procedure,
    /// Each column's results, in the design's order.
    pub coefficients: Vec<Sampling>,
    /// How often the F test of all predictors rejects their true values.
    pub f_test_size: Simulated,
}

/// The sampling distribution of one coefficient, at the study's level α.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sampling {
    /// The column.
    pub name: String,
    /// The estimate's quantile at α/2.
    pub lower: Simulated,
    /// Its median.
    pub median: Simulated,
    /// Its quantile at 1 − α/2.
    pub upper: Simulated,
    /// How often the two-sided t-test rejects 0.
    pub power: Simulated,
    /// How often it rejects the true value: α, if the test is valid.
    pub size: Simulated,
}

impl fmt::Display for Procedure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ordinary(covariance) => write!(f, "least squares, {covariance} covariance"),
            Self::WeightedByResiduals => f.pad("least squares, weighted from the residuals"),
            Self::WeightedByErrors => f.pad("least squares, weighted from the true errors"),
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: size of the F test {}", self.procedure, self.f_test_size)?;
        self.coefficients.iter().try_for_each(|sampling| write!(f, "\n  {sampling}"))
    }
}

impl fmt::Display for Sampling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [lower, median, upper] = [self.lower, self.median, self.upper].map(|q| show::number(q.value));
        let [power, size] = [self.power, self.size].map(|share| show::percent(share.value));
        write!(f, "{}: median {median} ({lower} to {upper}), power {power}, size {size}", self.name)
    }
}
