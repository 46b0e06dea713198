//! Floats as integers in the same order, which sort faster, and the items that carry them.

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

/// What is sorted: a key, and perhaps something that travels with it.
pub trait Keyed: Copy + Default + Send + Sync {
    /// Its key.
    fn key(self) -> u64;

    /// Its place in the order: the key, and then whatever breaks its ties.
    #[inline]
    fn order(self) -> (u64, u32) {
        (self.key(), 0)
    }
}

impl Keyed for u64 {
    #[inline]
    fn key(self) -> u64 {
        self
    }
}

/// A key, and two labels that play no part in its order. Packed, as memory limits the speed.
#[derive(Debug, Clone, Copy, Default)]
#[repr(C, packed(4))]
pub struct Labelled {
    /// What is sorted.
    pub key: u64,
    /// What travels with it.
    pub labels: [u16; 2],
}

impl Keyed for Labelled {
    #[inline]
    fn key(self) -> u64 {
        self.key
    }
}

impl Keyed for (u64, u32) {
    #[inline]
    fn key(self) -> u64 {
        self.0
    }

    #[inline]
    fn order(self) -> Self {
        self
    }
}
