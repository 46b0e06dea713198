//! Numbers that are checked once and cannot be swapped for each other.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Error, Result, check, show};

macro_rules! checked_number {
    ($(#[$doc:meta])* $name:ident, $argument:literal, $expected:literal, $valid:expr, $show:path) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, PartialOrd, Serialize, Deserialize)]
        #[serde(try_from = "f64", into = "f64")]
        pub struct $name(f64);

        impl $name {
            /// Checks `value`.
            ///
            /// # Errors
            #[doc = concat!("[`Error::OutOfRange`] unless `value` is ", $expected, ".")]
            pub fn new(value: f64) -> Result<Self> {
                let valid: fn(f64) -> bool = $valid;
                // Adding zero turns −0 into 0.
                check::that($argument, value + 0.0, valid(value), $expected).map(Self)
            }

            /// The plain number.
            pub const fn get(self) -> f64 {
                self.0
            }
        }

        impl TryFrom<f64> for $name {
            type Error = Error;

            fn try_from(value: f64) -> Result<Self> {
                Self::new(value)
            }
        }

        impl From<$name> for f64 {
            fn from(value: $name) -> f64 {
                value.0
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(&$show(self.0))
            }
        }
    };
}

checked_number!(
    /// A probability, such as a PD: from 0 to 1.
    ///
    /// ```
    /// use cv_core::Probability;
    ///
    /// assert_eq!(Probability::new(0.025)?.to_string(), "2.5%");
    /// let error = Probability::new(2.5).unwrap_err();
    /// assert_eq!(error.to_string(), "probability is 2.5, but must be from 0 to 1");
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    Probability, "probability", "from 0 to 1", |v| (0.0..=1.0).contains(&v), show::percent
);

checked_number!(
    /// The asset correlation ρ of the one-factor model: at least 0 and below 1.
    Correlation, "correlation", "at least 0 and below 1", |v| (0.0..1.0).contains(&v), show::number
);

checked_number!(
    /// The correlation θ of the systemic factor in consecutive periods: above −1 and below 1.
    Autocorrelation, "autocorrelation", "above -1 and below 1", |v| v.abs() < 1.0, show::number
);

checked_number!(
    /// The level of an interval or a bound, such as 0.95 (the default): above 0 and below 1.
    Confidence, "confidence", "above 0 and below 1", |v| v > 0.0 && v < 1.0, show::percent
);

checked_number!(
    /// The level α of a test, such as 0.05 (the default): above 0 and below 1.
    Significance, "significance", "above 0 and below 1", |v| v > 0.0 && v < 1.0, show::percent
);

impl Correlation {
    /// Independent defaults.
    pub const ZERO: Self = Self(0.0);
}

impl Autocorrelation {
    /// Independent periods.
    pub const ZERO: Self = Self(0.0);
}

impl Confidence {
    /// The probability that a two-sided interval leaves on each side.
    pub fn tail(self) -> f64 {
        (1.0 - self.0) / 2.0
    }
}

impl Default for Confidence {
    fn default() -> Self {
        Self(0.95)
    }
}

impl Default for Significance {
    fn default() -> Self {
        Self(0.05)
    }
}
