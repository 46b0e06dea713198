//! How far internal ratings lie from the external ones.

use std::fmt;

use cv_core::simulate::{Simulation, Stream};
use cv_core::{Confidence, Estimate, Interval, Result, check, moments};
use serde::{Deserialize, Serialize};

use super::RatingPairs;
use super::convolution::Sum;

/// Which deviation is averaged.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Deviation {
    /// With its sign, which measures bias: positive where the bank is pessimistic.
    Signed,
    /// Without its sign, which measures disagreement.
    Absolute,
}

/// What a bootstrap holds fixed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Resampling {
    /// Only the number of obligors. With endless draws this is the convolution.
    Obligors,
    /// The number of obligors in each external grade.
    WithinExternalGrades,
}

impl Deviation {
    fn of(self, deviation: i64) -> i64 {
        match self {
            Self::Signed => deviation,
            Self::Absolute => deviation.abs(),
        }
    }
}

impl RatingPairs {
    /// The mean deviation in notches, with the convolution interval (Djurovic 2025, §4.5).
    ///
    /// The ends are quantiles of the mean of N draws from the observed deviations, found without
    /// simulation. The standard error is that mean's. Where all deviations are equal, both are
    /// degenerate.
    ///
    /// # Errors
    /// If `confidence` is above 99.9999%.
    ///
    /// ```
    /// use cv_core::{Confidence, Direction};
    /// use cv_ldp::{Deviation, RatingPairs};
    ///
    /// let pairs = RatingPairs::new(&[2, 2, 5, 5], &[2, 2, 2, 2], Direction::HigherIsRiskier)?;
    /// let mean = pairs.mean_deviation(Deviation::Signed, Confidence::new(0.8)?)?;
    /// assert_eq!((mean.interval.lower, mean.value, mean.interval.upper), (0.75, 1.5, 2.25));
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn mean_deviation(&self, deviation: Deviation, confidence: Confidence) -> Result<Estimate> {
        check::that("confidence", confidence.get(), confidence.get() <= 0.999999, "at most 0.999999")?;
        let (tally, n) = (self.tally(|d| deviation.of(d)), self.obligors() as f64);
        let mean = total(&tally) / n;
        let squares = moments::sum(tally.iter().map(|&(d, count)| count as f64 * (d as f64 - mean).powi(2)));
        let (sum, tail) = (Sum::new(&tally), confidence.tail());
        let (lower, upper) = (sum.quantile(tail, 1.0 - tail), sum.quantile(1.0 - tail, tail));
        let interval = Interval::new(lower as f64 / n, upper as f64 / n, confidence)?;
        Estimate::new(&deviation.to_string(), mean, squares.sqrt() / n, interval, "convolution")
    }

    /// The mean deviation with a percentile bootstrap interval. The work does not grow with the obligors.
    ///
    /// # Errors
    /// If a draw fails, which takes more than 10¹² obligors.
    ///
    /// ```
    /// use cv_core::simulate::Simulation;
    /// use cv_core::{Confidence, Direction};
    /// use cv_ldp::{Deviation, RatingPairs, Resampling};
    ///
    /// // Within each external grade the deviation is constant, so nothing varies.
    /// let pairs = RatingPairs::new(&[2, 2, 5, 5], &[1, 1, 2, 2], Direction::HigherIsRiskier)?;
    /// let (level, fixed) = (Confidence::default(), Resampling::WithinExternalGrades);
    /// let mean = pairs.bootstrap_deviation(Deviation::Signed, level, fixed, Simulation::new(100, 1)?)?;
    /// assert_eq!((mean.value, mean.std_error), (2.0, 0.0));
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn bootstrap_deviation(
        &self,
        deviation: Deviation,
        confidence: Confidence,
        resampling: Resampling,
        simulation: Simulation,
    ) -> Result<Estimate> {
        let (tally, n) = (self.tally(|d| deviation.of(d)), self.obligors() as f64);
        let strata = match resampling {
            Resampling::Obligors => std::slice::from_ref(&tally),
            Resampling::WithinExternalGrades => &self.strata,
        };
        let redraw = |cells: &Vec<(i64, u64)>, stream: &mut Stream| {
            let weights: Vec<f64> = cells.iter().map(|cell| cell.1 as f64).collect();
            let mut counts = vec![0; cells.len()];
            stream.multinomial(cells.iter().map(|cell| cell.1).sum(), &weights, &mut counts)?;
            Ok(cells
                .iter()
                .zip(counts)
                .map(|(cell, count)| deviation.of(cell.0) as f64 * count as f64)
                .sum::<f64>())
        };
        let replicate = |stream: &mut Stream| {
            Ok(strata.iter().map(|cells| redraw(cells, stream)).sum::<Result<f64>>()? / n)
        };
        let replicates: Vec<f64> = simulation.run(replicate).into_iter().collect::<Result<_>>()?;
        let mut estimate = simulation.percentile_estimate(
            &deviation.to_string(),
            total(&tally) / n,
            &replicates,
            confidence,
        )?;
        estimate.method = format!("{}, {resampling}", estimate.method);
        Ok(estimate)
    }
}

fn total(tally: &[(i64, u64)]) -> f64 {
    tally.iter().map(|&(deviation, count)| deviation as f64 * count as f64).sum()
}

impl fmt::Display for Deviation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Signed => "mean deviation",
            Self::Absolute => "mean absolute deviation",
        })
    }
}

impl fmt::Display for Resampling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Obligors => "resampling obligors",
            Self::WithinExternalGrades => "resampling within external grades",
        })
    }
}
