//! The states of the histories at cohort dates.

use cv_core::{Error, Result, check};

use super::histories::Step;
use super::{Histories, Migration};

const MAX_DATES: u64 = 2000;

/// The dates `first..end` at which a path was in one state.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub state: usize,
    pub first: usize,
    pub end: usize,
}

impl Histories {
    /// The moves between each of `dates` and the next.
    ///
    /// An obligor's state at a date is that of its last record up to and including the date. One that defaults
    /// within a period ends it in default, even if its rating was withdrawn first or it is cured later.
    ///
    /// # Errors
    /// Unless there are from 2 to 2,000 dates, which are finite, ascend, and do not pass the end of the observation.
    ///
    /// ```
    /// use cv_lifetime::{RatingRecords, Scale, Withdrawals};
    ///
    /// let scale = Scale::new(2, Withdrawals::Censored)?;
    /// let records = RatingRecords::new(&[7, 7, 7, 8], &[0.0, 0.5, 1.25, 0.0], &[0, 1, 2, 0], scale);
    /// let years = records.observed_until(2.0).histories()?.cohorts(&[0.0, 1.0, 2.0])?;
    /// assert_eq!(years[0].rated_rows(), [[1, 1, 0], [0, 0, 0]]);
    /// assert_eq!(years[1].rated_rows(), [[1, 0, 0], [0, 0, 1]]);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn cohorts(&self, dates: &[f64]) -> Result<Vec<Migration>> {
        let codes = self.scale().codes();
        self.check_dates(dates, 2)?;
        let mut periods = vec![Migration::empty(self.scale()); dates.len() - 1];
        // A run is counted where it starts and stops, so that a long one costs no more than a short one.
        let mut changes = vec![0_i64; dates.len() * codes];
        self.for_each_path(dates, |runs| {
            for run in runs {
                changes[run.first * codes + run.state] += 1;
                changes[(run.end - 1) * codes + run.state] -= 1;
            }
            runs.windows(2).for_each(|pair| periods[pair[0].end - 1].add(pair[0].state, pair[1].state, 1));
        });
        for state in 0..codes {
            let mut staying = 0;
            for (date, period) in periods.iter_mut().enumerate() {
                staying += changes[date * codes + state];
                period.add(state, state, staying as u64);
            }
        }
        Ok(periods)
    }

    pub(super) fn check_dates(&self, dates: &[f64], needed: u64) -> Result<()> {
        check::at_least("cohort dates", dates.len(), needed)?;
        check::at_most("cohort dates", dates.len(), MAX_DATES)?;
        check::all_finite("dates", dates)?;
        if let Some(i) = dates.windows(2).position(|pair| pair[1] <= pair[0]) {
            return Err(Error::invalid("dates", format!("date {} is not after date {i}", i + 1)));
        }
        self.check_observed("dates", dates[dates.len() - 1])
    }

    /// Visits each path as its runs, which adjoin and differ in state from their neighbours.
    pub(super) fn for_each_path(&self, dates: &[f64], mut visit: impl FnMut(&[Run])) {
        let first_date = |step: &Step| dates.partition_point(|&date| date < step.time);
        let mut runs: Vec<Run> = Vec::new();
        for path in self.paths() {
            runs.clear();
            let mut first = first_date(&path[0]);
            for (i, step) in path.iter().enumerate() {
                let end = path.get(i + 1).map_or(dates.len(), first_date);
                match runs.last_mut() {
                    Some(last) if last.state == step.state => last.end = end,
                    _ if end > first => runs.push(Run { state: step.state, first, end }),
                    _ => {}
                }
                first = end;
            }
            visit(&runs);
        }
    }
}
