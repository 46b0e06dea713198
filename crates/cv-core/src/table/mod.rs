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
mod role;
mod schema;

use std::collections::BTreeMap;

pub use column::{Column, Labels};
pub use role::{Kind, Role};
pub use schema::{Form, Schema};
use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// Where a table came from, as a report records it.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Source {
    /// The file's path as the user gave it, or a name.
    pub path: String,
    /// The SHA-256 of its bytes, in hexadecimal; empty if it is no file.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub sha256: String,
    /// The sheet, if it is a workbook.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// The rows in the table.
    pub rows: u64,
    /// The rows that were left out on request.
    pub excluded: u64,
    /// The name of the column that took each role.
    pub columns: BTreeMap<Role, String>,
}

/// Checked columns of one length.
#[derive(Debug, Clone, PartialEq)]
pub struct Table {
    /// Where it came from.
    pub source: Source,
    /// What the reader noticed.
    pub warnings: Vec<String>,
    rows: Option<usize>,
    columns: BTreeMap<Role, Column>,
    factors: Vec<(String, Column)>,
}

impl Table {
    /// A table without columns, which reports call `name`.
    pub fn new(name: impl Into<String>) -> Self {
        let source = Source { path: name.into(), ..Source::default() };
        Self { source, warnings: Vec::new(), rows: None, columns: BTreeMap::new(), factors: Vec::new() }
    }

    /// Sets the column of a role.
    ///
    /// # Errors
    /// If its length differs from the others', or it is not of the role's [`Kind`].
    pub fn with(mut self, role: Role, column: Column) -> Result<Self> {
        column.check(role)?;
        self.check_length(role.name(), &column)?;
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
        self.check_length("factor", &column)?;
        self.factors.push((name, column));
        Ok(self)
    }

    fn check_length(&mut self, argument: &'static str, column: &Column) -> Result<()> {
        crate::check::at_most("rows", column.len(), u32::MAX.into())?;
        let (len, other_len) = (column.len(), *self.rows.get_or_insert(column.len()));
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

    /// The risk factors with their names.
    pub fn factors(&self) -> &[(String, Column)] {
        &self.factors
    }
}
