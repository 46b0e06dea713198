//! The realised LGDs as a table that `lgd` reads.

use cv_core::Result;
use cv_core::table::{Column, Labels, Role, Table};

use super::realised::Realised;

/// A row for each facility with a realised LGD, whose period is the year of its default.
pub(super) fn of_facilities(table: &Table, realised: &[Realised]) -> Result<Table> {
    let known: Vec<(&Realised, f64)> =
        realised.iter().filter_map(|case| Some((case, case.lgd?.value))).collect();
    let mut sample = table.select(&Vec::from_iter(known.iter().map(|(case, _)| case.row as u32)))?;
    for role in [Role::Date, Role::CashFlow, Role::Eir] {
        sample.take(role);
    }
    sample.source.step("One row for each facility with a realised LGD", known.len() as u64);
    let years: Vec<String> = known.iter().map(|(case, _)| case.default_date.year().to_string()).collect();
    sample
        .with(Role::Period, Column::Labels(Labels::from_values(&years)?))?
        .with(Role::Realised, Column::Numbers(known.iter().map(|&(_, lgd)| lgd).collect()))
}
