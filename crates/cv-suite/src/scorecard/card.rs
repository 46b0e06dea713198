//! A scorecard with its bins: all that is needed to score a row.

use cv_core::regression::Factor;
use cv_core::table::Table;
use cv_core::{Error, Result, threads};
use cv_report::Scope;
use cv_scorecard::{Bins, Scorecard, Unseen};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::columns;
use crate::draft::Draft;
use crate::groups::of_factor;

#[derive(Serialize, Deserialize)]
pub(super) struct Card {
    /// Each part carries the version of its own format.
    scorecard: Scorecard,
    /// In the order of the scorecard's factors.
    bins: Vec<(String, Bins)>,
}

pub(super) fn of_bin(factor: &str, label: &str) -> Scope {
    of_factor(factor).with("bin", label)
}

impl Card {
    pub fn new(scorecard: Scorecard, bins: Vec<(String, Bins)>) -> Result<Self> {
        let factors = scorecard.characteristics();
        let is_matched = factors.len() == bins.len()
            && factors.iter().zip(&bins).all(|(factor, (name, bins))| {
                let labels = bins.partition().labels();
                factor.name == *name && factor.attributes.iter().all(|bin| labels.contains(&bin.label))
            });
        match is_matched {
            true => Ok(Self { scorecard, bins }),
            false => Err(Error::invalid("--apply", "the scorecard's points are not those of its bins")),
        }
    }

    pub fn open(json: &str) -> Result<Self> {
        let malformed = |error| {
            Error::invalid("--apply", format!("this is no scorecard that --save-scorecard wrote: {error}"))
        };
        let Self { scorecard, bins } = serde_json::from_str(json).map_err(malformed)?;
        Self::new(scorecard, bins)
    }

    pub fn to_json(&self) -> Result<String> {
        let json = serde_json::to_string_pretty(self)
            .map_err(|error| Error::invalid("scorecard", error.to_string()))?;
        Ok(json + "\n")
    }

    /// A query that adds the score to a table called `loans`.
    pub fn to_sql(&self, unseen: Unseen) -> Result<String> {
        let partitions: Vec<_> =
            self.bins.iter().map(|(name, bins)| (name.as_str(), bins.partition())).collect();
        let (score, scale) = (self.scorecard.to_sql(&partitions, unseen)?, self.scorecard.scale());
        let pd = format!("1 / (1 + EXP((scorecard_score - {}) / {}))", scale.offset(), scale.factor());
        Ok(format!(
            "-- More points are safer. The PD is {pd}.\nSELECT *,\n  {score} AS scorecard_score\nFROM loans\n"
        ))
    }

    pub fn points(&self) -> &Scorecard {
        &self.scorecard
    }

    pub fn bins(&self) -> &[(String, Bins)] {
        &self.bins
    }

    pub fn factor_names(&self) -> Vec<String> {
        self.bins.iter().map(|(name, _)| name.clone()).collect()
    }

    pub fn scopes(&self) -> Vec<(String, Scope)> {
        self.bins.iter().map(|(name, _)| (name.clone(), of_factor(name))).collect()
    }

    /// Each row's bin in each factor.
    pub fn factors(&self, table: &Table) -> Result<Vec<Factor>> {
        threads::map(&self.bins, |(name, bins)| columns::binned(table, name, bins)).into_iter().collect()
    }

    pub fn scores(&self, factors: &[Factor], unseen: Unseen) -> Result<Vec<f64>> {
        for (factor, (name, bins)) in factors.iter().zip(&self.bins).filter(|_| unseen == Unseen::Refuse) {
            let is_fitted = |level: &String| bins.bins().iter().any(|bin| bin.label == *level);
            let fitted: Vec<bool> = factor.levels().iter().map(is_fitted).collect();
            if let Some(code) = factor.used(0).into_iter().find(|&code| !fitted[code]) {
                let reason = format!(
                    "the fit never saw {} in {name}; `neutral` or `riskiest` scores it",
                    factor.levels()[code]
                );
                return Err(Error::invalid("--unseen", reason));
            }
        }
        self.scorecard.scores(factors, unseen)
    }

    pub fn pds(&self, scores: &[f64]) -> Result<Vec<f64>> {
        let (mut pds, scale) = (cv_core::pages::zeroed(scores.len()), self.scorecard.scale());
        let each = pds.par_iter_mut().zip(scores).with_min_len(1 << 14);
        each.try_for_each(|(pd, &score)| scale.pd(score).map(|found| *pd = found.get()))?;
        Ok(pds)
    }

    /// Records each bin's points, and what the development sample showed of it.
    pub fn record(&self, draft: &mut Draft) {
        for (factor, (name, bins)) in self.scorecard.characteristics().iter().zip(&self.bins) {
            let points = || factor.attributes.iter().map(|bin| bin.points);
            let range = points().fold(f64::MIN, f64::max) - points().fold(f64::MAX, f64::min);
            let rows = bins.bins().iter().map(|bin| bin.counts.obligors()).sum();
            draft.at(&of_factor(name), rows).value("points_range", Ok(range));
            if draft.get("information_value", &of_factor(name)).is_none() {
                draft.at(&of_factor(name), rows).value("information_value", Ok(bins.information_value()));
            }
            for attribute in &factor.attributes {
                let Some(bin) = bins.bins().iter().find(|bin| bin.label == attribute.label) else { continue };
                let mut at = draft.at(&of_bin(name, &bin.label), bin.counts.obligors());
                at.value("points", Ok(attribute.points));
                at.value("woe", Ok(bin.woe));
                at.value("default_rate", bin.counts.rate());
            }
        }
    }
}
