//! From loans to counts.

use std::collections::BTreeMap;

use cv_core::moments::Sum;
use cv_core::table::{Column, Role, Table};
use cv_core::{Error, Result};

/// Sums a sample's loans by period, and by grade if it has one, into `obligors`, `defaults` and the mean `pd`.
///
/// Its other columns, and the rows whose outcomes are pending, are not kept.
///
/// ```
/// use cv_core::table::{Column, Labels, Role, Table};
///
/// let loans = Table::new("loans")
///     .with(Role::Period, Column::Labels(Labels::from_values(&["2022", "2022", "2023"])?))?
///     .with(Role::Default, Column::Flags(vec![true, false, false]))?;
/// assert_eq!(cv_sample::counts(&loans)?.integers(Role::Obligors), Some(&[2, 1][..]));
/// # Ok::<(), cv_core::Error>(())
/// ```
///
/// # Errors
/// If the sample has no `default`.
pub fn counts(loans: &Table) -> Result<Table> {
    let defaults = loans.flags(Role::Default).ok_or_else(|| {
        Error::invalid("default", "no outcome is known yet, so there are no defaults to count")
    })?;
    let keys = [Role::Period, Role::Grade].map(|role| loans.labels(role));
    let pds = loans.numbers(Role::Pd);
    // For each group: one of its rows, its obligors, its defaults and the sum of its PDs.
    let mut groups: BTreeMap<[u16; 2], (u32, u64, u64, Sum)> = BTreeMap::new();
    for (row, &defaulted) in defaults.iter().enumerate() {
        let group =
            groups.entry(keys.map(|labels| labels.map_or(0, |labels| labels.codes()[row]))).or_default();
        (group.0, group.1, group.2) = (row as u32, group.1 + 1, group.2 + u64::from(defaulted));
        group.3.add(pds.map_or(0.0, |pds| pds[row]));
    }

    let mut table = Table::new("")
        .with(Role::Obligors, Column::Integers(groups.values().map(|group| group.1).collect()))?
        .with(Role::Defaults, Column::Integers(groups.values().map(|group| group.2).collect()))?;
    if pds.is_some() {
        let means = groups.values().map(|group| (group.3.total() / group.1 as f64).min(1.0));
        table = table.with(Role::Pd, Column::Numbers(means.collect()))?;
    }
    let rows: Vec<u32> = groups.values().map(|group| group.0).collect();
    for (role, column) in loans.columns().filter(|(role, _)| [Role::Period, Role::Grade].contains(role)) {
        table = table.with(role, column.select(&rows)?)?;
    }
    (table.source, table.warnings, table.horizon) =
        (loans.source.clone(), loans.warnings.clone(), loans.horizon);
    table.source.rows = rows.len() as u64;
    let by = if keys[1].is_some() { "period and grade" } else { "period" };
    table.source.step(format!("Summed by {by}"), rows.len() as u64);
    Ok(table)
}
