//! Fitted coefficients and the inference on them.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Design;
use crate::dist::{Continuous, Normal, StudentT};
use crate::{Alternative, Confidence, Error, Estimate, Interval, Result, TestResult, check, show};

/// The coefficients of a fit, in the order of its design's columns.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Coefficients {
    /// The columns' names.
    pub names: Vec<String>,
    /// The estimates.
    pub values: Vec<f64>,
    /// Their covariance matrix, by rows.
    pub covariance: Vec<Vec<f64>>,
    /// The degrees of freedom of t-tests, or `None` where tests are normal.
    pub df: Option<f64>,
}

impl Coefficients {
    /// Checks that every number is finite.
    ///
    /// # Errors
    /// [`Error::Undefined`] if one is not.
    #[doc(hidden)]
    pub fn new(
        names: Vec<String>,
        values: Vec<f64>,
        covariance: Vec<Vec<f64>>,
        df: Option<f64>,
    ) -> Result<Self> {
        for &number in values.iter().chain(covariance.iter().flatten()) {
            check::computed("the regression", number)?;
        }
        Ok(Self { names, values, covariance, df })
    }

    /// The standard errors.
    pub fn std_errors(&self) -> Vec<f64> {
        self.covariance
            .iter()
            .enumerate()
            .filter_map(|(i, row)| row.get(i))
            .map(|v| v.max(0.0).sqrt())
            .collect()
    }

    /// One coefficient with its Wald interval.
    ///
    /// # Errors
    /// If no column has this name.
    pub fn estimate(&self, name: &str, confidence: Confidence) -> Result<Estimate> {
        let (value, error) = self.find(name)?;
        let Some(df) = self.df else {
            return Estimate::normal(name, value, error, confidence, "Wald");
        };
        let half_width = StudentT::new(df)?.upper_quantile(confidence.tail())? * error;
        let interval = Interval::new(value - half_width, value + half_width, confidence)?;
        Estimate::new(name, value, error, interval, "Student's t")
    }

    /// The Wald test that one coefficient equals `null`.
    ///
    /// # Errors
    /// If no column has this name, `null` is not finite, or the fit is perfect.
    pub fn test(&self, name: &str, null: f64, alternative: Alternative) -> Result<TestResult> {
        const NAME: &str = "Coefficient test";
        let (value, error) = self.find(name)?;
        if error == 0.0 {
            return Err(Error::undefined(NAME, "the fit is perfect"));
        }
        let statistic = (value - check::finite("null", null)?) / error;
        let (result, method) = match self.df {
            Some(df) => {
                (TestResult::against(NAME, statistic, &StudentT::new(df)?, alternative)?, "Student's t")
            }
            None => (TestResult::against(NAME, statistic, &Normal, alternative)?, "Wald"),
        };
        Ok(result
            .described(alternative.null(&format!("the coefficient of {name}"), show::number(null)), method))
    }

    /// Xβ for a design with the same columns: the prediction, or a logistic model's log-odds.
    ///
    /// # Errors
    /// If the design's columns are not those of the fit, in the same order.
    pub fn linear_predictor(&self, design: &Design) -> Result<Vec<f64>> {
        if design.names() != self.names {
            let (found, fitted) = (design.names().join(", "), self.names.join(", "));
            return Err(Error::invalid(
                "design",
                format!("its columns are {found}, but the fit's are {fitted}"),
            ));
        }
        let mut sums = vec![0.0; design.rows()];
        for (column, beta) in design.columns().iter().zip(&self.values) {
            sums.iter_mut().zip(column).for_each(|(sum, x)| *sum += beta * x);
        }
        sums.into_iter().map(|sum| check::computed("the prediction", sum)).collect()
    }

    fn find(&self, name: &str) -> Result<(f64, f64)> {
        let mut all = self.names.iter().zip(self.values.iter().copied().zip(self.std_errors()));
        let missing = || Error::invalid("name", format!("no column is called {name}"));
        all.find(|(column, _)| *column == name).map(|(_, found)| found).ok_or_else(missing)
    }
}

impl fmt::Display for Coefficients {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
        write!(f, "{:width$}  {:>12}  {:>12}", "", "estimate", "std. error")?;
        for ((name, &value), error) in self.names.iter().zip(&self.values).zip(self.std_errors()) {
            write!(f, "\n{name:width$}  {:>12}  {:>12}", show::number(value), show::number(error))?;
        }
        Ok(())
    }
}
