//! Dot products of columns, a block of rows at a time.

use std::ops::{Deref, DerefMut};

/// Rows whose columns stay in the cache.
pub const BLOCK: usize = 256;
/// Independent partial sums, which let a dot product use vector instructions.
const LANES: usize = 8;

/// One column of a block. It is aligned, so that no vector of it spans two lines of the cache.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
pub struct Block([f64; BLOCK]);

impl Block {
    pub const ZERO: Self = Self([0.0; BLOCK]);

    /// Some values, and 0 after them.
    #[inline(always)]
    pub fn of(values: &[f64]) -> Self {
        let mut block = Self::ZERO;
        block[..values.len()].copy_from_slice(values);
        block
    }
}

impl Deref for Block {
    type Target = [f64];

    #[inline(always)]
    fn deref(&self) -> &[f64] {
        &self.0
    }
}

impl DerefMut for Block {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.0
    }
}

/// The dot product of each of some columns with each of some others, over their first `used` rows. Taken together,
/// they read each value once.
#[inline(always)]
pub fn dots<const A: usize, const B: usize>(
    left: [&Block; A],
    right: [&Block; B],
    used: usize,
) -> [[f64; B]; A] {
    let mut lanes = [[[0.0; LANES]; B]; A];
    for at in 0..used.min(BLOCK).div_ceil(LANES) {
        for a in 0..A {
            for b in 0..B {
                for lane in 0..LANES {
                    lanes[a][b][lane] += left[a][at * LANES + lane] * right[b][at * LANES + lane];
                }
            }
        }
    }
    // Seeing the sums below, the compiler would make its vectors across the products and not across the lanes.
    let (lanes, mut dots) = (std::hint::black_box(lanes), [[0.0; B]; A]);
    for (dot, lanes) in dots.as_flattened_mut().iter_mut().zip(lanes.as_flattened()) {
        *dot = lanes.iter().sum();
    }
    dots
}

/// Gives `add` the dot product of each column with each up to itself. They are even in number, and 0 beyond `used` rows.
#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub fn lower_products<F: FnMut(usize, usize, f64)>(columns: &[Block], used: usize, mut add: F) {
    let pairs = columns.as_chunks::<2>().0;
    for (a, left) in pairs.iter().enumerate() {
        for (b, right) in pairs[..=a].iter().enumerate() {
            for (a, products) in (2 * a..).zip(dots(left.each_ref(), right.each_ref(), used)) {
                (2 * b..=a).zip(products).for_each(|(b, product)| add(a, b, product));
            }
        }
    }
}
