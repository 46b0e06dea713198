//! Adds rows one at a time, with care for each, and joins pieces.

use std::sync::atomic::Ordering;

use super::tally::{Rejected, Tally};
use crate::cell::{Cell, Scale, Source};
use crate::columns::{Builder, Fault};
use crate::error::{Error, Result, quote};
use crate::formula::Evaluator;
use crate::header::{Lack, Origin};
use crate::limits;
use crate::options::Totals;
use crate::plan::Plan;

pub(crate) struct Rows<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) builders: Vec<Builder<'a>>,
    pub(super) evaluator: Evaluator<'a>,
    pub(super) rows: usize,
    /// By filter.
    pub(super) rejected: Vec<Rejected>,
    pub(super) missing: Tally,
    pub(super) totals: Tally,
    pub(super) spanning: Tally,
}

impl<'a> Rows<'a> {
    pub fn new(plan: &'a Plan<'a>) -> Self {
        let builders = (0..plan.layout.slots.len()).map(|place| Builder::new(plan, place)).collect();
        let rejected = vec![Rejected::default(); plan.layout.filters.len()];
        let (missing, totals, spanning) = Default::default();
        Self { plan, builders, evaluator: Evaluator::new(plan), rows: 0, rejected, missing, totals, spanning }
    }

    /// Adds a row, or passes over an empty one.
    #[inline]
    pub fn push(&mut self, cells: &[Cell], line: u64) -> Result<()> {
        let layout = &self.plan.layout;
        if cells.iter().all(Cell::is_empty) || cells.len() != layout.width && !self.fits(cells, line)? {
            return Ok(());
        }
        match self.evaluator.rejection(cells, (0, line)) {
            Ok(None) => {}
            Ok(Some((filter, is_unknown))) => {
                self.rejected[filter].add(is_unknown, line);
                return Ok(());
            }
            Err(error) => return self.total_among(cells, line).unwrap_or(Err(error)),
        }
        if let Some(total) = self.total_among(layout.watched.iter().map(|&index| &cells[index]), line) {
            return total;
        }
        for place in 0..self.builders.len() {
            let builder = &mut self.builders[place];
            let is_taken = match &builder.slot.origin {
                Origin::Column(index) => builder.push(&cells[*index], line).is_ok(),
                Origin::Derived(_) => {
                    add(&self.evaluator, builder, cells, (0, line)).is_ok_and(|refusal| refusal.is_none())
                }
            };
            // A row of totals often lacks its outcome, and may have its label in any column.
            let lacks_outcome =
                builder.slot.lack == Lack::Outcome && builder.absent_rows().next_back() == Some(self.rows);
            if !is_taken || lacks_outcome && cells.iter().any(|cell| self.is_total(cell)) {
                return self.reject(cells, line);
            }
        }
        self.rows += 1;
        Ok(())
    }

    /// Notes a row whose quoted cell runs over several lines, as a stray quote would make it.
    pub fn note_spanning(&mut self, line: u64) {
        self.spanning.add_line(line);
    }

    /// Whether a row that is not as wide as the header can be read all the same.
    #[cold]
    fn fits(&mut self, cells: &[Cell], line: u64) -> Result<bool> {
        let layout = &self.plan.layout;
        let (width, filled) =
            (layout.width, cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        if filled <= width && cells.len() > width {
            return Ok(true);
        }
        if let Some(total) = self.total_among(cells, line) {
            return total.map(|()| false);
        }
        let required = layout.slots.iter().filter(|slot| matches!(slot.lack, Lack::Fault | Lack::Outcome));
        let required = required.filter_map(|slot| Some((slot.index()?, &slot.header)));
        let mut required = required.chain(layout.inputs.iter().map(|input| (input.index, &input.header)));
        if let Some((_, header)) = required.find(|&(index, _)| index >= cells.len()) {
            self.missing.add(|| Error::new("the row ends before this cell").at(line).in_column(header));
            return Ok(false);
        }
        let hint = if filled > width { "; does a cell hold the delimiter without quotes?" } else { "" };
        Err(Error::new(format!("the row has {} cells, but the header has {width}{hint}", cells.len()))
            .at(line))
    }

    /// Takes back a row that a column refused, and finds out why. A bad cell counts before a missing one.
    #[cold]
    fn reject(&mut self, cells: &[Cell], line: u64) -> Result<()> {
        self.builders.iter_mut().for_each(|builder| builder.truncate(self.rows));
        if let Some(total) = self.total_among(cells, line) {
            return total;
        }
        let mut missing = None;
        for builder in self.builders.iter_mut().filter(|builder| builder.slot.role.is_some()) {
            let refusal = add(&self.evaluator, builder, cells, (0, line))?;
            builder.check_words_of(self.rows)?;
            builder.truncate(self.rows);
            match refusal {
                Some((error, true)) => missing = missing.or(Some(error)),
                Some((error, false)) => return Err(error),
                None => {}
            }
        }
        let missing = missing.ok_or_else(|| Error::new("a formula gave two values for one row").at(line))?;
        self.missing.add(|| missing);
        Ok(())
    }

    #[inline]
    pub(super) fn is_total(&self, cell: &Cell) -> bool {
        cell.is_total() && self.plan.settings.totals != Totals::Keep
    }

    /// Refuses or leaves out a row if one of these cells labels it as a sum.
    #[inline]
    fn total_among<'c>(
        &mut self,
        cells: impl IntoIterator<Item = &'c Cell<'c>>,
        line: u64,
    ) -> Option<Result<()>> {
        let label = cells.into_iter().find(|cell| self.is_total(cell))?;
        if self.plan.settings.totals == Totals::Drop {
            self.totals.add_line(line);
            return Some(Ok(()));
        }
        let remedy = "leave it out with --totals drop, or read it with --totals keep";
        Some(Err(Error::new(format!(
            "the row {} may be a sum of the others; {remedy}",
            quote(&label.text())
        ))
        .at(line)))
    }

    /// Adds the rows of a later piece, which numbered its lines from the end of line `lines`.
    pub fn append(&mut self, other: Self, lines: u64) -> Result<()> {
        if (self.rows + other.rows) as u64 > limits::ROWS {
            return Err(Error::too_many("rows", limits::ROWS));
        }
        for ((builder, other), is_continuous) in
            self.builders.iter_mut().zip(other.builders).zip(&self.plan.is_continuous)
        {
            builder.append(other, (self.rows, lines))?;
            if builder.is_continuous() {
                is_continuous.store(true, Ordering::Relaxed);
            }
        }
        self.rows += other.rows;
        self.evaluator.append(other.evaluator, lines);
        for (own, later) in self.rejected.iter_mut().zip(other.rejected) {
            own.rows += later.rows;
            own.unknown.append(later.unknown, lines);
        }
        self.missing.append(other.missing, lines);
        self.totals.append(other.totals, lines);
        self.spanning.append(other.spanning, lines);
        Ok(())
    }
}

/// Adds a row, given with its line, to one column. If the column refuses it, returns why, and whether
/// the value is only missing.
#[inline]
pub(super) fn add(
    evaluator: &Evaluator,
    builder: &mut Builder,
    source: &(impl Source + ?Sized),
    (row, line): (usize, u64),
) -> Result<Option<(Error, bool)>> {
    let slot = builder.slot;
    let mut take = |cell: &Cell, scale| {
        let fault = builder.push_derived(cell, line, scale).err()?;
        let is_missing = matches!(fault, Fault::Missing);
        Some((builder.error(fault, cell).at(line), is_missing))
    };
    match &slot.origin {
        Origin::Column(index) => Ok(take(&source.cell(*index, row), Scale::Own)),
        Origin::Derived(bound) => evaluator.derive((slot, bound), source, (row, line), take),
    }
}
