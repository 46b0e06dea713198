//! The first cell of some sort, which a message at the end of the file may have to cite.

use crate::cell::Cell;
use crate::error::{Error, Result, quote};

#[derive(Debug, Clone, Default)]
pub(crate) struct Witness(Option<(String, u64)>);

impl Witness {
    /// Keeps the cell, unless an earlier one is kept.
    #[inline]
    pub fn note(&mut self, cell: &Cell, line: u64) {
        self.0.get_or_insert_with(|| (cell.text(), line));
    }

    #[inline]
    pub fn exists(&self) -> bool {
        self.0.is_some()
    }

    /// Takes in the witness of a later piece, which numbered its lines from the end of line `lines`.
    pub fn append(&mut self, later: Self, lines: u64) {
        self.0 = self.0.take().or(later.0.map(|(text, line)| (text, line + lines)));
    }

    pub fn append_all<const N: usize>(own: &mut [Self; N], later: [Self; N], lines: u64) {
        own.iter_mut().zip(later).for_each(|(own, later)| own.append(later, lines));
    }

    /// The cell and its line, for a message.
    pub fn cite(&self) -> Option<String> {
        self.0.as_ref().map(|(text, line)| format!("{} at line {line}", quote(text)))
    }

    /// Fails if there is such a cell.
    pub fn refuse(&self, reason: &str) -> Result<()> {
        self.0
            .as_ref()
            .map_or(Ok(()), |(text, line)| Err(Error::new(format!("{} {reason}", quote(text))).at(*line)))
    }

    /// Fails if two of these exist, which show different conventions. `what` names the convention.
    pub fn agree(witnesses: &[Self], what: &str) -> Result<()> {
        let mut found: Vec<&Self> = witnesses.iter().filter(|witness| witness.exists()).collect();
        found.sort_by_key(|witness| witness.0.as_ref().map(|(_, line)| *line));
        let [earlier, later, ..] = found[..] else { return Ok(()) };
        later.refuse(&format!("{what} than {}", earlier.cite().unwrap_or_default()))
    }
}
