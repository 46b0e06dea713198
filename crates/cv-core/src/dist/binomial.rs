//! The binomial distribution.

use super::special;
use crate::{Counts, Probability, Result, check, solve};

/// The number of defaults among `n` independent obligors with one PD.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Binomial {
    n: u64,
    p: f64,
}

impl Binomial {
    /// The distribution for `n` trials.
    ///
    /// # Errors
    /// If `n` exceeds [`Counts::MAX_OBLIGORS`].
    pub fn new(n: u64, p: Probability) -> Result<Self> {
        check::at_most("trials", n, Counts::MAX_OBLIGORS)?;
        Ok(Self { n, p: p.get() })
    }

    /// P(X = k).
    pub fn pmf(&self, k: u64) -> f64 {
        special::binomial_ln_pmf(self.n, k, self.p, 1.0 - self.p).exp()
    }

    /// P(X ≤ k).
    pub fn cdf(&self, k: u64) -> f64 {
        special::binomial_tails(self.n, k, self.p, 1.0 - self.p).0
    }

    /// P(X > k).
    pub fn sf(&self, k: u64) -> f64 {
        special::binomial_tails(self.n, k, self.p, 1.0 - self.p).1
    }

    /// P(X ≥ k).
    pub fn at_least(&self, k: u64) -> f64 {
        k.checked_sub(1).map_or(1.0, |below| self.sf(below))
    }

    /// The smallest k with P(X ≤ k) ≥ `p`.
    pub fn quantile(&self, p: Probability) -> u64 {
        match p.get() {
            p if p <= 0.5 => solve::first_integer(0, self.n, |k| self.cdf(k) >= p),
            p => self.smallest_with_sf(1.0 - p),
        }
    }

    /// The smallest k with P(X > k) ≤ `p`.
    pub fn upper_quantile(&self, p: Probability) -> u64 {
        self.smallest_with_sf(p.get())
    }

    fn smallest_with_sf(&self, p: f64) -> u64 {
        // A tail that underflows to 0 is not 0.
        if p == 0.0 && self.p > 0.0 {
            return self.n;
        }
        solve::first_integer(0, self.n, |k| self.sf(k) <= p)
    }
}
