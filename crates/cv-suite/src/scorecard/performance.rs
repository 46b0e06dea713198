//! How the scorecard ranks, alone and against the bank's own model.

use cv_core::ranks::{Association, Concordance};
use cv_core::regression::Factor;
use cv_core::sampling::WeightKind;
use cv_core::table::{Role, Table};
use cv_core::{Alternative, Curve, Direction, Error, Result, moments};
use cv_discrim::{WeightedRoc, delong_robust};
use cv_report::{Scope, Verdict};
use cv_scorecard::{Bins, Unseen};

use super::ScorecardValidation;
use super::card::Card;
use super::samples::Samples;
use crate::draft::{Draft, part};
use crate::groups::Rows;
use crate::weights::Drawn;
use crate::words::{counted, listed};

const CURVE_POINTS: usize = 200;

/// The results of the rows that the scorecard was fitted to. Those of the test rows have no scope.
pub(super) fn of_development() -> Scope {
    Scope::default().with("sample", "development")
}

/// Some rows' bins and their scores.
pub(super) struct Scored {
    pub factors: Vec<Factor>,
    pub scores: Vec<f64>,
}

impl Scored {
    pub fn new(card: &Card, table: &Table, unseen: Unseen) -> Result<Self> {
        let factors = card.factors(table)?;
        Ok(Self { scores: card.scores(&factors, unseen)?, factors })
    }

    /// The same, with a warning if the rows hold values that the fit never saw.
    pub fn checked(
        draft: &mut Draft,
        card: &Card,
        table: &Table,
        options: &ScorecardValidation,
    ) -> Result<Self> {
        Self::new(card, table, options.unseen)
            .inspect(|scored| warn_of_unseen(draft, card, &scored.factors, options))
    }
}

/// Records both samples' results, and returns the ROC curves by name. `earlier` are the development rows' scores,
/// and `later` the test rows'.
pub(super) fn record(
    draft: &mut Draft,
    card: &Card,
    (samples, earlier, later): (&Samples, Option<&[f64]>, Option<&Scored>),
    options: &ScorecardValidation,
) -> Result<Vec<(&'static str, Curve)>> {
    let mut curves = Vec::new();
    let later = later.map(|later| &later.scores[..]);
    let parts = [
        (samples.development.as_deref().zip(earlier), of_development(), "Scorecard, development rows", false),
        (samples.test.as_deref().zip(later), Scope::default(), "Scorecard, test rows", true),
    ];
    for (sample, scope, name, is_test) in parts {
        let Some((table, scores)) = sample else { continue };
        draft.at(&scope, table.rows() as u64).value("mean_pd", Ok(moments::mean(&card.pds(scores)?)));
        let Some(defaults) = table.flags(Role::Default) else { continue };
        let drawn = Drawn::new(table, WeightKind::Sampling, &Rows::ALL);
        let (sampling, confidence, policy) = (drawn.sampling()?, draft.levels.confidence, draft.policy);
        let own = (scores, Direction::HigherIsSafer);
        let roc = WeightedRoc::new(own.0, defaults, own.1, &sampling);
        curves.extend(roc.iter().map(|roc| (name, roc.roc_curve().thinned(CURVE_POINTS))));
        // The bank's model is compared on the rows that the scorecard has not seen, if there are any.
        let bank = if is_test || samples.test.is_none() {
            bank_model(draft, table, options.score_direction)
        } else {
            None
        };

        let mut at = draft.at(&scope, table.rows() as u64);
        at.value(
            "default_rate",
            Ok(defaults.iter().filter(|&&default| default).count() as f64 / table.rows() as f64),
        );
        let estimate = |roc: &Result<WeightedRoc>| {
            (part(roc, |roc| Ok(roc.auc())), part(roc, |roc| roc.robust_auc().estimate(confidence)))
        };
        let (value, interval) = estimate(&roc);
        let auc = at.value_or_estimate("auc", value, interval);
        if is_test {
            auc.verdict = auc.value.map_or(Verdict::Undefined, |value| policy.judge_auc(value));
            at.proof("ranking", part(&roc, |roc| roc.robust_auc().test(0.5, Alternative::Greater)));
        }
        let Some(bank) = bank else { continue };
        let roc = WeightedRoc::new(bank.0, defaults, bank.1, &sampling);
        curves.extend(roc.iter().map(|roc| ("The bank's model", roc.roc_curve().thinned(CURVE_POINTS))));
        let (value, interval) = estimate(&roc);
        at.value_or_estimate("auc_bank", value, interval);
        let risks = [own, bank]
            .map(|(values, direction)| Vec::from_iter(values.iter().map(|&value| direction.risk(value))));
        at.value(
            "kendall",
            Concordance::new(&risks[0], &risks[1]).and_then(|pairs| pairs.value(Association::KendallTauB)),
        );
        let difference = match is_test {
            true => delong_robust(own, bank, defaults, &sampling, Alternative::Greater, confidence),
            false => {
                Err(Error::undefined("the test", "no rows are held out, so it would flatter the scorecard"))
            }
        };
        at.tested_estimate("delong", difference.map(|difference| (difference.estimate, difference.test)));
    }
    Ok(curves)
}

/// The file's own score if its direction is stated, or else its PD.
fn bank_model<'a>(
    draft: &mut Draft,
    table: &'a Table,
    direction: Option<Direction>,
) -> Option<(&'a [f64], Direction)> {
    let (scores, pds) = (table.numbers(Role::Score), table.numbers(Role::Pd));
    if scores.is_some() && direction.is_none() && pds.is_none() {
        draft.warn("the score is not used: --score-direction makes it the bank's model, and --column score= a risk factor");
    }
    draft.set("score_direction", scores.and(direction).map(|direction| direction.to_string()));
    scores.zip(direction).or(pds.map(|pds| (pds, Direction::HigherIsRiskier)))
}

fn warn_of_unseen(draft: &mut Draft, card: &Card, factors: &[Factor], options: &ScorecardValidation) {
    let unseen = |(factor, (_, bins)): (&Factor, &(String, Bins))| {
        let rows: u64 = if factor.levels().len() > bins.bins().len() {
            factor.sizes()[bins.bins().len()..].iter().sum()
        } else {
            0
        };
        (rows > 0).then(|| format!("{} ({})", factor.name(), counted(rows, "row")))
    };
    let unseen: Vec<String> = factors.iter().zip(card.bins()).filter_map(unseen).collect();
    if !unseen.is_empty() {
        let points = if options.unseen == Unseen::Riskiest { "the fewest" } else { "neutral" };
        draft.warn(format!(
            "values that the fit never saw get {points} points in {}; --unseen changes that",
            listed(&unseen)
        ));
    }
}
