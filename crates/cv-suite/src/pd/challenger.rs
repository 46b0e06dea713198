//! Does another model do better on the same loans?

use cv_calib::redelmeier;
use cv_core::table::Role;
use cv_core::{Alternative, Direction, Error, Result};
use cv_discrim::{Roc, delong_paired};

use cv_report::{Finding, Verdict};

use super::portfolio::{Outcomes, Portfolio};
use crate::draft::Draft;
use crate::groups::{Rows, codes};

pub(super) fn record(
    draft: &mut Draft,
    portfolio: &Portfolio,
    score_direction: Option<Direction>,
) -> Result<()> {
    let table = portfolio.table;
    let (Some(challenger), Outcomes::Loans(defaults)) = (table.numbers(Role::Challenger), portfolio.outcomes)
    else {
        return Ok(());
    };
    let is_share = challenger.iter().all(|value| (0.0..=1.0).contains(value));
    let is_pd = is_share && (portfolio.pds.is_some() || score_direction.is_none());
    let unstated = || {
        Error::invalid(
            "challenger",
            "it is no PD from 0 to 1, so state --score-direction, or --percent challenger",
        )
    };
    let direction = if is_pd { Direction::HigherIsRiskier } else { score_direction.ok_or_else(unstated)? };
    draft.set("challenger", Some(if is_pd { "a PD".to_owned() } else { format!("a score, {direction}") }));

    let grade = codes(table, Role::Grade);
    let by_grade: Vec<f64> = (0..if portfolio.ranking.is_some() { 0 } else { table.rows() })
        .map(|row| portfolio.places[grade(row)].into())
        .collect();
    let (scores, own_direction) = portfolio.ranking.unwrap_or((&by_grade, Direction::HigherIsRiskier));
    let (side, confidence) = (Alternative::TwoSided, draft.levels.confidence);
    for (role, slices) in portfolio.splits() {
        for (slice, rows) in slices.iter().zip(Rows::by(role.and_then(|role| table.labels(role)))) {
            let (challenger, defaults) = (rows.of(challenger), rows.of(defaults));
            let mut at = draft.at(&slice.scope, defaults.len() as u64);
            at.value(
                "auc_challenger",
                Roc::from_scores(&challenger, &defaults, direction).map(|roc| roc.auc()),
            );
            let paired = delong_paired(
                (&rows.of(scores), own_direction),
                (&challenger, direction),
                &defaults,
                side,
                confidence,
            );
            spare_the_winner(
                at.tested_estimate("delong", paired.map(|difference| (difference.estimate, difference.test))),
                1.0,
            );
            if let Some(pds) = portfolio.pds.filter(|_| is_pd) {
                spare_the_winner(
                    at.test("redelmeier", redelmeier(&rows.of(pds), &challenger, &defaults, side)),
                    -1.0,
                );
            }
        }
    }
    Ok(())
}

/// A difference is no weakness if its statistic has the sign that favours the model.
fn spare_the_winner(finding: &mut Finding, favourable: f64) {
    if finding.verdict > Verdict::Green && finding.statistic.is_some_and(|z| z * favourable > 0.0) {
        (finding.verdict, finding.reason) = (Verdict::Green, Some("the difference favours the model".into()));
    }
}
