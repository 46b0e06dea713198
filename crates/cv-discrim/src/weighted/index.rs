//! Finds a key among sorted ones in a step or two, however the scores are spread.

/// The bits of a key below a float's sign and exponent.
const FRACTION: u32 = 52;

/// Distinct keys, with buckets that split each power of two by how many keys it holds.
pub(super) struct Index {
    /// Ascending, and followed by two that are above every key.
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
        keys.extend([u64::MAX; 2]);
        Self { keys, lowest, powers, starts }
    }

    pub fn len(&self) -> usize {
        self.keys.len() - 2
    }

    /// Twice the number of keys below this one, plus 1 if it is among them.
    #[inline]
    pub fn slot(&self, key: u64) -> usize {
        let power = (key >> FRACTION).wrapping_sub(self.lowest >> FRACTION) as usize;
        let (from, to) = match self.powers.get(power) {
            Some(&(first, ignored)) => {
                let bucket = first as usize + ((key & ((1 << FRACTION) - 1)) >> ignored) as usize;
                (self.starts[bucket] as usize, self.starts[bucket + 1] as usize)
            }
            None if self.powers.is_empty() => (0, self.len()),
            None => return if key < self.lowest { 0 } else { 2 * self.len() },
        };
        // Most buckets hold at most two keys, and counting those takes no branch.
        let below = match to - from {
            ..=2 => from + usize::from(self.keys[from] < key) + usize::from(self.keys[from + 1] < key),
            _ => from + self.keys[from..to].partition_point(|&known| known < key),
        };
        2 * below + usize::from(self.keys[below] == key)
    }
}
