//! Each facility's LGD, and their averages.

use std::collections::BTreeMap;

use cv_core::sampling::{Sampling, WeightKind};
use cv_core::table::{Role, Table};
use cv_core::{Date, Error, Result, Weighting, check, threads};
use cv_lgd::cash_flows::{Discount, Incomplete, Workout, WorkoutRules, long_run_average};
use cv_report::Scope;

use super::WorkoutValidation;
use super::facilities::{Book, Facility};
use crate::draft::Draft;
use crate::groups::{codes, id_name, names, scopes};

const OPEN: &str = "the workout is open";
/// The recovery curve ends after so many years.
const MAX_YEARS: f64 = 15.0;

/// What one facility lost.
pub(super) struct Realised {
    /// Its first row in the file.
    pub row: usize,
    pub default_date: Date,
    pub exposure: f64,
    pub is_closed: bool,
    /// None for an open case that no assumption completes.
    pub lgd: Option<Lgd>,
    pub so_far: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Lgd {
    pub value: f64,
    undiscounted: f64,
    at_higher_rate: f64,
}

/// The scopes that have results.
pub(super) struct Groups {
    pub years: Vec<(String, Scope)>,
    pub splits: Vec<(Role, Vec<(String, Scope)>)>,
    pub ranges: Vec<(String, Scope)>,
    pub times: Vec<(String, Scope)>,
}

pub(super) fn compute(
    draft: &mut Draft,
    table: &Table,
    book: &Book,
    options: &WorkoutValidation,
) -> Result<Vec<Realised>> {
    let delay = check::non_negative("--recovery-delay", options.recovery_delay)?;
    let completion = options.open_recovery.map(|share| Incomplete::ExpectedRecovery { share, delay });
    draft.set("censoring", Some(options.censoring.to_string()));
    draft.set("open_recovery", options.open_recovery.map(f64::from));
    draft.set("recovery_delay", completion.map(|_| delay));
    let realise = |facility: &Facility| {
        let add = |workout: Workout, &(time, amount): &(f64, f64)| match amount < 0.0 {
            true => workout.cost(time, -amount),
            false => workout.recovery(time, amount),
        };
        let workout = facility.flows.iter().fold(Workout::new(facility.exposure), add);
        let workout = if facility.is_closed { workout } else { workout.open_at(facility.years_to(book.end)) };
        let lgd = |rate: f64, incomplete| {
            WorkoutRules::new(Discount::flat(rate)?)
                .censoring(options.censoring)
                .incomplete(incomplete)
                .lgd(&workout)
        };
        let completed = |incomplete| -> Result<Lgd> {
            Ok(Lgd {
                value: lgd(facility.rate, incomplete)?,
                undiscounted: lgd(0.0, incomplete)?,
                at_higher_rate: lgd(facility.rate + 0.01, incomplete)?,
            })
        };
        let &Facility { row, default_date, exposure, is_closed, .. } = facility;
        let whole = completion.or(is_closed.then_some(Incomplete::Undefined)).map(completed).transpose()?;
        let so_far = lgd(facility.rate, Incomplete::NoFurtherRecovery)?;
        Ok(Realised { row, default_date, exposure, is_closed, lgd: whole, so_far })
    };
    let named = |facility: &Facility| {
        realise(facility).map_err(|error: Error| {
            Error::invalid("cash_flow", format!("for the facility {}, {error}", id_name(table, facility.row)))
        })
    };
    // Collected in order, so that the error is the first facility's on any number of threads.
    threads::map_many(book.facilities.len(), |i| named(&book.facilities[i])).into_iter().collect()
}

pub(super) fn record(draft: &mut Draft, table: &Table, book: &Book, realised: &[Realised]) -> Groups {
    let (whole, all) = (Scope::default(), Vec::from_iter(realised));
    averages(draft, &whole, &all);
    let mut by_year: BTreeMap<u32, Vec<&Realised>> = BTreeMap::new();
    all.iter().for_each(|&case| by_year.entry(case.default_date.year()).or_default().push(case));
    let years = scopes(&whole, Role::Period, &Vec::from_iter(by_year.keys().map(u32::to_string)));
    years.iter().zip(by_year.values()).for_each(|((_, scope), cases)| averages(draft, scope, cases));
    let mut splits = Vec::new();
    for role in [Role::Segment, Role::Pool].into_iter().filter(|&role| names(table, role).len() > 1) {
        let (parts, code) = (scopes(&whole, role, names(table, role)), codes(table, role));
        let mut cases = vec![Vec::new(); parts.len()];
        all.iter().for_each(|&case| cases[code(case.row)].push(case));
        parts.iter().zip(cases).for_each(|((_, scope), cases)| averages(draft, scope, &cases));
        splits.push((role, parts));
    }

    let values = lgds(&all, |lgd| lgd.value);
    let yearly = by_year.values().map(|cases| lgds(cases, |lgd| lgd.value)).filter(|lgds| !lgds.is_empty());
    let of_years = mean(&values).and_then(|_| long_run_average(&Vec::from_iter(yearly), Weighting::Periods));
    let mut at = draft.at(&whole, values.len() as u64);
    at.value("mean_of_years", of_years);
    at.value("undiscounted_lgd", mean(&lgds(&all, |lgd| lgd.undiscounted)));
    at.value("lgd_at_higher_rate", mean(&lgds(&all, |lgd| lgd.at_higher_rate)));
    let (ranges, times) = (distribution(draft, &values), recovery_curve(draft, book));
    for case in realised {
        let mut at = draft.at(&whole.with("id", id_name(table, case.row)), 1);
        let lgd = at.value(
            "realised_lgd",
            case.lgd.map(|lgd| lgd.value).ok_or_else(|| Error::undefined("the LGD", OPEN)),
        );
        if !case.is_closed {
            lgd.method = lgd.value.map(|_| format!("{OPEN}, and its further recovery is assumed"));
            at.value("lgd_so_far", Ok(case.so_far));
        }
    }
    Groups { years, splits, ranges, times }
}

fn lgds(cases: &[&Realised], pick: fn(Lgd) -> f64) -> Vec<f64> {
    cases.iter().filter_map(|case| case.lgd.map(pick)).collect()
}

fn mean(values: &[f64]) -> Result<f64> {
    match values {
        [] => Err(Error::undefined("the mean", "no workout has ended")),
        _ => Ok(cv_core::moments::mean(values)),
    }
}

fn averages(draft: &mut Draft, scope: &Scope, cases: &[&Realised]) {
    let values = lgds(cases, |lgd| lgd.value);
    let exposures: Vec<f64> =
        cases.iter().filter(|case| case.lgd.is_some()).map(|case| case.exposure).collect();
    let equal = mean(&values).map(|_| Sampling::independent(values.len()));
    let weighted = equal.clone().and_then(|equal| equal.weighted(&exposures, WeightKind::Sampling));
    let mut at = draft.at(scope, values.len() as u64);
    at.mean("mean_lgd", equal.and_then(|sampling| sampling.mean(&values)));
    at.value("exposure_weighted_lgd", weighted.and_then(|sampling| Ok(sampling.mean(&values)?.value)));
    let open = cases.iter().filter(|case| !case.is_closed).count();
    let mut at = draft.at(scope, cases.len() as u64);
    at.value("open_share", Ok(open as f64 / cases.len() as f64));
    if open > 0 {
        at.value("mean_lgd_so_far", mean(&Vec::from_iter(cases.iter().map(|case| case.so_far))));
    }
}

/// Tenths, between a class for gains and one for losses beyond the exposure.
fn distribution(draft: &mut Draft, lgds: &[f64]) -> Vec<(String, Scope)> {
    let mut counts = [0_u64; 12];
    for &lgd in lgds {
        counts[if lgd < 0.0 {
            0
        } else if lgd > 1.0 {
            11
        } else {
            1 + ((10.0 * lgd) as usize).min(9)
        }] += 1;
    }
    let record = |(class, count): (usize, u64)| {
        let name = match class {
            0 => "< 0%".to_owned(),
            11 => "> 100%".to_owned(),
            _ => format!("{}–{}%", 10 * (class - 1), 10 * class),
        };
        let scope = Scope::default().with("range", &name);
        draft.at(&scope, count).value("lgd_share", Ok(count as f64 / lgds.len() as f64));
        (name, scope)
    };
    counts.into_iter().enumerate().filter(|_| !lgds.is_empty()).map(record).collect()
}

/// The closed cases' recoveries by the half year, and how long they took.
fn recovery_curve(draft: &mut Draft, book: &Book) -> Vec<(String, Scope)> {
    let closed: Vec<&Facility> = book.facilities.iter().filter(|facility| facility.is_closed).collect();
    let last = |facility: &&Facility| facility.flows.iter().map(|flow| flow.0).reduce(f64::max);
    let lengths: Vec<f64> = closed.iter().filter_map(last).collect();
    let Some(longest) = lengths.iter().copied().reduce(f64::max) else { return Vec::new() };
    draft.at(&Scope::default(), lengths.len() as u64).value("workout_years", mean(&lengths));
    let record = |half_years: u32| {
        let years = f64::from(half_years) / 2.0;
        let share = |facility: &&Facility| {
            let flows = facility.flows.iter().filter(|flow| flow.0 <= years);
            flows.map(|flow| flow.1).sum::<f64>() / facility.exposure
        };
        let scope = Scope::default().with("years", years);
        draft
            .at(&scope, closed.len() as u64)
            .value("recovered_share", mean(&Vec::from_iter(closed.iter().map(share))));
        (years.to_string(), scope)
    };
    (0..=(2.0 * longest.min(MAX_YEARS)).ceil() as u32).map(record).collect()
}
