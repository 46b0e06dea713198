//! What the methods on records share: the limit on rows, the first faulty row, and the layout of a table.

use std::fmt;

use cv_core::{Error, Result, check};

/// Rows are numbered in 32 bits.
pub(crate) fn check_count(what: &'static str, rows: usize) -> Result<()> {
    check::at_least(what, rows, 1)?;
    check::at_most(what, rows, u32::MAX.into())
}

/// The fault in the earliest row, so that the error does not depend on the order in which ids are visited.
#[derive(Default)]
pub(crate) struct FirstFault(Option<(usize, Error)>);

impl FirstFault {
    pub fn note(&mut self, row: usize, error: impl FnOnce() -> Error) {
        if self.0.as_ref().is_none_or(|first| row < first.0) {
            self.0 = Some((row, error()));
        }
    }

    pub fn check<'a>(faults: impl Iterator<Item = &'a Self>) -> Result<()> {
        let first = faults.filter_map(|fault| fault.0.as_ref()).min_by_key(|fault| fault.0);
        first.map_or(Ok(()), |fault| Err(fault.1.clone()))
    }
}

/// Writes a line for each row, with the cells aligned on the right.
pub(crate) fn write_table<T>(
    f: &mut fmt::Formatter<'_>,
    rows: &[impl AsRef<[T]>],
    cell: impl Fn(&T) -> String,
) -> fmt::Result {
    let line = |row: &[T]| row.iter().map(|value| format!("{:>11}", cell(value))).collect::<String>();
    f.write_str(&rows.iter().map(|row| line(row.as_ref())).collect::<Vec<_>>().join("\n"))
}
