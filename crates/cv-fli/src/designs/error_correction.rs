//! The two-step error-correction model.

use std::fmt;

use cv_core::regression::Design;
use cv_core::{Error, Result, check};
use serde::{Deserialize, Serialize};

use crate::{Covariance, Equation, Fit, Regression, columns};

/// A fitted error-correction model.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ErrorCorrectionFit {
    /// The relation in levels. Series with unit roots invalidate its usual standard errors.
    pub long_run: Equation,
    /// The regression in changes, with the design's names and the column [`Self::GAP`].
    pub short_run: Fit,
    /// γ, the coefficient of the gap. From −1 to 0, −γ is the share of it that closes each period.
    pub adjustment: f64,
    last_row: Vec<f64>,
    last_target: f64,
}

/// Engle and Granger's two steps: yₜ = α + β′xₜ + uₜ, and then Δyₜ = c + δ′Δxₜ + γ·uₜ₋₁ + εₜ.
///
/// The series have unit roots and are cointegrated, which [`engle_granger`](crate::engle_granger)
/// tests. `covariance` applies to the second step.
///
/// ```
/// use cv_fli::{Covariance, Design, error_correction};
///
/// let x = [1.0, 2.0, 4.0, 3.0, 5.0, 8.0, 7.0, 9.0, 12.0, 11.0];
/// let y = [1.2, 2.1, 4.1, 2.8, 4.9, 7.8, 7.1, 9.3, 12.1, 10.9];
/// let fit = error_correction(&Design::with_intercept(10).column("x", x)?, &y, Covariance::Classical)?;
/// assert!(fit.adjustment < 0.0);
/// let path = fit.forecast(&Design::with_intercept(3).column("x", [15.0; 3])?)?;
/// assert!((path[2] - 15.0).abs() < 0.3);
/// # Ok::<(), cv_core::Error>(())
/// ```
///
/// # Errors
/// Without an intercept or a predictor, if the first step is perfect, and as [`Regression::fit`].
pub fn error_correction(
    design: &Design,
    target: &[f64],
    covariance: Covariance,
) -> Result<ErrorCorrectionFit> {
    columns::check_intercept_and_predictor(design)?;
    let levels = Regression::new(design, target).fit()?;
    if levels.residual_sum_of_squares == 0.0 {
        return Err(Error::undefined("error correction", "the fit in levels is perfect"));
    }
    let last = design.rows() - 1;
    let changes = columns::predictors(design)
        .try_fold(Design::with_intercept(last), |changes, (name, x)| {
            changes.column(name, columns::differences(x))
        })?
        .column(ErrorCorrectionFit::GAP, &levels.residuals[..last])?;
    let short_run = Regression::new(&changes, &columns::differences(target)).covariance(covariance).fit()?;
    Ok(ErrorCorrectionFit {
        long_run: Equation::from(&levels.coefficients),
        adjustment: short_run.coefficients.values[design.columns().len()],
        short_run,
        last_row: columns::predictors(design).map(|(_, x)| x[last]).collect(),
        last_target: target[last],
    })
}

impl ErrorCorrectionFit {
    /// The name of the column uₜ₋₁: the last period's distance from the long-run relation.
    pub const GAP: &str = "error_correction";

    /// The target's level in the periods of `scenario`, which directly follow those of the fit.
    ///
    /// # Errors
    /// If `scenario` lacks a predictor, or the forecast overflows.
    pub fn forecast(&self, scenario: &Design) -> Result<Vec<f64>> {
        let rows = scenario.rows();
        let (mut before, mut changes) = (Design::with_intercept(rows), Design::with_intercept(rows));
        for (name, &last) in self.long_run.names.iter().skip(1).zip(&self.last_row) {
            let path = [&[last], columns::named(scenario, name)?].concat();
            before = before.column(name, &path[..rows])?;
            changes = changes.column(name, columns::differences(&path))?;
        }
        let driven = self.short_run.predict(&changes.column(Self::GAP, vec![0.0; rows])?)?;
        let mut level = self.last_target;
        let step = |(change, equilibrium): (f64, f64)| {
            level += change + self.adjustment * (level - equilibrium);
            check::computed("the forecast", level)
        };
        driven.into_iter().zip(self.long_run.predict(&before)?).map(step).collect()
    }
}

impl fmt::Display for ErrorCorrectionFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "In levels\n{}\nIn changes\n{}", self.long_run, self.short_run)
    }
}
