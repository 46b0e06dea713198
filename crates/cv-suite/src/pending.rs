//! Rows whose outcomes are not known yet. They count for stability, concentration and migration.

use std::borrow::Cow;

use cv_core::table::{Column, Labels, Role, Table};
use cv_core::{Error, Result};
use cv_report::Verdict;

use crate::draft::Draft;
use crate::groups::names;
use crate::words::listed;

/// A table's rows and then its pending ones, in the columns that both have.
pub(crate) fn everyone(table: &Table) -> Result<Cow<'_, Table>> {
    let Some(pending) = &table.pending else { return Ok(Cow::Borrowed(table)) };
    let mut all = Table::new(&table.source.path);
    all.horizon = table.horizon;
    for (role, column) in table.columns() {
        if let Some(later) = pending.column(role) {
            all = all.with(role, joined(column, later)?)?;
        }
    }
    for ((name, column), (_, later)) in table.factors().iter().zip(pending.factors()) {
        all = all.with_factor(name, joined(column, later)?)?;
        if table.words(name).or(pending.words(name)).is_some() {
            let words = |of: &Table| {
                of.words(name)
                    .cloned()
                    .map_or_else(|| Labels::new(vec![String::new()], vec![0; of.rows()]), Ok)
            };
            all = all.with_words(name, joined_labels(&words(table)?, &words(pending)?)?)?;
        }
    }
    Ok(Cow::Owned(all))
}

fn joined(first: &Column, later: &Column) -> Result<Column> {
    fn both<T: Copy>(first: &[T], later: &[T]) -> Vec<T> {
        let mut all = cv_core::pages::with_capacity(first.len() + later.len());
        all.extend_from_slice(first);
        all.extend_from_slice(later);
        all
    }
    Ok(match (first, later) {
        (Column::Numbers(first), Column::Numbers(later)) => Column::Numbers(both(first, later)),
        (Column::Integers(first), Column::Integers(later)) => Column::Integers(both(first, later)),
        (Column::Flags(first), Column::Flags(later)) => Column::Flags(both(first, later)),
        (Column::Dates(first), Column::Dates(later)) => Column::Dates(both(first, later)),
        (Column::Labels(first), Column::Labels(later)) => Column::Labels(joined_labels(first, later)?),
        _ => return Err(Error::invalid("pending", "a column is of another type than in the table")),
    })
}

fn joined_labels(first: &Labels, later: &Labels) -> Result<Labels> {
    let mut names = first.names().to_vec();
    let known: std::collections::HashMap<&String, u16> = first.names().iter().zip(0..).collect();
    let code = |name: &String| {
        known.get(name).copied().unwrap_or_else(|| {
            names.push(name.clone());
            (names.len() - 1) as u16
        })
    };
    let recoded: Vec<u16> = later.names().iter().map(code).collect();
    let codes =
        first.codes().iter().copied().chain(later.codes().iter().map(|&code| recoded[usize::from(code)]));
    let labels = Labels::new(names, codes.collect())?;
    match first.days().zip(later.days()) {
        Some((first, later)) => labels.with_days([first, later].concat()),
        None => Ok(labels),
    }
}

/// Says which outcomes are missing, and so what is `untested`.
pub(crate) fn conclude(draft: &mut Draft, table: &Table, has_outcomes: bool, untested: &str) {
    if !has_outcomes {
        let text = format!("The file has no outcomes, so {untested} not tested.");
        draft.conclude("outcomes", Verdict::Undefined, text, &[]);
    } else if let Some(pending) = &table.pending {
        let periods = match names(pending, Role::Period) {
            [first, _, .., last] => format!("{first} to {last}"),
            few => listed(few),
        };
        let text =
            format!("The outcomes of {periods} are not known yet, so those rows serve stability only.");
        draft.conclude("outcomes", Verdict::Info, text, &[]);
    }
}
