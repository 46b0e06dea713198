//! What the first rows show of the decimal mark and of the order of day and month.
//!
//! A formula must decide on a row before the rest of the file is known, and a filter may reject the
//! very rows that would have settled a column. So both rely on this sample.

use cv_core::table::Kind;

use crate::cell::{Cell, decode};
use crate::header::{Layout, Origin, Slot};
use crate::number::{self, Spelling};
use crate::options::{DateOrder, Decimal};
use crate::period::Period;

#[derive(Debug, Default)]
pub(crate) struct Hints {
    /// The columns in the sample.
    columns: Vec<usize>,
    /// Those among them that hold numbers for certain.
    numeric: Vec<usize>,
    /// By column of the file, what its first telling cell shows.
    marks: Vec<Option<Decimal>>,
    orders: Vec<Option<DateOrder>>,
}

impl Hints {
    /// The rows of a sample, in formats that are not read by blocks of bytes.
    pub const ROWS: usize = 20_000;

    pub fn new(layout: &Layout) -> Self {
        if layout.inputs.is_empty() {
            return Self::default();
        }
        let columns = |slot: &Slot| match &slot.origin {
            Origin::Column(index) => vec![*index],
            Origin::Derived(bound) => bound.inputs.iter().map(|&input| layout.inputs[input].index).collect(),
        };
        let is_numeric = |slot: &&Slot| slot.is_scalable() || slot.kind() == Some(Kind::Count);
        let numeric = layout.slots.iter().filter(is_numeric).flat_map(columns).collect();
        Self {
            columns: layout.needed(),
            numeric,
            marks: vec![None; layout.width],
            orders: vec![None; layout.width],
        }
    }

    /// Whether there is a formula, without which no sample is taken.
    pub fn are_wanted(&self) -> bool {
        !self.columns.is_empty()
    }

    pub fn see(&mut self, cells: &[Cell]) {
        for &column in &self.columns {
            let Some(Cell::Text(text)) = cells.get(column) else { continue };
            if !text.iter().any(|byte| b".,/- ".contains(byte))
                || self.marks[column].is_some()
                || self.orders[column].is_some()
            {
                continue;
            }
            match Period::read(&decode(text), None) {
                Some(Period::Undecided(date)) => self.orders[column] = date.shown(),
                Some(Period::Day(_)) if !text.contains(&b'.') => {}
                _ => match number::parse(text, false) {
                    Some(Spelling::Shows(_, mark)) => self.marks[column] = Some(mark),
                    Some(Spelling::Either(_, mark, _)) if text.ends_with(b"%") => {
                        self.marks[column] = Some(mark)
                    }
                    _ => {}
                },
            }
        }
    }

    pub fn mark(&self, column: usize) -> Option<Decimal> {
        self.marks.get(column).copied().flatten()
    }

    pub fn order(&self, column: usize) -> Option<DateOrder> {
        self.orders.get(column).copied().flatten()
    }

    /// The decimal mark of the file.
    pub fn common_mark(&self) -> Option<Decimal> {
        agreed(self.numeric.iter().filter_map(|&column| self.mark(column)))
    }
}

/// The mark that some columns show, if they agree.
pub(crate) fn agreed(mut marks: impl Iterator<Item = Decimal>) -> Option<Decimal> {
    marks.next().filter(|&first| marks.all(|mark| mark == first))
}
