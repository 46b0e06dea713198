//! The exact study of correlated predictors.

use std::fmt;

use cv_core::dist::{Continuous, StudentT};
use cv_core::{Result, check, moments, show};
use serde::{Deserialize, Serialize};

use super::Study;
use crate::{columns, variance_inflation};

/// How far one coefficient's estimate strays from sample to sample, at the study's level α.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Imprecision {
    /// The predictor.
    pub name: String,
    /// Its variance inflation factor.
    pub inflation: f64,
    /// The estimate's standard deviation.
    pub std_dev: f64,
    /// Its quantile at α/2.
    pub lower: f64,
    /// Its quantile at 1 − α/2.
    pub upper: f64,
    /// The chance that its sign is not the true coefficient's; ½ if that is 0.
    pub wrong_sign: f64,
}

impl Study<'_> {
    /// The precision of ordinary least squares with predictors as correlated as these (§3.3).
    ///
    /// Each sample draws n independent rows of q normal predictors with the design's covariance,
    /// and normal errors. The estimate is then exactly β + σ·√(VIF/(var(x)·(n − q)))·t, with n − q
    /// degrees of freedom, so nothing is simulated.
    ///
    /// ```
    /// use cv_fli::{Design, Study};
    ///
    /// let design = Design::with_intercept(6)
    ///     .column("gdp", [1.0, 2.0, 3.0, 4.0, 5.0, 6.0])?
    ///     .column("wages", [1.1, 1.9, 3.2, 3.9, 5.1, 5.8])?;
    /// let gdp = &Study::new(&design, &[0.0, -0.5, -0.5]).multicollinearity()?[0];
    /// assert!(gdp.inflation > 100.0 && gdp.wrong_sign > 0.4);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless there is an intercept, a predictor, a finite coefficient for each column, a positive
    /// scale and at least q + 3 rows; or if columns are collinear.
    pub fn multicollinearity(self) -> Result<Vec<Imprecision>> {
        self.check()?;
        let factors = variance_inflation(self.design)?;
        check::at_least("rows", self.design.rows(), factors.len() as u64 + 3)?;
        let df = (self.design.rows() - factors.len()) as f64;
        let student = StudentT::new(df)?;
        let critical = student.upper_quantile(self.significance.get() / 2.0)?;
        let finite = |value| check::computed("the study", value);
        let mut results = Vec::new();
        let predictors = columns::predictors(self.design).zip(&self.truth[1..]);
        for ((name, inflation), ((_, values), &beta)) in factors.into_iter().zip(predictors) {
            let scale = self.error_scale * (inflation / (moments::mean_and_variance(values).1 * df)).sqrt();
            results.push(Imprecision {
                name,
                inflation,
                std_dev: finite(scale * (df / (df - 2.0)).sqrt())?,
                lower: finite(beta - critical * scale)?,
                upper: finite(beta + critical * scale)?,
                wrong_sign: student.sf(finite(beta.abs() / scale)?)?,
            });
        }
        Ok(results)
    }
}

impl fmt::Display for Imprecision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [inflation, lower, upper] = [self.inflation, self.lower, self.upper].map(show::number);
        let wrong = show::percent(self.wrong_sign);
        write!(
            f,
            "{}: inflation {inflation}, estimates from {lower} to {upper}, wrong sign {wrong}",
            self.name
        )
    }
}
