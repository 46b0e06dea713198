//! Timestamps as days, and the periods of pandas.

use arrow_array::Int64Array;
use arrow_schema::{Field, TimeUnit};
use cv_core::Date;
use jiff::Timestamp;
use jiff::tz::{Offset, TimeZone};

use crate::cell::Cell;
use crate::error::{Error, Result, quote};

pub(super) const DAY: i64 = 86_400;

fn per_second(unit: TimeUnit) -> i64 {
    match unit {
        TimeUnit::Second => 1,
        TimeUnit::Millisecond => 1_000,
        TimeUnit::Microsecond => 1_000_000,
        TimeUnit::Nanosecond => 1_000_000_000,
    }
}

/// The days since 1970 of timestamps, in their own zone.
pub(super) fn days(times: &[i64], unit: TimeUnit, zone: Option<&str>) -> Result<Vec<i64>> {
    let (per_second, zone) = (per_second(unit), zone.map_or(Ok(TimeZone::UTC), time_zone)?);
    let day = |time: i64| {
        let second = time.div_euclid(per_second);
        let instant = Timestamp::from_second(second).unwrap_or(if second < 0 {
            Timestamp::MIN
        } else {
            Timestamp::MAX
        });
        second.saturating_add(zone.to_offset(instant).seconds().into()).div_euclid(DAY)
    };
    // Neighbours are often equal.
    let mut last = (0, day(0));
    let remembered = |&time: &i64| {
        if time != last.0 {
            last = (time, day(time));
        }
        last.1
    };
    Ok(times.iter().map(remembered).collect())
}

/// A zone by its name, or as an offset such as +01:00.
fn time_zone(name: &str) -> Result<TimeZone> {
    let offset = || {
        let sign = if name.starts_with('-') { -1 } else { 1 };
        let digits = name.strip_prefix(['+', '-'])?.replace(':', "");
        let (hours, minutes) = digits.split_at_checked(2)?;
        let minutes: u8 = if minutes.is_empty() { 0 } else { minutes.parse().ok()? };
        Offset::from_seconds(sign * 60 * (60 * i32::from(hours.parse::<u8>().ok()?) + i32::from(minutes)))
            .ok()
    };
    let zone = offset().map(TimeZone::fixed).or_else(|| TimeZone::get(name).ok());
    zone.ok_or_else(|| Error::new(format!("the time zone {} is not known", quote(name))))
}

/// Spark saves a local midnight as an instant in UTC, which east of Greenwich falls on the day before.
pub(super) fn midnight_warning(
    header: &str,
    times: &Int64Array,
    unit: TimeUnit,
    zone: &str,
) -> Option<String> {
    let per_second = per_second(unit);
    let minute = |time: i64| time.div_euclid(per_second).rem_euclid(DAY) / 60;
    let may_be_midnight = |time: i64| time % (900 * per_second) == 0 && minute(time) >= 600;
    let first = times.iter().flatten().next().filter(|_| ["UTC", "Etc/UTC", "+00:00"].contains(&zone))?;
    times.iter().flatten().all(may_be_midnight).then(|| {
        format!(
            "column {} holds times such as {:02}:{:02} UTC, and each was read as its day in UTC; if they stand for local midnights, save the column as dates",
            quote(header), minute(first) / 60, minute(first) % 60
        )
    })
}

pub(super) fn day_cell(days: i64) -> Cell<'static> {
    Date::from_unix_days(days)
        .map_or_else(|_| Cell::owned(format!("{days} days after 1970-01-01")), Cell::Date)
}

/// What the integers of a pandas period count, from 1970.
#[derive(Clone, Copy)]
pub(super) enum Frequency {
    Days,
    /// Spans of so many months, in years that end with this month.
    Months(i64, i64),
}

impl Frequency {
    pub fn of(field: &Field) -> Result<Option<Self>> {
        let entry = |key: &str| field.metadata().get(key).map_or("", |value| value.as_str());
        if entry("ARROW:extension:name") != "pandas.period" {
            return Ok(None);
        }
        // The metadata is {"freq": "Q-DEC"}.
        let name = entry("ARROW:extension:metadata").split('"').nth(3).unwrap_or_default();
        let (unit, end) = name.split_once('-').unwrap_or((name, "DEC"));
        let months = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];
        Ok(Some(match (unit, (1..).zip(months).find(|month| month.1 == end)) {
            ("D", _) => Self::Days,
            ("M", _) => Self::Months(1, 12),
            ("Q", Some((end, _))) => Self::Months(3, end),
            ("Y" | "A", Some((end, _))) => Self::Months(12, end),
            _ => {
                return Err(Error::new(format!(
                    "periods of the frequency {} are not read; convert them to dates",
                    quote(name)
                )));
            }
        }))
    }

    /// A period as pandas prints it. A fiscal one is its last day, as its name would mislead.
    pub fn cell(self, ordinal: i64) -> Cell<'static> {
        let Self::Months(length, end) = self else { return day_cell(ordinal) };
        let last_month = (ordinal.clamp(-1 << 20, 1 << 20) + 1) * length - 1 + end - 12;
        let (year, month) = (1970 + last_month.div_euclid(12), last_month.rem_euclid(12) + 1);
        match (Date::month_end(year.max(0) as u32, month as u32), length, end) {
            (Err(_), ..) => Cell::owned(format!("{ordinal} periods after 1970")),
            (_, 1, _) => Cell::owned(format!("{year:04}-{month:02}")),
            (_, 3, 12) => Cell::owned(format!("{year:04}Q{}", month / 3)),
            (_, _, 12) => Cell::owned(format!("{year:04}")),
            (Ok(date), ..) => Cell::Date(date),
        }
    }
}
