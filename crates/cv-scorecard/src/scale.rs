//! The line from log-odds to points.

use std::f64::consts::LN_2;
use std::fmt;

use cv_core::regression::{logistic, logit};
use cv_core::{Error, Probability, Result, check, show};
use serde::{Deserialize, Serialize};

/// Score = offset + factor·ln(odds), where the odds are of survival (Djurovic 2025, §9.24).
///
/// ```
/// use cv_core::Probability;
/// use cv_scorecard::Scale;
///
/// let scale = Scale::doubling(600.0, 50.0, 20.0)?;
/// assert!((scale.score(Probability::new(1.0 / 101.0)?)? - 620.0).abs() < 1e-12);
/// assert!((scale.pd(600.0)?.get() - 1.0 / 51.0).abs() < 1e-15);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct Scale {
    offset: f64,
    factor: f64,
}

#[derive(Deserialize)]
struct Unchecked {
    offset: f64,
    factor: f64,
}

impl Scale {
    /// The scale with this score at even odds, and these points for each unit of log-odds.
    ///
    /// # Errors
    /// If a number is not finite, or `factor` is not above 0.
    pub fn new(offset: f64, factor: f64) -> Result<Self> {
        Ok(Self { offset: check::finite("offset", offset)?, factor: check::positive("factor", factor)? })
    }

    /// The scale that gives `score` at `odds` non-defaults to one default, and `points_to_double`
    /// more at twice those odds.
    ///
    /// # Errors
    /// If a number is not finite, or `odds` or `points_to_double` is not above 0.
    pub fn doubling(score: f64, odds: f64, points_to_double: f64) -> Result<Self> {
        let factor = check::positive("points_to_double", points_to_double)? / LN_2;
        let offset = check::finite("score", score)? - factor * check::positive("odds", odds)?.ln();
        Self::new(check::computed("the scale", offset)?, factor)
    }

    /// The score at even odds.
    pub const fn offset(self) -> f64 {
        self.offset
    }

    /// The points for each unit of log-odds.
    pub const fn factor(self) -> f64 {
        self.factor
    }

    /// The score of a PD.
    ///
    /// # Errors
    /// If the PD is 0 or 1, or the score overflows.
    pub fn score(self, pd: Probability) -> Result<f64> {
        check::computed(
            "the score",
            self.offset - self.factor * logit(check::open_probability("pd", pd.get())?),
        )
    }

    /// The PD of a score.
    ///
    /// # Errors
    /// If the score is not finite.
    pub fn pd(self, score: f64) -> Result<Probability> {
        Probability::new(logistic((self.offset - check::finite("score", score)?) / self.factor))
    }
}

impl TryFrom<Unchecked> for Scale {
    type Error = Error;

    fn try_from(Unchecked { offset, factor }: Unchecked) -> Result<Self> {
        Self::new(offset, factor)
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "score = {} + {}·ln(odds)", show::number(self.offset), show::number(self.factor))
    }
}
