//! Finds the header among the first rows.

use std::cmp::Reverse;

use cv_core::table::{Role, Schema};

use super::headers::Headers;
use super::names;
use crate::cell::Cell;
use crate::number;
use crate::settings::Settings;

/// How much a row looks like the header.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Likeness {
    /// The roles and the formulas' columns that it names.
    pub named: usize,
    /// The roles for which it has a second synonym.
    hinted: usize,
    filled: usize,
}

/// The likeliest header among rows.
pub(crate) fn find(settings: &Settings, schema: &Schema, rows: &[Vec<String>]) -> Option<(Likeness, usize)> {
    let likeness = |row| likeness(&Headers::new(settings, schema, row), rows);
    likeliest(rows.iter().map(|row| likeness(row)).zip(0..))
}

/// The likeliest of some candidates; the first, if several are as likely.
pub(crate) fn likeliest<T>(candidates: impl IntoIterator<Item = (Likeness, T)>) -> Option<(Likeness, T)> {
    candidates.into_iter().min_by_key(|(likeness, _)| Reverse(*likeness))
}

fn likeness(headers: &Headers, rows: &[Vec<String>]) -> Likeness {
    let (schema, cells) = (headers.schema, headers.cells);
    // A status column holds "defaulted" and a unit column "month": words that recur below one another,
    // or stand beside numbers. They matter where the true header may name no role at all.
    let may_name_none = schema.forms.iter().any(|form| form.required.is_empty());
    let has_number = cells.iter().any(|cell| number::parse(cell.as_bytes(), false).is_some());
    let is_data = |i: usize| {
        let is_flag = cells[i].len() > 2 && Cell::trimmed(cells[i].as_bytes()).flag().is_some();
        let recurs = || rows.iter().any(|row| row != cells && row.get(i) == Some(&cells[i]));
        (is_flag || may_name_none) && (has_number || recurs())
    };
    let roles = || Role::ALL.iter().copied().filter(|&role| schema.has(role));
    let named = roles()
        .filter(|&role| headers.first(role).into_iter().any(|i| headers.is_stated(role) || !is_data(i)));
    let inputs = headers.settings.formulas().flat_map(|formula| formula.headers());
    // A word that lacks its quotes in a formula must not make a header of the row that holds it.
    let named = named.count() + inputs.filter(|name| !has_number && !headers.called(name).is_empty()).count();
    let hinted = roles()
        .filter(|&role| !has_number && !headers.unasked(role, names::is_second).is_empty() && !may_name_none);
    // A data frame leaves the header of its index empty.
    let has_index = named == 0 && cells.len() > 2 && cells[0].is_empty() && !has_number;
    let filled = cells.iter().filter(|cell| !cell.is_empty()).count() + usize::from(has_index);
    Likeness { named, hinted: if named > 0 { hinted.count() } else { 0 }, filled }
}
