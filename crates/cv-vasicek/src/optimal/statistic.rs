//! The distribution of the log-likelihood ratio, and the rule that follows from it.

use std::fmt;

use cv_core::{Error, Result, Significance, moments, show};
use serde::{Deserialize, Serialize};

/// Log-ratios closer than this differ only by the error of their integrals.
pub(super) const FINEST_STEP: f64 = 1e-9;

/// When an [`OptimalTest`](crate::OptimalTest) rejects, and how often.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Rule {
    /// The size α: the chance of rejecting a true hypothesis.
    pub significance: Significance,
    /// ln k. The test rejects when the likelihood ratio exceeds k.
    pub ln_k: f64,
    /// The chance γ with which it rejects at a ratio of k; 0 for an infinite portfolio.
    pub gamma: f64,
    /// The chance of rejecting when the alternative is true.
    pub power: f64,
    /// The most by which rounding moves the log-ratio. One this close to ln k may count as equal.
    pub rounding: f64,
    /// A bound on the power that the rounding costs.
    pub power_lost: f64,
    /// The Monte Carlo standard error of a simulated power, that of k included.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mc_error: Option<f64>,
}

impl Rule {
    /// The critical likelihood ratio, or the largest float if it is beyond that.
    pub fn k(&self) -> f64 {
        self.ln_k.exp().min(f64::MAX)
    }
}

/// A log-ratio in whole steps.
pub(super) fn key(ln_ratio: f64, step: f64) -> i64 {
    (ln_ratio / step).round() as i64
}

/// A value of the statistic, with its chance under the hypothesis and under the alternative.
#[derive(Debug, Clone, Copy)]
pub(super) struct Atom {
    pub key: i64,
    pub chances: [f64; 2],
}

#[derive(Debug, Clone)]
pub(super) struct Statistic {
    /// By falling key.
    atoms: Vec<Atom>,
    pub step: f64,
    /// The chance under the hypothesis that is set aside for values above all atoms.
    unseen: f64,
}

impl Statistic {
    pub fn new(mut atoms: Vec<Atom>, step: f64, unseen: f64) -> Self {
        atoms.sort_by_key(|atom| -atom.key);
        atoms.dedup_by(|next, kept| {
            let same = next.key == kept.key;
            if same {
                kept.chances = [0, 1].map(|model| kept.chances[model] + next.chances[model]);
            }
            same
        });
        Self { atoms, step, unseen }
    }

    pub fn is_constant(&self) -> bool {
        self.atoms.len() == 1
    }

    /// Under the hypothesis, P(above `key`) + `share` × P(at `key`).
    pub fn tail(&self, key: i64, share: f64) -> f64 {
        self.unseen + self.chance(0, |at| if at == key { share } else { f64::from(at > key) })
    }

    fn chance(&self, model: usize, weight: impl Fn(i64) -> f64) -> f64 {
        moments::sum(self.atoms.iter().map(|atom| weight(atom.key) * atom.chances[model]))
    }

    /// The critical key and the rule, for a sum over `periods`.
    pub fn rule(&self, periods: usize, significance: Significance) -> Result<(i64, Rule)> {
        let mut left = significance.get() - self.unseen;
        let critical = self.atoms.iter().find(|atom| {
            let reached = atom.chances[0] > left;
            left -= if reached { 0.0 } else { atom.chances[0] };
            reached
        });
        let Some(&Atom { key, chances: [null, alternative] }) = critical.filter(|_| left >= 0.0) else {
            let reason = format!("it must be more than {} from 0 and 1 here", show::number(self.unseen));
            return Err(Error::invalid("significance", reason));
        };
        let gamma = left / null;
        let power = self.chance(1, |at| if at == key { gamma } else { f64::from(at > key) }).min(1.0);
        // Only outcomes within the rounding of k can be on its wrong side, and each costs at most
        // the gap between its ratio and k.
        let rounding = periods as f64 * self.step / 2.0;
        let near = self.chance(1, |at| f64::from(2 * at.abs_diff(key) <= periods as u64));
        // The atom's own ratio is k exactly, if it holds a single value of the statistic.
        let (own, rounded) = ((alternative / null).ln(), key as f64 * self.step);
        let ln_k = if (own - rounded).abs() <= rounding { own } else { rounded };
        let power_lost = (rounding.exp_m1() * near).min(1.0 - power);
        Ok((key, Rule { significance, ln_k, gamma, power, rounding, power_lost, mc_error: None }))
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [k, gamma, power] = [self.k(), self.gamma, self.power].map(show::number);
        write!(
            f,
            "size {}: reject above a ratio of {k}, and at it with chance {gamma}; power {power}",
            self.significance
        )
    }
}
