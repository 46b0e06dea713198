//! Running replicates, and summarising them with their Monte Carlo error.

use std::fmt;

use super::Stream;
use crate::{
    Alternative, Confidence, Estimate, Interval, Probability, Result, Simulated, TestResult, check, moments,
    threads,
};

/// How many replicates to draw, and from which seed. Every simulated method takes one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Simulation {
    draws: u64,
    seed: u64,
}

impl Simulation {
    /// The most replicates, 10⁸.
    pub const MAX_DRAWS: u64 = 100_000_000;

    /// A simulation of `draws` replicates.
    ///
    /// # Errors
    /// Unless `draws` is from 2 to [`Self::MAX_DRAWS`].
    pub fn new(draws: u64, seed: u64) -> Result<Self> {
        check::at_least("draws", draws, 2)?;
        check::at_most("draws", draws, Self::MAX_DRAWS)?;
        Ok(Self { draws, seed })
    }

    /// The number of replicates.
    pub const fn draws(self) -> u64 {
        self.draws
    }

    /// The seed.
    pub const fn seed(self) -> u64 {
        self.seed
    }

    /// An independent simulation of the same size, for the `part`-th stage of a study.
    #[must_use]
    pub fn fork(self, part: u64) -> Self {
        // Replicates count up from 0, so these streams are never theirs.
        Self { seed: Stream::new(self.seed, !part).bits(), ..self }
    }

    /// The result of each replicate, in order.
    pub fn run<T: Send>(self, replicate: impl Fn(&mut Stream) -> T + Sync) -> Vec<T> {
        self.run_with(|| (), |(), stream| replicate(stream))
    }

    /// As [`Self::run`], with working memory that replicates reuse. A result must not depend on
    /// what an earlier replicate left there.
    pub fn run_with<S, T: Send>(
        self,
        scratch: impl Fn() -> S + Sync,
        replicate: impl Fn(&mut S, &mut Stream) -> T + Sync,
    ) -> Vec<T> {
        threads::map_many_with(self.draws as usize, scratch, |scratch, i| {
            replicate(scratch, &mut Stream::new(self.seed, i as u64))
        })
    }

    /// The mean of replicates.
    ///
    /// # Errors
    /// With fewer than two replicates, or one that is not finite.
    pub fn mean(self, replicates: &[f64]) -> Result<Simulated> {
        check_replicates(replicates)?;
        let (mean, variance) = moments::mean_and_variance(replicates);
        Simulated::new(mean, (variance / replicates.len() as f64).sqrt(), replicates.len() as u64, self.seed)
    }

    /// The share of replicates in which an event happened.
    ///
    /// # Errors
    /// With fewer than two replicates.
    pub fn share(self, events: impl IntoIterator<Item = bool>) -> Result<Simulated> {
        let (hits, draws) = events.into_iter().fold((0, 0), |(hits, n), hit| (hits + u64::from(hit), n + 1));
        check::at_least("replicates", draws, 2)?;
        let share = hits as f64 / draws as f64;
        Simulated::new(share, (share * (1.0 - share) / draws as f64).sqrt(), draws, self.seed)
    }

    /// A quantile of replicates. Its error is half the distance between the quantiles one
    /// binomial standard error to each side.
    ///
    /// # Errors
    /// With fewer than two replicates, or one that is not finite.
    pub fn quantile(self, replicates: &[f64], p: Probability) -> Result<Simulated> {
        let (sorted, p) = (sorted(replicates)?, p.get());
        let at = |p: f64| moments::quantile_of_sorted(&sorted, p.clamp(0.0, 1.0));
        let step = (p * (1.0 - p) / sorted.len() as f64).sqrt();
        Simulated::new(at(p), (at(p + step) - at(p - step)) / 2.0, sorted.len() as u64, self.seed)
    }

    /// `value` with the standard deviation and the percentile interval of its bootstrap replicates.
    ///
    /// # Errors
    /// With fewer than two replicates, or one that is not finite.
    #[doc(hidden)]
    pub fn percentile_estimate(
        self,
        name: &str,
        value: f64,
        replicates: &[f64],
        confidence: Confidence,
    ) -> Result<Estimate> {
        let sorted = sorted(replicates)?;
        let at = |p| moments::quantile_of_sorted(&sorted, p);
        let interval = Interval::new(at(confidence.tail()), at(1.0 - confidence.tail()), confidence)?;
        let error = moments::mean_and_variance(replicates).1.sqrt();
        Estimate::new(name, value, error, interval, &format!("percentile bootstrap, {self}"))
    }

    /// The test of `observed` against replicates of the statistic under the null hypothesis.
    ///
    /// Each tail is (1 + replicates at least as extreme)/(1 + replicates), so it is never 0. A
    /// replicate within rounding of `observed` counts in both.
    ///
    /// # Errors
    /// With fewer than two replicates, or one that is not finite.
    #[doc(hidden)]
    pub fn test(
        self,
        name: &str,
        observed: f64,
        replicates: &[f64],
        alternative: Alternative,
    ) -> Result<TestResult> {
        check_replicates(replicates)?;
        let (slack, n) = (1e-12 * observed.abs(), replicates.len() as f64);
        let tail = |sign: f64| {
            (1 + replicates.iter().filter(|&&r| sign * (r - observed) >= -slack).count()) as f64 / (n + 1.0)
        };
        let mut result =
            TestResult::new(name, observed, alternative.p_value((tail(-1.0), tail(1.0))), alternative)?;
        let sides = if alternative == Alternative::TwoSided { 2.0 } else { 1.0 };
        result.mc_error = Some((result.p_value * (sides - result.p_value) / n).sqrt());
        Ok(result)
    }
}

impl fmt::Display for Simulation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} draws, seed {}", self.draws, self.seed)
    }
}

fn check_replicates(replicates: &[f64]) -> Result<()> {
    check::at_least("replicates", replicates.len(), 2)?;
    check::all_finite("replicates", replicates)
}

fn sorted(replicates: &[f64]) -> Result<Vec<f64>> {
    check_replicates(replicates)?;
    let mut sorted = replicates.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    Ok(sorted)
}
