//! The choices that define the cohorts.

use std::fmt;
use std::str::FromStr;

use cv_core::{Date, Error, Result};

cv_core::worded_enum! {
    /// How often a cohort starts.
    Frequency {
        /// At the end of each year.
        Yearly => "yearly",
        /// At the end of each quarter.
        Quarterly => "quarterly",
        /// At the end of each month.
        Monthly => "monthly",
    }
}

impl Frequency {
    /// The months from one cohort to the next.
    pub const fn months(self) -> u32 {
        [12, 3, 1][self as usize]
    }
}

cv_core::worded_enum! {
    /// For how long a record counts.
    #[derive(Default)]
    RecordKind {
        /// For its own month only.
        #[default]
        Snapshots => "snapshots",
        /// Until the obligor's next record.
        Changes => "changes",
    }
}

/// The day on which the year ends, written as `12-31`. The last day of February is that of every year.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct YearEnd {
    month: u32,
    day: u32,
}

impl YearEnd {
    /// The month and the day.
    pub const fn month_and_day(self) -> (u32, u32) {
        (self.month, self.day)
    }

    /// The cohort's date in a month, counted as [`Date::month_number`] does, if one starts then.
    pub(super) fn date_in(self, month_number: u32, frequency: Frequency) -> Option<Date> {
        let (year, month) = (month_number / 12, month_number % 12 + 1);
        let end = Date::month_end(year, month).ok()?;
        let is_month_end = Date::month_end(2023, self.month).is_ok_and(|end| self.day >= end.day());
        let date = if is_month_end { end } else { Date::new(year, month, self.day).unwrap_or(end) };
        (12 + month - self.month).is_multiple_of(frequency.months()).then_some(date)
    }
}

impl Default for YearEnd {
    fn default() -> Self {
        Self { month: 12, day: 31 }
    }
}

impl FromStr for YearEnd {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let date: Date = format!("2024-{text}")
            .parse()
            .map_err(|_| Error::invalid("year end", format!("{text:?} is no month and day such as 03-31")))?;
        Ok(Self { month: date.month(), day: date.day() })
    }
}

impl fmt::Display for YearEnd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{:02}-{:02}", self.month, self.day))
    }
}

/// Turns a bank's records into cohorts, as EBA/GL/2017/16 §73–81 counts a default rate.
///
/// A cohort at *t* holds the obligors that are rated and not in default at *t*. One defaults if a default
/// begins in (*t*, *t* + horizon], and one that leaves stays in the denominator. A default lasts until the
/// records show a cure. Of several records of an obligor on one day, the last row holds.
///
/// | Option | Default | Purpose |
/// |---|---|---|
/// | [`records`](Self::records) | snapshots | for how long a record counts |
/// | [`horizon`](Self::horizon) | 12 | the months of the window, from 1 to 600 |
/// | [`year_end`](Self::year_end) | 12-31 | the day on which cohorts start |
/// | [`default_grade`](Self::default_grade) | none | a grade that means default; any other then cures |
/// | [`withdrawn_grade`](Self::withdrawn_grade) | none | a grade that means not rated |
/// | [`observed_until`](Self::observed_until) | the latest date in the inputs | the end of the outcome data |
/// | [`drop_incomplete`](Self::drop_incomplete) | refuse | members that lack a value |
///
/// ```
/// use cv_core::table::{Column, Labels, Role, Table};
/// use cv_sample::{Cohorts, Frequency, RecordKind};
///
/// let days = vec!["2022-06-30".parse()?, "2023-12-31".parse()?];
/// let dates = Labels::from_values(&["2022-06-30", "2022-06-30", "2023-12-31"])?.with_days(days)?;
/// let changes = Table::new("ratings")
///     .with(Role::Id, Column::Integers(vec![1, 2, 2]))?
///     .with(Role::Period, Column::Labels(dates))?
///     .with(Role::Grade, Column::Labels(Labels::from_values(&["A", "B", "D"])?))?;
/// let sample = Cohorts::new(Frequency::Yearly).records(RecordKind::Changes).default_grade("D").build(changes, None)?;
/// assert_eq!(sample.flags(Role::Default), Some(&[false, true][..]));
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Cohorts {
    pub(super) frequency: Frequency,
    pub(super) records: RecordKind,
    pub(super) horizon: u32,
    pub(super) year_end: YearEnd,
    pub(super) default_grades: Vec<String>,
    pub(super) withdrawn_grades: Vec<String>,
    pub(super) observed_until: Option<Date>,
    pub(super) drops_incomplete: bool,
}

impl Cohorts {
    /// The most cohorts.
    pub const MAX_COHORTS: u64 = 1200;
    /// The most records, and the most rows of all cohorts together.
    pub const MAX_ROWS: u64 = 500_000_000;

    /// Cohorts that start this often.
    pub fn new(frequency: Frequency) -> Self {
        Self {
            frequency,
            records: RecordKind::default(),
            horizon: 12,
            year_end: YearEnd::default(),
            default_grades: Vec::new(),
            withdrawn_grades: Vec::new(),
            observed_until: None,
            drops_incomplete: false,
        }
    }

    /// Says whether the records are snapshots or changes.
    #[must_use]
    pub fn records(self, records: RecordKind) -> Self {
        Self { records, ..self }
    }

    /// Sets the months over which an outcome is observed.
    #[must_use]
    pub fn horizon(self, months: u32) -> Self {
        Self { horizon: months, ..self }
    }

    /// Moves the end of the year, and with it those of the quarters.
    #[must_use]
    pub fn year_end(self, year_end: YearEnd) -> Self {
        Self { year_end, ..self }
    }

    /// Adds a grade that means default.
    #[must_use]
    pub fn default_grade(mut self, grade: impl Into<String>) -> Self {
        self.default_grades.push(grade.into());
        self
    }

    /// Adds a grade that means not rated. It does not end a default.
    #[must_use]
    pub fn withdrawn_grade(mut self, grade: impl Into<String>) -> Self {
        self.withdrawn_grades.push(grade.into());
        self
    }

    /// Sets the last day on which a default would have been recorded.
    #[must_use]
    pub fn observed_until(self, day: Date) -> Self {
        Self { observed_until: Some(day), ..self }
    }

    /// Leaves out and counts the members that are rated but lack another value, such as the exposure.
    #[must_use]
    pub fn drop_incomplete(self) -> Self {
        Self { drops_incomplete: true, ..self }
    }

    /// Whether one default can fall in the windows of several cohorts.
    pub fn overlap(&self) -> bool {
        self.horizon > self.frequency.months()
    }
}
