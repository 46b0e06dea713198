//! What a formula made of the same cells before. Most read a few statuses or dates, over and over.

use crate::columns::{NO_KEY, slot_of};

/// Results by the keys of a formula's cells. A collision only costs time.
pub(super) struct Memo<T> {
    /// The keys of each slot in turn, and last those of the row at hand.
    keys: Vec<u128>,
    results: Vec<Option<T>>,
    width: usize,
    slot: usize,
    /// Misses spend it and hits earn it. When it is gone, the cells vary too much to be remembered.
    credit: usize,
}

const SLOTS: usize = 512;
/// The most cells of a formula that is worth remembering.
const WIDTH: usize = 8;

impl<T: Copy> Memo<T> {
    /// For a formula of so many cells.
    pub fn new(width: usize) -> Self {
        let slots = if width <= WIDTH { SLOTS } else { 0 };
        Self { keys: vec![0; (slots + 1) * width], results: vec![None; slots], width, slot: 0, credit: slots }
    }

    /// The result of an earlier row with these keys.
    #[inline(always)]
    pub fn recall(&mut self, keys: impl Iterator<Item = u128>) -> Option<T> {
        if self.credit == 0 {
            return None;
        }
        let (known, own) = self.keys.split_at_mut(SLOTS * self.width);
        let mut mixed = 0_u128;
        for (own, key) in own.iter_mut().zip(keys) {
            (*own, mixed) = (key, mixed.rotate_left(19) ^ key);
        }
        self.slot = slot_of(mixed) % SLOTS;
        let is_same = own.iter().zip(&known[self.slot * self.width..]).all(|(own, known)| own == known);
        let result = self.results[self.slot].filter(|_| is_same);
        self.credit = if result.is_some() { self.credit + 1 } else { self.credit - 1 };
        result
    }

    /// Keeps the result of the row that was just not recalled.
    #[inline]
    pub fn keep(&mut self, result: Option<T>) {
        let own = SLOTS * self.width;
        if self.credit > 0 && !self.keys[own..].contains(&NO_KEY) {
            self.keys.copy_within(own.., self.slot * self.width);
            self.results[self.slot] = result;
        }
    }
}
