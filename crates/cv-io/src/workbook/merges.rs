//! Gives a merged cell's value to each of its rows, as when a period stands once beside its grades.

use std::cmp::Reverse;

use calamine::Dimensions;
use cv_core::table::{Kind, Role};

use crate::cell::Cell;
use crate::error::{Error, Result};
use crate::header::{Layout, Slot};

pub(super) struct Merges {
    /// The first row, the last row and the column of those yet to come, from the last.
    coming: Vec<(u64, u64, usize)>,
    /// The last row, the column and the value of those that have begun.
    open: Vec<(u64, usize, Cell<'static>)>,
}

impl Merges {
    /// Fails if an amount or a count is merged, which repeating would multiply.
    pub fn new(merged: &[Dimensions], header_row: u64, layout: &Layout) -> Result<Self> {
        let spans = merged
            .iter()
            .map(|cells| (u64::from(cells.start.0) + 1, u64::from(cells.end.0) + 1, cells.start.1 as usize));
        let mut coming: Vec<_> = spans
            .filter(|&(first, last, column)| first > header_row && last > first && column < layout.width)
            .collect();
        coming.sort_by_key(|&span| Reverse(span));
        let adds_up = |slot: &&Slot| {
            slot.kind() == Some(Kind::Count) || matches!(slot.role, Some(Role::Exposure | Role::Weight))
        };
        for slot in layout.slots.iter().filter(adds_up) {
            if let Some((first, ..)) = coming.iter().rfind(|span| Some(span.2) == slot.index()) {
                let reason = "the cell is merged over several rows, so its value may be each row's or their sum; unmerge it and fill each row";
                return Err(Error::new(reason).at(*first).in_column(&slot.header));
            }
        }
        Ok(Self { coming, open: Vec::new() })
    }

    /// Fills a row. Rows come in order.
    pub fn fill(&mut self, row: u64, cells: &mut [Cell<'static>]) {
        self.open.retain(|&(last, ..)| row <= last);
        if !cells.iter().all(Cell::is_empty) {
            self.open.iter().for_each(|(_, column, value)| cells[*column].clone_from(value));
        }
        while let Some((first, last, column)) = self.coming.pop_if(|span| span.0 <= row) {
            if first == row {
                self.open.push((last, column, cells[column].clone()));
            }
        }
    }
}
