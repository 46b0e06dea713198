//! The result of every hypothesis test.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::dist::Continuous;
use crate::{Alternative, Result, Significance, check, show};

/// The outcome of a hypothesis test. Its numbers are always finite.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TestResult {
    /// The test's name.
    pub name: String,
    /// The null hypothesis, in words.
    pub null: String,
    /// The test statistic.
    pub statistic: f64,
    /// The degrees of freedom, where the null distribution has them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub df: Option<DegreesOfFreedom>,
    /// The p-value.
    pub p_value: f64,
    /// The side tested.
    pub alternative: Alternative,
    /// How the p-value was found, with every convention chosen.
    pub method: String,
    /// The Monte Carlo standard error of a simulated p-value.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mc_error: Option<f64>,
}

impl TestResult {
    /// A result with a known p-value.
    ///
    /// # Errors
    /// [`Error::Undefined`](crate::Error::Undefined) if a number is not finite.
    #[doc(hidden)]
    pub fn new(name: &str, statistic: f64, p_value: f64, alternative: Alternative) -> Result<Self> {
        Ok(Self {
            name: name.to_owned(),
            null: String::new(),
            statistic: check::computed(name, statistic)?,
            df: None,
            p_value: check::computed(name, p_value)?.clamp(0.0, 1.0),
            alternative,
            method: String::new(),
            mc_error: None,
        })
    }

    /// A result whose p-value and degrees of freedom come from the statistic's distribution.
    ///
    /// # Errors
    /// [`Error::Undefined`](crate::Error::Undefined) if the statistic is not finite.
    #[doc(hidden)]
    pub fn against(
        name: &str,
        statistic: f64,
        distribution: &impl Continuous,
        alternative: Alternative,
    ) -> Result<Self> {
        let tails = distribution.tails(check::computed(name, statistic)?)?;
        let result = Self::new(name, statistic, alternative.p_value(tails), alternative)?;
        Ok(Self { df: distribution.degrees_of_freedom(), ..result })
    }

    /// States the null hypothesis and the method. Every test ends with this call.
    #[doc(hidden)]
    #[must_use]
    pub fn described(self, null: impl Into<String>, method: impl Into<String>) -> Self {
        Self { null: null.into(), method: method.into(), ..self }
    }

    /// Whether the p-value is at most `significance`.
    pub fn rejects(&self, significance: Significance) -> bool {
        self.p_value <= significance.get()
    }
}

impl fmt::Display for TestResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: statistic {}", self.name, show::number(self.statistic))?;
        if let Some(df) = self.df {
            write!(f, ", df {df}")?;
        }
        write!(f, ", p = {}", show::number(self.p_value))?;
        if let Some(error) = self.mc_error {
            write!(f, " ± {}", show::number(error))?;
        }
        write!(f, " ({})\n  null hypothesis: {}", self.method, self.null)
    }
}

/// The degrees of freedom of a null distribution.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum DegreesOfFreedom {
    /// Those of a t or χ² distribution.
    One(f64),
    /// Those of an F distribution: the numerator's, then the denominator's.
    Two(f64, f64),
}

impl fmt::Display for DegreesOfFreedom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::One(df) => f.pad(&show::number(df)),
            Self::Two(a, b) => write!(f, "{} and {}", show::number(a), show::number(b)),
        }
    }
}
