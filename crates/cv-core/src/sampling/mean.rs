//! A weighted mean, with the error that its sampling gives it.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Sampling, by_row};
use crate::dist::{Continuous, StudentT};
use crate::{Alternative, Confidence, Error, Estimate, Interval, Result, TestResult, check, show};

const METHOD: &str = "variance by obligor, Student's t";

/// A figure that is about normal, with its standard error and the degrees of freedom of that.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mean {
    /// The figure.
    pub value: f64,
    /// Its standard error; none with a single obligor.
    pub std_error: Option<f64>,
    /// One less than Kish's effective number of obligors, and at least 1.
    pub df: f64,
}

impl Sampling<'_> {
    /// The weighted mean m = Σw·x/W. Over I obligors its variance is I/(I − 1)·Σ(Σw·(x − m))²/W², the inner
    /// sum being over one obligor's rows, as R's `survey::svymean` has it.
    ///
    /// # Errors
    /// Unless there is one value a row, each within ±10⁵⁰, and there is a row.
    pub fn mean(&self, values: &[f64]) -> Result<Mean> {
        self.check_rows("values", values)?;
        check::all("values", values, |value| value.abs() <= 1e50, "within ±1e50")?;
        self.means(1, |_| 0, |row| values[row]).swap_remove(0)
    }

    /// The same for each group.
    #[doc(hidden)]
    pub fn means(
        &self,
        groups: usize,
        group: impl Fn(usize) -> usize + Sync,
        value: impl Fn(usize) -> f64 + Sync,
    ) -> Vec<Result<Mean>> {
        let totals = self.totals(groups, &group, |row| {
            [self.weight(row) * value(row), self.weight(row), self.weight(row) * value(row).abs()]
        });
        let means: Vec<f64> = totals.iter().map(|[sum, weight, _]| sum / weight).collect();
        let sums =
            self.sums(groups, &group, by_row(|row| row), |row| [value(row.value) - means[row.group], 1.0]);
        let mean = |group: usize| {
            let (sums, [_, weight, size]) = (&sums[group], totals[group]);
            check::at_least("rows", sums.obligors as u64, 1)?;
            let error = sums.residual_variance(1).map(|variance| variance.sqrt() / weight);
            // Equal values differ from their mean by its rounding.
            let std_error = error.map(|error| if error > 1e-15 * size / weight { error } else { 0.0 });
            Ok(Mean::new(check::computed("the mean", means[group])?, std_error, sums.effective(1) - 1.0))
        };
        (0..groups).map(mean).collect()
    }
}

impl Mean {
    #[doc(hidden)]
    pub fn new(value: f64, std_error: Option<f64>, df: f64) -> Self {
        Self { value, std_error, df: df.max(1.0) }
    }

    /// This figure less that of an independent sample, with Satterthwaite's degrees of freedom.
    #[must_use]
    pub fn minus(&self, other: &Self) -> Self {
        let variances = self.std_error.zip(other.std_error).map(|(a, b)| (a * a, b * b));
        let df = variances.map_or(1.0, |(a, b)| {
            ((a / (a + b)).powi(2) / self.df + (b / (a + b)).powi(2) / other.df).recip()
        });
        Self::new(self.value - other.value, variances.map(|(a, b)| (a + b).sqrt()), df)
    }

    fn error(&self, name: &str) -> Result<f64> {
        match self.std_error {
            None => Err(Error::undefined(name, "too few obligors for a standard error")),
            Some(0.0) => Err(Error::undefined(name, "the standard error is 0")),
            Some(error) => Ok(error),
        }
    }

    /// The figure under a name, with Student's interval.
    ///
    /// # Errors
    /// [`Error::Undefined`] without a positive standard error.
    pub fn estimate(&self, name: &str, confidence: Confidence) -> Result<Estimate> {
        let error = self.error(name)?;
        let reach = StudentT::new(self.df)?.upper_quantile(confidence.tail())? * error;
        Estimate::new(
            name,
            self.value,
            error,
            Interval::new(self.value - reach, self.value + reach, confidence)?,
            METHOD,
        )
    }

    /// Student's test that the figure, which `subject` names, is `null`.
    ///
    /// # Errors
    /// As [`Self::estimate`], or if `null` is not finite.
    pub fn test(&self, subject: &str, null: f64, alternative: Alternative) -> Result<TestResult> {
        const NAME: &str = "Robust t-test";
        let t = (self.value - check::finite("null", null)?) / self.error(NAME)?;
        let test = TestResult::against(NAME, t, &StudentT::new(self.df)?, alternative)?;
        Ok(test.described(alternative.null(subject, show::number(null)), METHOD))
    }
}

impl fmt::Display for Mean {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&show::number(self.value))?;
        self.std_error.iter().try_for_each(|&error| write!(f, ", standard error {}", show::number(error)))
    }
}
