//! A linear equation in named columns, and the check of its signs.

use std::fmt;

use cv_core::regression::{Coefficients, Design};
use cv_core::{Error, Result, check, show};
use serde::{Deserialize, Serialize};

use crate::columns;

cv_core::worded_enum! {
    /// The effect that an indicator is expected to have on the target.
    Sign {
        /// The target rises with it.
        Positive => "positive",
        /// The target falls as it rises.
        Negative => "negative",
        /// There is no expectation.
        Either => "either sign",
    }
}

impl Sign {
    /// Whether `value` has this sign. Zero is neither positive nor negative.
    pub(crate) fn admits(self, value: f64) -> bool {
        match self {
            Self::Positive => value > 0.0,
            Self::Negative => value < 0.0,
            Self::Either => true,
        }
    }
}

/// Coefficients without standard errors, for designs in which the usual ones would be wrong.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Equation {
    /// The columns' names, the intercept included.
    pub names: Vec<String>,
    /// Their coefficients.
    pub values: Vec<f64>,
}

/// One coefficient against its expected sign.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SignCheck {
    /// The column.
    pub name: String,
    /// The expected sign.
    pub expected: Sign,
    /// The coefficient.
    pub value: f64,
    /// Whether it has that sign. Zero is neither positive nor negative.
    pub agrees: bool,
}

impl Equation {
    pub(crate) fn new(names: &[String], values: Vec<f64>) -> Result<Self> {
        for &value in &values {
            check::computed("the equation", value)?;
        }
        Ok(Self { names: names.to_vec(), values })
    }

    /// The coefficient of one column.
    ///
    /// # Errors
    /// If no column has this name.
    pub fn value(&self, name: &str) -> Result<f64> {
        let found = self.names.iter().zip(&self.values).find(|(column, _)| *column == name);
        let missing = || Error::invalid("name", format!("no column is called {name}"));
        found.map(|(_, &value)| value).ok_or_else(missing)
    }

    /// Σ coefficient × column for each row of `design`, whose columns are found by name.
    ///
    /// # Errors
    /// If a column is missing, or the sum overflows.
    pub fn predict(&self, design: &Design) -> Result<Vec<f64>> {
        let mut sums = vec![0.0; design.rows()];
        for (name, beta) in self.names.iter().zip(&self.values) {
            sums.iter_mut().zip(columns::named(design, name)?).for_each(|(sum, x)| *sum += beta * x);
        }
        sums.into_iter().map(|sum| check::computed("the prediction", sum)).collect()
    }

    /// Compares coefficients with their expected signs (Djurovic 2025, §9.13).
    ///
    /// ```
    /// use cv_fli::{Design, Equation, Regression, Sign};
    ///
    /// let design = Design::with_intercept(4).column("gdp", [0.0, 1.0, 2.0, 3.0])?;
    /// let fit = Regression::new(&design, &[0.01, 0.03, 0.02, 0.05]).fit()?;
    /// let checks = Equation::from(&fit.coefficients).check_signs(&[("gdp", Sign::Negative)])?;
    /// assert!(!checks[0].agrees);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a name is not that of a column.
    pub fn check_signs(&self, expected: &[(&str, Sign)]) -> Result<Vec<SignCheck>> {
        let check = |&(name, expected): &(&str, Sign)| {
            let value = self.value(name)?;
            Ok(SignCheck { name: name.to_owned(), expected, value, agrees: expected.admits(value) })
        };
        expected.iter().map(check).collect()
    }
}

impl From<&Coefficients> for Equation {
    fn from(coefficients: &Coefficients) -> Self {
        Self { names: coefficients.names.clone(), values: coefficients.values.clone() }
    }
}

impl fmt::Display for Equation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
        write!(f, "{:width$}  {:>12}", "", "estimate")?;
        let mut terms = self.names.iter().zip(&self.values);
        terms.try_for_each(|(name, &value)| write!(f, "\n{name:width$}  {:>12}", show::number(value)))
    }
}

impl fmt::Display for SignCheck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let relation = if self.agrees { "as" } else { "not as" };
        write!(f, "{} {}, {relation} expected ({})", self.name, show::number(self.value), self.expected)
    }
}
