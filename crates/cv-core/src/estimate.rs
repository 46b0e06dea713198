//! Estimates with their sampling or simulation error.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::dist::{Continuous, Normal};
use crate::{Confidence, Result, check, show};

/// A point estimate with its standard error and a confidence interval.
///
/// Where only the point exists (an AUC with one defaulter), the method that returns an
/// `Estimate` fails with the reason, and another returns the plain value.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Estimate {
    /// What is estimated.
    pub name: String,
    /// The point estimate.
    pub value: f64,
    /// Its standard error.
    pub std_error: f64,
    /// Its confidence interval.
    pub interval: Interval,
    /// How the standard error and the interval were found.
    pub method: String,
}

impl Estimate {
    /// An estimate with an interval found in its own way.
    ///
    /// # Errors
    /// [`Error::Undefined`](crate::Error::Undefined) if a number is not finite.
    #[doc(hidden)]
    pub fn new(name: &str, value: f64, std_error: f64, interval: Interval, method: &str) -> Result<Self> {
        Ok(Self {
            name: name.to_owned(),
            value: check::computed(name, value)?,
            std_error: check::computed(name, std_error)?,
            interval,
            method: method.to_owned(),
        })
    }

    /// An estimate with the interval value ± z × standard error.
    ///
    /// # Errors
    /// [`Error::Undefined`](crate::Error::Undefined) if a number is not finite.
    #[doc(hidden)]
    pub fn normal(
        name: &str,
        value: f64,
        std_error: f64,
        confidence: Confidence,
        method: &str,
    ) -> Result<Self> {
        let half_width = Normal.upper_quantile(confidence.tail())? * std_error;
        let lower = check::computed(name, value - half_width)?;
        let interval = Interval::new(lower, value + half_width, confidence)?;
        Self::new(name, value, std_error, interval, method)
    }

    /// Cuts the interval to the range that the quantity can take.
    #[doc(hidden)]
    #[must_use]
    pub fn within(mut self, lowest: f64, highest: f64) -> Self {
        self.interval.lower = self.interval.lower.max(lowest);
        self.interval.upper = self.interval.upper.min(highest);
        self
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (value, error) = (show::number(self.value), show::number(self.std_error));
        write!(f, "{} {value}, standard error {error}, {} ({})", self.name, self.interval, self.method)
    }
}

/// A two-sided interval.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Interval {
    /// The lower end.
    pub lower: f64,
    /// The upper end.
    pub upper: f64,
    /// The nominal coverage.
    pub confidence: Confidence,
}

impl Interval {
    /// An interval with finite ends.
    ///
    /// # Errors
    /// [`Error::Undefined`](crate::Error::Undefined) if an end is not finite.
    #[doc(hidden)]
    pub fn new(lower: f64, upper: f64, confidence: Confidence) -> Result<Self> {
        let end = |value| check::computed("the interval", value);
        Ok(Self { lower: end(lower)?, upper: end(upper)?, confidence })
    }

    /// Whether `value` lies in the interval, its ends included.
    pub fn contains(&self, value: f64) -> bool {
        (self.lower..=self.upper).contains(&value)
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (lower, upper) = (show::number(self.lower), show::number(self.upper));
        write!(f, "{} interval {lower} to {upper}", self.confidence)
    }
}

/// A simulated value, with what is needed to judge and to repeat it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Simulated {
    /// The value.
    pub value: f64,
    /// Its Monte Carlo standard error.
    pub mc_error: f64,
    /// The draws that it rests on.
    pub draws: u64,
    /// The seed.
    pub seed: u64,
}

impl Simulated {
    /// A value with a known Monte Carlo error.
    ///
    /// # Errors
    /// [`Error::Undefined`](crate::Error::Undefined) if a number is not finite.
    #[doc(hidden)]
    pub fn new(value: f64, mc_error: f64, draws: u64, seed: u64) -> Result<Self> {
        let finite = |value| check::computed("the simulated value", value);
        Ok(Self { value: finite(value)?, mc_error: finite(mc_error)?, draws, seed })
    }
}

impl fmt::Display for Simulated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (value, error) = (show::number(self.value), show::number(self.mc_error));
        write!(f, "{value} ± {error} ({} draws, seed {})", self.draws, self.seed)
    }
}
