//! The flags of a rating process (ECB 2019, §2.5.2).

use std::borrow::Cow;

use cv_core::Result;
use cv_core::table::{Column, Role, Schema, Table};

use crate::process::{self, Flag};

pub(super) const EXCLUDING: &[Flag] = &[
    (Role::Outdated, "outdated"),
    (Role::Transferred, "transferred"),
    (Role::Deficient, "process deficiencies"),
];
pub(super) const OTHERS: &[Flag] =
    &[(Role::Overridden, "overrides"), (Role::TechnicalDefault, "technical defaults")];
const ESTIMATES: &[Role] = &[Role::Grade, Role::Pd, Role::Score, Role::Challenger];

pub(super) fn schema(schema: Schema, named: &[Role]) -> Schema {
    let roles: Vec<Role> =
        EXCLUDING.iter().chain(OTHERS).map(|flag| flag.0).chain([Role::OtherMethod]).collect();
    process::schema(schema, &roles, named, (EXCLUDING, ESTIMATES))
}

/// The customers that the tests use. A technical default is none.
pub(super) fn sample(table: &Table) -> Result<Cow<'_, Table>> {
    let flag = EXCLUDING.iter().chain(OTHERS).find(|flag| table.flags(flag.0).is_some());
    if let Some((role, _)) = flag.filter(|_| table.column(Role::Obligors).is_some()) {
        return Err(cv_core::Error::invalid(
            role.name(),
            "counts take no flags; they are for files with one row a customer",
        ));
    }
    let sample = process::screened(table, EXCLUDING, ESTIMATES)?;
    let Some((defaults, technical)) = sample.flags(Role::Default).zip(sample.flags(Role::TechnicalDefault))
    else {
        return Ok(sample);
    };
    let true_defaults =
        defaults.iter().zip(technical).map(|(&defaulted, &technical)| defaulted && !technical).collect();
    let mut sample = sample.into_owned().with(Role::Default, Column::Flags(true_defaults))?;
    sample.source.step("Counted technical defaults as no defaults", sample.rows() as u64);
    Ok(Cow::Owned(sample))
}
