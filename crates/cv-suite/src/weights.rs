//! A table's weights and ids as a sampling.

use std::borrow::Cow;

use cv_core::sampling::{Sampling, WeightKind};
use cv_core::table::{Role, Table};
use cv_core::{Error, Result, check};
use cv_report::{Scope, Verdict};

use crate::draft::{Draft, outcome};
use crate::groups::Rows;

/// The most cells that frequency weights may be written out to.
const MAX_CELLS: u64 = 500_000_000;

/// The table without its rows of weight 0, once its weights have been checked.
pub(crate) fn checked(table: &Table, kind: WeightKind) -> Result<Cow<'_, Table>> {
    rewritten(table, kind, "Left out the rows of weight 0", |weight| (weight > 0.0).into())
}

/// The same with frequency weights written out as rows, which gives every method the results of those rows.
pub(crate) fn written_out(table: &Table, kind: WeightKind) -> Result<Cow<'_, Table>> {
    if kind != WeightKind::Frequency || table.column(Role::Weight).is_none() {
        return checked(table, kind);
    }
    let mut table =
        rewritten(table, kind, "Repeated each row as often as its weight says", |weight| weight as usize)?
            .into_owned();
    table.take(Role::Weight);
    table.pending.iter_mut().for_each(|pending| drop(pending.take(Role::Weight)));
    Ok(Cow::Owned(table))
}

fn rewritten<'a>(
    table: &'a Table,
    kind: WeightKind,
    step: &str,
    copies: fn(f64) -> usize,
) -> Result<Cow<'a, Table>> {
    let Some(weights) = table.numbers(Role::Weight) else { return Ok(Cow::Borrowed(table)) };
    let header = table.source.columns.get(&Role::Weight).map_or("weight", String::as_str);
    let fault = |reason: String| {
        Error::invalid("weight", format!("in column {header:?} of {}, {reason}", table.source.path))
    };
    Sampling::independent(table.rows()).weighted(weights, kind).map_err(|error| match error {
        Error::OutOfRange { index: Some(row), value, expected, .. } => {
            fault(format!("data row {} has {value}, but must have {expected}", row + 1))
        }
        Error::Invalid { .. } => {
            fault(format!("every weight is 0, from data row 1 to row {}", weights.len()))
        }
        other => other,
    })?;
    let mut rewritten = Cow::Borrowed(table);
    if weights.iter().any(|&weight| copies(weight) != 1) {
        let rows: u64 = weights.iter().map(|&weight| copies(weight) as u64).sum();
        let cells = rows * (table.columns().count() + table.factors().len()) as u64;
        check::at_most("cells once each row is repeated by its frequency weight", cells, MAX_CELLS)?;
        let repeated =
            weights.iter().zip(0..).flat_map(|(&weight, row)| std::iter::repeat_n(row, copies(weight)));
        rewritten = Cow::Owned(table.select(&repeated.collect::<Vec<u32>>())?);
        rewritten.to_mut().source.step(step, rows);
    }
    if let Some(Cow::Owned(pending)) =
        table.pending.as_deref().map(|pending| self::rewritten(pending, kind, step, copies)).transpose()?
    {
        rewritten.to_mut().pending = Some(pending.into());
    }
    Ok(rewritten)
}

/// The weights and ids of some rows.
pub(crate) struct Drawn<'a> {
    rows: usize,
    weights: Option<Cow<'a, [f64]>>,
    kind: WeightKind,
    ids: Option<Cow<'a, [u64]>>,
}

impl<'a> Drawn<'a> {
    pub fn new(table: &'a Table, kind: WeightKind, rows: &Rows) -> Self {
        let mut ids = table.integers(Role::Id).map(|ids| rows.of(ids));
        // A row without an id is an obligor of its own.
        for ids in ids.iter_mut().filter(|ids| ids.contains(&0)) {
            ids.to_mut().iter_mut().zip(0_u64..).filter(|(id, _)| **id == 0).for_each(|(id, row)| *id = !row);
        }
        Self {
            rows: rows.len(table.rows()),
            weights: table.numbers(Role::Weight).map(|weights| rows.of(weights)),
            kind,
            ids,
        }
    }

    /// With the weights alone.
    pub fn weighted(&self) -> Result<Sampling<'_>> {
        weighted(self.rows, self.weights.as_deref(), self.kind)
    }

    pub fn sampling(&self) -> Result<Sampling<'_>> {
        self.ids.iter().try_fold(self.weighted()?, |sampling, ids| sampling.by_obligor(ids))
    }
}

pub(crate) fn weighted(rows: usize, weights: Option<&[f64]>, kind: WeightKind) -> Result<Sampling<'_>> {
    weights
        .into_iter()
        .try_fold(Sampling::independent(rows), |sampling, weights| sampling.weighted(weights, kind))
}

/// Records the kind of the weights, if there are any.
pub(crate) fn note(draft: &mut Draft, table: &Table, kind: WeightKind) {
    draft.set("weights", table.source.columns.contains_key(&Role::Weight).then(|| kind.to_string()));
}

/// Records that some statistics have no form for sampling weights.
pub(crate) fn lack(draft: &mut Draft, scope: &Scope, n: u64, ids: &[&'static str]) {
    for &id in ids.iter().filter(|id| draft.get(id, scope).is_none()).collect::<Vec<_>>() {
        draft.at(scope, n).value(id, outcome(Err("it has no form for sampling weights".into())));
    }
}

/// Says in the summary what sampling weights leave out.
pub(crate) fn conclude(draft: &mut Draft, left_out: &str) {
    let text =
        format!("Every figure is weighted. {left_out} have no form for sampling weights, and are left out.");
    draft.conclude("weights", Verdict::Info, text, &[]);
}
