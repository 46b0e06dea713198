//! A table's rows by period, segment or pool.

use std::borrow::Cow;

use cv_core::table::{Column, Labels, Role, Table};
use cv_core::{Counts, Error, Result};
use cv_report::Scope;
use cv_scorecard::Values;
use rayon::prelude::*;

/// Some rows of a table, or all.
#[derive(Debug, Clone, Default)]
pub(crate) struct Rows(Option<Vec<u32>>);

impl Rows {
    pub const ALL: Self = Self(None);

    /// The rows of each label; without labels, all rows as one group.
    pub fn by(labels: Option<&Labels>) -> Vec<Self> {
        Self::ALL.split(labels)
    }

    /// The rows of a table of `all` that meet a condition.
    pub fn such_that(all: usize, condition: impl Fn(usize) -> bool) -> Self {
        Self(Some((0..all as u32).filter(|&row| condition(row as usize)).collect()))
    }

    /// The rows that have a label.
    pub fn labelled(table: &Table, role: Role, name: &str) -> Self {
        let (code, wanted) = (codes(table, role), names(table, role).iter().position(|known| known == name));
        Self::such_that(table.rows(), |row| Some(code(row)) == wanted)
    }

    /// The same rows of a whole column.
    pub fn select<'a>(&self, column: &'a Column) -> Result<Cow<'a, Column>> {
        self.0.as_ref().map_or(Ok(Cow::Borrowed(column)), |rows| column.select(rows).map(Cow::Owned))
    }

    /// These rows by label.
    pub fn split(&self, labels: Option<&Labels>) -> Vec<Self> {
        let Some(labels) = labels else { return vec![self.clone()] };
        let mut groups = vec![Vec::new(); labels.names().len()];
        self.each(labels.codes().len(), |row| groups[usize::from(labels.codes()[row])].push(row as u32));
        groups.into_iter().map(|rows| Self(Some(rows))).collect()
    }

    /// Visits the rows, of a table that has `all`.
    pub fn each(&self, all: usize, mut visit: impl FnMut(usize)) {
        match &self.0 {
            Some(rows) => rows.iter().for_each(|&row| visit(row as usize)),
            None => (0..all).for_each(visit),
        }
    }

    /// How many they are, in a table that has `all`.
    pub fn len(&self, all: usize) -> usize {
        self.0.as_ref().map_or(all, Vec::len)
    }

    /// Their values in a column.
    pub fn of<'a, T: Copy>(&self, column: &'a [T]) -> Cow<'a, [T]> {
        self.0
            .as_ref()
            .map_or(Cow::Borrowed(column), |rows| rows.iter().map(|&row| column[row as usize]).collect())
    }
}

/// The scope of each label of a role, with its name.
pub(crate) fn scopes(within: &Scope, role: Role, names: &[String]) -> Vec<(String, Scope)> {
    names.iter().map(|name| (name.clone(), within.with(role.name(), name))).collect()
}

/// The names of a role's labels; none if the table lacks it.
pub(crate) fn names(table: &Table, role: Role) -> &[String] {
    table.labels(role).map_or(&[], Labels::names)
}

/// Each row's label as an index, or 0 if the table lacks the role.
pub(crate) fn codes(table: &Table, role: Role) -> impl Fn(usize) -> usize + Copy + Sync {
    let codes = table.labels(role).map(Labels::codes);
    move |row| codes.map_or(0, |codes| codes[row].into())
}

/// A column that the validation cannot do without.
pub(crate) fn required<T>(role: Role, column: Option<T>) -> Result<T> {
    column.ok_or_else(|| Error::invalid(role.name(), "no column has this role"))
}

/// An id as the file had it, or else by a row that has it.
pub(crate) fn id_name(table: &Table, row: usize) -> String {
    let text = table.integers(Role::Id).and_then(|ids| table.id_text(ids[row]));
    text.map_or_else(|| format!("data row {}", row + 1), Cow::into_owned)
}

/// The `count` items with the largest keys, from the largest; of equals, the earlier.
pub(crate) fn largest(mut items: Vec<usize>, count: usize, key: impl Fn(usize) -> f64) -> Vec<usize> {
    let order = |a: &usize, b: &usize| key(*b).total_cmp(&key(*a)).then(a.cmp(b));
    if items.len() > count {
        items.select_nth_unstable_by(count, order);
        items.truncate(count);
    }
    items.sort_unstable_by(order);
    items
}

/// Each row's obligors and defaults, checked alone and in total.
pub(crate) fn counts(table: &Table) -> Result<Vec<Counts>> {
    let obligors = required(Role::Obligors, table.integers(Role::Obligors))?;
    let defaults = required(Role::Defaults, table.integers(Role::Defaults))?;
    let row = |row: usize| {
        let label =
            |role: Role| Some(format!(", {role} {:?}", names(table, role).get(codes(table, role)(row))?));
        Counts::new(obligors[row], defaults[row]).map_err(|_| {
            let place: String =
                [Role::Period, Role::Segment, Role::Grade].into_iter().filter_map(label).collect();
            Error::invalid(
                "defaults",
                format!(
                    "{} exceed the {} obligors in data row {}{place}",
                    defaults[row],
                    obligors[row],
                    row + 1
                ),
            )
        })
    };
    let counts = (0..table.rows()).map(row).collect::<Result<Vec<_>>>()?;
    Counts::total(counts.iter().copied())?;
    Ok(counts)
}

/// The rows whose id has an earlier row in the same period. The id 0 is a gap.
pub(crate) fn repeats(table: &Table) -> usize {
    let (ids, period) = (table.integers(Role::Id).unwrap_or_default(), codes(table, Role::Period));
    let mut rows: Vec<_> =
        ids.iter().enumerate().filter(|(_, id)| **id != 0).map(|(row, &id)| (id, period(row))).collect();
    rows.par_sort_unstable();
    rows.windows(2).filter(|pair| pair[0] == pair[1]).count()
}

/// " in 2024", " at 2024-12-31", or nothing.
pub(crate) fn when(scope: &Scope) -> String {
    let word = |period: &str| if period.parse::<cv_core::Date>().is_ok() { "at" } else { "in" };
    scope.get("period").map_or(String::new(), |period| format!(" {} {period}", word(period)))
}

/// Refuses a column of LGDs that looks like percentages, unless one value takes its place.
pub(crate) fn check_lgds(table: &Table, instead: Option<cv_core::Probability>) -> Result<()> {
    let lgds = table.numbers(Role::Lgd).filter(|_| instead.is_none()).unwrap_or_default();
    lgds.iter().position(|&lgd| lgd > 2.0).map_or(Ok(()), |row| {
        let remedy = "if the column holds percentages, say so with --percent lgd";
        Err(Error::invalid("lgd", format!("{} in data row {} is above 200%; {remedy}", lgds[row], row + 1)))
    })
}

/// A factor by its header, whatever the case.
pub(crate) fn column<'a>(table: &'a Table, header: &str) -> Option<&'a (String, Column)> {
    let alike = table.factors().iter().filter(|factor| factor.0.to_lowercase() == header.to_lowercase());
    alike.min_by_key(|factor| factor.0 != header)
}

/// The same by a name that a user typed.
pub(crate) fn factor<'a>(table: &'a Table, name: &str) -> Option<&'a (String, Column)> {
    column(table, name.trim())
}

/// A factor's column as the binning takes it.
pub(crate) fn values(column: &Column) -> Result<Values<'_>> {
    match column {
        Column::Numbers(numbers) => Ok(Values::Numbers(numbers)),
        Column::Labels(labels) => Ok(Values::Categories(labels.names(), labels.codes())),
        _ => Err(Error::invalid("factor", "it holds neither numbers nor labels")),
    }
}

pub(crate) fn of_factor(name: &str) -> Scope {
    Scope::default().with("factor", name)
}
