//! The same bins, fitted to the outcomes of a later sample.

use cv_core::table::Role;
use cv_core::{Result, moments};
use cv_report::Scope;
use cv_scorecard::{Scorecard, Unseen};

use super::card::{Card, of_bin};
use super::performance::Scored;
use super::samples::Samples;
use super::{ScorecardValidation, build};
use crate::draft::{Draft, part};

pub(super) struct Refit {
    rows: u64,
    /// The new points, and how far they move a score on average.
    found: Result<(Scorecard, f64)>,
}

impl Refit {
    /// None unless the test rows are such a sample.
    pub fn new(
        card: &Card,
        samples: &Samples,
        later: &Scored,
        options: &ScorecardValidation,
    ) -> Option<Self> {
        let defaults = samples.test.as_deref().filter(|_| samples.is_later)?.flags(Role::Default)?;
        let (factors, points) = (build::for_regression(card, later.factors.clone(), options), card.points());
        let found = build::fit(&factors, defaults, options).and_then(|model| {
            let refitted = Scorecard::new(&model, points.scale(), points.rounding())?;
            let mut moves = refitted.scores(&factors, Unseen::Refuse)?;
            moves.iter_mut().zip(&later.scores).for_each(|(new, old)| *new = (*new - old).abs());
            Ok((refitted, moments::mean(&moves)))
        });
        Some(Self { rows: defaults.len() as u64, found })
    }

    pub fn record(&self, draft: &mut Draft) {
        draft.at(&Scope::default(), self.rows).value("refit_shift", part(&self.found, |found| Ok(found.1)));
        for factor in self.found.iter().flat_map(|found| found.0.characteristics()) {
            for bin in &factor.attributes {
                draft
                    .at(&of_bin(&factor.name, &bin.label), self.rows)
                    .value("refitted_points", Ok(bin.points));
            }
        }
    }
}
