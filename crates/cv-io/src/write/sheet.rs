//! A table and its pending rows as cells under one header.

use std::borrow::Cow;
use std::ops::Range;

use cv_core::Date;
use cv_core::table::{Column, Labels, Role, Table};

use crate::error::{Error, Result};
use crate::header::is_name_of;

const BLOCK_ROWS: usize = 1 << 14;

pub(super) enum Entry<'a> {
    Empty,
    Number(f64),
    Count(u64),
    Flag(bool),
    Date(Date),
    Text(Cow<'a, str>),
}

/// A column of the table, or of its pending rows, which may lack it.
pub(super) struct Part<'a> {
    pub column: Option<&'a Column>,
    pub words: Option<&'a Labels>,
    /// The tables that know the text of its ids, if it holds ids.
    pub ids: Option<[&'a Table; 2]>,
}

pub(super) struct Sheet<'a> {
    pub header: Vec<String>,
    /// The table and then its pending rows, each with its number of rows.
    pub sections: Vec<(usize, Vec<Part<'a>>)>,
}

impl<'a> Sheet<'a> {
    pub fn new(table: &'a Table) -> Result<Self> {
        let mut header: Vec<String> = table.columns().map(|(role, _)| role.to_string()).collect();
        for (name, _) in table.factors() {
            let mut own = name.clone();
            let is_other =
                |own: &String| own != name && table.factors().iter().any(|(other, _)| other == own);
            while table.columns().any(|(role, _)| is_name_of(role, &own)) || is_other(&own) {
                own += "_factor";
            }
            header.push(own);
        }
        if header.is_empty() {
            return Err(Error::new("the table has no columns"));
        }
        let section = |rows: &'a Table| {
            let role = |(role, _)| Part {
                column: rows.column(role),
                words: None,
                ids: (role == Role::Id).then_some([rows, table]),
            };
            let factor = |(name, _): &(String, Column)| {
                let column = rows.factors().iter().find(|(own, _)| own == name).map(|(_, column)| column);
                Part { column, words: rows.words(name), ids: None }
            };
            (rows.rows(), table.columns().map(role).chain(table.factors().iter().map(factor)).collect())
        };
        Ok(Self {
            header,
            sections: [table].into_iter().chain(table.pending.as_deref()).map(section).collect(),
        })
    }

    /// All rows, some thousands at a time.
    pub fn blocks(&self) -> impl Iterator<Item = (&[Part<'a>], Range<usize>)> {
        self.sections.iter().flat_map(|(rows, parts)| {
            (0..*rows).step_by(BLOCK_ROWS).map(|start| (&parts[..], start..(start + BLOCK_ROWS).min(*rows)))
        })
    }
}

impl<'a> Part<'a> {
    pub fn entry(&self, row: usize) -> Result<Entry<'a>> {
        let label = |labels: &'a Labels| {
            let name = &labels.names()[usize::from(labels.codes()[row])];
            if name.is_empty() { Entry::Empty } else { Entry::Text(name.into()) }
        };
        Ok(match (self.column, self.ids) {
            (None, _) => Entry::Empty,
            (Some(Column::Numbers(values)), _) if values[row].is_nan() => {
                self.words.map_or(Entry::Empty, label)
            }
            (Some(Column::Numbers(values)), _) => Entry::Number(values[row]),
            (Some(Column::Flags(flags)), _) => Entry::Flag(flags[row]),
            (Some(Column::Labels(labels)), _) => label(labels),
            (Some(Column::Dates(dates)), _) => dates[row].map_or(Entry::Empty, Entry::Date),
            (Some(Column::Integers(counts)), None) => Entry::Count(counts[row]),
            (Some(Column::Integers(ids)), Some(_)) if ids[row] == 0 => Entry::Empty,
            (Some(Column::Integers(ids)), Some(tables)) => {
                let unknown =
                    || Error::new("the text of an id is not known; read the table with `keep_id_texts`");
                Entry::Text(tables.iter().find_map(|table| table.id_text(ids[row])).ok_or_else(unknown)?)
            }
            (Some(_), _) => return Err(Error::new("a column is of a type that cannot be saved")),
        })
    }
}
