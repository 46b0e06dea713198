//! What formulas assumed of a column's open cells, and what its other cells went on to show.

use crate::error::Result;
use crate::header::Input;
use crate::number::{self, MARKS};
use crate::options::{DateOrder, Decimal};
use crate::period;
use crate::plan::Plan;
use crate::witness::Witness;

/// The first cell that showed each of two conventions, and the first open cell that was read by each.
#[derive(Debug, Clone, Default)]
pub(super) struct Convention {
    pub shown: [Witness; 2],
    pub assumed: [Witness; 2],
}

impl Convention {
    fn append(&mut self, other: Self, lines: u64) {
        Witness::append_all(&mut self.shown, other.shown, lines);
        Witness::append_all(&mut self.assumed, other.assumed, lines);
    }

    fn check(&self, open: &str, other: &str) -> Result<()> {
        for (assumed, contrary) in self.assumed.iter().zip(self.shown.iter().rev()) {
            if let Some(contrary) = contrary.cite() {
                assumed.refuse(&format!(
                    "{open}. The first rows suggested one reading, and {contrary} shows the other"
                ))?;
            }
        }
        Witness::agree(&self.shown, other)
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Seen {
    /// By [`Decimal`].
    pub marks: Convention,
    /// By [`DateOrder`].
    pub orders: Convention,
}

const _: () = assert!(DateOrder::MonthFirst as usize == 1 && Decimal::Comma as usize == 1);

impl Seen {
    pub fn append(&mut self, other: Self, lines: u64) {
        self.marks.append(other.marks, lines);
        self.orders.append(other.orders, lines);
    }

    /// Fails if the whole file, whose columns show the mark `common`, belies an assumption.
    pub fn check(&self, input: &Input, plan: &Plan, common: Option<Decimal>) -> Result<()> {
        self.marks.check(number::OPEN, number::OTHER_MARK)?;
        self.orders.check(period::OPEN, period::OTHER_ORDER)?;
        let is_own = plan.hints.mark(input.index).is_some() || self.marks.shown.iter().any(Witness::exists);
        let belied = MARKS.into_iter().find(|&mark| {
            !is_own
                && common.is_some_and(|common| common != mark)
                && self.marks.assumed[mark as usize].exists()
        });
        belied.map_or(Ok(()), |mark| self.marks.assumed[mark as usize].refuse(number::OPEN))
    }
}
