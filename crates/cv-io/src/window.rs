//! Short cells read eight bytes at a time, without a branch on their length.

use crate::lattice::Lattice;

/// The cells that are read at a time.
pub(crate) const BATCH: usize = 128;

/// A column's cells from some row on.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub lattice: &'a Lattice<'a>,
    pub index: usize,
    pub first: usize,
}

impl<'a> Run<'a> {
    /// Appends what `parse` makes of each cell, and `empty` for an empty one, up to the first of which it
    /// makes nothing. Returns how many that were.
    pub fn read<T: Copy + Default>(
        self,
        values: &mut Vec<T>,
        empty: Option<T>,
        parse: impl Fn(Window<'a>) -> Option<T>,
    ) -> usize {
        let (mut first, mut read, rows) = (self.first, [T::default(); BATCH], self.lattice.rows());
        values.reserve(rows - first);
        loop {
            let count =
                read_into(Self { first, ..self }, &mut read[..BATCH.min(rows - first)], empty, &parse);
            values.extend_from_slice(&read[..count]);
            first += count;
            if count < BATCH {
                return first - self.first;
            }
        }
    }
}

/// Fills `values` from the start, and returns how far it came.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn read_into<'a, T: Copy, P: Fn(Window<'a>) -> Option<T>>(
    run: Run<'a>,
    values: &mut [T],
    empty: Option<T>,
    parse: &P,
) -> usize {
    let text = run.lattice.text;
    run.lattice.fill(
        (run.index, run.first),
        values,
        #[inline(always)]
        |start, len| match Window::new(text, start, len) {
            Some(cell) => parse(cell),
            None => empty.filter(|_| len == 0),
        },
    )
}

/// A cell and the bytes that follow it.
#[derive(Clone, Copy)]
pub(crate) struct Window<'a> {
    bytes: &'a [u8; 48],
    len: usize,
}

/// What [`scale`] makes NaN of. No cell has fifteen decimals.
pub(crate) const UNSCALED_GAP: f64 = f64::from_bits(15 << 52);
pub(crate) const ONES: u64 = u64::MAX / 255;
pub(crate) const POWERS: [u64; 19] = {
    let (mut powers, mut i) = ([1; 19], 1);
    while i < 19 {
        (powers[i], i) = (10 * powers[i - 1], i + 1);
    }
    powers
};

impl<'a> Window<'a> {
    /// None for an empty or long cell, or one near the end of the text.
    #[inline(always)]
    pub fn new(text: &'a [u8], start: usize, len: usize) -> Option<Self> {
        let bytes = text.get(start..start + 48)?.first_chunk()?;
        (1..=16).contains(&len).then_some(Self { bytes, len })
    }

    #[inline(always)]
    fn word(self, at: usize) -> u64 {
        self.bytes[at & 31..].first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes))
    }

    #[inline(always)]
    pub fn flag(self) -> Option<bool> {
        (self.len == 1 && self.bytes[0] | 1 == b'1').then_some(self.bytes[0] == b'1')
    }

    /// The cell's bytes and its length as one number.
    #[inline(always)]
    pub fn packed(self) -> Option<u128> {
        let bytes = u128::from(self.word(8)) << 64 | u128::from(self.word(0));
        (self.len < 16).then(|| bytes << (128 - 8 * self.len) | self.len as u128)
    }

    /// The number that a 1 followed by the cell's digits spells.
    #[inline(always)]
    pub fn id(self) -> Option<u64> {
        Some(POWERS[self.len] + self.digits(0, self.len)?)
    }

    /// Digits, perhaps with a minus and with `mark`, as the bits that [`scale`] makes a number of.
    #[inline(always)]
    pub fn unscaled(self, mark: Option<u8>) -> Option<f64> {
        let sign = usize::from(self.bytes[0] == b'-');
        let whole =
            (non_digits(self.word(sign) ^ (ONES * 0x30)).trailing_zeros() as usize / 8).min(self.len - sign);
        let after = sign + whole;
        let decimals = self.len.saturating_sub(after + 1);
        let is_plain = whole > 0 && (after == self.len || decimals > 0 && Some(self.bytes[after]) == mark);
        is_plain.then_some(())?;
        let digits =
            combine(self.word(sign), whole)? * POWERS[decimals] + self.digits(after + 1, decimals)?;
        Some(f64::from_bits(digits | (decimals as u64) << 52 | (sign as u64) << 63))
    }

    #[inline(always)]
    fn digits(self, at: usize, count: usize) -> Option<u64> {
        if count <= 8 {
            return combine(self.word(at), count);
        }
        Some(combine(self.word(at), count - 8)? * POWERS[8] + combine(self.word(at + count - 8), 8)?)
    }
}

/// The number that a word's first bytes spell. Its digits are combined in pairs, then in fours, then all.
#[inline(always)]
fn combine(word: u64, count: usize) -> Option<u64> {
    let values = (word ^ (ONES * 0x30)).unbounded_shl(64 - 8 * count as u32);
    let pairs = (values.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    (non_digits(values) == 0).then_some(fours.wrapping_mul(10_000 << 32 | 1) >> 32)
}

/// Divides the digits of each [`Window::unscaled`] by their power of ten. Fifteen digits and that power
/// are both exact as floats, so the quotient is correctly rounded. In a loop of its own, no cell waits for it.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
pub(crate) fn scale(values: &mut [f64]) {
    const UNIT: f64 = (1_u64 << 52) as f64;
    let powers: [f64; 16] = std::array::from_fn(|i| if i < 15 { POWERS[i] as f64 } else { f64::NAN });
    for value in values {
        let bits = value.to_bits();
        let digits = f64::from_bits(bits & ((1 << 52) - 1) | UNIT.to_bits()) - UNIT;
        *value = (digits / powers[(bits >> 52) as usize % 16]).copysign(*value) + 0.0;
    }
}

/// The top bit of each byte above 9; exact up to the first such byte.
#[inline(always)]
pub(crate) fn non_digits(values: u64) -> u64 {
    (values.wrapping_add(ONES * 0x76) | values) & (ONES * 0x80)
}
