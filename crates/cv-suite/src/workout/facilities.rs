//! Rows of cash flows, gathered by facility and checked.

use std::collections::HashMap;

use cv_core::table::{Column, Role, Table};
use cv_core::{Date, Error, Result};

use crate::draft::Draft;
use crate::groups::{id_name, required};
use crate::words::counted;

const DAYS_A_YEAR: f64 = 365.0;

pub(super) struct Book {
    /// In the order of their first rows.
    pub facilities: Vec<Facility>,
    /// The latest day in the file, up to which open cases were observed.
    pub end: Date,
}

pub(super) struct Facility {
    /// Its first row, which has what is true of all its rows.
    pub row: usize,
    pub default_date: Date,
    pub exposure: f64,
    pub rate: f64,
    pub is_closed: bool,
    /// Each flow's years since the default, and its amount.
    pub flows: Vec<(f64, f64)>,
}

impl Facility {
    pub fn years_to(&self, date: Date) -> f64 {
        (date.unix_days() - self.default_date.unix_days()) as f64 / DAYS_A_YEAR
    }
}

impl Book {
    pub fn new(draft: &mut Draft, table: &Table, discount_rate: Option<f64>) -> Result<Self> {
        let ids = required(Role::Id, table.integers(Role::Id))?;
        let defaults = required(Role::DefaultDate, table.dates(Role::DefaultDate))?;
        let exposures = required(Role::Exposure, table.numbers(Role::Exposure))?;
        let dates = required(Role::Date, table.dates(Role::Date))?;
        let amounts = required(Role::CashFlow, table.numbers(Role::CashFlow))?;
        let (rate, closed) = (rates(draft, table, discount_rate)?, table.flags(Role::Closed));
        let fixed =
            [Role::DefaultDate, Role::Exposure, Role::Closed, Role::Segment, Role::Pool, Role::Predicted];
        let fixed = fixed.into_iter().chain(discount_rate.is_none().then_some(Role::Eir));
        let fixed: Vec<_> = fixed.filter_map(|role| Some((role, table.column(role)?))).collect();

        let (mut facilities, mut places, mut end) = (Vec::<Facility>::new(), HashMap::new(), None);
        for row in 0..table.rows() {
            let fault = |role: Role, what: &str| {
                Error::invalid(
                    role.name(),
                    format!("in data row {}, the facility {} {what}", row + 1, id_name(table, row)),
                )
            };
            let default_date =
                defaults[row].ok_or_else(|| fault(Role::DefaultDate, "has no day of default"))?;
            let place = *places.entry(ids[row]).or_insert(facilities.len());
            if place == facilities.len() {
                if exposures[row] == 0.0 {
                    return Err(fault(
                        Role::Exposure,
                        "has no exposure, and so no LGD; leave it out with --where",
                    ));
                }
                let is_closed = closed.is_none_or(|closed| closed[row]);
                facilities.push(Facility {
                    row,
                    default_date,
                    exposure: exposures[row],
                    rate: rate(row),
                    is_closed,
                    flows: Vec::new(),
                });
            }
            let facility = &mut facilities[place];
            if let Some(&(role, _)) = fixed.iter().find(|(_, column)| differs(column, facility.row, row)) {
                let remedy =
                    "every row must repeat the facility's value, and a second default needs an id of its own";
                return Err(fault(
                    role,
                    &format!("has another value than in row {}; {remedy}", facility.row + 1),
                ));
            }
            match (dates[row], amounts[row]) {
                (Some(date), amount) if amount.is_nan() => {
                    return Err(fault(
                        Role::CashFlow,
                        &format!("has no amount on {date}; write 0, or leave the date empty too"),
                    ));
                }
                (Some(date), _) if date < default_date => {
                    let remedy = "check --date-order, or leave out earlier flows with --where";
                    return Err(fault(
                        Role::Date,
                        &format!("has a cash flow on {date}, before its default on {default_date}; {remedy}"),
                    ));
                }
                (Some(date), amount) => facility.flows.push((facility.years_to(date), amount)),
                (None, amount) if amount.is_nan() || amount == 0.0 => {}
                (None, _) => return Err(fault(Role::Date, "has a cash flow without a date")),
            }
            end = end.max(dates[row]).max(Some(default_date));
        }
        if closed.is_none() {
            draft.warn("no column says which workouts have ended, so all are taken as closed; --column closed=NAME or --derive marks the open ones");
        }
        let (paid, received) =
            (amounts.iter().filter(|&&flow| flow < 0.0).count(), amounts.iter().any(|&flow| flow > 0.0));
        if paid > 0 && !received {
            let flows = counted(paid, "cash flow");
            draft.warn(format!("there is no recovery, and {flows} below 0 count as costs; if they are recoveries, turn the sign with --derive"));
        }
        Ok(Self { facilities, end: required(Role::DefaultDate, end)? })
    }
}

/// Each row's discount rate.
fn rates<'a>(
    draft: &mut Draft,
    table: &'a Table,
    stated: Option<f64>,
) -> Result<impl Fn(usize) -> f64 + use<'a>> {
    let is_rate = |rate: f64| rate > -1.0 && rate < 1.0;
    let own = table.numbers(Role::Eir).unwrap_or_default();
    match (stated, own.iter().position(|&rate| !is_rate(rate))) {
        (Some(rate), _) if !is_rate(rate) => {
            return Err(Error::invalid(
                "--discount-rate",
                format!("{rate} is not between -1 and 1; write 5% as 0.05"),
            ));
        }
        (Some(_), _) if !own.is_empty() => {
            draft.warn("--discount-rate takes the place of the file's effective interest rates")
        }
        (None, _) if own.is_empty() => {
            return Err(Error::invalid(
                "--discount-rate",
                "state the rate a year, such as 0.05, or give each facility's in a column `eir`",
            ));
        }
        (None, Some(row)) => {
            let remedy = "if the column holds percentages, say so with --percent eir";
            return Err(Error::invalid(
                "eir",
                format!("{} in data row {} is not between -1 and 1; {remedy}", own[row], row + 1),
            ));
        }
        _ => {}
    }
    draft.set("discount_rate", stated);
    draft.set("day_count", Some("actual/365"));
    Ok(move |row: usize| stated.unwrap_or_else(|| own[row]))
}

fn differs(column: &Column, a: usize, b: usize) -> bool {
    match column {
        Column::Numbers(values) => values[a] != values[b],
        Column::Flags(values) => values[a] != values[b],
        Column::Dates(values) => values[a] != values[b],
        Column::Labels(labels) => labels.codes()[a] != labels.codes()[b],
        _ => false,
    }
}
