//! The test of intercept 0 and slope 1.

use std::fmt;

use cv_core::dist::{ChiSquared, Continuous, FisherF};
use cv_core::{Alternative, Error, Result, TestResult, check, moments, show};
use serde::{Deserialize, Serialize};

use crate::Sample;
use crate::rounding::values_vary;
use crate::straight_line::Line;

/// The line realised = intercept + slope × predicted, and four tests that it is the diagonal.
///
/// S₀ = Σe² and S₁ is the line's residual sum of squares. The last three tests are χ² with 2
/// degrees of freedom in large samples.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RegressionTest {
    /// The least-squares intercept.
    pub intercept: f64,
    /// The least-squares slope.
    pub slope: f64,
    /// F = ((S₀ − S₁)/2)/(S₁/(n − 2)), exact for normal errors.
    pub f: TestResult,
    /// n·(S₀ − S₁)/S₁.
    pub wald: TestResult,
    /// n·ln(S₀/S₁).
    pub likelihood_ratio: TestResult,
    /// n·(S₀ − S₁)/S₀.
    pub lagrange_multiplier: TestResult,
}

/// Regresses outcomes on predictions, and tests for intercept 0 and slope 1 (Van Essche 2025).
///
/// It finds a model that is right on average but too flat or too steep. It assumes independent
/// errors of equal variance.
///
/// # Errors
/// With fewer than three rows, constant predictions, or outcomes that lie exactly on a line.
///
/// ```
/// let sample = cv_lgd::Sample::new(&[0.4, 0.4, 0.6, 0.6], &[0.0, 0.1, 0.9, 1.0])?;
/// let test = cv_lgd::regression_test(sample)?;
/// assert!((test.slope - 4.5).abs() < 1e-12 && (test.f.statistic - 49.0).abs() < 1e-10);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn regression_test(sample: Sample<'_>) -> Result<RegressionTest> {
    check::at_least("observations", sample.len(), 3)?;
    if !values_vary(sample.predicted()) {
        return Err(Error::undefined(NAME, "the predictions do not vary"));
    }
    // The line through the errors gives S₀ − S₁ without cancellation.
    let (errors, n) = (sample.error_values(), sample.len() as f64);
    let line = Line::through(sample.predicted(), &errors);
    let residual = line.residual_squares(sample.predicted(), &errors);
    if residual <= moments::sum(sample.errors().map(|error| error.slack.powi(2))) {
        return Err(Error::undefined(NAME, "the realised values lie exactly on a line"));
    }
    let ratio = (n * line.mean_y.powi(2) + line.xy * line.slope()) / residual;
    let chi_squared = ChiSquared::new(2.0)?;
    Ok(RegressionTest {
        intercept: check::computed(NAME, line.at(0.0))?,
        slope: check::computed(NAME, 1.0 + line.slope())?,
        f: form("F", ratio * (n - 2.0) / 2.0, &FisherF::new(2.0, n - 2.0)?)?,
        wald: form("Wald", n * ratio, &chi_squared)?,
        likelihood_ratio: form("likelihood ratio", n * ratio.ln_1p(), &chi_squared)?,
        lagrange_multiplier: form("Lagrange multiplier", n * ratio / (1.0 + ratio), &chi_squared)?,
    })
}

const NAME: &str = "Regression test";

fn form(method: &str, statistic: f64, null: &impl Continuous) -> Result<TestResult> {
    let mut test = TestResult::against(NAME, statistic, null, Alternative::Greater)?;
    // The upper tail of the statistic holds departures in every direction.
    test.alternative = Alternative::TwoSided;
    Ok(test.described("the intercept is 0 and the slope is 1", method))
}

impl fmt::Display for RegressionTest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "intercept {}, slope {}\n{}",
            show::number(self.intercept),
            show::number(self.slope),
            self.f
        )
    }
}
