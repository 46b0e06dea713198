//! A table's rows as series in order of time.

use std::ops::Range;

use cv_core::table::{Column, Role, Table};
use cv_core::{Error, Result};
use cv_fli::Design;

use crate::groups::{self, codes};

/// Some rows from the earliest, which must be one for each of evenly spaced periods, and the periods' names.
/// Without a column of periods, the rows keep their order and are numbered.
pub(super) fn in_order(table: &Table, mut rows: Vec<usize>) -> Result<(Vec<usize>, Vec<String>)> {
    let Some(periods) = table.labels(Role::Period) else {
        let names = (1..=rows.len()).map(|place| place.to_string()).collect();
        return Ok((rows, names));
    };
    let (code, path) = (codes(table, Role::Period), &table.source.path);
    rows.sort_by_key(|&row| code(row));
    let names: Vec<String> = rows.iter().map(|&row| periods.names()[code(row)].clone()).collect();
    if let Some(pair) = names.windows(2).find(|pair| pair[0] == pair[1]) {
        return Err(Error::invalid(
            "period",
            format!("{} has several rows in {path}; keep one series with --where", pair[0]),
        ));
    }
    let months = months(table, &rows);
    let steps: Vec<u32> = months.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let usual = steps.iter().copied().min().filter(|&step| step > 0);
    if let Some(i) = usual.and_then(|usual| steps.iter().position(|&step| step != usual)) {
        let remedy = "lags need every period, so fill it in or keep an unbroken run with --where";
        return Err(Error::invalid(
            "period",
            format!("{path} lacks a period between {} and {}; {remedy}", names[i], names[i + 1]),
        ));
    }
    Ok((rows, names))
}

/// The month in which each row's period ends; none unless they are periods of the calendar.
pub(super) fn months(table: &Table, rows: &[usize]) -> Vec<u32> {
    let (code, days) =
        (codes(table, Role::Period), table.labels(Role::Period).and_then(|periods| periods.days()));
    days.map_or(Vec::new(), |days| rows.iter().map(|&row| days[code(row)].month_number()).collect())
}

/// A named column's header, and its numbers at some rows.
pub(super) fn series(
    table: &Table,
    flag: &'static str,
    name: &str,
    rows: &[usize],
) -> Result<(String, Vec<f64>)> {
    let path = &table.source.path;
    let (header, column) = groups::factor(table, name)
        .ok_or_else(|| Error::invalid(flag, format!("{path} has no column {name:?}; {}", listing(table))))?;
    let Column::Numbers(values) = column else {
        return Err(Error::invalid(flag, format!("the column {header:?} of {path} does not hold numbers")));
    };
    if let Some(row) = rows.iter().find(|&&row| !values[row].is_finite()) {
        let remedy = "fill it in, or keep the complete periods with --where";
        return Err(Error::invalid(
            flag,
            format!("the column {header:?} of {path} has no number in data row {}; {remedy}", row + 1),
        ));
    }
    Ok((header.clone(), rows.iter().map(|&row| values[row]).collect()))
}

pub(super) fn listing(table: &Table) -> String {
    let names: Vec<&str> = table.factors().iter().map(|factor| factor.0.as_str()).collect();
    format!("its columns are {}", names.join(", "))
}

/// The columns of a design besides its intercept.
pub(super) fn predictors(design: &Design) -> impl Iterator<Item = (&String, &Vec<f64>)> {
    design.names().iter().zip(design.columns()).skip(1)
}

/// Some periods of a design.
pub(super) fn periods(design: &Design, range: Range<usize>) -> Result<Design> {
    let empty = Design::with_intercept(range.len());
    predictors(design).try_fold(empty, |part, (name, values)| part.column(name, &values[range.clone()]))
}
