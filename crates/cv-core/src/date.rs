//! A day of the calendar.

use std::fmt;
use std::num::NonZeroU32;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// A day from the year 1 to 9999, without a time or a zone. It is written as `2024-03-31`.
///
/// ```
/// let end: cv_core::Date = "2023-02-28".parse()?;
/// assert_eq!(end.add_months(12)?.to_string(), "2024-02-29");
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Date(NonZeroU32);

/// The day number of 1970-01-01, counting from 1 March of the year 0.
const EPOCH: i64 = 719_468;
/// The days in 400 years, after which the calendar repeats.
const CYCLE: i64 = 146_097;

impl Date {
    /// A date from its parts.
    ///
    /// # Errors
    /// If the calendar has no such day, or the year is not from 1 to 9999.
    pub fn new(year: u32, month: u32, day: u32) -> Result<Self> {
        let exists = (1..=9999).contains(&year) && (1..=12).contains(&month);
        let packed =
            (exists && (1..=length(year, month)).contains(&day)).then_some(year << 9 | month << 5 | day);
        let unknown = || Error::invalid("date", format!("there is no day {year:04}-{month:02}-{day:02}"));
        packed.and_then(NonZeroU32::new).map(Self).ok_or_else(unknown)
    }

    /// The last day of a month.
    ///
    /// # Errors
    /// If the month is not from 1 to 12, or the year not from 1 to 9999.
    pub fn month_end(year: u32, month: u32) -> Result<Self> {
        Self::new(year, month, length(year, month))
    }

    /// The date so many days after 1970-01-01.
    ///
    /// # Errors
    /// If its year is not from 1 to 9999.
    pub fn from_unix_days(days: i64) -> Result<Self> {
        if !(-719_162..=2_932_896).contains(&days) {
            return Err(Error::invalid(
                "date",
                format!("{days} days from 1970 is outside the years 1 to 9999"),
            ));
        }
        // Years that start in March have their leap day last.
        let (cycle, day) = ((days + EPOCH) / CYCLE, (days + EPOCH) % CYCLE);
        let year = (day - day / 1460 + day / 36_524 - day / (CYCLE - 1)) / 365;
        let day = day - (365 * year + year / 4 - year / 100);
        let month = (5 * day + 2) / 153;
        let (year, day) = (400 * cycle + year + i64::from(month >= 10), day - (153 * month + 2) / 5 + 1);
        Self::new(year as u32, ((month + 2) % 12 + 1) as u32, day as u32)
    }

    /// The days since 1970-01-01.
    pub fn unix_days(self) -> i64 {
        let (year, month) =
            (i64::from(self.year()) - i64::from(self.month() < 3), i64::from(self.month() + 9) % 12);
        365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + i64::from(self.day())
            - 1
            - EPOCH
    }

    /// The year.
    pub fn year(self) -> u32 {
        self.0.get() >> 9
    }

    /// The month, from 1.
    pub fn month(self) -> u32 {
        self.0.get() >> 5 & 15
    }

    /// The day of the month, from 1.
    pub fn day(self) -> u32 {
        self.0.get() & 31
    }

    /// The months since the start of the year 0, so that consecutive months differ by 1.
    pub fn month_number(self) -> u32 {
        12 * self.year() + self.month() - 1
    }

    /// Whether it is the last day of its month.
    pub fn is_month_end(self) -> bool {
        self.day() == length(self.year(), self.month())
    }

    /// The same day so many months later. The end of a month stays the end of a month.
    ///
    /// # Errors
    /// If the year would not be from 1 to 9999.
    pub fn add_months(self, months: i32) -> Result<Self> {
        let number = self.month_number().saturating_add_signed(months);
        let (year, month) = (number / 12, number % 12 + 1);
        let day = if self.is_month_end() { 31 } else { self.day() };
        Self::new(year, month, day.min(length(year, month)))
    }
}

fn length(year: u32, month: u32) -> u32 {
    match month {
        2 => {
            28 + u32::from(year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400)))
        }
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{:04}-{:02}-{:02}", self.year(), self.month(), self.day()))
    }
}

impl fmt::Debug for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl FromStr for Date {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let digits =
            |part: &str, len| part.parse().ok().filter(|_| part.len() == len && !part.starts_with('+'));
        let mut parts = text.split('-');
        let mut next = |len| digits(parts.next()?, len);
        match (next(4), next(2), next(2), parts.next()) {
            (Some(year), Some(month), Some(day), None) => Self::new(year, month, day),
            _ => Err(Error::invalid("date", format!("{text:?} is not written as 2024-03-31"))),
        }
    }
}

impl TryFrom<String> for Date {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl From<Date> for String {
    fn from(date: Date) -> Self {
        date.to_string()
    }
}
