//! Typed columns by role: what `cv-io` reads and `cv-suite` validates.
//!
//! ```
//! use cv_core::table::{Column, Labels, Role, Table};
//!
//! let table = Table::new("loans")
//!     .with(Role::Default, Column::Flags(vec![false, true]))?
//!     .with(Role::Pd, Column::Numbers(vec![0.01, 0.2]))?
//!     .with(Role::Grade, Column::Labels(Labels::from_values(&["A", "B"])?))?;
//! assert_eq!(table.numbers(Role::Pd), Some(&[0.01, 0.2][..]));
//! # Ok::<(), cv_core::Error>(())
//! ```

mod column;
mod formula;
mod role;
mod schema;
mod source;

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

pub use column::{Column, Labels};
pub use formula::{Cells, Formula, Value};
pub use role::{Kind, Role};
pub use schema::{Form, Schema};
pub use source::{Source, Step};

use crate::{Date, Error, Result};

/// Checked columns of one length.
#[derive(Debug, Clone, PartialEq)]
pub struct Table {
    /// Where it came from.
    pub source: Source,
    /// What the reader noticed.
    pub warnings: Vec<String>,
    /// The rows of later periods whose outcomes are not known yet. They have every other column.
    pub pending: Option<Box<Table>>,
    /// Further tables that a validation may use, each known by its [`Source::purpose`].
    pub related: Vec<Table>,
    /// The months over which each row's outcome was observed, if the rows are cohorts built from records.
    pub horizon: Option<u32>,
    /// The text of the ids that [`Self::id_text`] cannot spell from their numbers, if the reader kept it.
    pub id_texts: Arc<HashMap<u64, Box<str>>>,
    rows: Option<usize>,
    columns: BTreeMap<Role, Column>,
    factors: Vec<(String, Column)>,
    words: BTreeMap<String, Labels>,
}

impl Table {
    /// A table without columns, which reports call `name`.
    pub fn new(name: impl Into<String>) -> Self {
        let source = Source { path: name.into(), ..Source::default() };
        Self {
            source,
            warnings: Vec::new(),
            pending: None,
            related: Vec::new(),
            horizon: None,
            id_texts: Arc::default(),
            rows: None,
            columns: BTreeMap::new(),
            factors: Vec::new(),
            words: BTreeMap::new(),
        }
    }

    /// Sets the column of a role.
    ///
    /// # Errors
    /// If its length differs from the others', or it is not of the role's [`Kind`].
    pub fn with(self, role: Role, column: Column) -> Result<Self> {
        column.check(role)?;
        self.insert(role, column)
    }

    /// Sets a column that may have gaps: NaN, an empty label, the id 0, or no date. Only a schema
    /// that lists the role under [`Schema::gaps`] or [`Schema::incidental`] expects them.
    ///
    /// # Errors
    /// As [`Self::with`], for the other values.
    pub fn with_gaps(self, role: Role, column: Column) -> Result<Self> {
        match (&column, role.kind()) {
            (Column::Numbers(values), kind @ (Kind::Number | Kind::NonNegative | Kind::Probability)) => {
                if let Some(row) = values.iter().position(|&value| !kind.admits(value) && !value.is_nan()) {
                    let (argument, value, expected) = (role.name(), values[row], kind.expected());
                    return Err(Error::OutOfRange { argument, index: Some(row), value, expected });
                }
            }
            _ => column.check(role)?,
        }
        self.insert(role, column)
    }

    fn insert(mut self, role: Role, column: Column) -> Result<Self> {
        self.check_length(role.name(), column.len())?;
        self.source.columns.entry(role).or_insert_with(|| role.to_string());
        self.columns.insert(role, column);
        Ok(self)
    }

    /// Adds a risk factor: numbers with NaN for a missing one, or labels with `""`.
    ///
    /// # Errors
    /// If its length differs from the others', its name is taken, or it is of another type.
    pub fn with_factor(mut self, name: impl Into<String>, column: Column) -> Result<Self> {
        let name = name.into();
        if !matches!(column, Column::Numbers(_) | Column::Labels(_)) {
            return Err(Error::invalid("factor", format!("{name} must hold numbers or labels")));
        }
        if self.factors.iter().any(|(other, _)| *other == name) {
            return Err(Error::invalid("factor", format!("two columns are called {name}")));
        }
        self.check_length("factor", column.len())?;
        self.factors.push((name, column));
        Ok(self)
    }

    /// Adds the stray words of a numeric risk factor: each row's word, or `""`. The factor is NaN at a word.
    ///
    /// # Errors
    /// If there is no numeric factor of that name, or the length differs from the columns'.
    pub fn with_words(mut self, factor: &str, words: Labels) -> Result<Self> {
        if !self.factors.iter().any(|(name, column)| name == factor && matches!(column, Column::Numbers(_))) {
            return Err(Error::invalid("factor", format!("no numeric one is called {factor}")));
        }
        self.check_length("words", words.codes().len())?;
        self.words.insert(factor.to_owned(), words);
        Ok(self)
    }

    /// The stray words of a numeric risk factor, if it has any.
    pub fn words(&self, factor: &str) -> Option<&Labels> {
        self.words.get(factor)
    }

    fn check_length(&mut self, argument: &'static str, len: usize) -> Result<()> {
        crate::check::at_most("rows", len, u32::MAX.into())?;
        let other_len = *self.rows.get_or_insert(len);
        self.source.rows = other_len as u64;
        if len == other_len {
            Ok(())
        } else {
            Err(Error::LengthMismatch { argument, len, other: "the table", other_len })
        }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows.unwrap_or(0)
    }

    /// The column of a role.
    pub fn column(&self, role: Role) -> Option<&Column> {
        self.columns.get(&role)
    }

    /// The column of a role that holds numbers.
    pub fn numbers(&self, role: Role) -> Option<&[f64]> {
        if let Column::Numbers(values) = self.column(role)? { Some(values) } else { None }
    }

    /// The column of a role that holds flags.
    pub fn flags(&self, role: Role) -> Option<&[bool]> {
        if let Column::Flags(values) = self.column(role)? { Some(values) } else { None }
    }

    /// The column of a role that holds counts or ids.
    pub fn integers(&self, role: Role) -> Option<&[u64]> {
        if let Column::Integers(values) = self.column(role)? { Some(values) } else { None }
    }

    /// The column of a role that holds labels or periods.
    pub fn labels(&self, role: Role) -> Option<&Labels> {
        if let Column::Labels(labels) = self.column(role)? { Some(labels) } else { None }
    }

    /// The column of a role that holds days.
    pub fn dates(&self, role: Role) -> Option<&[Option<Date>]> {
        if let Column::Dates(values) = self.column(role)? { Some(values) } else { None }
    }

    /// The columns that have a role, in the order of [`Role::ALL`].
    pub fn columns(&self) -> impl Iterator<Item = (Role, &Column)> {
        self.columns.iter().map(|(&role, column)| (role, column))
    }

    /// Removes the column of a role, and returns it.
    pub fn take(&mut self, role: Role) -> Option<Column> {
        self.columns.remove(&role)
    }

    /// Removes the risk factors, and returns them.
    pub fn take_factors(&mut self) -> Vec<(String, Column)> {
        std::mem::take(&mut self.factors)
    }

    /// Some rows in that order, which may repeat. The pending and related tables stay as they are.
    ///
    /// # Errors
    /// If a row lies beyond the table, or there are 2³² or more.
    pub fn select(&self, rows: &[u32]) -> Result<Self> {
        crate::check::at_most("rows", rows.len(), u32::MAX.into())?;
        let mut source = self.source.clone();
        source.rows = rows.len() as u64;
        Ok(Self {
            source,
            warnings: self.warnings.clone(),
            pending: self.pending.clone(),
            related: self.related.clone(),
            horizon: self.horizon,
            id_texts: self.id_texts.clone(),
            rows: Some(rows.len()),
            columns: self
                .columns()
                .map(|(role, column)| Ok((role, column.select(rows)?)))
                .collect::<Result<_>>()?,
            factors: self
                .factors
                .iter()
                .map(|(name, column)| Ok((name.clone(), column.select(rows)?)))
                .collect::<Result<_>>()?,
            words: self
                .words
                .iter()
                .map(|(name, words)| Ok((name.clone(), words.select(rows)?)))
                .collect::<Result<_>>()?,
        })
    }

    /// The related table that has this purpose.
    pub fn related_for(&self, purpose: &str) -> Option<&Self> {
        self.related.iter().find(|table| table.source.purpose.as_deref() == Some(purpose))
    }

    /// An id as the file had it, if that is known. A reader gives an id of up to 18 digits the number
    /// that a 1 followed by those digits spells, and hashes any other.
    pub fn id_text(&self, id: u64) -> Option<Cow<'_, str>> {
        if let Some(text) = self.id_texts.get(&id) {
            return Some(Cow::Borrowed(text));
        }
        let digits = (10..1 << 63).contains(&id).then(|| id.to_string())?;
        digits.strip_prefix('1').map(|digits| digits.to_owned().into())
    }

    /// The risk factors with their names.
    pub fn factors(&self) -> &[(String, Column)] {
        &self.factors
    }
}
