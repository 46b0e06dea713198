//! Three measures of a predictor's importance.

use std::fmt;

use cv_core::regression::Design;
use cv_core::{Result, check, moments, show};
use serde::{Deserialize, Serialize};

use crate::{Regression, columns};

/// How much one predictor matters, in three senses.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Importance {
    /// The predictor.
    pub name: String,
    /// β: the target's response to one unit of the predictor.
    pub theoretical: f64,
    /// β × mean(x): its part of the target's mean. These and the intercept sum to that mean.
    pub level: f64,
    /// β × sd(x)/sd(y): the standardised coefficient.
    pub dispersion: f64,
}

/// The importance of each predictor in ordinary least squares (Djurovic 2025, §9.15).
///
/// ```
/// use cv_fli::{Design, importance};
///
/// let design = Design::with_intercept(4).column("x", [1.0, 2.0, 3.0, 4.0])?;
/// let x = &importance(&design, &[1.0, 3.0, 2.0, 4.0])?[0];
/// assert!((x.theoretical - 0.8).abs() < 1e-12 && (x.level - 2.0).abs() < 1e-12);
/// # Ok::<(), cv_core::Error>(())
/// ```
///
/// # Errors
/// Without an intercept or a predictor, and as [`Regression::fit`].
pub fn importance(design: &Design, target: &[f64]) -> Result<Vec<Importance>> {
    columns::check_intercept_and_predictor(design)?;
    let fit = Regression::new(design, target).fit()?;
    let target_sd = moments::mean_and_variance(target).1.sqrt();
    let measure = |((name, values), &beta): ((&str, &[f64]), &f64)| {
        let (mean, variance) = moments::mean_and_variance(values);
        Ok(Importance {
            name: name.to_owned(),
            theoretical: beta,
            level: check::computed("the importance", beta * mean)?,
            dispersion: check::computed("the importance", beta * variance.sqrt() / target_sd)?,
        })
    };
    columns::predictors(design).zip(&fit.coefficients.values[1..]).map(measure).collect()
}

impl fmt::Display for Importance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [theoretical, level, dispersion] =
            [self.theoretical, self.level, self.dispersion].map(show::number);
        write!(f, "{}: theoretical {theoretical}, level {level}, dispersion {dispersion}", self.name)
    }
}
