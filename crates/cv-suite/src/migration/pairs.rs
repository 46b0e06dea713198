//! A file of grades at the start and at the end of a period.

use cv_core::table::{Role, Table};
use cv_core::{Result, check};
use cv_lifetime::Migration;

use super::MigrationValidation;
use super::observed::Observed;
use super::states::{Hints, States};
use crate::draft::Draft;
use crate::groups::{codes, names, required};
use crate::words::counted;

pub(super) fn observe(draft: &mut Draft, table: &Table, options: &MigrationValidation) -> Result<Observed> {
    let ends = [required(Role::From, table.labels(Role::From))?, required(Role::To, table.labels(Role::To))?];
    let mut all: Vec<String> = ends.iter().flat_map(|labels| labels.names()).cloned().collect();
    all.sort();
    all.dedup();
    let (defaulted, obligors) = (table.flags(Role::Default), table.integers(Role::Obligors));
    let states = States::new(
        draft,
        &all,
        &Hints { has_other_defaults: defaulted.is_some(), ..Hints::default() },
        options,
    )?;
    let [from, to] = ends.map(|labels| {
        let known: Vec<u16> = labels.names().iter().map(|name| states.code(name)).collect();
        move |row: usize| usize::from(known[usize::from(labels.codes()[row])])
    });
    let (scale, periods, period) = (states.scale, names(table, Role::Period), codes(table, Role::Period));
    check::at_most("periods", periods.len(), 2000)?;
    let (size, mut unrated) = (scale.withdrawn_state() + 1, 0_u64);
    let mut counts = vec![vec![vec![0_u64; size]; size]; periods.len().max(1)];
    for row in 0..table.rows() {
        let (from, count) = (from(row), obligors.map_or(1, |obligors| obligors[row]));
        let to = if defaulted.is_some_and(|flags| flags[row]) { scale.default_state() } else { to(row) };
        let cell = &mut counts[period(row)][from][to];
        *cell = cell.saturating_add(count);
        unrated += u64::from(from == scale.default_state() || from >= scale.states());
    }
    if unrated > 0 {
        draft.warn(format!(
            "the matrix leaves out {} that started in default or without a rating",
            counted(unrated, "row")
        ));
    }
    let period = |(i, rows): (usize, &Vec<Vec<u64>>)| {
        Ok((periods.get(i).cloned().unwrap_or_default(), Migration::from_counts(rows, scale)?, true))
    };
    Observed::counted(states, counts.iter().enumerate().map(period).collect::<Result<_>>()?)
}
