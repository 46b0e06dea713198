//! Searches for the point at which a monotone condition starts to hold.

use crate::ranks::{from_key, to_key};

/// The smallest k from `low` to `high` for which `holds`, taking it to hold at `high`.
pub fn first_integer(mut low: u64, mut high: u64, mut holds: impl FnMut(u64) -> bool) -> u64 {
    while low < high {
        let middle = low + (high - low) / 2;
        if holds(middle) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    high
}

/// The smallest float above `low` for which `holds`, taking it to hold at `high`.
///
/// Halving the floats rather than the interval takes at most 64 steps at any scale.
pub fn first_float(low: f64, high: f64, mut holds: impl FnMut(f64) -> bool) -> f64 {
    from_key(first_integer(to_key(low) + 1, to_key(high), |key| holds(from_key(key))))
}
