//! Puts a column's periods in order of time.

use cv_core::Date;
use cv_core::table::Labels;

use super::context::{Context, hinted_order};
use super::labels::{LabelColumn, Name};
use crate::error::{Error, Result, quote};
use crate::header::Slot;
use crate::options::DateNumbers;
use crate::period::{self, Period};
use crate::plan::Plan;

/// The time of each name.
fn times(names: &[Name], slot: &Slot, plan: &Plan) -> Result<Vec<Period>> {
    let fault =
        |name: &Name, reason: &str| Error::new(format!("{} {reason}", quote(&name.text))).at(name.line);
    // The flag may be meant for another column or file.
    let is_year =
        |name: &Name| matches!(Period::read(&name.text, None), Some(Period::Part(1, 1900..2200, _)));
    let numbers = plan.settings.date_numbers.filter(|_| !names.iter().all(is_year));
    let unknown = match numbers {
        None => "is not a year, a quarter, a month or a date, such as 2024, 2024Q1, 2024-03 or 2024-03-31",
        Some(_) => "is neither a period nor a day as --serial-dates counts them",
    };
    // Beside 2020.01, the number 2020.1 is October without its zero.
    let is_padded = names.iter().any(|name| name.text.len() == 7 && name.text.get(4..6) == Some(".0"));
    let read = |name: &Name| match period::year_before_point_one(&name.text).filter(|_| is_padded) {
        Some(year) => Period::read(&format!("{year}.10"), numbers),
        None => Period::read(&name.text, numbers),
    };
    let read = |name| {
        read(name)
            .ok_or_else(|| fault(name, &(unknown.to_owned() + period::serial_advice(&name.text, numbers))))
    };
    let mut periods = names.iter().map(read).collect::<Result<Vec<_>>>()?;
    let shown = periods
        .iter()
        .find_map(|period| if let Period::Undecided(date) = period { date.shown() } else { None });
    let known = plan.settings.date_order.or(shown).or(hinted_order(plan, slot));
    for (name, period) in names.iter().zip(&mut periods) {
        let Period::Undecided(date) = *period else { continue };
        let order = known.or(date.usual()).ok_or_else(|| fault(name, period::OPEN))?;
        *period = Period::Day(date.date(order).ok_or_else(|| fault(name, period::UNFIT))?);
    }
    match periods.iter().position(|period| !period.is_like(&periods[0])) {
        Some(i) => {
            Err(fault(&names[i], &format!("is another kind of period than {}", quote(&names[0].text))))
        }
        None => Ok(periods),
    }
}

/// Sorts the names by time, and merges the spellings of one. A gap comes first, with the earliest day there is.
pub(super) fn finish(column: LabelColumn, slot: &Slot, context: &mut Context) -> Result<Labels> {
    let (gaps, names): (Vec<Name>, Vec<Name>) =
        column.names().into_iter().partition(|name| name.text.is_empty());
    let mut timed: Vec<(Period, Name)> = times(&names, slot, context.plan)?.into_iter().zip(names).collect();
    timed.sort_by(|a, b| a.0.cmp(&b.0));
    context.warnings.extend(serial_warning(&slot.header, &timed));
    let mut days: Vec<Option<Date>> = gaps.iter().map(|_| Date::new(1, 1, 1).ok()).collect();
    for same in timed.chunk_by_mut(|a, b| a.0 == b.0) {
        let text = same[0].0.name(&same[0].1.text);
        days.push(same[0].0.last_day());
        same.iter_mut().for_each(|(_, name)| name.text.clone_from(&text));
    }
    let names: Vec<Name> = gaps.into_iter().chain(timed.into_iter().map(|(_, name)| name)).collect();
    let labels = column.recode(&names)?;
    match days.into_iter().collect::<Option<Vec<Date>>>() {
        Some(days) => labels.with_days(days).map_err(Error::new),
        None => Ok(labels),
    }
}

fn serial_warning(header: &str, timed: &[(Period, Name)]) -> Option<String> {
    let serial = |(period, _): &(Period, Name)| match period {
        Period::Numbered(word, days @ 10_000..100_000) if word.is_empty() => Some(f64::from(*days)),
        _ => None,
    };
    let days = serial(timed.last()?).and(serial(timed.first()?))?;
    let (excel, sas) = (period::serial(days, DateNumbers::Excel)?, period::serial(days, DateNumbers::Sas)?);
    Some(format!(
        "the periods in column {} look like serial dates; {days} is {excel} with --serial-dates excel, and {sas} with --serial-dates sas",
        quote(header)
    ))
}

/// By code: whether a period is later than every period that `is_known` marks.
pub(super) fn after_known(
    column: &LabelColumn,
    is_known: &[bool],
    slot: &Slot,
    plan: &Plan,
) -> Result<Vec<bool>> {
    let mut names = column.names();
    // A footnote in the column of periods is no period yet to come.
    let is_period = |name: &Name| Period::read(&name.text, plan.settings.date_numbers).is_some();
    names.retain(|name| !name.text.is_empty() && (is_known[name.code] || is_period(name)));
    let times = times(&names, slot, plan)?;
    let last = names.iter().zip(&times).filter(|(name, _)| is_known[name.code]).map(|(_, time)| time).max();
    let mut is_later = vec![false; is_known.len()];
    names
        .iter()
        .zip(&times)
        .for_each(|(name, time)| is_later[name.code] = last.is_some_and(|last| time > last));
    Ok(is_later)
}
