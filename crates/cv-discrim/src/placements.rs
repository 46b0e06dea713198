//! How each obligor stands to those with the other outcome, without sorting the larger group.

use cv_core::Direction;
use cv_core::ranks::{sort_keys, to_key};

/// For each obligor, twice the number of its pairs that are ranked rightly, a tie counting half.
pub(crate) fn placements(scores: &[f64], defaults: &[bool], direction: Direction) -> Vec<u32> {
    let count = defaults.iter().filter(|&&default| default).count();
    let rare = 2 * count <= defaults.len();
    // A pair is ranked rightly when the key of its rarer outcome is the lower.
    let sign = if rare { -direction.risk(1.0) } else { direction.risk(1.0) };
    let rows =
        || scores.iter().zip(defaults).map(|(&score, &default)| (to_key(sign * score), default == rare));
    let mut keys: Vec<u64> = rows().filter(|row| row.1).map(|row| row.0).collect();
    sort_keys(&mut keys);
    let ladder = Ladder::new(&keys);

    let mut common = vec![0_u32; ladder.twice_below.len()];
    let mut slots: Vec<u32> = rows().map(|(key, _)| ladder.slot(key)).collect();
    slots
        .iter()
        .zip(defaults)
        .for_each(|(&slot, &default)| common[slot as usize] += u32::from(default != rare));
    let mut above = 0;
    for count in common.iter_mut().rev() {
        (*count, above) = (2 * above + *count, above + *count);
    }
    for (slot, &default) in slots.iter_mut().zip(defaults) {
        *slot = if default == rare { &common } else { &ladder.twice_below }[*slot as usize];
    }
    slots
}

/// Sorted distinct keys. Slot 2i lies just below the i-th, and slot 2i + 1 on it.
struct Ladder {
    rungs: Vec<u64>,
    twice_below: Vec<u32>,
    /// The first rung of each equal stretch of keys, which leaves few to search.
    starts: Vec<u32>,
    shift: u32,
}

impl Ladder {
    /// `keys` are sorted, and there is at least one.
    fn new(keys: &[u64]) -> Self {
        let (mut rungs, mut twice_below, mut below) = (Vec::new(), vec![0], 0);
        for equal in keys.chunk_by(|a, b| a == b) {
            rungs.push(equal[0]);
            twice_below.extend([below + equal.len() as u32, below + 2 * equal.len() as u32]);
            below += 2 * equal.len() as u32;
        }
        let span = keys[keys.len() - 1] - keys[0];
        let shift = (u64::BITS - span.leading_zeros()).saturating_sub((rungs.len().ilog2() + 4).min(20));
        let mut starts = vec![0; (span >> shift) as usize + 2];
        rungs.iter().for_each(|rung| starts[((rung - keys[0]) >> shift) as usize + 1] += 1);
        (1..starts.len()).for_each(|i| starts[i] += starts[i - 1]);
        Self { rungs, twice_below, starts, shift }
    }

    #[inline]
    fn slot(&self, key: u64) -> u32 {
        let stretch = ((key.saturating_sub(self.rungs[0]) >> self.shift) as usize).min(self.starts.len() - 2);
        let (from, to) = (self.starts[stretch] as usize, self.starts[stretch + 1] as usize);
        let below = from + self.rungs[from..to].partition_point(|&rung| rung < key);
        2 * below as u32 + u32::from(self.rungs.get(below) == Some(&key))
    }
}
