//! From the cohorts' members to tables.

use std::ops::Range;

use cv_core::table::{Column, Labels, Role, Table};
use cv_core::{Error, Result, pages};

use super::calendar::Calendar;
use super::follow::Members;
use super::rules::{Cohorts, RecordKind};

/// Some cohorts as a table, and the record that gives each of its rows.
struct Part {
    table: Table,
    rows: Vec<u32>,
}

impl Part {
    /// None if the cohorts have no members.
    fn new(members: &[Members], cohorts: Range<usize>, calendar: &Calendar) -> Result<Option<Self>> {
        let has_outcomes = cohorts.start < calendar.closed;
        let cohorts: Vec<usize> = cohorts.filter(|&cohort| !members[cohort].is_empty()).collect();
        let size = cohorts.iter().map(|&cohort| members[cohort].len()).sum();
        let (mut rows, mut codes, mut defaults) =
            (pages::with_capacity(size), pages::with_capacity(size), Vec::new());
        for (members, code) in cohorts.iter().map(|&cohort| &members[cohort]).zip(0..) {
            rows.extend(members.iter().map(|member| member >> 1));
            defaults.extend(members.iter().map(|member| member & 1 == 1));
            codes.resize(rows.len(), code);
        }
        let days: Vec<_> = cohorts.iter().map(|&cohort| calendar.windows[cohort].0).collect();
        let periods = Labels::new(days.iter().map(ToString::to_string).collect(), codes)?.with_days(days)?;
        let mut table = Table::new("").with(Role::Period, Column::Labels(periods))?;
        if has_outcomes {
            table = table.with(Role::Default, Column::Flags(defaults))?;
        }
        Ok((size > 0).then_some(Self { table, rows }))
    }
}

pub(super) fn assemble(
    rules: &Cohorts,
    mut records: Table,
    members: Vec<Members>,
    calendar: &Calendar,
) -> Result<Table> {
    let cohorts = [0..calendar.closed, calendar.closed..members.len()];
    let parts = cohorts.into_iter().filter_map(|cohorts| Part::new(&members, cohorts, calendar).transpose());
    let mut parts: Vec<Part> = parts.collect::<Result<_>>()?;
    drop(members);

    // Each column of the records is freed before the next is copied.
    records.take(Role::Period);
    let mut add = |add: &dyn Fn(Table, &[u32]) -> Result<Table>| -> Result<()> {
        let added = parts.drain(..).map(|Part { table, rows }| Ok(Part { table: add(table, &rows)?, rows }));
        parts = added.collect::<Result<_>>()?;
        Ok(())
    };
    for &role in Role::ALL {
        if let Some(column) = records.take(role) {
            add(&|table, rows| table.with(role, column.select(rows)?))?;
        }
    }
    for (name, column) in records.take_factors() {
        add(&|table, rows| table.with_factor(&name, column.select(rows)?))?;
        if let Some(words) = records.words(&name) {
            add(&|table, rows| table.with_words(&name, words.select(rows)?))?;
        }
    }

    let mut tables = parts.into_iter().map(|Part { mut table, .. }| {
        (table.source, table.id_texts, table.horizon) =
            (records.source.clone(), records.id_texts.clone(), Some(rules.horizon));
        table.source.rows = table.rows() as u64;
        table
    });
    let mut sample = tables.next().ok_or_else(|| {
        let advice = match rules.records {
            RecordKind::Snapshots => {
                "a snapshot counts only in its own month, so check --year-end and --records"
            }
            RecordKind::Changes => "every one is in default or not rated at each of them",
        };
        Error::invalid(
            "cohorts",
            format!("no obligor belongs to any from {} on; {advice}", calendar.windows[0].0),
        )
    })?;
    sample.pending = tables.next().map(Box::new);
    if sample.pending.is_some() {
        sample.source.step(
            format!("Set aside the cohorts whose window ends after {}", calendar.end),
            sample.source.rows,
        );
    }
    if sample.column(Role::Default).is_some() {
        let window = format!("within {}", cv_core::show::counted(rules.horizon.into(), "month"));
        sample.source.columns.insert(Role::Default, window);
    }
    sample.warnings = records.warnings;
    Ok(sample)
}
