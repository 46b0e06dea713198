//! Fills a column from many cells at once. Each run stops at the first cell that needs more thought.

use std::ops::Range;

use super::builder::{Builder, Values};
use super::factor::Factor;
use super::ids;
use super::recent::{Keys, Recent, Token, key_of};
use crate::cell::{Cell, Source};
use crate::header::Lack;
use crate::lattice::Lattice;
use crate::window::{Run, Window};

impl Builder<'_> {
    /// Adds a whole column of a regular piece of text; none if it refuses a cell.
    pub fn extend(&mut self, lattice: &Lattice, index: usize, line: impl Fn(usize) -> u64) -> Option<()> {
        let (mut recent, mut row, rows) = (Recent::default(), 0, lattice.rows());
        loop {
            row += self.extend_text(Run { lattice, index, first: row }, &recent);
            if row == rows {
                return Some(());
            }
            self.push_keyed(&lattice.cell(index, row), line(row), key_of(lattice, index, row), &mut recent)?;
            row += 1;
            if self.has_hashed_last() {
                return self.extend_names(row..rows, |row| lattice.cell(index, row), line);
            }
        }
    }

    /// Whether the last row has an id that is no number, as the next ones then will.
    #[inline]
    pub fn has_hashed_last(&self) -> bool {
        matches!(&self.values, Values::Ids(column) if column.values.last().is_some_and(|&id| ids::is_hashed(id)))
    }

    /// Adds rows to a column of ids that are mostly no numbers; none if one is refused.
    #[inline]
    pub fn extend_names<'c>(
        &mut self,
        rows: Range<usize>,
        cell: impl Fn(usize) -> Cell<'c>,
        line: impl Fn(usize) -> u64,
    ) -> Option<()> {
        let (markers, keeps_texts) = (&self.plan.markers, self.plan.settings.keeps_id_texts);
        for row in rows {
            let cell = cell(row);
            match &mut self.values {
                Values::Ids(column) if !markers.is_missing(&cell) => {
                    column.push(&cell, line(row), keeps_texts)
                }
                _ => self.push(&cell, line(row)).ok()?,
            }
        }
        Some(())
    }

    /// Whether the cells that the column took cannot include the label of a row of totals.
    pub fn excludes_totals(&self) -> bool {
        match &self.values {
            Values::Ids(column) => !ids::is_hashed(column.values.iter().fold(0, |all, id| all | id)),
            Values::Factor(_) | Values::GivenUp => false,
            _ => true,
        }
    }

    fn extend_text(&mut self, run: Run, recent: &Recent) -> usize {
        let gap = (self.slot.lack == Lack::Gap).then_some(ids::GAP);
        let taken = match &mut self.values {
            // Any digits may then be a marker.
            _ if self.plan.markers.has_numbers() => 0,
            Values::Numbers(column) => return column.extend_plain(run),
            Values::Factor(Factor::Numbers(mixed)) => return mixed.numbers.extend_plain(run),
            Values::Ids(column) => {
                #[allow(clippy::redundant_closure, reason = "a function by name is not inlined")]
                return run.read(
                    &mut column.values,
                    gap,
                    #[inline(always)]
                    |cell| Window::id(cell),
                );
            }
            Values::Flags(column) => run.read(&mut column.values, None, Window::flag),
            Values::Factor(Factor::Unusable) | Values::GivenUp => return run.lattice.rows() - run.first,
            _ => 0,
        };
        taken + self.extend_known(Run { first: run.first + taken, ..run }, recent)
    }

    /// Adds cells that came before, and returns how many that were.
    #[inline]
    pub fn extend_known(&mut self, keys: impl Keys, recent: &Recent) -> usize {
        match &mut self.values {
            Values::Labels(column) | Values::Factor(Factor::Labels(column)) => keys.recall(
                &mut column.codes,
                #[inline(always)]
                |key| Some(recent.get(key)?.code),
            ),
            Values::Flags(column) => keys.recall(
                &mut column.values,
                #[inline(always)]
                |key| Some(recent.get(key)?.code == 1),
            ),
            Values::Dates(column) => keys.recall(
                &mut column.values,
                #[inline(always)]
                |key| Some(recent.get(key)?.date),
            ),
            _ => 0,
        }
    }

    /// Adds a cell, and notes what became of it; none if it is refused.
    pub fn push_keyed(&mut self, cell: &Cell, line: u64, key: u128, recent: &mut Recent) -> Option<()> {
        self.push(cell, line).ok()?;
        self.last_token().into_iter().for_each(|token| recent.insert(key, token));
        Some(())
    }

    /// What became of the last row, if an equal cell needs no more than that.
    #[inline]
    pub fn last_token(&self) -> Option<Token> {
        let code = |code: Option<u16>| code.map(|code| Token { code, date: None });
        match &self.values {
            Values::Labels(column) | Values::Factor(Factor::Labels(column)) => {
                code(column.codes.last().copied())
            }
            Values::Flags(column) if self.absent_rows().next_back() != column.values.len().checked_sub(1) => {
                code(column.values.last().map(|&flag| flag.into()))
            }
            Values::Dates(column) => column.last().map(|date| Token { code: 0, date }),
            _ => None,
        }
    }

    /// Adds a row like the one that gave the token.
    #[inline]
    pub fn repeat(&mut self, token: Token) {
        match &mut self.values {
            Values::Labels(column) => column.codes.push(token.code),
            Values::Flags(column) => column.values.push(token.code == 1),
            Values::Dates(column) => column.values.push(token.date),
            _ => {}
        }
    }
}

#[cfg(feature = "arrow")]
impl Builder<'_> {
    /// Adds stored numbers to a column of numbers or ids, and returns how many it took.
    pub fn extend_floats(&mut self, numbers: &[f64]) -> Option<usize> {
        self.extend_stored(numbers, |number| number, ids::of_float)
    }

    /// As [`Self::extend_floats`], and also to a column of flags.
    pub fn extend_integers(&mut self, numbers: &[i64]) -> Option<usize> {
        if let (Values::Flags(column), false) = (&mut self.values, self.plan.markers.has_numbers()) {
            let flags = numbers.iter().position(|&number| number >> 1 != 0).unwrap_or(numbers.len());
            column.values.extend(numbers[..flags].iter().map(|&number| number == 1));
            return Some(flags);
        }
        self.extend_stored(numbers, |number| number as f64, ids::of_integer)
    }

    #[inline]
    fn extend_stored<T: Copy>(
        &mut self,
        numbers: &[T],
        float: impl Fn(T) -> f64,
        id: impl Fn(T) -> Option<u64>,
    ) -> Option<usize> {
        match &mut self.values {
            _ if self.plan.markers.has_numbers() => None,
            Values::Numbers(column) => Some(column.extend_stored(numbers, float)),
            Values::Factor(Factor::Numbers(mixed)) => Some(mixed.numbers.extend_stored(numbers, float)),
            Values::Ids(column) => {
                let before = column.values.len();
                column.values.reserve(numbers.len());
                column.values.extend(numbers.iter().map_while(|&number| id(number)));
                Some(column.values.len() - before)
            }
            _ => None,
        }
    }

    /// Says that every cell is stored as a number, so that a risk factor need not be held as labels.
    pub fn expect_numbers(&mut self) {
        if let Values::Factor(factor) = &mut self.values {
            factor.make_numeric(self.slot, self.plan);
        }
    }
}
