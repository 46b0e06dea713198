//! What a column reports of a cell, and what it is told at the end of the file.

use std::collections::HashMap;

use cv_core::table::Kind;

use crate::header::Slot;
use crate::options::{DateOrder, Decimal};
use crate::plan::Plan;

/// Why a column refused a cell.
pub(crate) enum Fault {
    Missing,
    Total,
    /// The column has as many labels as it may.
    Full,
    /// The words that follow the value in a message.
    Bad(String),
}

pub(super) type Pushed = Result<(), Fault>;

impl Fault {
    #[cold]
    pub(super) fn not(kind: Kind) -> Self {
        Self::Bad(format!("is not {}", kind.expected()))
    }
}

/// What the whole file knows when its columns are finished.
pub(crate) struct Context<'a> {
    pub plan: &'a Plan<'a>,
    /// The decimal mark, if the columns that show one agree.
    pub shown: Option<Decimal>,
    pub warnings: Vec<String>,
    pub id_texts: HashMap<u64, Box<str>>,
}

impl Context<'_> {
    /// The decimal mark of a column whose own rows show none.
    pub(super) fn mark(&self, slot: &Slot) -> Option<Decimal> {
        let hints = &self.plan.hints;
        slot.index().and_then(|index| hints.mark(index)).or(self.shown).or_else(|| hints.common_mark())
    }
}

/// The order of day and month that a column's first rows show, the rejected ones included.
pub(super) fn hinted_order(plan: &Plan, slot: &Slot) -> Option<DateOrder> {
    plan.hints.order(slot.index()?)
}
