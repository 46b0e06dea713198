//! The times of the records, and the cohorts that fit between them.

use cv_core::table::Labels;
use cv_core::{Date, Error, Result, check};

use super::MigrationValidation;

const DAYS_A_YEAR: f64 = 365.25;
const MAX_COHORTS: u64 = 1200;

/// Ticks are days, or the numbers of periods that each last one horizon. Steps are months, or those numbers.
pub(super) struct Calendar {
    /// The tick and the step of each label of the periods, ascending.
    ticks: Vec<i64>,
    pub steps: Vec<i64>,
    years_a_tick: f64,
    pub has_days: bool,
}

/// The dates at which cohorts start and end.
pub(super) struct Dates<'a> {
    calendar: &'a Calendar,
    are_snapshots: bool,
    /// None for the end of each month.
    day: Option<u32>,
    end: i64,
    /// The steps in a horizon.
    pub length: i64,
    /// The step at which each cohort starts, ascending.
    pub starts: Vec<i64>,
}

impl Calendar {
    pub fn new(periods: &Labels, horizon: u32) -> Result<Self> {
        if let Some(days) = periods.days() {
            let ticks = days.iter().map(|day| day.unix_days()).collect();
            let steps = days.iter().map(|day| day.month_number().into()).collect();
            return Ok(Self { ticks, steps, years_a_tick: 1.0 / DAYS_A_YEAR, has_days: true });
        }
        let number = |name: &String| {
            name.trim_start_matches(|c: char| !c.is_ascii_digit()).parse::<u32>().ok().map(i64::from)
        };
        let ticks = periods
            .names()
            .iter()
            .map(number)
            .collect::<Option<Vec<i64>>>()
            .filter(|ticks| ticks.is_sorted());
        let ticks = ticks.ok_or_else(|| {
            Error::invalid("period", "rating records need dates, or periods that are numbered in order")
        })?;
        Ok(Self { steps: ticks.clone(), ticks, years_a_tick: f64::from(horizon) / 12.0, has_days: false })
    }

    /// Each label's tick. A snapshot stands for the end of its month.
    pub fn ticks(&self, are_snapshots: bool) -> Result<Vec<i64>> {
        if !(are_snapshots && self.has_days) {
            return Ok(self.ticks.clone());
        }
        self.steps.iter().map(|&step| Ok(month_end(step)?.unix_days())).collect()
    }

    pub fn years(&self, tick: i64) -> f64 {
        tick as f64 * self.years_a_tick
    }

    pub fn name(&self, tick: i64) -> String {
        Date::from_unix_days(tick)
            .ok()
            .filter(|_| self.has_days)
            .map_or(tick.to_string(), |day| day.to_string())
    }

    /// The cohorts whose windows close by the tick `end`.
    pub fn dates(&self, are_snapshots: bool, end: i64, options: &MigrationValidation) -> Result<Dates<'_>> {
        let mut dates =
            Dates { calendar: self, are_snapshots, day: None, end, length: 1, starts: Vec::new() };
        let (mut last, mut anchor, mut gap) = (end, end, 1);
        if self.has_days {
            last = Date::from_unix_days(end)?.month_number().into();
            let lacks_december = are_snapshots && self.steps.iter().all(|step| step % 12 != 11);
            let usual = if lacks_december { last as u32 % 12 + 1 } else { 12 };
            let month = options.year_end.map_or(usual, |(month, _)| month);
            if let Some((_, day)) = options.year_end {
                Date::new(2024, month, day)?;
                dates.day = Some(day).filter(|_| {
                    !are_snapshots && Date::month_end(2023, month).is_ok_and(|end| day < end.day())
                });
            }
            anchor = last - (last + 1 - i64::from(month)).rem_euclid(12);
            (dates.length, gap) =
                (options.horizon.into(), options.cohort_months.unwrap_or(options.horizon).into());
        }
        let cohorts = check::at_most("cohorts", (last - self.steps[0]).max(0) / gap, MAX_COHORTS);
        cohorts.map_err(|error| match self.has_days {
            true => error,
            false => Error::invalid(
                "period",
                format!("its numbers make {error}; if they count days, pass --serial-dates"),
            ),
        })?;
        let fits =
            |&step: &i64| (step - anchor) % gap == 0 && dates.has(step) && dates.has(step + dates.length);
        dates.starts = (self.steps[0]..=last).filter(fits).collect();
        if dates.starts.is_empty() {
            let (first, last, months) = (self.name(self.ticks[0]), self.name(end), options.horizon);
            let reason = format!(
                "none of {months} months has both its dates among the records from {first} to {last}; choose another --horizon, --year-end or --cohorts"
            );
            return Err(Error::invalid("cohorts", reason));
        }
        Ok(dates)
    }
}

impl Dates<'_> {
    pub fn tick(&self, step: i64) -> Result<i64> {
        if !self.calendar.has_days {
            return Ok(step);
        }
        let end = month_end(step)?;
        Ok(self.day.and_then(|day| Date::new(end.year(), end.month(), day).ok()).unwrap_or(end).unix_days())
    }

    pub fn years(&self, step: i64) -> Result<f64> {
        Ok(self.calendar.years(self.tick(step)?))
    }

    /// Whether the records show every obligor's state at this step.
    pub fn has(&self, step: i64) -> bool {
        let Calendar { ticks, steps, .. } = self.calendar;
        self.tick(step).is_ok_and(|tick| (ticks[0]..=self.end).contains(&tick))
            && (!self.are_snapshots || steps.binary_search(&step).is_ok())
    }
}

fn month_end(month_number: i64) -> Result<Date> {
    let number = u32::try_from(month_number).unwrap_or(0);
    Date::month_end(number / 12, number % 12 + 1)
}
