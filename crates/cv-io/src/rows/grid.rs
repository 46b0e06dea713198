//! Adds a piece a column at a time, which is quick, but only if no row needs care.

use super::gather::{Rows, add};
use super::memo::Memo;
use crate::cell::{Cell, Source};
use crate::columns::{Builder, key_of};
use crate::header::{Bound, Lack, Layout, Origin};
use crate::lattice::Lattice;
use crate::options::Totals;
use crate::plan::Plan;

/// A piece whose rows all have the header's width, on the lines from 1.
pub(crate) trait Grid: Source + Sized {
    fn rows(&self) -> usize;

    fn select(&self, rows: &[u32]) -> Option<Self>;

    fn has_blank_row(&self) -> bool;

    /// A number that only equal cells of the column share, or [`NO_KEY`](crate::columns::NO_KEY).
    fn key(&self, column: usize, row: usize) -> u128;

    /// Whether a cell of a column labels a row of totals.
    fn has_total(&self, column: usize) -> bool;

    /// Adds a whole column, given the line of each row; none if a cell is refused.
    fn fill(&self, builder: &mut Builder, column: usize, line: impl Fn(usize) -> u64) -> Option<()>;
}

impl<'a> Rows<'a> {
    /// The rows of a piece; none if one needs the care of [`Self::push`].
    pub fn of_grid(plan: &'a Plan<'a>, grid: &impl Grid) -> Option<Self> {
        let (layout, mut rows) = (&plan.layout, Self::new(plan));
        let refuses_blanks = layout.filters.is_empty()
            && layout.slots.iter().any(|slot| slot.lack == Lack::Fault && slot.index().is_some());
        (refuses_blanks || !grid.has_blank_row()).then_some(())?;
        if layout.filters.is_empty() {
            rows.fill(grid, None)?;
            return Some(rows);
        }
        let mut kept: Vec<u32> = (0..grid.rows() as u32).collect();
        for (filter, rejected) in layout.filters.iter().zip(&mut rows.rejected) {
            let (columns, mut memo, mut left) = (columns(layout, filter), Memo::new(filter.inputs.len()), 0);
            for at in 0..kept.len() {
                let (row, line) = (kept[at] as usize, u64::from(kept[at]) + 1);
                let verdict = match memo.recall(columns.iter().map(|&column| grid.key(column, row))) {
                    Some(verdict) => verdict,
                    None => {
                        let verdict = rows.evaluator.verdict(filter, grid, (row, line)).ok()?;
                        memo.keep(Some(verdict));
                        verdict
                    }
                };
                if verdict.is_none() {
                    rejected.unknown.add_line(line);
                }
                // Without a branch, which a condition true of half the rows would defeat.
                kept[left] = kept[at];
                left += usize::from(verdict == Some(true));
            }
            rejected.rows = (kept.len() - left) as u64;
            kept.truncate(left);
        }
        let selected = if kept.len() < grid.rows() { Some(grid.select(&kept)?) } else { None };
        rows.fill(selected.as_ref().unwrap_or(grid), Some(&kept))?;
        Some(rows)
    }

    /// `kept` has each row's place in its piece, if a filter chose them.
    fn fill(&mut self, grid: &impl Grid, kept: Option<&[u32]>) -> Option<()> {
        let line = |row: usize| kept.map_or(row as u64, |kept| kept[row].into()) + 1;
        let (layout, minds_totals) = (&self.plan.layout, self.plan.settings.totals != Totals::Keep);
        for builder in &mut self.builders {
            match &builder.slot.origin {
                Origin::Column(column) => grid.fill(builder, *column, line)?,
                Origin::Derived(bound) => {
                    let (columns, mut memo) = (columns(layout, bound), Memo::new(bound.inputs.len()));
                    for row in 0..grid.rows() {
                        if let Some(token) = memo.recall(columns.iter().map(|&column| grid.key(column, row)))
                        {
                            builder.repeat(token);
                            continue;
                        }
                        add(&self.evaluator, builder, grid, (row, line(row))).ok()?.is_none().then_some(())?;
                        memo.keep(builder.last_token());
                    }
                }
            }
            let is_total = |row| (0..layout.width).any(|column| grid.cell(column, row).is_total());
            (!minds_totals || !builder.absent_rows().any(is_total)).then_some(())?;
        }
        let is_clear = |column: usize| {
            let own = self.builders.iter().find(|builder| builder.slot.index() == Some(column));
            own.is_some_and(Builder::excludes_totals) || !grid.has_total(column)
        };
        (!minds_totals || layout.watched.iter().copied().all(is_clear)).then_some(())?;
        self.rows = grid.rows();
        Some(())
    }
}

/// The columns that a formula reads.
fn columns(layout: &Layout, bound: &Bound) -> Vec<usize> {
    bound.inputs.iter().map(|&input| layout.inputs[input].index).collect()
}

impl Grid for Lattice<'_> {
    fn rows(&self) -> usize {
        self.rows()
    }

    fn select(&self, rows: &[u32]) -> Option<Self> {
        Some(self.select(rows))
    }

    fn has_blank_row(&self) -> bool {
        self.has_blank_row()
    }

    #[inline(always)]
    fn key(&self, column: usize, row: usize) -> u128 {
        key_of(self, column, row)
    }

    fn has_total(&self, column: usize) -> bool {
        (0..self.rows()).map(|row| self.span(column, row)).any(|(start, len)| {
            (!self.text[start].is_ascii_digit() || len > 6 && self.text[start + len - 1] > b'9')
                && Cell::trimmed(&self.text[start..start + len]).is_total()
        })
    }

    fn fill(&self, builder: &mut Builder, column: usize, line: impl Fn(usize) -> u64) -> Option<()> {
        builder.extend(self, column, line)
    }
}
