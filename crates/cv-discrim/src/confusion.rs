//! The decisions at one cut-off against the outcomes.

use std::fmt;

use cv_core::{Counts, Direction, Error, Result, check};
use serde::{Deserialize, Serialize};

/// The confusion matrix of a cut-off.
///
/// ```
/// # use cv_core::Direction;
/// let (pds, defaults) = ([0.01, 0.05, 0.05, 0.2], [false, false, true, true]);
/// let matrix = cv_discrim::Confusion::from_scores(&pds, &defaults, Direction::HigherIsRiskier, 0.05)?;
/// assert_eq!((matrix.hit_rate()?, matrix.false_alarm_rate()?), (1.0, 0.5));
/// assert_eq!((matrix.precision()?, matrix.accuracy()?, matrix.f1()?), (2.0 / 3.0, 0.75, 0.8));
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Confusion {
    /// Those predicted to default: its defaults are the hits, the rest false alarms.
    pub flagged: Counts,
    /// The others: its defaults are the misses.
    pub passed: Counts,
}

impl Confusion {
    /// From counts, such as the totals of the grades on either side of a cut-off.
    pub const fn new(flagged: Counts, passed: Counts) -> Self {
        Self { flagged, passed }
    }

    /// Flags the obligors whose score equals `cutoff` or is riskier.
    ///
    /// # Errors
    /// If the columns differ in length, or a score or the cut-off is not finite.
    pub fn from_scores(scores: &[f64], defaults: &[bool], direction: Direction, cutoff: f64) -> Result<Self> {
        check::same_length("scores", scores, "defaults", defaults)?;
        check::all_finite("scores", scores)?;
        let cutoff = direction.risk(check::finite("cutoff", cutoff)?);
        let mut cells = [[0; 2]; 2];
        for (&score, &default) in scores.iter().zip(defaults) {
            cells[usize::from(direction.risk(score) >= cutoff)][usize::from(default)] += 1;
        }
        let [passed, flagged] = cells.map(|[good, bad]| Counts::new(good + bad, bad));
        Ok(Self::new(flagged?, passed?))
    }

    /// The share of defaulters that are flagged: sensitivity, or recall.
    ///
    /// # Errors
    /// If there are no defaulters.
    pub fn hit_rate(&self) -> Result<f64> {
        share("the hit rate", self.flagged.defaults(), self.passed.defaults(), "no defaults")
    }

    /// The share of non-defaulters that are flagged: 1 − specificity.
    ///
    /// # Errors
    /// If there are no non-defaulters.
    pub fn false_alarm_rate(&self) -> Result<f64> {
        share(
            "the false alarm rate",
            self.flagged.non_defaults(),
            self.passed.non_defaults(),
            "no non-defaults",
        )
    }

    /// The share of the flagged that default.
    ///
    /// # Errors
    /// If no one is flagged.
    pub fn precision(&self) -> Result<f64> {
        share("the precision", self.flagged.defaults(), self.flagged.non_defaults(), "no one is flagged")
    }

    /// The share of the passed that do not default.
    ///
    /// # Errors
    /// If no one is passed.
    pub fn negative_predictive_value(&self) -> Result<f64> {
        share(
            "the negative predictive value",
            self.passed.non_defaults(),
            self.passed.defaults(),
            "no one is passed",
        )
    }

    /// The share of right decisions.
    ///
    /// # Errors
    /// If there are no obligors.
    pub fn accuracy(&self) -> Result<f64> {
        share(
            "the accuracy",
            self.flagged.defaults() + self.passed.non_defaults(),
            self.wrong(),
            "no obligors",
        )
    }

    /// The harmonic mean of precision and hit rate.
    ///
    /// # Errors
    /// If no one defaults or is flagged.
    pub fn f1(&self) -> Result<f64> {
        share("the F1 score", 2 * self.flagged.defaults(), self.wrong(), "no one defaults or is flagged")
    }

    fn wrong(&self) -> u64 {
        self.flagged.non_defaults() + self.passed.defaults()
    }
}

impl fmt::Display for Confusion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "flagged: {}; passed: {}", self.flagged, self.passed)
    }
}

fn share(statistic: &str, part: u64, rest: u64, reason: &str) -> Result<f64> {
    if part + rest == 0 {
        return Err(Error::undefined(statistic, reason));
    }
    Ok(part as f64 / (part + rest) as f64)
}
