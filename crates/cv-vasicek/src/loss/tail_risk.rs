//! The partial-portfolio quantile and expected shortfall.

use std::fmt;

use cv_core::simulate::Simulation;
use cv_core::{Confidence, Error, Probability, Result, Simulated, check, moments, show, threads};
use serde::{Deserialize, Serialize};

use super::strata::Strata;
use super::{Loans, defaults, granular};

/// The tail of a portfolio's loss distribution.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TailRisk {
    /// The share of total exposure from which a name was simulated.
    pub threshold: f64,
    /// How many names that made. With none, the figures are exact and their errors 0.
    pub names_simulated: u64,
    /// The level of the quantile.
    pub confidence: Confidence,
    /// The exact mean loss.
    pub expected_loss: f64,
    /// The exact quantile of a wholly granular portfolio.
    pub granular_quantile: f64,
    /// The loss quantile, before expected loss is subtracted.
    pub quantile: Simulated,
    /// The quantile minus the expected loss.
    pub credit_var: Simulated,
    /// The quantile minus the granular quantile.
    pub concentration_add_on: Simulated,
    /// The mean loss in the worst 1 − confidence of years.
    pub expected_shortfall: Simulated,
    /// The distribution at 61 evenly spaced losses, from the smallest drawn to the one exceeded a
    /// tenth as often as the quantile; at one loss if those two are equal.
    pub distribution: Vec<LossPoint>,
}

/// A point of the loss distribution, for a chart.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LossPoint {
    /// The loss.
    pub loss: f64,
    /// The chance of a loss above the previous point and up to this one.
    pub probability: f64,
    /// The chance of a greater loss.
    pub exceedance: f64,
}

impl Loans {
    /// The tail of the loss with every name simulated.
    ///
    /// The factor is drawn by stratified importance sampling. The more the factor drives the tail,
    /// the more that gains on plain sampling; a tail that a few names drive needs as many draws.
    ///
    /// # Errors
    /// If fewer than ten draws fall beyond the quantile.
    ///
    /// ```
    /// use cv_core::{Confidence, simulate::Simulation};
    ///
    /// let loans = cv_vasicek::Loans::new(&[0.02; 100], &[10.0; 100], &[0.5; 100], &[0.1; 100])?;
    /// let risk = loans.tail_risk(Confidence::new(0.999)?, Simulation::new(10_000, 1)?)?;
    /// assert!(risk.concentration_add_on.value > 0.0);
    /// assert!(risk.expected_shortfall.value > risk.quantile.value);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn tail_risk(&self, confidence: Confidence, simulation: Simulation) -> Result<TailRisk> {
        self.partial_tail_risk(Probability::new(0.0)?, confidence, simulation)
    }

    /// As [`Self::tail_risk`], simulating only names with at least the share `threshold` of total
    /// exposure. The others lose their mean given the factor (Djurovic 2025, §5.1).
    ///
    /// # Errors
    /// As [`Self::tail_risk`].
    pub fn partial_tail_risk(
        &self,
        threshold: Probability,
        confidence: Confidence,
        simulation: Simulation,
    ) -> Result<TailRisk> {
        Ok(self.threshold_sweep(&[threshold.get()], confidence, simulation)?.swap_remove(0))
    }

    /// [`Self::partial_tail_risk`] at each threshold, from one set of draws.
    ///
    /// # Errors
    /// As [`Self::tail_risk`], if a threshold is not from 0 to 1, or if thresholds × draws exceeds 10⁸.
    ///
    /// ```
    /// use cv_core::{Confidence, simulate::Simulation};
    ///
    /// let loans = cv_vasicek::Loans::new(&[0.02; 3], &[70.0, 20.0, 10.0], &[0.5; 3], &[0.1; 3])?;
    /// let sweep = loans.threshold_sweep(&[0.0, 0.5, 0.9], Confidence::new(0.99)?, Simulation::new(5000, 1)?)?;
    /// assert_eq!(sweep.iter().map(|risk| risk.names_simulated).collect::<Vec<_>>(), [3, 1, 0]);
    /// assert_eq!(sweep[2].concentration_add_on.value, 0.0);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn threshold_sweep(
        &self,
        thresholds: &[f64],
        confidence: Confidence,
        simulation: Simulation,
    ) -> Result<Vec<TailRisk>> {
        check::all_probabilities("thresholds", thresholds)?;
        let size = simulation.draws().saturating_mul(thresholds.len() as u64);
        check::at_most("losses (thresholds × draws)", size, Simulation::MAX_DRAWS)?;
        // The slack keeps a name that is at the threshold, however the product rounds.
        let cut_at = |share: f64| {
            self.names.partition_point(|name| name.exposure >= share * self.exposure * (1.0 - 1e-14))
        };
        let mut cuts: Vec<usize> = thresholds.iter().map(|&share| cut_at(share)).collect();
        cuts.sort_unstable();
        cuts.dedup();

        let strata = Strata::new(&self.names, cuts.last().copied().unwrap_or(0), confidence, simulation);
        let mut losses = defaults::simulate(&self.names, &cuts, &strata.factors, simulation.seed());
        granular::add(&self.names, &cuts, &strata.factors, &mut losses);

        let granular_quantile = self.granular_quantile(confidence);
        let simulated =
            |value: f64, error: f64| Simulated::new(value, error, simulation.draws(), simulation.seed());
        let summary = |&threshold: &f64| {
            let cut = cut_at(threshold);
            let sample = Sample::new(&strata, &losses[cuts.partition_point(|&other| other < cut)]);
            let tail = 1.0 - confidence.get();
            let [(quantile, error), shortfall] = match cut {
                0 => [(granular_quantile, 0.0), (self.granular_shortfall(confidence)?, 0.0)],
                _ => sample.quantile_and_shortfall(tail)?,
            };
            Ok(TailRisk {
                threshold,
                names_simulated: cut as u64,
                confidence,
                expected_loss: self.expected_loss(),
                granular_quantile,
                quantile: simulated(quantile, error)?,
                credit_var: simulated(quantile - self.expected_loss(), error)?,
                concentration_add_on: simulated(quantile - granular_quantile, error)?,
                expected_shortfall: simulated(shortfall.0, shortfall.1)?,
                distribution: sample.points(tail / 10.0),
            })
        };
        threads::map(thresholds, summary).into_iter().collect()
    }
}

/// Weighted draws of the loss.
struct Sample<'a> {
    strata: &'a Strata,
    losses: &'a [f64],
    /// The losses, falling, each with the weight of itself and all before it.
    ranked: Vec<(f64, f64)>,
}

impl<'a> Sample<'a> {
    fn new(strata: &'a Strata, losses: &'a [f64]) -> Self {
        let mut ranked: Vec<(f64, f64)> =
            losses.iter().copied().zip(strata.weights.iter().copied()).collect();
        ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut total = 0.0;
        for (_, weight) in &mut ranked {
            total += *weight;
            *weight = total;
        }
        Self { strata, losses, ranked }
    }

    fn draws_within(&self, tail: f64) -> usize {
        self.ranked.partition_point(|&(_, weight)| weight <= tail).min(self.ranked.len() - 1)
    }

    /// The smallest loss that is exceeded with a chance of at most `tail`.
    fn loss_at(&self, tail: f64) -> f64 {
        self.ranked[self.draws_within(tail)].0
    }

    /// Each with its standard error.
    fn quantile_and_shortfall(&self, tail: f64) -> Result<[(f64, f64); 2]> {
        let beyond = self.draws_within(tail);
        if beyond < 10 {
            let reason = format!(
                "{beyond} of {} fell beyond the quantile, and 10 are needed: draw more",
                self.losses.len()
            );
            return Err(Error::invalid("draws", reason));
        }
        let quantile = self.loss_at(tail);
        // The error of the tail probability, carried to the loss through the sample's own quantiles.
        let step = 2.0 * self.strata.error(self.losses, |loss| f64::from(loss >= quantile));
        let error = (self.loss_at(tail - step) - self.loss_at(tail + step)) / 4.0;
        let excess = |loss: f64| (loss - quantile).max(0.0);
        let mean_excess =
            moments::sum(self.losses.iter().zip(&self.strata.weights).map(|(&loss, w)| w * excess(loss)));
        Ok([
            (quantile, error),
            (quantile + mean_excess / tail, self.strata.error(self.losses, excess) / tail),
        ])
    }

    fn points(&self, last_tail: f64) -> Vec<LossPoint> {
        let (from, to) = (self.ranked[self.ranked.len() - 1].0, self.loss_at(last_tail));
        let steps = if to > from { 60 } else { 0 };
        let mut before = 1.0;
        let point = |i: u32| {
            let loss = if i == steps { to } else { from + (to - from) * f64::from(i) / f64::from(steps) };
            let above = self.ranked.partition_point(|&(drawn, _)| drawn > loss);
            let exceedance = above.checked_sub(1).map_or(0.0, |last| self.ranked[last].1.min(1.0));
            LossPoint {
                loss,
                probability: std::mem::replace(&mut before, exceedance) - exceedance,
                exceedance,
            }
        };
        (0..=steps).map(point).collect()
    }
}

impl fmt::Display for TailRisk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} loss {}, {} names simulated", self.confidence, self.quantile, self.names_simulated)?;
        let [mean, var, add_on, shortfall] = [
            self.expected_loss,
            self.credit_var.value,
            self.concentration_add_on.value,
            self.expected_shortfall.value,
        ]
        .map(show::number);
        write!(
            f,
            "  expected loss {mean}, credit VaR {var}, concentration add-on {add_on}, expected shortfall {shortfall}"
        )
    }
}

impl fmt::Display for LossPoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "P(loss > {}) = {}", show::number(self.loss), show::number(self.exceedance))
    }
}
