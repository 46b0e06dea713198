//! Intervals that stay valid when events are few.

use cv_core::dist::{Beta, ChiSquared, Continuous};
use cv_core::{Confidence, Counts, Estimate, Interval, Result};

/// A share with its binomial standard error and the Clopper-Pearson interval.
pub(crate) fn share(name: &str, counts: Counts, confidence: Confidence) -> Result<Estimate> {
    let (value, hits, misses) = (counts.rate()?, counts.defaults() as f64, counts.non_defaults() as f64);
    let interval = beta_interval((hits, misses + 1.0), (hits + 1.0, misses), confidence)?;
    let error = (value * (1.0 - value) / (hits + misses)).sqrt();
    Estimate::new(name, value, error, interval, "Clopper-Pearson")
}

/// The interval whose ends are quantiles of two beta distributions. A shape of 0 puts its end at 0 or 1.
pub(crate) fn beta_interval(low: (f64, f64), high: (f64, f64), confidence: Confidence) -> Result<Interval> {
    let tail = confidence.tail();
    let lower = if low.0 > 0.0 { Beta::new(low.0, low.1)?.quantile(tail)? } else { 0.0 };
    let upper = if high.1 > 0.0 { Beta::new(high.0, high.1)?.upper_quantile(tail)? } else { 1.0 };
    Interval::new(lower, upper, confidence)
}

/// The gamma distribution with a given mean and variance. With a mean of 0 it is the constant 0.
#[derive(Clone, Copy)]
pub(crate) struct Gamma {
    pub mean: f64,
    pub variance: f64,
}

impl Gamma {
    /// The χ² distribution of which this is a multiple, and the multiplier.
    pub fn as_chi_squared(self) -> Result<(ChiSquared, f64)> {
        let scale = self.variance / (2.0 * self.mean);
        Ok((ChiSquared::new(self.mean / scale)?, scale))
    }

    /// P(X ≤ x) and P(X > x).
    pub fn tails(self, x: f64) -> Result<(f64, f64)> {
        if self.mean == 0.0 {
            return Ok((1.0, 0.0));
        }
        let (law, scale) = self.as_chi_squared()?;
        law.tails(x / scale)
    }

    /// The interval from the lower quantile of this distribution to the upper quantile of `high`.
    pub fn interval_to(self, high: Self, confidence: Confidence) -> Result<Interval> {
        let lower = if self.mean > 0.0 {
            let (law, scale) = self.as_chi_squared()?;
            scale * law.quantile(confidence.tail())?
        } else {
            0.0
        };
        let (law, scale) = high.as_chi_squared()?;
        Interval::new(lower, scale * law.upper_quantile(confidence.tail())?, confidence)
    }
}
