//! The rows that were left out or gave cause for doubt.

use crate::error::{Error, row_count};
use crate::plan::Plan;

/// How often something happened, and where first.
#[derive(Debug, Clone, Default)]
pub(super) struct Tally {
    pub rows: u64,
    pub first: Option<Error>,
}

impl Tally {
    pub fn add(&mut self, first: impl FnOnce() -> Error) {
        self.rows += 1;
        self.first.get_or_insert_with(first);
    }

    pub fn add_line(&mut self, line: u64) {
        self.add(|| Error::new("").at(line));
    }

    /// Takes in another tally, whose lines are numbered from the end of line `lines`.
    pub fn append(&mut self, other: Self, lines: u64) {
        self.rows += other.rows;
        let firsts = self.first.take().into_iter().chain(other.first.map(|first| first.after(lines)));
        self.first = firsts.min_by_key(|first| first.line);
    }

    pub fn warning(&self, what: &str, plan: &Plan) -> Option<String> {
        let place = plan.place(self.first.as_ref()?.line.unwrap_or(0));
        Some(format!("{} {what}, the first at {place}", row_count(self.rows)))
    }
}

/// The rows that one filter left out.
#[derive(Debug, Clone, Default)]
pub(super) struct Rejected {
    pub rows: u64,
    /// Those of them on which it was neither true nor false.
    pub unknown: Tally,
}

impl Rejected {
    #[inline]
    pub fn add(&mut self, is_unknown: bool, line: u64) {
        self.rows += 1;
        if is_unknown {
            self.unknown.add_line(line);
        }
    }
}
