//! The cohorts' dates, and the end of the outcome data.

use std::ops::Range;

use cv_core::{Date, Error, Result, check};

use super::columns::Columns;
use super::rules::{Cohorts, RecordKind};
use super::spells::{Events, real};

pub(super) struct Calendar {
    /// Each cohort's date, and the last day of its window.
    pub windows: Vec<(Date, Date)>,
    /// The last day of the outcome data.
    pub end: Date,
    /// The last day that the records cover.
    pub records_end: Date,
    /// The cohorts whose window has closed, which are the first.
    pub closed: usize,
    /// For each day of the records, the cohorts in which a record of that day may count.
    pub served: Vec<Range<usize>>,
}

impl Calendar {
    pub fn new(rules: &Cohorts, columns: &Columns, events: &Events) -> Result<Self> {
        let (first, last) = (columns.days[0], columns.days[columns.days.len() - 1]);
        let are_snapshots = rules.records == RecordKind::Snapshots;
        let records_end = if are_snapshots { Date::month_end(last.year(), last.month())? } else { last };
        let dates =
            columns.default_dates.into_iter().chain(columns.cure_dates).flatten().map(|&date| real(date));
        let dates = dates.chain(events.0.iter().flat_map(|event| [event.1, event.2]));
        let end = rules.observed_until.unwrap_or_else(|| dates.flatten().fold(records_end, Date::max));

        let last_start = if are_snapshots { records_end } else { records_end.max(end) };
        let starts: Vec<Date> = (first.month_number()..=last_start.month_number())
            .filter_map(|month| rules.year_end.date_in(month, rules.frequency))
            .filter(|start| (first..=last_start).contains(start))
            .collect();
        check::at_most("cohorts", starts.len(), Cohorts::MAX_COHORTS).map_err(|error| {
            Error::invalid(
                "cohorts",
                format!("the dates run from {first} to {last_start}, which gives {error}"),
            )
        })?;
        if starts.is_empty() {
            let advice = "choose another --year-end, or more frequent --cohorts";
            return Err(Error::invalid(
                "cohorts",
                format!("none starts from {first} to {last_start}; {advice}"),
            ));
        }
        let served = |day: &Date| {
            let from = starts.partition_point(|start| start < day);
            let is_in_month =
                starts.get(from).is_some_and(|start| start.month_number() == day.month_number());
            from..if are_snapshots { from + usize::from(is_in_month) } else { starts.len() }
        };
        let served = columns.days.iter().map(served).collect();
        let window = |&start: &Date| Ok((start, start.add_months(rules.horizon as i32)?));
        let windows: Vec<(Date, Date)> = starts.iter().map(window).collect::<Result<_>>()?;
        Ok(Self {
            closed: windows.partition_point(|window| window.1 <= end),
            windows,
            end,
            records_end,
            served,
        })
    }
}
