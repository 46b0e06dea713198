//! Rows gathered into cells, in the order of a numeric factor.

use cv_core::ranks::{from_key, map_sorted, to_key};

use super::tally::{Moments, Tally};

/// Neighbouring rows that are never parted.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cell<T> {
    /// The least value in it, or the rank of its first category.
    pub low: f64,
    pub tally: T,
}

impl<T: Tally> Cell<T> {
    pub fn pool(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), tally: self.tally.pool(other.tally) }
    }
}

/// Where missing values sort: no valid value is infinite.
pub(super) const MISSING: f64 = f64::INFINITY;

pub(super) fn key(value: f64) -> u64 {
    to_key(if value.is_nan() { MISSING } else { value })
}

/// The keys at which a cell must end, so that the missing values and each of `apart` stand alone.
pub(super) fn ends(apart: &[f64]) -> Vec<u64> {
    let mut ends: Vec<u64> = apart.iter().chain(&[MISSING]).flat_map(|&x| [key(x), key(x) + 1]).collect();
    ends.sort_unstable();
    ends
}

/// A cell for each value.
pub(super) fn of_moments(values: &[f64], target: &[impl Copy + Into<f64> + Sync]) -> Vec<Cell<Moments>> {
    let cell = |tied: &[(u64, u32)]| {
        let ones = tied.iter().map(|&(_, row)| Moments::one(target[row as usize].into()));
        Cell { low: from_key(tied[0].0), tally: ones.fold(Moments::default(), Moments::pool) }
    };
    let cells = |[rows]: [&[(u64, u32)]; 1]| rows.chunk_by(|a, b| a.0 == b.0).map(cell).collect::<Vec<_>>();
    map_sorted(values.len(), 1, |row| (0, 0, (key(values[row]), row as u32)), cells).swap_remove(0).concat()
}

/// Removes the cell of one value, if it has rows.
pub(super) fn take<T>(cells: &mut Vec<Cell<T>>, value: f64) -> Option<T> {
    let at = cells.partition_point(|cell| cell.low < value);
    (cells.get(at)?.low == value).then(|| cells.remove(at).tally)
}

/// Each cell's mid-rank less the mean rank, with its tally.
pub(super) fn centred_ranks<T: Tally>(cells: &[Cell<T>]) -> impl Iterator<Item = (f64, T)> {
    let all: f64 = cells.iter().map(|cell| cell.tally.size()).sum();
    cells.iter().scan(-all / 2.0, |below, cell| {
        let size = cell.tally.size();
        *below += size;
        Some((*below - size / 2.0, cell.tally))
    })
}
