//! Fills a column from many cells at once. Each run stops at the first cell that needs more thought.

use super::builder::{Builder, Values};
use super::factor::Factor;
use super::ids;
use super::recent::{EMPTY_KEY, Keys, NO_KEY, Recent, Token};
use crate::cell::Cell;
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
            let (start, len) = lattice.span(index, row);
            let key = Window::new(lattice.text, start, len).and_then(Window::packed);
            let key = key.unwrap_or(if len == 0 { EMPTY_KEY } else { NO_KEY });
            self.push_keyed(&Cell::trimmed(&lattice.text[start..start + len]), line(row), key, &mut recent)?;
            row += 1;
        }
    }

    fn extend_text(&mut self, run: Run, recent: &Recent) -> usize {
        let gap = (self.slot.lack == Lack::Gap).then_some(ids::GAP);
        let taken = match &mut self.values {
            // Any digits may then be a marker.
            _ if self.plan.markers.has_numbers() => 0,
            Values::Numbers(column) => return column.extend_plain(run),
            Values::Factor(Factor::Numbers(mixed)) => return mixed.numbers.extend_plain(run),
            Values::Ids(column) => return run.read(&mut column.values, gap, Window::id),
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
        let absent = self.absent.len();
        self.push(cell, line).ok()?;
        let code = |code: Option<u16>| code.map(|code| Token { code, date: None });
        let token = match &self.values {
            _ if self.absent.len() > absent => None,
            Values::Labels(column) | Values::Factor(Factor::Labels(column)) => {
                code(column.codes.last().copied())
            }
            Values::Flags(column) => code(column.values.last().map(|&flag| flag.into())),
            Values::Dates(column) => column.last().map(|date| Token { code: 0, date }),
            _ => None,
        };
        token.into_iter().for_each(|token| recent.insert(key, token));
        Some(())
    }
}

#[cfg(feature = "arrow")]
impl Builder<'_> {
    /// Adds stored numbers to a column of numbers or ids, and returns how many it took.
    pub fn extend_floats(&mut self, numbers: &[f64]) -> Option<usize> {
        self.extend_stored(numbers, |number| number, ids::of_float)
    }

    /// As [`Self::extend_floats`].
    pub fn extend_integers(&mut self, numbers: &[i64]) -> Option<usize> {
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
