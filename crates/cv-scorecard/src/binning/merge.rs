//! The three ways in which neighbouring cells are merged.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use cv_core::Result;
use cv_core::ranks::to_key;

use super::cells::Cell;
use super::tally::Tally;

/// Pools adjacent violators: the steps of the isotonic regression, whose means rise strictly.
pub(super) fn isotonic<'a, T: Tally + 'a>(cells: impl Iterator<Item = &'a Cell<T>>) -> Vec<Cell<T>> {
    let mut steps: Vec<Cell<T>> = Vec::new();
    for &(mut cell) in cells {
        while let Some(last) = steps.pop_if(|last| !last.tally.is_below(cell.tally)) {
            cell = last.pool(cell);
        }
        steps.push(cell);
    }
    steps
}

/// Joins each cell that is not `enough` to the next, and the last to the one before.
pub(super) fn until_enough<T: Tally>(cells: &mut Vec<Cell<T>>, enough: impl Fn(T) -> bool) {
    cells.dedup_by(|next, open| {
        let short = !enough(open.tally);
        if short {
            *open = open.pool(*next);
        }
        short
    });
    if let [.., before, last] = &mut cells[..]
        && !enough(last.tally)
    {
        *before = before.pool(*last);
        cells.pop();
    }
}

/// Merges the most alike neighbours while there are more than `max_bins` cells, or a p-value is
/// above `level`.
pub(super) fn most_alike<T: Tally>(
    mut cells: Vec<Cell<T>>,
    max_bins: usize,
    level: f64,
) -> Result<Vec<Cell<T>>> {
    // On large samples p-values underflow, and then the statistic decides.
    let pair = |cells: &[Cell<T>], left: usize, right: usize| -> Result<_> {
        let (p, statistic) = cells[left].tally.difference(cells[right].tally)?;
        Ok((Reverse(to_key(p)), to_key(statistic), left, right))
    };
    let mut alive: BTreeSet<usize> = (0..cells.len()).collect();
    let mut pairs: BTreeSet<_> = (1..cells.len()).map(|i| pair(&cells, i - 1, i)).collect::<Result<_>>()?;
    while let Some((Reverse(p), _, left, right)) = pairs.pop_first() {
        if alive.len() <= max_bins && p <= to_key(level) {
            break;
        }
        alive.remove(&right);
        let before = alive.range(..left).next_back().copied();
        let after = alive.range(right..).next().copied();
        for (a, b) in before.map(|i| (i, left)).into_iter().chain(after.map(|i| (right, i))) {
            pairs.remove(&pair(&cells, a, b)?);
        }
        cells[left] = cells[left].pool(cells[right]);
        for (a, b) in before.map(|i| (i, left)).into_iter().chain(after.map(|i| (left, i))) {
            pairs.insert(pair(&cells, a, b)?);
        }
    }
    Ok(alive.into_iter().map(|i| cells[i]).collect())
}
