//! What a column made of the cells that came before, so that it need not read them again.

use cv_core::Date;

use crate::lattice::Lattice;
use crate::window::{Run, Window};

/// The key of an empty cell. Any other packs its bytes above a length of at least 1.
pub(crate) const EMPTY_KEY: u128 = 1 << 127;
/// The key of a cell that is too long to have one.
pub(crate) const NO_KEY: u128 = u128::MAX;

/// The key of a cell of text.
#[inline(always)]
pub(crate) fn key_of(lattice: &Lattice, column: usize, row: usize) -> u128 {
    let (start, len) = lattice.span(column, row);
    let key = Window::new(lattice.text, start, len).and_then(Window::packed);
    key.unwrap_or(if len == 0 { EMPTY_KEY } else { NO_KEY })
}

/// A key's place among 512.
#[inline(always)]
pub(crate) fn slot_of(key: u128) -> usize {
    let folded = (key >> 64) as u64;
    ((folded ^ folded >> 37 ^ key as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 55) as usize
}

/// A label's code or a flag, or a date.
#[derive(Clone, Copy, Default)]
pub(crate) struct Token {
    pub code: u16,
    pub date: Option<Date>,
}

/// Tokens by the keys of their cells, none of which is 0. A collision only costs time.
#[derive(Default)]
pub(crate) struct Recent(Vec<(u128, Token)>);

impl Recent {
    #[inline(always)]
    pub(super) fn get(&self, key: u128) -> Option<Token> {
        let (known, token) = *self.0.get(slot_of(key))?;
        (known == key).then_some(token)
    }

    pub(super) fn insert(&mut self, key: u128, token: Token) {
        if key != NO_KEY {
            self.0.resize(512, Default::default());
            self.0[slot_of(key)] = (key, token);
        }
    }
}

/// Cells that each have a key, which no other cell of their column shares.
pub(crate) trait Keys {
    /// Appends what `recall` makes of each key, up to the first of which it makes nothing. Returns how many that were.
    fn recall<T: Copy + Default>(self, values: &mut Vec<T>, recall: impl Fn(u128) -> Option<T>) -> usize;
}

impl Keys for Run<'_> {
    fn recall<T: Copy + Default>(self, values: &mut Vec<T>, recall: impl Fn(u128) -> Option<T>) -> usize {
        self.read(
            values,
            recall(EMPTY_KEY),
            #[inline(always)]
            |cell| recall(cell.packed()?),
        )
    }
}

/// Keys in a row.
#[cfg(feature = "arrow")]
pub(crate) struct Keyed<I>(pub I);

#[cfg(feature = "arrow")]
impl<I: ExactSizeIterator<Item = u128>> Keys for Keyed<I> {
    #[inline]
    fn recall<T: Copy + Default>(self, values: &mut Vec<T>, recall: impl Fn(u128) -> Option<T>) -> usize {
        // Owning the vector lets the compiler keep its length in a register.
        let (before, mut owned) = (values.len(), std::mem::take(values));
        owned.reserve(self.0.len());
        for key in self.0 {
            let Some(value) = recall(key) else { break };
            owned.push(value);
        }
        *values = owned;
        values.len() - before
    }
}
