//! Sorting by integer keys: rows are dealt into buckets that fit the cache, and each is sorted there.

use rayon::prelude::*;

/// Rows that are dealt at a time.
const CHUNK: usize = 1 << 16;
/// The rows that a bucket aims at.
const BUCKET: usize = 1 << 14;
const MAX_BUCKETS: usize = 2048;
const SAMPLE: usize = 1 << 14;
/// Bits in each of the two digits by which a bucket is sorted.
const DIGIT: u32 = 11;

/// What is sorted: a key, and perhaps something that travels with it.
pub trait Keyed: Copy + Default + Ord + Send + Sync {
    /// Its key, which must be the first thing that `Ord` compares.
    fn key(self) -> u64;
}

impl Keyed for u64 {
    #[inline]
    fn key(self) -> u64 {
        self
    }
}

impl Keyed for (u64, u32) {
    #[inline]
    fn key(self) -> u64 {
        self.0
    }
}

/// Sorts keys, ascending.
pub fn sort_keys(keys: &mut [u64]) {
    if keys.len() <= CHUNK {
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
    let buckets = cuts.buckets * groups;
    // A large input is dealt half at a time, which halves the memory.
    let per_round = buckets.div_ceil(if rows > 32 * CHUNK { 2 } else { 1 }).max(1);
    let mut chunks: Vec<Chunk<T>> = (0..rows.div_ceil(CHUNK)).map(|_| Chunk::default()).collect();
    let mut results: Vec<Vec<R>> = (0..groups).map(|_| Vec::new()).collect();
    for first in (0..buckets).step_by(per_round) {
        let count = per_round.min(buckets - first);
        let place = |row| {
            let (group, lane, item) = item(row);
            ((cuts.bucket(item.key()) * groups + group).wrapping_sub(first).min(count) * LANES + lane, item)
        };
        chunks.par_iter_mut().enumerate().for_each_init(Vec::new, |hand, (i, chunk)| {
            chunk.deal((i * CHUNK..rows.min((i + 1) * CHUNK)).map(place), count * LANES, hand);
        });
        let scratch = || (std::array::from_fn::<Vec<T>, LANES, _>(|_| Vec::new()), Vec::new());
        let visited = (0..count).into_par_iter().map_init(scratch, |(lanes, spare), bucket| {
            for (lane, items) in lanes.iter_mut().enumerate() {
                items.clear();
                chunks.iter().for_each(|chunk| items.extend_from_slice(chunk.pile(bucket * LANES + lane)));
                sort_in_cache(items, spare);
            }
            visit(lanes.each_ref().map(Vec::as_slice))
        });
        (first..).zip(visited.collect::<Vec<R>>()).for_each(|(i, result)| results[i % groups].push(result));
    }
    results
}

/// Ranges of keys that share a sample about evenly.
struct Cuts {
    low: u64,
    shift: u32,
    /// The bucket of each equal stretch of keys.
    table: Vec<u16>,
    buckets: usize,
}

impl Cuts {
    fn new(rows: usize, wanted: usize, key: impl Fn(usize) -> u64) -> Self {
        if wanted < 2 {
            return Self { low: 0, shift: 0, table: vec![0], buckets: 1 };
        }
        let mut sample: Vec<u64> = (0..rows).step_by((rows / SAMPLE) | 1).map(key).collect();
        sample.sort_unstable();
        // The ends get a bucket each, so that outliers do not stretch the table.
        let margin = sample.len() / wanted / 2;
        let (low, high) = (sample[margin], sample[sample.len() - 1 - margin]);
        let shift = (u64::BITS - (high - low).leading_zeros()).saturating_sub(17);
        let mut rest = &sample[..];
        let mut bucket = |stretch: u64| {
            while rest.first().is_some_and(|key| key.saturating_sub(low) >> shift < stretch) {
                rest = &rest[1..];
            }
            ((sample.len() - rest.len()) * wanted / (sample.len() + 1)) as u16
        };
        Self {
            low,
            shift,
            table: (0..=((high - low) >> shift) + 1).map(&mut bucket).collect(),
            buckets: wanted,
        }
    }

    #[inline]
    fn bucket(&self, key: u64) -> usize {
        let stretch = (key.saturating_sub(self.low) >> self.shift).min(self.table.len() as u64 - 1);
        self.table[stretch as usize].into()
    }
}

/// Some rows' items, in piles.
#[derive(Default)]
struct Chunk<T> {
    items: Vec<T>,
    /// Where each pile starts, and where the last one ends.
    starts: Vec<u32>,
}

impl<T: Keyed> Chunk<T> {
    /// Deals the items whose pile is below `piles`.
    fn deal(
        &mut self,
        items: impl ExactSizeIterator<Item = (usize, T)>,
        piles: usize,
        hand: &mut Vec<(u32, T)>,
    ) {
        hand.resize(items.len(), Default::default());
        let mut held = 0;
        for (pile, item) in items {
            hand[held] = (pile as u32, item);
            held += usize::from(pile < piles);
        }
        self.starts.clear();
        self.starts.resize(piles + 2, 0);
        hand[..held].iter().for_each(|&(pile, _)| self.starts[pile as usize + 2] += 1);
        (2..piles + 2).for_each(|pile| self.starts[pile] += self.starts[pile - 1]);
        self.items.reserve_exact(held.saturating_sub(self.items.len()));
        self.items.resize(held, T::default());
        for &(pile, item) in &hand[..held] {
            let next = &mut self.starts[pile as usize + 1];
            self.items[*next as usize] = item;
            *next += 1;
        }
    }

    fn pile(&self, pile: usize) -> &[T] {
        &self.items[self.starts[pile] as usize..self.starts[pile + 1] as usize]
    }
}

/// Sorts by the two leading digits of the keys' range, then mends what those leave out of order.
pub fn sort_in_cache<T: Keyed>(items: &mut [T], spare: &mut Vec<T>) {
    if items.len() < 512 || items.len() > 16 * CHUNK || items.is_sorted() {
        return items.sort_unstable();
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
    while let Some(fault) = items[done..].windows(2).position(|pair| pair[0] > pair[1]) {
        let (at, shared) = (done + fault, lead(&items[done + fault]));
        let start = at - items[..at].iter().rev().take_while(|item| lead(item) == shared).count();
        done = at + items[at..].iter().take_while(|item| lead(item) == shared).count();
        items[start..done].sort_unstable();
    }
}
