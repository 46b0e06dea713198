//! How long loans were in Stage 2 before they defaulted.

use std::fmt;

use cv_core::{Confidence, Counts, Error, Estimate, Result, moments, show};
use serde::{Deserialize, Serialize};

use super::stage_panel::Sighting;
use super::{Stage, StagePanel};
use crate::intervals;

/// The warning that Stage 2 gave of each default.
///
/// A default is a date in default that follows one in Stage 1 or 2, so a loan that is cured can default again.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Warnings {
    /// For each default, ascending, the months since its unbroken stay in Stage 2 began; 0 if it came from Stage 1.
    pub months: Vec<u32>,
    /// The defaults whose loan was in Stage 2 from its first row on, so that the warning may have been longer.
    pub cut_short: u64,
    /// The loans in default at their first row, which are left out.
    pub already_in_default: u64,
}

impl StagePanel {
    /// The warning of each default. A date at which a loan has no row does not break its stay in a stage.
    ///
    /// ```
    /// use cv_core::Confidence;
    /// use cv_lifetime::Stage::{One, Three, Two};
    /// use cv_lifetime::StagePanel;
    ///
    /// let stages = [One, Two, Two, Three, One, Three];
    /// let warnings = StagePanel::new(&[7, 7, 7, 7, 8, 8], &[0, 1, 2, 3, 0, 1], &stages, None)?.warnings();
    /// assert_eq!(warnings.months, [0, 2]);
    /// assert_eq!(warnings.straight_from_stage_1(Confidence::default())?.value, 0.5);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn warnings(&self) -> Warnings {
        let mut warnings = Warnings::default();
        for path in self.paths() {
            warnings.already_in_default += u64::from(path[0].stage == Stage::Three);
            let mut before: Option<&Sighting> = None;
            for first in path.chunk_by(|a, b| a.stage == b.stage).map(|stay| &stay[0]) {
                if let Some(before) = before.filter(|_| first.stage == Stage::Three) {
                    let is_warned = before.stage == Stage::Two;
                    warnings.months.push(if is_warned { self.month(first) - self.month(before) } else { 0 });
                    warnings.cut_short += u64::from(is_warned && before.date == path[0].date);
                }
                before = Some(first);
            }
        }
        warnings.months.sort_unstable();
        warnings
    }
}

impl Warnings {
    /// The defaults that came straight from Stage 1.
    pub fn unwarned(&self) -> u64 {
        self.months.iter().filter(|&&months| months == 0).count() as u64
    }

    /// Their share of all defaults, with the Clopper-Pearson interval. It grows with the time between reporting dates.
    ///
    /// # Errors
    /// [`Error::Undefined`] if there are no defaults.
    pub fn straight_from_stage_1(&self, confidence: Confidence) -> Result<Estimate> {
        const NAME: &str = "Share of defaults straight from Stage 1";
        if self.months.is_empty() {
            return Err(Error::undefined(NAME, "there are no defaults"));
        }
        intervals::share(NAME, Counts::new(self.months.len() as u64, self.unwarned())?, confidence)
    }

    /// The mean months of warning, over the defaults that came from Stage 2.
    ///
    /// # Errors
    /// [`Error::Undefined`] if none did.
    pub fn mean_months(&self) -> Result<f64> {
        Ok(moments::mean(&self.warned()?))
    }

    /// Their median.
    ///
    /// # Errors
    /// As [`Self::mean_months`].
    pub fn median_months(&self) -> Result<f64> {
        Ok(moments::quantile_of_sorted(&self.warned()?, 0.5))
    }

    fn warned(&self) -> Result<Vec<f64>> {
        let months: Vec<f64> =
            self.months.iter().filter(|&&months| months > 0).map(|&months| months.into()).collect();
        if months.is_empty() {
            return Err(Error::undefined("The length of the warning", "no default came from Stage 2"));
        }
        Ok(months)
    }
}

impl fmt::Display for Warnings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let defaults = show::counted(self.months.len() as u64, "default");
        write!(f, "{defaults}, of which {} came straight from Stage 1", show::count(self.unwarned()))?;
        let median = self.median_months().map(show::number);
        median.map_or(Ok(()), |median| write!(f, "; the others had a median of {median} months in Stage 2"))
    }
}
