//! One replicate's random numbers.

use rand::distr::Open01;
use rand::seq::SliceRandom;
use rand::{Rng, RngExt};
use rand_distr::{Exp1, StandardNormal};
use rand_pcg::Pcg64;

use crate::{Autocorrelation, Counts, Error, Probability, Result, check};

/// A stream of random numbers.
#[derive(Debug, Clone)]
pub struct Stream(Pcg64);

impl Stream {
    /// The `index`-th stream of `seed`.
    pub fn new(seed: u64, index: u64) -> Self {
        // PCG streams with close states or increments are correlated, so both are scrambled.
        let a = scramble(seed);
        let b = scramble(a ^ scramble(index));
        let c = scramble(b);
        let wide = |high: u64, low: u64| u128::from(high) << 64 | u128::from(low);
        Self(Pcg64::new(wide(b, c), wide(a, scramble(c))))
    }

    /// 64 random bits.
    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A uniform draw, above 0 and below 1.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        self.0.sample(Open01)
    }

    /// A standard normal draw.
    #[inline]
    pub fn normal(&mut self) -> f64 {
        self.0.sample(StandardNormal)
    }

    /// An exponential draw with mean 1.
    #[inline]
    pub fn exponential(&mut self) -> f64 {
        self.0.sample(Exp1)
    }

    /// A uniform position in a slice of length `len`; 0 if it is empty.
    #[inline]
    pub fn index(&mut self, len: usize) -> usize {
        // The bias of a 64-bit multiply-shift is below len/2⁶⁴.
        ((u128::from(self.bits()) * len as u128) >> 64) as usize
    }

    /// Puts `values` in random order.
    pub fn shuffle<T>(&mut self, values: &mut [T]) {
        values.shuffle(&mut self.0);
    }

    /// Fills `path` with a stationary AR(1) series of standard normals.
    pub fn autoregressive(&mut self, theta: Autocorrelation, path: &mut [f64]) {
        let (theta, mut last) = (theta.get(), None);
        let fresh = (1.0 - theta * theta).sqrt();
        for value in path {
            let shock = self.normal();
            *value = last.map_or(shock, |last: f64| theta * last + fresh * shock);
            last = Some(*value);
        }
    }

    /// The number of successes in `n` trials, in constant time.
    ///
    /// # Errors
    /// If `n` exceeds [`Counts::MAX_OBLIGORS`].
    pub fn binomial(&mut self, n: u64, p: Probability) -> Result<u64> {
        check::at_most("trials", n, Counts::MAX_OBLIGORS)?;
        let binomial =
            rand_distr::Binomial::new(n, p.get()).map_err(|e| Error::invalid("p", e.to_string()))?;
        Ok(self.0.sample(binomial))
    }

    /// Deals `n` draws into `counts`, with chances in proportion to `weights`.
    ///
    /// # Errors
    /// If the slices differ in length, a weight is negative or not finite, all are 0, or `n`
    /// exceeds [`Counts::MAX_OBLIGORS`].
    pub fn multinomial(&mut self, n: u64, weights: &[f64], counts: &mut [u64]) -> Result<()> {
        check::same_length("weights", weights, "counts", counts)?;
        check::all_non_negative("weights", weights)?;
        let mut weight_left = check::positive("the sum of the weights", weights.iter().sum())?;
        // The last class that can occur takes what is left, whatever rounding did to the weights.
        let last = weights.iter().rposition(|&weight| weight > 0.0).unwrap_or(0);
        let mut left = n;
        for (i, (count, &weight)) in counts.iter_mut().zip(weights).enumerate() {
            let chance = if i < last && weight == 0.0 { 0.0 } else { weight / weight_left.max(weight) };
            *count = if i >= last { left } else { self.binomial(left, Probability::new(chance)?)? };
            left -= *count;
            weight_left -= weight;
        }
        Ok(())
    }

    /// A gamma draw with scale 1.
    ///
    /// # Errors
    /// Unless `shape` is finite and above 0.
    pub fn gamma(&mut self, shape: f64) -> Result<f64> {
        let gamma = rand_distr::Gamma::new(check::positive("shape", shape)?, 1.0);
        check::computed(
            "the gamma draw",
            self.0.sample(gamma.map_err(|e| Error::invalid("shape", e.to_string()))?),
        )
    }

    /// A beta draw.
    ///
    /// # Errors
    /// Unless both shapes are from 10⁻¹⁰ to 10¹³.
    pub fn beta(&mut self, a: f64, b: f64) -> Result<f64> {
        crate::dist::Beta::new(a, b)?;
        Ok(self.0.sample(rand_distr::Beta::new(a, b).map_err(|e| Error::invalid("shape", e.to_string()))?))
    }
}

/// The SplitMix64 output function: a bijection in which each bit moves all others.
fn scramble(x: u64) -> u64 {
    let x = x.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}
