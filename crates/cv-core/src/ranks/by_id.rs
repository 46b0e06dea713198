//! Visits the rows of each id together, in parts that fit the cache.

use std::ops::Range;

use rayon::prelude::*;

use super::sort_in_cache;

/// Rows in a part, and the parts that one thread takes at a time.
const PART: usize = 10_000;
const BATCH: usize = 16;
const MAX_PARTS: usize = 4096;
const MAX_RUNS: usize = 256;
/// Odd, so that multiplying by it keeps ids apart.
const SCATTER: u64 = 0x9e37_79b9_7f4a_7c15;

/// A key that is equal where ids are, and the row's tag.
pub type Visit = (u64, u32);

/// Calls `visit` once for each id, with its rows' tags in ascending order. There must be fewer than 2³² rows.
///
/// It returns the state of each batch of ids. Neither the batches nor their order depend on the number of threads.
pub fn fold_by_id<T: Send>(
    ids: &[u64],
    tag: impl Fn(usize) -> u32 + Sync,
    empty: impl Fn() -> T + Sync,
    visit: impl Fn(&mut T, &[Visit]) + Sync,
) -> Vec<T> {
    if ids.is_empty() {
        return Vec::new();
    }
    let count = ids.len().div_ceil(PART).min(MAX_PARTS);
    let parts = Parts::new(ids, count);
    let batch = |(visits, spare): &mut (Vec<Visit>, Vec<Visit>), batch: usize| {
        let mut state = empty();
        for part in batch * BATCH..count.min((batch + 1) * BATCH) {
            visits.clear();
            parts.gather(ids, part, visits, &tag);
            sort_in_cache(visits, spare);
            visits.chunk_by(|a, b| a.0 == b.0).for_each(|visits| visit(&mut state, visits));
        }
        state
    };
    (0..count.div_ceil(BATCH)).into_par_iter().map_init(Default::default, batch).collect()
}

/// The rows in parts that share no id.
enum Parts {
    /// A few runs of ascending ids, as in a file sorted by period and id, and the id at which each part starts.
    Ranges { runs: Vec<Range<usize>>, starts: Vec<u64> },
    /// For each stretch of the file, its rows by part.
    Dealt(Vec<Vec<Vec<u32>>>),
}

impl Parts {
    fn new(ids: &[u64], count: usize) -> Self {
        let mut runs = Vec::new();
        for run in ids.chunk_by(|a, b| a <= b).take(MAX_RUNS) {
            let start = runs.last().map_or(0, |run: &Range<usize>| run.end);
            runs.push(start..start + run.len());
        }
        if runs.last().is_some_and(|run| run.end == ids.len()) {
            let mut sample: Vec<u64> = ids.iter().copied().step_by(ids.len().div_ceil(16 * count)).collect();
            sample.sort_unstable();
            let starts = (0..count).map(|part| sample[part * sample.len() / count]).collect();
            return Self::Ranges { runs, starts };
        }
        let stretch = ids.len().div_ceil(rayon::current_num_threads());
        Self::Dealt(
            ids.par_chunks(stretch).enumerate().map(|(i, ids)| deal(ids, i * stretch, count)).collect(),
        )
    }

    /// Adds the visits of one part, under keys that are equal where their ids are.
    fn gather(&self, ids: &[u64], part: usize, visits: &mut Vec<Visit>, tag: impl Fn(usize) -> u32) {
        match self {
            Self::Ranges { runs, starts } => {
                for run in runs {
                    let first_row = |part: usize| match starts.get(part) {
                        _ if part == 0 => run.start,
                        Some(&start) => run.start + ids[run.clone()].partition_point(|&id| id < start),
                        None => run.end,
                    };
                    visits.extend((first_row(part)..first_row(part + 1)).map(|row| (ids[row], tag(row))));
                }
            }
            // Scattered keys sort faster than clusters of ids.
            Self::Dealt(stretches) => stretches.iter().for_each(|parts| {
                visits.extend(
                    parts[part]
                        .iter()
                        .map(|&row| (ids[row as usize].wrapping_mul(SCATTER), tag(row as usize))),
                );
            }),
        }
    }
}

/// Neighbouring ids stay together, as their rows often are.
fn deal(ids: &[u64], first_row: usize, count: usize) -> Vec<Vec<u32>> {
    let part = |id: u64| ((((id >> 7).wrapping_mul(SCATTER) >> 32) * count as u64) >> 32) as usize;
    let mut parts: Vec<Vec<u32>> =
        (0..count).map(|_| Vec::with_capacity(ids.len() / count * 9 / 8)).collect();
    ids.iter().zip(first_row as u32..).for_each(|(&id, row)| parts[part(id)].push(row));
    parts
}
