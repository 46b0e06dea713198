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
    /// A test makes a finding below this p-value, 0.01 by default.
    pub p_finding: f64,
    /// A finding is major or severe only below this p-value, 0.001 by default.
    pub p_major: f64,
    /// An effect on RWA is major from this share, 0.05 by default.
    pub rwa_major: f64,
    /// An effect on RWA is severe from this share, 0.1 by default.
    pub rwa_severe: f64,
    /// Where that effect is not known, outcomes that exceed the forecast are major from this share, 0.15 by default.
    pub miss_major: f64,
    /// They are severe from this share, 0.3 by default.
    pub miss_severe: f64,
    /// A fall of the AUC is major from this size, 0.05 by default.
    pub auc_fall_major: f64,
    /// A fall of the AUC is severe from this size, 0.1 by default.
    pub auc_fall_severe: f64,
    /// An AUC whose whole interval lies below this value is a major finding, 0.6 by default.
    pub auc_weak: f64,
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
            p_finding: 0.01,
            p_major: 0.001,
            rwa_major: 0.05,
            rwa_severe: 0.1,
            miss_major: 0.15,
            miss_severe: 0.3,
            auc_fall_major: 0.05,
            auc_fall_severe: 0.1,
            auc_weak: 0.6,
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

    /// The thresholds that turn results into findings.
    pub(crate) fn rules(&self) -> [(&'static str, f64); 9] {
        [
            ("p_finding", self.p_finding),
            ("p_major", self.p_major),
            ("rwa_major", self.rwa_major),
            ("rwa_severe", self.rwa_severe),
            ("miss_major", self.miss_major),
            ("miss_severe", self.miss_severe),
            ("auc_fall_major", self.auc_fall_major),
            ("auc_fall_severe", self.auc_fall_severe),
            ("auc_weak", self.auc_weak),
        ]
    }

    pub(crate) fn settings(&self) -> impl Iterator<Item = (String, Setting)> {
        self.entries().map(|(name, value)| (name.to_owned(), value.into()))
    }

    pub(crate) fn levels(&self) -> Result<Levels> {
        for (name, value) in self.entries().chain(self.rules()) {
            if ["psi", "rwa", "miss"].iter().any(|kind| name.starts_with(kind)) {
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
        for (name, major, severe) in [
            ("rwa_severe", self.rwa_major, self.rwa_severe),
            ("miss_severe", self.miss_major, self.miss_severe),
            ("auc_fall_severe", self.auc_fall_major, self.auc_fall_severe),
        ] {
            if severe < major {
                return Err(Error::invalid(name, "the severe threshold is milder than the major one"));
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
