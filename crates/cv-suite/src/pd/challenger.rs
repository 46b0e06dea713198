//! Does another model do better on the same loans?

use cv_calib::{redelmeier, redelmeier_repeated};
use cv_core::table::{Labels, Role};
use cv_core::{Alternative, Direction, Error, Result};
use cv_discrim::{Difference, Roc, WeightedRoc, delong_paired, delong_robust_by_group};
use cv_report::{Finding, Verdict};

use super::dependence::Dependence;
use super::portfolio::{Outcomes, Portfolio};
use crate::draft::Draft;
use crate::groups::Rows;
use crate::weights::Drawn;

pub(super) fn record(
    draft: &mut Draft,
    (portfolio, dependence): (&Portfolio, &Dependence),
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

    let (scores, own_direction) = portfolio.scores();
    let (first, second) = ((&scores[..], own_direction), (challenger, direction));
    let (side, confidence) = (Alternative::TwoSided, draft.levels.confidence);
    for (role, slices) in portfolio.splits() {
        let labels = role.and_then(|role| table.labels(role));
        let robust = |sampling| {
            delong_robust_by_group(
                first,
                second,
                defaults,
                sampling,
                labels.map(Labels::codes),
                side,
                confidence,
            )
        };
        let weighted = portfolio
            .sampling
            .kind()
            .map(|_| robust(if portfolio.is_sampled() { &dependence.sampling } else { &portfolio.sampling }))
            .transpose()?;
        let by_obligor = (!portfolio.is_sampled() && !dependence.is_simple(&slices[0].scope))
            .then(|| robust(&dependence.sampling))
            .transpose()?;
        for (i, (slice, rows)) in slices.iter().zip(Rows::by(labels)).enumerate() {
            let (challenger, defaults, n) = (rows.of(challenger), rows.of(defaults), slice.total().obligors);
            let drawn = Drawn::new(table, portfolio.sampling.kind().unwrap_or_default(), &rows);
            let own = |all: &Vec<Result<Difference>>| {
                all.get(i).cloned().unwrap_or(Err(Error::undefined("DeLong's test", "no obligors")))
            };
            let (auc, paired) = match &weighted {
                Some(all) => (
                    drawn
                        .weighted()
                        .and_then(|sampling| WeightedRoc::new(&challenger, &defaults, direction, &sampling))
                        .map(|roc| roc.auc()),
                    own(all),
                ),
                None => (
                    Roc::from_scores(&challenger, &defaults, direction).map(|roc| roc.auc()),
                    delong_paired(
                        (&rows.of(&scores), own_direction),
                        (&challenger, direction),
                        &defaults,
                        side,
                        confidence,
                    ),
                ),
            };
            let mut at = draft.at(&slice.scope, n);
            at.value("auc_challenger", auc);
            for (id, difference) in [("delong", paired)]
                .into_iter()
                .chain(by_obligor.as_ref().map(|all| ("delong_robust", own(all))))
            {
                spare_the_winner(
                    at.tested_estimate(
                        id,
                        difference.map(|difference| (difference.estimate, difference.test)),
                    ),
                    1.0,
                );
            }
            match (portfolio.pds.filter(|_| is_pd).map(|pds| rows.of(pds)), portfolio.copies()) {
                (None, _) => {}
                _ if portfolio.is_sampled() => crate::weights::lack(draft, &slice.scope, n, &["redelmeier"]),
                (Some(pds), Some(copies)) => {
                    spare_the_winner(
                        at.test(
                            "redelmeier",
                            redelmeier_repeated(&pds, &challenger, &defaults, &rows.of(copies), side),
                        ),
                        -1.0,
                    );
                }
                (Some(pds), None) => spare_the_winner(
                    at.test("redelmeier", redelmeier(&pds, &challenger, &defaults, side)),
                    -1.0,
                ),
            }
            if draft.is_robust && by_obligor.is_none() {
                draft.copy("delong", "delong_robust", &slice.scope);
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
