//! What a third party needs to know of how the cohorts were built.

use cv_core::show::{count, counted, percent};
use cv_core::table::Source;

use super::calendar::Calendar;
use super::follow::{Members, Tally};
use super::rules::{Cohorts, RecordKind};
use super::spells::Events;

/// Adds the steps up to the cohorts' members. Those that left no row out are shown only if they always apply.
pub(super) fn record_steps(rules: &Cohorts, tally: &Tally, calendar: &Calendar, source: &mut Source) {
    if tally.duplicates > 0 {
        source.step("Kept the last row of each obligor and day", source.rows - tally.duplicates);
    }
    let (first, last) = (calendar.windows[0].0, calendar.windows[calendar.windows.len() - 1].0);
    let record = if rules.records == RecordKind::Snapshots { "snapshot" } else { "latest record" };
    let dates = match first == last {
        true => format!("on {first}"),
        false => format!("at each {} date from {first} to {last}", rules.frequency),
    };
    let mut rows = tally.in_force;
    source.step(format!("Took each obligor's {record} {dates}"), rows);
    rows -= tally.in_default;
    source.step("Left out those in default at that date", rows);
    let rate = match tally.unrated_closed {
        0 => String::new(),
        closed => {
            let rate = percent(tally.unrated_defaults as f64 / closed as f64);
            format!(" (their default rate is {rate}: {} of {})", count(tally.unrated_defaults), count(closed))
        }
    };
    for (left_out, step) in [
        (tally.withdrawn, "Left out those whose rating was withdrawn".to_owned()),
        (tally.unrated, format!("Left out those without a rating{rate}")),
        (tally.incomplete, "Left out those that lack another value".to_owned()),
    ] {
        rows -= left_out;
        if left_out > 0 {
            source.step(step, rows);
        }
    }
}

pub(super) fn warnings(
    rules: &Cohorts,
    tally: &Tally,
    calendar: &Calendar,
    events: &Events,
    members: &[Members],
) -> Vec<String> {
    let repeat =
        if rules.records == RecordKind::Snapshots { "duplicate snapshot" } else { "repeated record" };
    let counts = [
        (tally.duplicates, repeat, "of an id on one day; the last row holds"),
        (
            events.0.len() as u64 - tally.events_found,
            "default event",
            "with an id that is in no snapshot or record of the sample, which no cohort can count",
        ),
        (
            tally.early_defaults,
            "obligor",
            "with a default before the first rating; such an obligor joins no cohort until it is cured",
        ),
        (
            tally.early_cures,
            "obligor",
            "with a cure date before the default date beside it, which is taken to end an earlier default",
        ),
        (
            tally.uncured,
            "default",
            "after an earlier one that was never cured, which no cohort can count; a cure_date would let the obligor return",
        ),
        (
            tally.skipped,
            "case",
            "of an obligor with snapshots before and after a cohort's date but none in its month, which leaves it out \
             of that cohort; if the rows are rating changes, pass --records changes",
        ),
    ];
    let found = counts.into_iter().filter(|found| found.0 > 0);
    let counts = found.map(|(number, noun, what)| format!("found {} {what}", counted(number, noun)));
    counts
        .chain(open_windows(rules, calendar, members))
        .chain(doubtful_end(rules, calendar, events))
        .collect()
}

fn open_windows(rules: &Cohorts, calendar: &Calendar, members: &[Members]) -> Option<String> {
    let open: Vec<usize> =
        (calendar.closed..members.len()).filter(|&cohort| !members[cohort].is_empty()).collect();
    let (first, window_end) = calendar.windows[*open.first()?];
    let cohorts = match open.len() {
        1 => format!("the cohort of {first}, whose window ends later, has no outcomes and serves"),
        many => {
            format!("the {many} cohorts from {first} on, whose windows end later, have no outcomes and serve")
        }
    };
    let is_near = rules.observed_until.is_none() && window_end.unix_days() - calendar.end.unix_days() < 28;
    let advice =
        is_near.then(|| format!("; if the data are complete until then, pass --observed-until {window_end}"));
    Some(format!(
        "the outcome data end on {}, so {cohorts} stability only{}",
        calendar.end,
        advice.unwrap_or_default()
    ))
}

/// An end that is too late closes windows that were not observed, and so lowers their default rates.
fn doubtful_end(rules: &Cohorts, calendar: &Calendar, events: &Events) -> Option<String> {
    let (Calendar { end, records_end, .. }, None) = (calendar, rules.observed_until) else { return None };
    let mut starts: Vec<i64> = events.0.iter().filter_map(|event| Some(event.1?.unix_days())).collect();
    starts.sort_unstable();
    // The events thin out long before the end if the time since the last but one is more than the fifty before it took.
    let (&[.., usual, _], Some(earlier)) = (&starts[..], starts.len().checked_sub(52)) else {
        let is_far = end.month_number() > records_end.month_number() + 2 * rules.horizon;
        return is_far.then(|| doubt(*end, &format!("the records end on {records_end}")));
    };
    let silence = end.unix_days() - usual;
    let last = cv_core::Date::from_unix_days(usual).ok()?;
    (silence > (usual - starts[earlier]).max(92))
        .then(|| doubt(*end, &format!("the default events all but stop on {last}")))
}

fn doubt(end: cv_core::Date, reason: &str) -> String {
    format!(
        "the outcomes are taken as known until {end}, the latest date in the inputs, but {reason}; \
         if they are not, the last default rates are too low, so set --observed-until"
    )
}
