//! Rows gathered into cells, in the order of a numeric factor.

use cv_core::ranks::{from_key, map_sorted, to_key};

use super::tally::{Defaults, Moments, Tally};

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

/// A cell for each value with a default, and one for each stretch of values without: an isotonic
/// regression never parts those. A stretch also ends before and after each of `apart`.
pub(super) fn of_defaults(values: &[f64], defaulted: &[bool], apart: &[f64]) -> Vec<Cell<Defaults>> {
    let ends = ends(apart);
    let cells = |[good, bad]: [&[u64]; 2]| {
        let mut cells = Vec::with_capacity(2 * bad.len().min(good.len()) + 1);
        gather(&mut [good], bad, &ends, &mut cells);
        cells
    };
    let item = |row: usize| (0, usize::from(defaulted[row]), key(values[row]));
    map_sorted(values.len(), 1, item, cells).swap_remove(0).concat()
}

/// The keys at which a cell must end, so that the missing values and each of `apart` stand alone.
pub(super) fn ends(apart: &[f64]) -> Vec<u64> {
    let mut ends: Vec<u64> = apart.iter().chain(&[MISSING]).flat_map(|&x| [key(x), key(x) + 1]).collect();
    ends.sort_unstable();
    ends
}

/// Adds the cells of some ascending lists of non-defaulters, and one of defaulters.
pub(super) fn gather<const N: usize>(
    good: &mut [&[u64]; N],
    mut bad: &[u64],
    mut ends: &[u64],
    cells: &mut Vec<Cell<Defaults>>,
) {
    let first = |keys: &[u64]| keys.first().copied().unwrap_or(u64::MAX);
    while let Some(low) =
        Some(good.iter().fold(first(bad), |low, keys| low.min(first(keys)))).filter(|&low| low < u64::MAX)
    {
        take_below(&mut ends, low + 1);
        let end = first(bad).min(first(ends)).max(low + 1);
        let defaults = take_below(&mut bad, end);
        let rows = defaults + good.iter_mut().map(|keys| take_below(keys, end)).sum::<u64>();
        cells.push(Cell { low: from_key(low), tally: Defaults { rows, defaults } });
    }
}

/// Drops the leading keys below `end`, and counts them.
#[inline]
fn take_below(keys: &mut &[u64], end: u64) -> u64 {
    // Eight at a time, as a loop that stops at the first larger key is mispredicted once in each short run.
    let mut count = 0;
    while let Some(eight) = keys[count..].first_chunk::<8>() {
        let below = eight.iter().filter(|&&key| key < end).count();
        count += below;
        if below < 8 {
            *keys = &keys[count..];
            return count as u64;
        }
    }
    count += keys[count..].iter().take_while(|&&key| key < end).count();
    *keys = &keys[count..];
    count as u64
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
