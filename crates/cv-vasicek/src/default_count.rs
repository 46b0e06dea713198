//! The number of defaults in a finite portfolio.

use cv_core::dist::special::{binomial_ln_pmf, binomial_tails};
use cv_core::{Counts, Error, Probability, Result, solve};

use crate::{Link, Vasicek};

/// The number of defaults D among n like obligors: binomial, given a [`Vasicek`] rate.
///
/// ```
/// use cv_core::{Correlation, Probability};
/// use cv_vasicek::{DefaultCount, Vasicek};
///
/// // At a PD and a ρ of ½ the rate is uniform, and so is the count.
/// let rate = Vasicek::normal(Probability::new(0.5)?, Correlation::new(0.5)?);
/// let count = DefaultCount::new(9, rate)?;
/// assert!((count.pmf(3)? - 0.1).abs() < 1e-12);
/// assert_eq!(count.quantile(Probability::new(0.75)?)?, 7);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DefaultCount {
    obligors: u64,
    rate: Vasicek,
}

impl DefaultCount {
    /// The count among `obligors`.
    ///
    /// # Errors
    /// If `obligors` exceeds [`Counts::MAX_OBLIGORS`].
    pub fn new(obligors: u64, rate: Vasicek) -> Result<Self> {
        Counts::new(obligors, 0)?;
        Ok(Self { obligors, rate })
    }

    /// P(D = `defaults`).
    ///
    /// # Errors
    /// If `defaults` exceeds the obligors, or the integral does not converge.
    pub fn pmf(&self, defaults: u64) -> Result<f64> {
        let counts = Counts::new(self.obligors, defaults)?;
        if self.rate.link == Link::Normal {
            return match self.rate.one_factor().ln_probability(counts) {
                Err(Error::Undefined { .. }) if matches!(self.rate.pd.get(), 0.0 | 1.0) => Ok(0.0),
                ln => ln.map(f64::exp),
            };
        }
        self.mix(counts, |n, k, p, q| binomial_ln_pmf(n, k, p, q).exp())
    }

    /// P(D ≤ `defaults`).
    ///
    /// # Errors
    /// As [`Self::pmf`].
    pub fn cdf(&self, defaults: u64) -> Result<f64> {
        self.mix(Counts::new(self.obligors, defaults)?, |n, k, p, q| binomial_tails(n, k, p, q).0)
    }

    /// P(D > `defaults`).
    ///
    /// # Errors
    /// As [`Self::pmf`].
    pub fn sf(&self, defaults: u64) -> Result<f64> {
        self.mix(Counts::new(self.obligors, defaults)?, |n, k, p, q| binomial_tails(n, k, p, q).1)
    }

    /// The smallest k with P(D ≤ k) ≥ `p`.
    ///
    /// # Errors
    /// If an integral does not converge.
    pub fn quantile(&self, p: Probability) -> Result<u64> {
        let p = p.get();
        if p == 1.0 && self.rate.pd.get() > 0.0 {
            return Ok(self.obligors);
        }
        let mut failure = None;
        let k = solve::first_integer(0, self.obligors, |k| {
            let reached =
                if p < 0.5 { self.cdf(k).map(|c| c >= p) } else { self.sf(k).map(|s| s <= 1.0 - p) };
            reached.unwrap_or_else(|error| {
                failure = Some(error);
                true
            })
        });
        failure.map_or(Ok(k), Err)
    }

    /// n·E\[R\].
    ///
    /// # Errors
    /// If the integral does not converge.
    pub fn mean(&self) -> Result<f64> {
        Ok(self.obligors as f64 * self.rate.mean()?)
    }

    /// n·m·(1 − m) + n·(n − 1)·Var(R), with m = E\[R\].
    ///
    /// # Errors
    /// If the integral does not converge.
    pub fn variance(&self) -> Result<f64> {
        let (n, mean) = (self.obligors as f64, self.rate.mean()?);
        Ok(n * mean * (1.0 - mean) + n * (n - 1.0) * self.rate.variance()?)
    }

    /// The mean over the rate of a binomial term, which peaks or steps near the observed rate.
    fn mix(&self, counts: Counts, term: fn(u64, u64, f64, f64) -> f64) -> Result<f64> {
        let (n, k) = (counts.obligors(), counts.defaults());
        let rate = (k as f64 + 0.5) / (n as f64 + 1.0);
        let centre = self.rate.link.quantile(rate);
        let width = (rate * (1.0 - rate) / (n as f64 + 1.0)).sqrt() / self.rate.link.ln_density(centre).exp();
        self.rate.expect(|p, q| term(n, k, p, q), (centre, width))
    }
}
