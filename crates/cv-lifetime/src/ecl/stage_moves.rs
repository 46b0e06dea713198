//! Moves between the stages.

use std::fmt;

use cv_core::{Confidence, Counts, Error, Estimate, Result, show};
use serde::{Deserialize, Serialize};

use super::{Stage, StagePanel};
use crate::intervals;
use crate::rows::write_table;

const LEFT: usize = 3;

/// The loans of each stage, by where they stood at the next reporting date.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StageMoves {
    /// A row for each stage, with the loans then in Stage 1, 2 and 3, and those that had left.
    pub counts: [[u64; 4]; 3],
}

impl StagePanel {
    /// The moves from each reporting date to the next.
    ///
    /// ```
    /// use cv_lifetime::Stage::{One, Two};
    /// use cv_lifetime::{StageMoves, StagePanel};
    ///
    /// let panel = StagePanel::new(&[7, 7, 8], &[0, 1, 0], &[One, Two, One], None)?;
    /// assert_eq!(StageMoves::pooled(&panel.moves()).shares(One)?, [0.0, 0.5, 0.0, 0.5]);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn moves(&self) -> Vec<StageMoves> {
        let mut periods = vec![StageMoves::default(); self.months().len()];
        for path in self.paths() {
            for (i, from) in path.iter().enumerate() {
                let next = path.get(i + 1).filter(|next| next.date == from.date + 1);
                let to = next.map_or(LEFT, |next| next.stage as usize);
                periods[usize::from(from.date)].counts[from.stage as usize][to] += 1;
            }
        }
        periods.pop();
        periods
    }
}

impl StageMoves {
    /// The sum of several periods' moves.
    pub fn pooled(periods: &[Self]) -> Self {
        let mut sum = Self::default();
        for period in periods {
            let cells = sum.counts.as_flattened_mut().iter_mut().zip(period.counts.as_flattened());
            cells.for_each(|(sum, &count)| *sum = sum.saturating_add(count));
        }
        sum
    }

    /// The loans that started in a stage.
    pub fn loans(&self, from: Stage) -> u64 {
        self.counts[from as usize].iter().fold(0, |sum, &count| sum.saturating_add(count))
    }

    /// The shares of a stage's loans that went to Stage 1, 2 and 3, and that left.
    ///
    /// # Errors
    /// [`Error::Undefined`] if no loan started in the stage.
    pub fn shares(&self, from: Stage) -> Result<[f64; 4]> {
        let loans = self.populated(from)? as f64;
        Ok(self.counts[from as usize].map(|count| count as f64 / loans))
    }

    /// The share of one move, with the Clopper-Pearson interval.
    ///
    /// # Errors
    /// As [`Self::shares`].
    pub fn estimate(&self, from: Stage, to: Stage, confidence: Confidence) -> Result<Estimate> {
        let counts = Counts::new(self.populated(from)?, self.counts[from as usize][to as usize])?;
        intervals::share(&format!("Share that moved from {from} to {to}"), counts, confidence)
    }

    fn populated(&self, from: Stage) -> Result<u64> {
        match self.loans(from) {
            0 => Err(Error::undefined("The share that moved", format!("no loan started in {from}"))),
            loans => Ok(loans),
        }
    }
}

impl fmt::Display for StageMoves {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_table(f, &self.counts, |&count| show::count(count))
    }
}
