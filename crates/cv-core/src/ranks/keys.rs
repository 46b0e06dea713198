//! Floats as integers in the same order, which sort faster.

const SIGN: u64 = 1 << 63;

/// An integer that orders as `value` does, with −0 equal to 0.
#[inline]
pub fn to_key(value: f64) -> u64 {
    let bits = (value + 0.0).to_bits();
    bits ^ (((bits as i64 >> 63) as u64) | SIGN)
}

/// The inverse of [`to_key`].
#[inline]
pub fn from_key(key: u64) -> f64 {
    f64::from_bits(if key & SIGN == 0 { !key } else { key ^ SIGN })
}
