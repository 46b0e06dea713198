//! A file of rating changes or snapshots.

use std::borrow::Cow;
use std::collections::BTreeMap;

use cv_core::ranks::{Visit, fold_by_id};
use cv_core::table::{Role, Table};
use cv_core::{Date, Error, Result};
use cv_lifetime::{Histories, Migration, RatingRecords, RecordKind};

use super::MigrationValidation;
use super::calendar::{Calendar, Dates};
use super::events::Events;
use super::observed::{Observed, Paths};
use super::states::{Hints, States};
use crate::draft::Draft;
use crate::groups::required;
use crate::words::{counted, percent};

pub(super) fn observe(draft: &mut Draft, table: &Table, options: &MigrationValidation) -> Result<Observed> {
    let (ids, periods) =
        (required(Role::Id, table.integers(Role::Id))?, required(Role::Period, table.labels(Role::Period))?);
    let (grades, in_default) =
        (required(Role::Grade, table.labels(Role::Grade))?, table.flags(Role::InDefault));
    let (calendar, events) = (Calendar::new(periods, options.horizon)?, Events::new(draft, table)?);
    if !calendar.has_days {
        if events.is_some() || options.observed_until.is_some() {
            return Err(Error::invalid(
                "period",
                "it is numbered, but default dates and --observed-until need dates",
            ));
        }
        draft.warn(format!(
            "the periods are numbered, so each is taken to last {}; --horizon sets that",
            counted(options.horizon, "month")
        ));
    }
    let kind = kind(draft, ids, periods.codes(), &calendar, options.records);
    let are_snapshots = kind == RecordKind::Snapshots;
    let has_other_defaults = in_default.is_some() || events.is_some();
    let hints = Hints { has_other_defaults, has_absences: are_snapshots, ..Hints::default() };
    let states = States::new(draft, grades.names(), &hints, options)?;
    if grades.names().contains(&String::new()) {
        draft.warn("a record without a grade counts as a withdrawn rating, unless the obligor is in default");
    }

    let (ticks, days) = (calendar.ticks(are_snapshots)?, calendar.ticks(false)?);
    let known: Vec<u16> = grades.names().iter().map(|name| states.code(name)).collect();
    let (period, default) =
        (|row: usize| usize::from(periods.codes()[row]), states.scale.default_state() as u16);
    let state = |row: usize| {
        let is_in_default = in_default.is_some_and(|flags| flags[row])
            || events.as_ref().is_some_and(|events| events.is_in_default(ids[row], days[period(row)]));
        if is_in_default { default } else { known[usize::from(grades.codes()[row])] }
    };
    let (mut rows, mut ids): (Vec<u32>, _) = ((0..ids.len() as u32).collect(), Cow::Borrowed(ids));
    // Of an obligor's snapshots in one month, the latest must be the last row.
    if ticks.windows(2).any(|pair| pair[0] == pair[1]) {
        rows.sort_by_key(|&row| period(row as usize));
        ids = rows.iter().map(|&row| ids[row as usize]).collect();
    }
    let mut times: Vec<f64> = rows.iter().map(|&row| calendar.years(ticks[period(row as usize)])).collect();
    let mut codes: Vec<u16> = rows.into_iter().map(|row| state(row as usize)).collect();
    let mut latest = ticks[ticks.len() - 1];
    for &(id, start, _) in events.iter().flat_map(|events| &events.0).filter(|event| event.2 > ticks[0]) {
        let next_snapshot = ticks.get(ticks.partition_point(|&tick| tick < start)).copied();
        let Some(tick) = (if are_snapshots { next_snapshot } else { Some(start.max(ticks[0])) }) else {
            continue;
        };
        ids.to_mut().push(id);
        times.push(calendar.years(tick));
        codes.push(default);
        latest = latest.max(tick);
    }
    let mut end = options.observed_until.map_or(latest, Date::unix_days);
    if end < ticks[0] {
        return Err(Error::invalid(
            "--observed-until",
            format!("it is before the first record, of {}", calendar.name(ticks[0])),
        ));
    } else if are_snapshots {
        end = ticks[ticks.partition_point(|&tick| tick <= end) - 1];
    }
    let records = RatingRecords::new(&ids, &times, &codes, states.scale)
        .kind(kind)
        .after_default(options.after_default);
    let histories = records.observed_until(calendar.years(end)).histories()?;
    draft.set("after_default", Some(options.after_default.to_string()));
    note_set_aside(draft, &histories);

    let dates = calendar.dates(are_snapshots, end, options)?;
    let cohorts = cohorts(&histories, &calendar, &dates)?;
    if cohorts.iter().any(|cohort| !cohort.2) {
        let apart = counted(cohorts.iter().filter(|cohort| cohort.2).count(), "cohort");
        draft.warn(format!("the cohorts overlap, so the pooled matrix and the tests rest on {apart} without overlap, ending with the latest"));
    }
    let last = dates.starts[dates.starts.len() - 1];
    let run = (0..).map(|back| last + dates.length * (1 - back)).take_while(|&step| dates.has(step));
    let mut run = run.map(|step| dates.years(step)).collect::<Result<Vec<f64>>>()?;
    run.reverse();
    let is_monthly = calendar.steps.windows(2).all(|pair| pair[1] - pair[0] <= 1);
    let paths = Paths {
        histories,
        is_dated: !are_snapshots || calendar.has_days && is_monthly,
        dates: run,
        ends: [ticks[0], end].map(|tick| (calendar.years(tick), calendar.name(tick))),
        latest: calendar.name(dates.tick(last)?),
    };
    Ok(Observed { paths: Some(paths), ..Observed::counted(states, cohorts)? })
}

/// The stated kind of the records, or else the one that they look like.
fn kind(
    draft: &mut Draft,
    ids: &[u64],
    periods: &[u16],
    calendar: &Calendar,
    stated: Option<RecordKind>,
) -> RecordKind {
    let mut steps = calendar.steps.clone();
    steps.dedup();
    let places: Vec<u32> =
        calendar.steps.iter().map(|step| steps.partition_point(|other| other < step) as u32).collect();
    let add = |(all, recurring): &mut (u64, u64), visits: &[Visit]| {
        let months = visits.chunk_by(|a, b| a.1 == b.1);
        *all += months.filter(|month| month[0].1 as usize + 1 < steps.len()).count() as u64;
        *recurring += visits.windows(2).filter(|pair| pair[0].1 + 1 == pair[1].1).count() as u64;
    };
    let sums = fold_by_id(ids, |row| places[usize::from(periods[row])], || (0, 0), add);
    let (all, recurring) = sums.into_iter().fold((0, 0), |sum, part| (sum.0 + part.0, sum.1 + part.1));
    let seen = if 2 * recurring >= all { RecordKind::Snapshots } else { RecordKind::Changes };
    let share = percent(recurring as f64 / all.max(1) as f64);
    let sign = format!("{share} of the records are followed by one of the same obligor at the next date");
    match (stated, seen) {
        (None, RecordKind::Snapshots) => draft.warn(format!(
            "{sign}, so they are read as snapshots, and an obligor that is missing has left; --records changes keeps it until its next record"
        )),
        (None, _) => draft.warn(format!("{sign}, so they are read as rating changes, which hold until the next; --records settles it")),
        (Some(RecordKind::Snapshots), RecordKind::Changes) => {
            draft.warn(format!("only {sign}; if they are rating changes, pass --records changes"));
        }
        _ => {}
    }
    let kind = stated.unwrap_or(seen);
    draft.set("records", Some(if kind == RecordKind::Snapshots { "snapshots" } else { "changes" }));
    kind
}

fn note_set_aside(draft: &mut Draft, histories: &Histories) {
    let aside = histories.set_aside();
    for (count, cause) in [
        (aside.superseded, "that a later one of the same obligor and date replaces"),
        (aside.after_default, "of obligors that had already defaulted"),
        (aside.after_end, "after the end of the observation"),
    ] {
        if count > 0 {
            draft.warn(format!("the histories leave out {} {cause}", counted(count, "record")));
        }
    }
}

/// Each cohort's date, its moves, and whether it is among those that do not overlap.
fn cohorts(
    histories: &Histories,
    calendar: &Calendar,
    dates: &Dates,
) -> Result<Vec<(String, Migration, bool)>> {
    // Cohorts that lie whole horizons apart are counted in one pass.
    let (mut chains, mut counts) = (BTreeMap::<i64, (i64, i64)>::new(), BTreeMap::new());
    dates
        .starts
        .iter()
        .for_each(|&start| chains.entry(start % dates.length).or_insert((start, start)).1 = start);
    for (first, last) in chains.into_values() {
        let steps = (first..=last + dates.length).step_by(dates.length as usize);
        let times = steps.clone().map(|step| dates.years(step)).collect::<Result<Vec<f64>>>()?;
        counts.extend(steps.zip(histories.cohorts(&times)?));
    }
    let (mut cohorts, mut next) = (Vec::new(), i64::MAX);
    for (start, moves) in counts.into_iter().rev().filter(|(start, _)| dates.starts.contains(start)) {
        let is_pooled = start + dates.length <= next;
        next = if is_pooled { start } else { next };
        cohorts.push((calendar.name(dates.tick(start)?), moves, is_pooled));
    }
    cohorts.reverse();
    Ok(cohorts)
}
