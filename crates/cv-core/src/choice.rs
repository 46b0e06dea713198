//! Choices that the caller states and that are never inferred from the data.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The side on which a test looks for a departure from its null hypothesis.
///
/// Each test says what is "greater": in a calibration test it is the true default rate.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Alternative {
    /// The quantity is above its value under the null hypothesis.
    Greater,
    /// It is below.
    Less,
    /// It differs on either side.
    TwoSided,
}

impl Alternative {
    /// The p-value from the tails P(T ≤ t) and P(T ≥ t); two-sided, twice the smaller.
    #[doc(hidden)]
    pub fn p_value(self, (lower, upper): (f64, f64)) -> f64 {
        match self {
            Self::Greater => upper,
            Self::Less => lower,
            Self::TwoSided => 2.0 * lower.min(upper),
        }
        .clamp(0.0, 1.0)
    }

    /// The null hypothesis in words: "`subject` is at most `value`", and so on.
    #[doc(hidden)]
    pub fn null(self, subject: &str, value: impl fmt::Display) -> String {
        match self {
            Self::Greater => format!("{subject} is at most {value}"),
            Self::Less => format!("{subject} is at least {value}"),
            Self::TwoSided => format!("{subject} equals {value}"),
        }
    }
}

impl fmt::Display for Alternative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Greater => "greater",
            Self::Less => "less",
            Self::TwoSided => "two-sided",
        })
    }
}

/// Which end of a score, or of a list of grades, is the risky one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Direction {
    /// A higher value, or a later grade, is riskier: a PD.
    HigherIsRiskier,
    /// A higher value, or a later grade, is safer: most credit scores.
    HigherIsSafer,
}

impl Direction {
    /// `value` with the sign that makes higher riskier. Applying it twice gives `value` back.
    #[inline]
    pub fn risk(self, value: f64) -> f64 {
        match self {
            Self::HigherIsRiskier => value,
            Self::HigherIsSafer => -value,
        }
    }
}

impl fmt::Display for Direction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::HigherIsRiskier => "higher is riskier",
            Self::HigherIsSafer => "higher is safer",
        })
    }
}

crate::worded_enum! {
    /// What counts equally in a long-run average.
    Weighting {
        /// Each period's mean or rate: the time-weighted average.
        Periods => "by period",
        /// Each obligor or default, so large periods weigh more. For LGDs this is the
        /// default-weighted average, the regulatory floor.
        Observations => "by observation",
    }
}
