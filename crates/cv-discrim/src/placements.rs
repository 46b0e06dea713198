//! How each obligor stands to those with the other outcome, without sorting the larger group.

use cv_core::Direction;
use cv_core::ranks::{Index, sort_keys, to_key};

/// For each obligor, twice the number of its pairs that are ranked rightly, a tie counting half.
pub(crate) fn placements(scores: &[f64], defaults: &[bool], direction: Direction) -> Vec<u32> {
    let count = defaults.iter().filter(|&&default| default).count();
    let rare = 2 * count <= defaults.len();
    // A pair is ranked rightly when the key of its rarer outcome is the lower.
    let sign = if rare { -direction.risk(1.0) } else { direction.risk(1.0) };
    let all: Vec<u64> = scores.iter().map(|&score| to_key(sign * score)).collect();
    let mut keys: Vec<u64> =
        all.iter().zip(defaults).filter(|row| *row.1 == rare).map(|row| *row.0).collect();
    sort_keys(&mut keys);
    // Slot 2i lies just below the i-th distinct key, and slot 2i + 1 on it.
    let (mut twice_below, mut below) = (vec![0], 0);
    for equal in keys.chunk_by(|a, b| a == b) {
        twice_below.extend([below + equal.len() as u32, below + 2 * equal.len() as u32]);
        below += 2 * equal.len() as u32;
    }
    keys.dedup();
    let (mut index, mut slots) = (Index::default(), vec![0; all.len()]);
    index.push(&keys);
    index.find(&all, None, &mut slots);

    let mut common = vec![0_u32; twice_below.len()];
    slots
        .iter()
        .zip(defaults)
        .for_each(|(&slot, &default)| common[slot as usize] += u32::from(default != rare));
    let mut above = 0;
    for count in common.iter_mut().rev() {
        (*count, above) = (2 * above + *count, above + *count);
    }
    for (slot, &default) in slots.iter_mut().zip(defaults) {
        *slot = if default == rare { &common } else { &twice_below }[*slot as usize];
    }
    slots
}
