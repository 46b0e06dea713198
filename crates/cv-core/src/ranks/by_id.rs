//! Visits the rows of each id together, in parts that fit the cache.

use std::ops::Range;

use rayon::prelude::*;

use super::sort_in_cache;
use crate::threads;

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
    let batch = |(visits, spare, ends): &mut (Vec<Visit>, Vec<Visit>, Vec<u32>), batch: usize| {
        let mut state = empty();
        for part in batch * BATCH..count.min((batch + 1) * BATCH) {
            let stretches = parts.stretches(ids, part);
            if count_out(ids, &stretches, &tag, visits, ends).is_none() {
                parts.gather(ids, (part, &stretches), &tag, visits);
                sort_in_cache(visits, spare);
                visits.chunk_by(|a, b| a.0 == b.0).for_each(|visits| visit(&mut state, visits));
                continue;
            }
            let mut start = 0;
            for &end in ends.iter() {
                let own = &mut visits[std::mem::replace(&mut start, end) as usize..end as usize];
                if !own.is_sorted_by_key(|visit| visit.1) {
                    own.sort_unstable();
                }
                if !own.is_empty() {
                    visit(&mut state, own);
                }
            }
        }
        state
    };
    threads::map_many_with(count.div_ceil(BATCH), Default::default, batch)
}

/// Sorts the visits of some stretches of ascending ids by counting them, and notes where each id's visits end. It does
/// nothing unless the ids lie close together, as serial numbers do.
fn count_out(
    ids: &[u64],
    stretches: &[Range<usize>],
    tag: impl Fn(usize) -> u32,
    visits: &mut Vec<Visit>,
    ends: &mut Vec<u32>,
) -> Option<()> {
    let own = || stretches.iter().map(|rows| &ids[rows.clone()]);
    let (&low, &high) = (own().filter_map(<[_]>::first).min()?, own().filter_map(<[_]>::last).max()?);
    let rows: usize = own().map(<[_]>::len).sum();
    (high - low < 2 * rows as u64).then_some(())?;
    ends.clear();
    ends.resize((high - low) as usize + 1, 0);
    visits.resize(rows, (0, 0));
    let (ends, visits) = (&mut ends[..], &mut visits[..]);
    own().for_each(|ids| ids.iter().for_each(|id| ends[(id - low) as usize] += 1));
    ends.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
    for (rows, ids) in stretches.iter().zip(own()) {
        for (row, &id) in rows.clone().zip(ids) {
            let next = &mut ends[(id - low) as usize];
            visits[*next as usize] = (id, tag(row));
            *next += 1;
        }
    }
    Some(())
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
        if let Some(runs) = runs(ids) {
            let mut sample: Vec<u64> = ids.iter().copied().step_by(ids.len().div_ceil(16 * count)).collect();
            sample.sort_unstable();
            let starts = (0..count).map(|part| sample[part * sample.len() / count]).collect();
            return Self::Ranges { runs, starts };
        }
        let stretch = ids.len().div_ceil(rayon::current_num_threads());
        Self::Dealt(threads::map(ids.chunks(stretch).enumerate(), |(i, ids)| deal(ids, i * stretch, count)))
    }

    /// The visits of one part, given with its stretches, under keys that are equal where their ids are.
    fn gather(
        &self,
        ids: &[u64],
        (part, stretches): (usize, &[Range<usize>]),
        tag: impl Fn(usize) -> u32,
        visits: &mut Vec<Visit>,
    ) {
        visits.clear();
        stretches.iter().for_each(|rows| visits.extend(rows.clone().map(|row| (ids[row], tag(row)))));
        if let Self::Dealt(hands) = self {
            // Scattered keys sort faster than clusters of ids.
            let visit = |&row: &u32| (ids[row as usize].wrapping_mul(SCATTER), tag(row as usize));
            hands.iter().for_each(|parts| visits.extend(parts[part].iter().map(visit)));
        }
    }

    /// One part's rows in each run; none if the rows were dealt.
    fn stretches(&self, ids: &[u64], part: usize) -> Vec<Range<usize>> {
        let Self::Ranges { runs, starts } = self else { return Vec::new() };
        let first_row = |run: &Range<usize>, part: usize| match starts.get(part) {
            _ if part == 0 => run.start,
            Some(&start) => run.start + ids[run.clone()].partition_point(|&id| id < start),
            None => run.end,
        };
        runs.iter().map(|run| first_row(run, part)..first_row(run, part + 1)).collect()
    }
}

/// The runs of ascending ids, if they are few.
fn runs(ids: &[u64]) -> Option<Vec<Range<usize>>> {
    const BLOCK: usize = 1 << 14;
    let falls = |first: usize| {
        let pairs = ids[first..ids.len().min(first + BLOCK + 1)].windows(2).zip(first + 1..);
        let falls: Vec<usize> =
            pairs.filter(|(pair, _)| pair[0] > pair[1]).map(|fall| fall.1).take(MAX_RUNS).collect();
        (falls.len() < MAX_RUNS).then_some(falls)
    };
    let falls =
        (0..ids.len()).into_par_iter().step_by(BLOCK).map(falls).collect::<Option<Vec<_>>>()?.concat();
    let starts = [0].into_iter().chain(falls.iter().copied());
    (falls.len() < MAX_RUNS)
        .then(|| starts.zip(falls.iter().chain([&ids.len()])).map(|(start, &end)| start..end).collect())
}

/// Neighbouring ids stay together, as their rows often are.
fn deal(ids: &[u64], first_row: usize, count: usize) -> Vec<Vec<u32>> {
    let part = |id: u64| ((((id >> 7).wrapping_mul(SCATTER) >> 32) * count as u64) >> 32) as usize;
    let mut parts: Vec<Vec<u32>> =
        (0..count).map(|_| Vec::with_capacity(ids.len() / count * 9 / 8)).collect();
    ids.iter().zip(first_row as u32..).for_each(|(&id, row)| parts[part(id)].push(row));
    parts
}
