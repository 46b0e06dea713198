//! Finds a key among sorted ones in a step or two, however the scores are spread.

/// The bits of a key below a float's sign and exponent.
const FRACTION: u32 = 52;
/// Nearly every bucket holds at most so many keys, and counting those takes no branch.
const NEAR: usize = 4;

/// Distinct keys, with buckets that split each power of two by how many keys it holds.
pub(super) struct Index {
    /// Ascending, and followed by `NEAR` that are above every key.
    keys: Vec<u64>,
    lowest: u64,
    /// For each power of two from the lowest: its first bucket, and the bits that its buckets ignore.
    powers: Vec<(u32, u32)>,
    /// The number of keys below each bucket.
    starts: Vec<u32>,
}

impl Index {
    pub fn new(mut keys: Vec<u64>) -> Self {
        let (lowest, highest) = (keys.first().copied().unwrap_or(0), keys.last().copied().unwrap_or(0));
        let (mut powers, mut starts, mut below) = (Vec::new(), Vec::new(), 0);
        for power in (lowest >> FRACTION..=highest >> FRACTION).filter(|_| keys.len() > 16) {
            let count = keys[below..].partition_point(|key| key >> FRACTION == power);
            let ignored = FRACTION - count.next_power_of_two().ilog2();
            powers.push((starts.len() as u32, ignored));
            for bucket in 0..1 << (FRACTION - ignored) {
                starts.push(below as u32);
                let leading = power << (FRACTION - ignored) | bucket;
                below += keys[below..].iter().take_while(|&&key| key >> ignored == leading).count();
            }
        }
        starts.push(keys.len() as u32);
        keys.extend([u64::MAX; NEAR]);
        Self { keys, lowest, powers, starts }
    }

    pub fn len(&self) -> usize {
        self.keys.len() - NEAR
    }

    /// The number of keys below this one's bucket.
    #[inline]
    pub fn start(&self, key: u64) -> u32 {
        let power = (key >> FRACTION).wrapping_sub(self.lowest >> FRACTION) as usize;
        match self.powers.get(power) {
            Some(&(first, ignored)) => {
                self.starts[first as usize + ((key & ((1 << FRACTION) - 1)) >> ignored) as usize]
            }
            None if self.powers.is_empty() || key < self.lowest => 0,
            None => self.len() as u32,
        }
    }

    /// Twice the number of keys below this one, plus 1 if it is among them. `start` is that of the key.
    #[inline]
    pub fn slot(&self, key: u64, start: u32) -> usize {
        let rest = &self.keys[start as usize..];
        let mut below = rest[..NEAR].iter().map(|&known| usize::from(known < key)).sum();
        if below == NEAR {
            let reach = std::iter::successors(Some(2 * NEAR), |reach| Some(2 * reach));
            let reach = reach.take_while(|&reach| rest.get(reach).is_some_and(|&known| known < key)).last();
            let end = (2 * reach.unwrap_or(NEAR)).min(rest.len());
            below = rest[..end].partition_point(|&known| known < key);
        }
        2 * (start as usize + below) + usize::from(rest[below] == key)
    }
}
