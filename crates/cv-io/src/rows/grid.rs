//! Adds a piece a column at a time, which is quick, but only if no row needs care.

use super::gather::{Rows, add};
use crate::cell::{Cell, Source};
use crate::columns::Builder;
use crate::header::{Lack, Origin};
use crate::lattice::Lattice;
use crate::options::Totals;
use crate::plan::Plan;

/// A piece whose rows all have the header's width, on the lines from 1.
pub(crate) trait Grid: Source + Sized {
    fn rows(&self) -> usize;

    fn select(&self, rows: &[u32]) -> Option<Self>;

    fn has_blank_row(&self) -> bool;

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
            rows.fill(grid, |row| row as u64 + 1)?;
            return Some(rows);
        }
        let mut kept = Vec::with_capacity(grid.rows());
        for (row, line) in (0..grid.rows()).zip(1..) {
            match rows.evaluator.rejection(grid, (row, line)).ok()? {
                None => kept.push(row as u32),
                Some((filter, is_unknown)) => rows.rejected[filter].add(is_unknown, line),
            }
        }
        let selected = if kept.len() < grid.rows() { Some(grid.select(&kept)?) } else { None };
        rows.fill(selected.as_ref().unwrap_or(grid), |row| u64::from(kept[row]) + 1)?;
        Some(rows)
    }

    fn fill(&mut self, grid: &impl Grid, line: impl Fn(usize) -> u64) -> Option<()> {
        let (layout, minds_totals) = (&self.plan.layout, self.plan.settings.totals != Totals::Keep);
        (!minds_totals || !layout.watched.iter().any(|&column| grid.has_total(column))).then_some(())?;
        for builder in &mut self.builders {
            match builder.slot.origin {
                Origin::Column(column) => grid.fill(builder, column, &line)?,
                Origin::Derived(_) => {
                    let mut is_taken = |row| {
                        add(&self.evaluator, builder, grid, (row, line(row)))
                            .is_ok_and(|refusal| refusal.is_none())
                    };
                    (0..grid.rows()).all(&mut is_taken).then_some(())?;
                }
            }
            let is_total = |row| (0..layout.width).any(|column| grid.cell(column, row).is_total());
            (!minds_totals || !builder.absent_rows().any(is_total)).then_some(())?;
        }
        self.rows = grid.rows();
        Some(())
    }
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

    fn has_total(&self, column: usize) -> bool {
        self.column(column, 0).any(|(start, len)| {
            (!self.text[start].is_ascii_digit() || len > 6 && self.text[start + len - 1] > b'9')
                && Cell::trimmed(&self.text[start..start + len]).is_total()
        })
    }

    fn fill(&self, builder: &mut Builder, column: usize, line: impl Fn(usize) -> u64) -> Option<()> {
        builder.extend(self, column, line)
    }
}
