//! The time-dependent AUC and Brier score.

use cv_core::table::Role;
use cv_core::{Direction, Error, Result};
use cv_lifetime::{DefaultCurve, Prepayment, TermStructure};
use cv_report::{Finding, Scope};

use super::LifetimeValidation;
use super::book::Book;
use super::prediction::Prediction;
use crate::PdKind;
use crate::draft::{Draft, part};

pub(super) fn record(
    draft: &mut Draft,
    book: &Book,
    ages: &[u32],
    prediction: Option<&Prediction>,
    options: &LifetimeValidation,
) -> Result<()> {
    let loans = book.loans()?;
    let own_pds = book.table.numbers(Role::Pd).map(|pds| book.column(pds));
    let scores = match (book.table.numbers(Role::Score), options.score_direction) {
        (Some(scores), Some(direction)) => Some((book.column(scores), direction)),
        (Some(_), None) if own_pds.is_none() && prediction.is_none() => {
            return Err(Error::invalid(
                "score",
                "say which way it runs, with --score-direction higher-is-safer or higher-is-riskier",
            ));
        }
        _ => None,
    };
    let has_curves = matches!(prediction, Some(Prediction::Curves { .. }));
    let ranked_by = match (&scores, &own_pds) {
        (Some(_), _) => "the score",
        _ if has_curves => "the term structure",
        (_, Some(_)) if book.panel.is_some() => "the PD of each loan's first period",
        (_, Some(_)) => "the PD",
        _ => return Ok(()),
    };
    draft.set("ranked_by", Some(ranked_by));
    // A loan's one PD can be scored only if it is known to run to the age in question.
    let is_to_age = book.panel.is_none()
        && options.at_ages.len() == 1
        && matches!(PdKind::of(book.table, options.pd_kind), Some(PdKind::Cumulative | PdKind::Incidence));
    let (observed, confidence) = (loans.life_table().curve(Prepayment::Competing)?, draft.levels.confidence);
    for &age in ages {
        let horizon = loans.horizon(age);
        let pds = match prediction {
            Some(Prediction::Curves { kind, curves, places }) => {
                cumulative(*kind, curves, &observed, age, places)
            }
            _ => own_pds.clone().ok_or_else(|| Error::undefined("the result", "the file has no PD")),
        };
        let ranks =
            scores.clone().map_or_else(|| Ok((pds.clone()?, Direction::HigherIsRiskier)), Ok::<_, Error>);
        let known = horizon.as_ref().map_or(0, |horizon| horizon.cases() + horizon.controls());
        let mut at = draft.at(&Scope::default().with("age", age), known);
        let estimate = part(&horizon, |horizon| {
            part(&ranks, |(scores, direction)| horizon.auc_estimate(scores, *direction, confidence))
        });
        match estimate {
            Ok(estimate) => at.estimate("time_auc", Ok(estimate)),
            Err(_) => at.value(
                "time_auc",
                part(&horizon, |horizon| part(&ranks, |(scores, direction)| horizon.auc(scores, *direction))),
            ),
        };
        if has_curves || is_to_age && pds.is_ok() {
            let score = part(&horizon, |horizon| part(&pds, |pds| horizon.brier(pds)));
            at.add("time_brier", score.clone(), |id, scope, n, score| {
                let mut result = Finding::value(id, scope, n, score.value);
                result.std_error = Some(score.std_error);
                result
            });
            at.value("reference_brier", score.map(|score| score.reference));
        }
    }
    Ok(())
}

/// Each loan's chance of defaulting by `age` while loans prepay as observed.
fn cumulative(
    kind: PdKind,
    curves: &[TermStructure],
    observed: &DefaultCurve,
    age: u32,
    places: &[usize],
) -> Result<Vec<f64>> {
    let of_curve = |curve: &TermStructure| {
        let pds = if kind == PdKind::Incidence {
            curve.cumulative.clone()
        } else {
            observed.predicted(&curve.conditional)?
        };
        Ok(pds.get(age as usize - 1).copied())
    };
    let pds = curves.iter().map(of_curve).collect::<Result<Vec<Option<f64>>>>()?;
    let pds: Option<Vec<f64>> = places.iter().map(|&place| pds[place]).collect();
    pds.ok_or_else(|| {
        Error::undefined("the result", format!("the term structure of some loans ends before age {age}"))
    })
}
