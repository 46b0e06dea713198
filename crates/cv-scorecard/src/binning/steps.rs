//! A numeric factor's rows, counted at and between the values of its defaulters. Only those, who are few, are sorted.

use cv_core::ranks::{Index, flagged, from_key, sort_keys};
use cv_core::{pages, threads};

use super::cells::{Cell, MISSING, key};
use super::tally::{Defaults, Tally};

/// One fold's rows in one slot.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Count {
    /// The lowest key with its bits inverted, so that it starts as 0.
    inverted: u64,
    pub rows: u32,
    pub defaults: u32,
}

impl Count {
    pub fn low(self) -> f64 {
        from_key(!self.inverted)
    }

    #[inline]
    fn pool(self, other: Self) -> Self {
        Self {
            inverted: self.inverted.max(other.inverted),
            rows: self.rows + other.rows,
            defaults: self.defaults + other.defaults,
        }
    }
}

/// Slots alternate from the lowest: below a value that has a default or stands apart, at it, and at last above all.
#[derive(Debug, Clone)]
pub(super) struct Steps<const FOLDS: usize> {
    index: Index,
    pub slots: Vec<[Count; FOLDS]>,
    /// The slots of the values that stand apart, ascending.
    apart: Vec<u32>,
}

impl<const FOLDS: usize> Steps<FOLDS> {
    /// The missing values stand apart too. Unless `found` is empty, it gets each row's slot.
    pub fn new(
        values: &[f64],
        defaulted: &[bool],
        fold: impl Fn(usize) -> usize + Sync,
        apart: &[f64],
        found: &mut [u32],
    ) -> Self {
        let mut apart: Vec<u64> = apart.iter().chain(&[MISSING]).map(|&value| key(value)).collect();
        apart.sort_unstable();
        let mut keys: Vec<u64> =
            flagged(defaulted).into_iter().map(|row| key(values[row])).chain(apart.clone()).collect();
        sort_keys(&mut keys);
        keys.dedup();
        let mut index = Index::default();
        let count = 2 * index.push(&keys).end;
        let tally = |(rows, mut found): (std::ops::Range<usize>, &mut [u32])| {
            let (mut slots, mut keys, mut own) =
                (pages::filled([Count::default(); FOLDS], count), [0; Index::PIECE], [0; Index::PIECE]);
            for (first, values) in rows.clone().step_by(Index::PIECE).zip(values[rows].chunks(Index::PIECE)) {
                let (keys, own) = (&mut keys[..values.len()], &mut own[..values.len()]);
                keys.iter_mut().zip(values).for_each(|(own, &value)| *own = key(value));
                index.find(keys, None, own);
                for ((&slot, &key), (row, &defaulted)) in
                    own.iter().zip(&*keys).zip((first..).zip(&defaulted[first..]))
                {
                    let count = &mut slots[slot as usize][fold(row)];
                    *count = count.pool(Count { inverted: !key, rows: 1, defaults: defaulted.into() });
                }
                found.split_off_mut(..own.len()).into_iter().for_each(|found| found.copy_from_slice(own));
            }
            slots
        };
        let pool = |mut slots: Vec<[Count; FOLDS]>, other: Vec<[Count; FOLDS]>| {
            slots
                .as_flattened_mut()
                .iter_mut()
                .zip(other.as_flattened())
                .for_each(|(own, &other)| *own = own.pool(other));
            slots
        };
        let (part, mut rest) =
            (values.len().div_ceil(rayon::current_num_threads()).max(8 * FOLDS * count), found);
        let parts = (0..values.len())
            .step_by(part)
            .map(|first| first..values.len().min(first + part))
            .map(|rows| (rows.clone(), rest.split_off_mut(..rows.len()).unwrap_or_default()));
        let slots = threads::map(parts, tally).into_iter().reduce(pool).unwrap_or_default();
        let mut steps = Self { index, slots, apart: Vec::new() };
        steps.apart = steps.find(&apart);
        steps
    }

    /// The slots of some keys.
    pub fn find(&self, keys: &[u64]) -> Vec<u32> {
        let mut slots = vec![0; keys.len()];
        self.index.find(keys, None, &mut slots);
        slots
    }

    /// The cells of all rows but one fold's. Each value with a default is a cell, and so is each run between two
    /// such, which an isotonic regression never parts. A run also ends at a value that stands apart.
    pub fn cells(&self, left_out: Option<usize>) -> Vec<Cell<Defaults>> {
        let (mut cells, mut apart, mut is_open) =
            (Vec::<Cell<Defaults>>::with_capacity(self.slots.len()), &self.apart[..], false);
        for (counts, slot) in self.slots.iter().zip(0..) {
            let mut counts = *counts;
            left_out.into_iter().for_each(|fold| counts[fold] = Count::default());
            let count = counts.into_iter().fold(Count::default(), Count::pool);
            let is_alone = count.defaults > 0 || apart.first() == Some(&slot);
            while apart.first() == Some(&slot) {
                apart = &apart[1..];
            }
            let tally = Defaults { rows: count.rows.into(), defaults: count.defaults.into() };
            match cells.last_mut() {
                _ if count.rows == 0 => {}
                Some(last) if is_open && !is_alone => last.tally = last.tally.pool(tally),
                _ => cells.push(Cell { low: count.low(), tally }),
            }
            is_open = !is_alone && (is_open || count.rows > 0);
        }
        cells
    }
}
