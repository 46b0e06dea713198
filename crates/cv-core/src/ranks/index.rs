//! Finds keys among their group's sorted ones in a step or two, however the scores are spread.

use std::ops::Range;

/// Nearly every bucket holds fewer keys, and counting those takes no branch.
const NEAR: usize = 4;
const PIECE: usize = 256;

/// Each group's distinct keys. Their range is cut into equal stretches, and each stretch into about as many
/// buckets as it holds keys.
#[derive(Debug, Clone, Default)]
pub struct Index {
    /// Each group's ascend, and are followed by `NEAR` that are above every key.
    keys: Vec<u64>,
    spans: Vec<Span>,
    /// Each stretch's first bucket, and the bits that its buckets ignore.
    stretches: Vec<(u32, u32)>,
    /// The place of the first key that is not below each bucket.
    starts: Vec<u32>,
}

/// The range of a group's keys.
#[derive(Debug, Clone, Copy)]
struct Span {
    lowest: u64,
    width: u64,
    /// The first stretch, and the bits of a key that lie within one.
    first: u32,
    bits: u32,
    /// The place after the last key.
    end: u32,
}

impl Index {
    /// So many keys are best found at a time.
    pub const PIECE: usize = PIECE;

    /// Adds a group of ascending keys, and returns the places of them, with one more for what lies above all.
    pub fn push(&mut self, keys: &[u64]) -> Range<usize> {
        let (lowest, highest) = (keys.first().copied().unwrap_or(0), keys.last().copied().unwrap_or(0));
        let width = highest - lowest;
        // A stretch is at most 1/256 of the range and 1/32 of a power of two, unless the keys are too few for that.
        let all = u64::BITS - width.leading_zeros();
        let bits = all.saturating_sub(8).min(47).max(all.saturating_sub(keys.len().max(2).ilog2()));
        let end = (self.keys.len() + keys.len()) as u32;
        self.spans.push(Span { lowest, width, first: self.stretches.len() as u32, bits, end });
        let (offset, mut rest) = (self.keys.len(), keys);
        for stretch in 0..=width >> bits {
            let below = offset + keys.len() - rest.len();
            let own;
            (own, rest) =
                rest.split_at(rest.iter().take_while(|&key| (key - lowest) >> bits == stretch).count());
            let (first, ignored) =
                (self.starts.len(), bits.saturating_sub(own.len().next_power_of_two().ilog2()));
            self.stretches.push((first as u32, ignored));
            self.starts.resize(first + (1 << (bits - ignored)), 0);
            let starts = &mut self.starts[first..];
            own.iter()
                .for_each(|key| starts[(((key - lowest) & !(u64::MAX << bits)) >> ignored) as usize] += 1);
            starts.iter_mut().fold(below as u32, |start, count| start + std::mem::replace(count, start));
        }
        self.keys.extend(keys.iter().chain(&[u64::MAX; NEAR]));
        offset..offset + keys.len() + 1
    }

    /// One more than the last place.
    pub fn places(&self) -> usize {
        self.keys.len()
    }

    /// Finds keys of floats: twice the place of the first that is not below each, plus 1 if they are equal.
    /// Without `groups`, all are sought in the first group.
    pub fn find(&self, keys: &[u64], groups: Option<&[u16]>, found: &mut [u32]) {
        for ((keys, found), first) in
            keys.chunks(PIECE).zip(found.chunks_mut(PIECE)).zip((0..).step_by(PIECE))
        {
            find(self, keys, groups.map(|groups| &groups[first..]), found);
        }
    }
}

/// The rows that are flagged. It is quick where they are few.
pub fn flagged(flags: &[bool]) -> Vec<usize> {
    let mut rows = Vec::new();
    for (first, flags) in (0..).step_by(64).zip(flags.chunks(64)) {
        let (eights, rest) = flags.as_chunks::<8>();
        // One multiplication gathers eight flags into a byte.
        let byte = |eight: &[bool; 8]| {
            u64::from_le_bytes(eight.map(u8::from)).wrapping_mul(0x0102_0408_1020_4080) >> 56
        };
        let last = rest.iter().rev().fold(0, |mask, &flag| mask << 1 | u64::from(flag));
        let mut mask = eights.iter().rev().fold(last, |mask, eight| mask << 8 | byte(eight));
        while mask != 0 {
            rows.push(first + mask.trailing_zeros() as usize);
            mask &= mask - 1;
        }
    }
    rows
}

/// The loops that read from memory do nothing else, so that many reads are under way at once.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn find(index: &Index, keys: &[u64], groups: Option<&[u16]>, found: &mut [u32]) {
    let Index { keys: known, spans, stretches, starts } = index;
    let (known, stretches, starts) = (&known[..], &stretches[..], &starts[..]);
    let bucket = |key: u64, Span { lowest, width, first, bits, .. }| {
        let above = key.saturating_sub(lowest).min(width);
        let (first, ignored) = stretches[first as usize + (above >> bits) as usize];
        first + ((above & !(u64::MAX << bits)) >> ignored) as u32
    };
    let (each, first_span) = (found.iter_mut().zip(keys), spans[0]);
    match groups {
        None => each.for_each(|(found, &key)| *found = bucket(key, first_span)),
        Some(groups) => each
            .zip(groups)
            .for_each(|((found, &key), &group)| *found = bucket(key, spans[usize::from(group)])),
    }
    found.iter_mut().for_each(|found| *found = starts[*found as usize]);
    let mut near = [[0; NEAR]; PIECE];
    near.iter_mut()
        .zip(&*found)
        .for_each(|(near, &start)| near.copy_from_slice(&known[start as usize..][..NEAR]));
    for (i, ((found, &key), near)) in found.iter_mut().zip(keys).zip(&near).enumerate() {
        let steps = if near[NEAR - 1] > key {
            near.iter().map(|&known| u32::from(known < key) + u32::from(known <= key)).sum()
        } else {
            let end = spans[groups.map_or(0, |groups| groups[i].into())].end;
            steps_within(&known[*found as usize..=end as usize], key)
        };
        *found = 2 * *found + steps;
    }
}

/// The search in a crowded bucket, which doubles its reach. The last of `known` is above every key.
#[cold]
fn steps_within(known: &[u64], key: u64) -> u32 {
    let mut reach = 2 * NEAR;
    while known.get(reach).is_some_and(|&known| known < key) {
        reach *= 2;
    }
    let below = known[..reach.min(known.len())].partition_point(|&known| known < key);
    2 * below as u32 + u32::from(known[below] == key)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Keys in clusters of any width, so that buckets are crowded.
    fn keys() -> impl Strategy<Value = Vec<u64>> {
        let key = (0..4_u64, 0..62_u32, any::<u64>())
            .prop_map(|(cluster, bits, low)| cluster << 62 | low >> 2 >> bits);
        prop::collection::vec(key, 0..700)
    }

    proptest! {
        #![proptest_config(cv_testkit::seeded(100))]

        #[test]
        fn places_are_those_of_a_binary_search(mut groups in prop::collection::vec(keys(), 1..4), others in keys()) {
            groups.iter_mut().for_each(|keys| {
                keys.sort_unstable();
                keys.dedup();
            });
            let mut index = Index::default();
            let starts: Vec<usize> = groups.iter().map(|keys| index.push(keys).start).collect();
            let sought: Vec<u64> = groups.concat().into_iter().flat_map(|key| [key, key ^ 1]).chain(others).collect();
            for (group, keys) in groups.iter().enumerate() {
                let (codes, mut found) = (vec![group as u16; sought.len()], vec![0; sought.len()]);
                index.find(&sought, (group > 0).then_some(&codes), &mut found);
                for (key, found) in sought.iter().zip(found) {
                    let steps = keys.binary_search(key).map_or_else(|below| 2 * below, |at| 2 * at + 1);
                    prop_assert_eq!(found as usize, 2 * starts[group] + steps);
                }
            }
        }
    }
}
