//! Sorting by integer keys: rows are dealt into buckets that fit the cache, and each is sorted there.

use std::ops::Range;

use super::Keyed;
use crate::threads;

/// Rows that are dealt at a time, and items in a block of a pile.
const HAND: usize = 2048;
const BLOCK: usize = 128;
const PIECES: usize = 4096;
/// The rows that a bucket aims at.
const BUCKET: usize = 12_000;
const MAX_BUCKETS: usize = 2048;
const SAMPLE: usize = 1 << 14;
/// Bits in each of the two digits by which a bucket is sorted.
const DIGIT: u32 = 11;

/// Sorts keys, ascending.
pub fn sort_keys(keys: &mut [u64]) {
    if keys.len() <= 4 * BUCKET {
        return sort_in_cache(keys, &mut Vec::new());
    }
    let parts = map_sorted(keys.len(), 1, |row| (0, 0, keys[row]), |[part]| part.to_vec());
    keys.iter_mut().zip(parts.into_iter().flatten().flatten()).for_each(|(key, sorted)| *key = sorted);
}

/// Sorts each group's items, and gives `visit` one range of keys at a time, so that no sorted copy
/// need be kept. The results are by group, then ascending by range.
///
/// `item` gives a row's group, its lane and its item. Lanes are sorted apart and visited together.
/// Equal keys fall in one range, and the ranges do not depend on the number of threads.
pub fn map_sorted<T: Keyed, R: Send, const LANES: usize>(
    rows: usize,
    groups: usize,
    item: impl Fn(usize) -> (usize, usize, T) + Sync,
    visit: impl Fn([&[T]; LANES]) -> R + Sync,
) -> Vec<Vec<R>> {
    let wanted = (rows / BUCKET).min(MAX_BUCKETS) / groups.max(1);
    let cuts = Cuts::new(rows, wanted, |row| item(row).2.key());
    // A large input is dealt in rounds, each of which holds six bytes a row at most.
    let per_round = cuts.buckets.div_ceil(if rows > 1 << 21 { size_of::<T>().div_ceil(6) } else { 1 });
    let share = rows.div_ceil(rayon::current_num_threads()).clamp(BUCKET, 1 << 30);
    let mut dealt: Vec<Piles<T>> = (0..rows.div_ceil(share)).map(|_| Piles::default()).collect();
    let mut results: Vec<Vec<R>> = (0..groups).map(|_| Vec::new()).collect();
    for first in (0..cuts.buckets).step_by(per_round) {
        let buckets = first..cuts.buckets.min(first + per_round);
        let Some((low, span)) = cuts.keys(&buckets) else { continue };
        let count = buckets.len() * groups;
        threads::map(dealt.iter_mut().enumerate(), |(i, piles)| {
            let is_due = |row| item(row).2.key().wrapping_sub(low) <= span;
            piles.deal(i * share..rows.min((i + 1) * share), count * LANES, is_due, |row| {
                let (group, lane, item) = item(row);
                (((cuts.bucket(item.key()) - first) * groups + group) * LANES + lane, item)
            });
        });
        let scratch = || (std::array::from_fn::<Vec<T>, LANES, _>(|_| Vec::new()), Vec::new());
        let visited = threads::map_many_with(count, scratch, |(lanes, spare), bucket| {
            for (lane, items) in lanes.iter_mut().enumerate() {
                items.clear();
                let blocks = dealt.iter().flat_map(|piles| piles.pile(bucket * LANES + lane));
                blocks.for_each(|block| items.extend_from_slice(block));
                sort_in_cache(items, spare);
            }
            visit(lanes.each_ref().map(Vec::as_slice))
        });
        (0..).zip(visited).for_each(|(i, result)| results[i % groups].push(result));
    }
    results
}

/// Ranges of keys that share a sample about evenly, by a piecewise linear guess of a key's rank.
struct Cuts {
    low: u64,
    span: u64,
    /// The shift that makes the span fill 64 bits.
    stretch: u32,
    /// The guess at the start of each piece, in 2⁻¹⁶ of a bucket.
    knots: Box<[u32; PIECES + 1]>,
    buckets: usize,
}

impl Cuts {
    fn new(rows: usize, wanted: usize, key: impl Fn(usize) -> u64) -> Self {
        let mut cuts =
            Self { low: 0, span: 0, stretch: 0, knots: Box::new([0; PIECES + 1]), buckets: wanted.max(1) };
        if wanted < 2 {
            return cuts;
        }
        let mut sample: Vec<u64> = (0..rows).step_by((rows / SAMPLE) | 1).map(key).collect();
        sort_in_cache(&mut sample, &mut Vec::new());
        // Outliers must not take up the pieces.
        let margin = sample.len() / wanted / 2;
        (cuts.low, cuts.span) = (sample[margin], sample[sample.len() - 1 - margin] - sample[margin]);
        cuts.stretch = cuts.span.leading_zeros().min(63);
        for piece in 1..=PIECES {
            let below = sample.partition_point(|&key| cuts.place(key).0 < piece) as u64;
            cuts.knots[piece] = (below * ((wanted as u64) << 16) / (sample.len() as u64 + 1)) as u32;
        }
        cuts
    }

    /// The lowest key in some buckets and how far the highest lies above it; none if they hold no key.
    fn keys(&self, buckets: &Range<usize>) -> Option<(u64, u64)> {
        // The bucket never falls as the key rises, so the keys below a bucket are counted bit by bit.
        let below = |bucket: usize| {
            let fits = |count: u128| count <= 1 << 64 && self.bucket((count - 1) as u64) < bucket;
            (0..=64).rev().fold(0_u128, |count, bit| count | u128::from(fits(count | 1 << bit)) << bit)
        };
        let (low, end) = (below(buckets.start), below(buckets.end));
        (low < end).then(|| (low as u64, (end - 1 - low) as u64))
    }

    /// A key's piece, and how far into it the key lies, out of 2³².
    #[inline]
    fn place(&self, key: u64) -> (usize, u64) {
        let stretched = key.saturating_sub(self.low).min(self.span) << self.stretch;
        ((stretched >> (64 - PIECES.ilog2())) as usize, stretched << PIECES.ilog2() >> 32)
    }

    #[inline]
    fn bucket(&self, key: u64) -> usize {
        let (piece, within) = self.place(key);
        let (from, to) = (u64::from(self.knots[piece]), u64::from(self.knots[piece + 1]));
        ((from + (((to - from) * within) >> 32)) >> 16) as usize
    }
}

/// Piles of items, as chains of blocks in one allocation that later rounds reuse.
#[derive(Default)]
struct Piles<T> {
    items: Vec<T>,
    /// Each pile's blocks by where they start, and where its next item goes.
    blocks: Vec<Vec<u32>>,
    next: Vec<u32>,
}

impl<T: Keyed> Piles<T> {
    /// Deals the rows that are due.
    #[inline(never)]
    fn deal(
        &mut self,
        rows: Range<usize>,
        piles: usize,
        is_due: impl Fn(usize) -> bool,
        place: impl Fn(usize) -> (usize, T),
    ) {
        self.items.clear();
        crate::pages::reserve(&mut self.items, rows.len() + piles * BLOCK);
        (self.blocks, self.next) = (vec![Vec::new(); piles], vec![0; piles]);
        let (mut due, mut to, mut hand) = ([0_u64; HAND / 64], [0_u32; HAND], [T::default(); HAND]);
        for start in rows.clone().step_by(HAND) {
            // Three short loops, so that none makes its reads wait for a branch or a write.
            let runs = || (start..rows.end).step_by(64);
            for (due, first) in due.iter_mut().zip(runs()) {
                *due = (first..rows.end.min(first + 64))
                    .fold(0, |due, row| due | u64::from(is_due(row)) << (row - first));
            }
            let mut held = 0;
            for (mut due, first) in due.into_iter().zip(runs()) {
                while due != 0 {
                    let (pile, item) = place(first + due.trailing_zeros() as usize);
                    (to[held % HAND], hand[held % HAND], held, due) =
                        (pile as u32, item, held + 1, due & (due - 1));
                }
            }
            for (&pile, &item) in to[..held].iter().zip(&hand) {
                let mut at = self.next[pile as usize] as usize;
                if at.is_multiple_of(BLOCK) {
                    at = self.items.len();
                    self.items.resize(at + BLOCK, T::default());
                    self.blocks[pile as usize].push(at as u32);
                }
                (self.items[at], self.next[pile as usize]) = (item, at as u32 + 1);
            }
        }
    }

    fn pile(&self, pile: usize) -> impl Iterator<Item = &[T]> {
        let end = self.next[pile] as usize;
        self.blocks[pile]
            .iter()
            .map(move |&start| &self.items[start as usize..end.min(start as usize + BLOCK)])
    }
}

/// Sorts by the two leading digits of the keys' range, then mends what those leave out of order.
pub fn sort_in_cache<T: Keyed>(items: &mut [T], spare: &mut Vec<T>) {
    if items.len() < 512 || items.len() > 64 * BUCKET || items.is_sorted_by_key(|item| item.order()) {
        return items.sort_unstable_by_key(|item| item.order());
    }
    let (low, high) =
        items.iter().fold((u64::MAX, 0), |(low, high), item| (item.key().min(low), item.key().max(high)));
    let shift = (u64::BITS - (high - low).leading_zeros()).saturating_sub(2 * DIGIT);
    let lead = |item: &T| ((item.key() - low) >> shift) as usize;
    let digit = |item: &T, place: u32| lead(item) >> (place * DIGIT) & ((1 << DIGIT) - 1);
    let mut next = [[0_u32; 1 << DIGIT]; 2];
    for item in items.iter() {
        next[0][digit(item, 0)] += 1;
        next[1][digit(item, 1)] += 1;
    }
    for counts in &mut next {
        counts.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
    }
    spare.resize(spare.len().max(items.len()), T::default());
    let spare = &mut spare[..items.len()];
    let mut pass = |from: &[T], to: &mut [T], place: u32| {
        for item in from {
            let slot = &mut next[place as usize][digit(item, place)];
            to[*slot as usize] = *item;
            *slot += 1;
        }
    };
    pass(items, spare, 0);
    pass(spare, items, 1);

    let mut done = 0;
    while let Some(fault) = items[done..].windows(2).position(|pair| pair[0].order() > pair[1].order()) {
        let (at, shared) = (done + fault, lead(&items[done + fault]));
        let start = at - items[..at].iter().rev().take_while(|item| lead(item) == shared).count();
        done = at + items[at..].iter().take_while(|item| lead(item) == shared).count();
        items[start..done].sort_unstable_by_key(|item| item.order());
    }
}
