//! Percentages in the workbooks that do not show their cell formats.

use cv_core::table::Kind;

use crate::cell::Cell;
use crate::error::{Error, Result};
use crate::header::Slot;
use crate::plan::Plan;

/// A column under a header with a %, in a workbook whose cell formats cannot be read. A cell that
/// shows 2.5% holds 0.025 there.
pub(super) struct Doubt<'a> {
    slot: &'a Slot,
    index: usize,
    /// The numbers up to 1 in size, but for 0, and those above.
    small: u64,
    large: u64,
}

impl<'a> Doubt<'a> {
    /// The doubts about a plan's columns.
    pub fn all(plan: &'a Plan) -> Vec<Self> {
        let is_unstated = |slot: &&Slot| {
            slot.percent && slot.role.is_some_and(|role| !plan.settings.percent.contains(&role))
        };
        let doubt = |slot: &'a Slot| Some(Self { slot, index: slot.index()?, small: 0, large: 0 });
        plan.layout.slots.iter().filter(is_unstated).filter_map(doubt).collect()
    }

    pub fn see(&mut self, cells: &[Cell]) {
        if let Cell::Number(number) = cells[self.index] {
            self.small += u64::from(number != 0.0 && number.abs() <= 1.0);
            self.large += u64::from(number.abs() > 1.0);
        }
    }

    pub fn settle(&self) -> Result<()> {
        // One probability above 1 shows percentages; a few losses above 1 do not.
        let is_open = |kind| {
            if kind == Kind::Probability {
                self.large == 0 && self.small > 0
            } else {
                self.small > self.large
            }
        };
        let Some(role) = self.slot.role.filter(|role| is_open(role.kind())) else { return Ok(()) };
        let reason = format!(
            "its numbers may be percentages, or fractions formatted as such; say the first with --percent {role}, and for the second save as xlsx or CSV"
        );
        Err(Error::new(reason).in_column(&self.slot.header))
    }
}
