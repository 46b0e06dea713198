//! Ids as numbers, so that a column of them takes eight bytes a row.

use crate::cell::is_missing;

/// A number that stands for an id; none if it is missing.
///
/// An id of up to 18 digits has a number of its own, leading zeros counting. Any other is hashed
/// to 63 bits: among ten million, two share a number with a chance of 5 in a million.
#[inline]
pub(super) fn number(text: &[u8]) -> Option<u64> {
    if (1..=18).contains(&text.len()) && text.iter().all(u8::is_ascii_digit) {
        return Some(text.iter().fold(1, |number, digit| 10 * number + u64::from(digit - b'0')));
    }
    if text.len() <= 7 && is_missing(text) {
        return None;
    }
    // Each round is SplitMix64's finaliser, so the numbers are the same on every machine.
    let hash = text.chunks(8).fold(text.len() as u64, |hash, word| {
        let word = word.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
        let mixed =
            hash.wrapping_add(0x9e37_79b9_7f4a_7c15).rotate_left(29).wrapping_mul(0xd134_2543_de82_ef95)
                ^ word;
        let mixed = (mixed ^ mixed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    });
    Some(hash | 1 << 63)
}
