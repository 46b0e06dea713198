//! The rows that an LGD or CCF backtest leaves out, or tests apart (ECB 2019, §2.7 to §2.9.2).

use std::borrow::Cow;

use cv_core::table::{Role, Schema, Table};
use cv_core::{Error, Result};
use cv_lgd::ecb::Parameter;

use crate::process::{self, Flag, is_flagged};

pub(super) const EXCLUDING: &[Flag] = &[
    (Role::Deficient, "process deficiencies"),
    (Role::Outlier, "outliers"),
    (Role::MissingEstimate, "missing estimates"),
];
pub(super) const OTHERS: &[Flag] = &[(Role::DirectEad, "direct EAD estimates")];
const ESTIMATES: &[Role] = &[Role::Predicted, Role::Pool];

/// The roles that only some parameters have.
fn own_roles(parameter: Parameter) -> &'static [Role] {
    match parameter {
        Parameter::Lgd => &[Role::WithoutDownturn],
        Parameter::Ccf => &[Role::DirectEad, Role::Floored, Role::Undrawn],
        Parameter::Elbe | Parameter::LgdInDefault => &[Role::YearsInDefault, Role::Counterpart],
        _ => &[],
    }
}

pub(super) fn schema(schema: Schema, parameter: Parameter, named: &[Role]) -> Schema {
    let roles: Vec<Role> =
        EXCLUDING.iter().map(|flag| flag.0).chain(own_roles(parameter).iter().copied()).collect();
    process::schema(schema, &roles, named, (EXCLUDING, ESTIMATES))
}

/// The rows that no flag excludes.
pub(super) fn screened(table: &Table) -> Result<Cow<'_, Table>> {
    process::screened(table, EXCLUDING, ESTIMATES)
}

/// Those of them that the main tests use: one row for each facility that has a share as its estimate.
pub(super) fn main(screened: &Table) -> Result<Cow<'_, Table>> {
    let mut main = Cow::Borrowed(screened);
    if screened.flags(Role::DirectEad).is_some() {
        let has_ccf = |table: &Table, row| !is_flagged(table, Role::DirectEad, row);
        main = process::kept(main, "Set apart the direct EAD estimates", has_ccf)?;
        if let Some(pending) = screened.pending.as_deref() {
            main.to_mut().pending = Some(
                process::kept(Cow::Borrowed(pending), "Set apart the direct EAD estimates", has_ccf)?
                    .into_owned()
                    .into(),
            );
        }
    }
    if let Some(years) = screened.integers(Role::YearsInDefault) {
        if !years.contains(&0) {
            return Err(Error::invalid(
                "years_in_default",
                "no row is at the time of default, which is year 0",
            ));
        }
        let is_first = |table: &Table, row: usize| {
            table.integers(Role::YearsInDefault).is_some_and(|years| years[row] == 0)
        };
        main = process::kept(main, "Set apart the estimates made after the time of default", is_first)?;
    }
    Ok(main)
}
