//! The thresholds that turn results into verdicts.

use cv_core::{Confidence, Error, Probability, Result, Significance, check};
use cv_report::{Setting, Verdict};
use serde::{Deserialize, Serialize};

/// A bank's thresholds.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Policy {
    /// A test is amber below this p-value, 0.05 by default. Power is computed at this level.
    pub p_amber: f64,
    /// A test is red below this p-value, 0.01 by default.
    pub p_red: f64,
    /// A population stability index is amber from this value, 0.1 by default.
    pub psi_amber: f64,
    /// A population stability index is red from this value, 0.25 by default.
    pub psi_red: f64,
    /// An AUC is amber below this value; by default there is none.
    pub auc_amber: Option<f64>,
    /// An AUC is red below this value; by default there is none.
    pub auc_red: Option<f64>,
    /// The level of intervals, 0.95 by default.
    pub confidence: f64,
    /// The power with which a miss counts as detectable, 0.8 by default.
    pub power: f64,
}

impl Default for Policy {
    fn default() -> Self {
        Self {
            p_amber: 0.05,
            p_red: 0.01,
            psi_amber: 0.1,
            psi_red: 0.25,
            auc_amber: None,
            auc_red: None,
            confidence: 0.95,
            power: 0.8,
        }
    }
}

/// A policy's levels as checked types.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Levels {
    pub significance: Significance,
    pub confidence: Confidence,
    pub power: Probability,
}

impl Policy {
    fn entries(&self) -> impl Iterator<Item = (&'static str, f64)> {
        let always = [
            ("p_amber", self.p_amber),
            ("p_red", self.p_red),
            ("psi_amber", self.psi_amber),
            ("psi_red", self.psi_red),
            ("confidence", self.confidence),
            ("power", self.power),
        ];
        let floors = [("auc_amber", self.auc_amber), ("auc_red", self.auc_red)];
        always.into_iter().chain(floors.into_iter().filter_map(|(name, floor)| Some((name, floor?))))
    }

    pub(crate) fn settings(&self) -> impl Iterator<Item = (String, Setting)> {
        self.entries().map(|(name, value)| (name.to_owned(), value.into()))
    }

    pub(crate) fn levels(&self) -> Result<Levels> {
        for (name, value) in self.entries() {
            if name.starts_with("psi") {
                check::positive(name, value)
            } else {
                check::open_probability(name, value)
            }?;
        }
        let auc_reversed = self.auc_red.zip(self.auc_amber).is_some_and(|(red, amber)| red > amber);
        for (name, reversed) in [
            ("p_red", self.p_red > self.p_amber),
            ("psi_red", self.psi_red < self.psi_amber),
            ("auc_red", auc_reversed),
        ] {
            if reversed {
                return Err(Error::invalid(name, "the red threshold is milder than the amber one"));
            }
        }
        let significance = Significance::new(self.p_amber)?;
        Ok(Levels {
            significance,
            confidence: Confidence::new(self.confidence)?,
            power: Probability::new(self.power)?,
        })
    }

    pub(crate) fn judge_p(&self, p: f64) -> Verdict {
        light(p < self.p_red, p < self.p_amber)
    }

    pub(crate) fn judge_psi(&self, psi: f64) -> Verdict {
        light(psi >= self.psi_red, psi >= self.psi_amber)
    }

    pub(crate) fn judge_auc(&self, auc: f64) -> Verdict {
        let below = |floor: Option<f64>| floor.is_some_and(|floor| auc < floor);
        if self.auc_amber.or(self.auc_red).is_some() {
            light(below(self.auc_red), below(self.auc_amber))
        } else {
            Verdict::Info
        }
    }
}

fn light(red: bool, amber: bool) -> Verdict {
    match (red, amber) {
        (true, _) => Verdict::Red,
        (_, true) => Verdict::Amber,
        _ => Verdict::Green,
    }
}
