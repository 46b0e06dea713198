//! Discrimination where rows have weights or share obligors.

use std::cell::LazyCell;
use std::collections::HashMap;

use cv_core::sampling::{Sampling, WeightKind};
use cv_core::table::{Labels, Role};
use cv_core::woe::Evidence;
use cv_core::{Alternative, Direction, Error, Result};
use cv_discrim::{RobustAuc, Roc, WeightedRoc};
use cv_report::Scope;

use super::dependence::Dependence;
use super::discrimination::{Curves, Rankings};
use super::portfolio::{Portfolio, Slice};
use crate::draft::{Draft, divergence, part};
use crate::groups::Rows;
use crate::weights::{self, Drawn};

/// Each scope's AUC, with the error that its sampling gives it.
pub(super) type Aucs = HashMap<Scope, Result<RobustAuc>>;

const UNWEIGHTED: &[&str] = &["mann_whitney", "cier"];

/// The AUCs of the scopes that have a classical ranking, but in which obligors recur.
pub(super) fn by_obligor(
    portfolio: &Portfolio,
    dependence: &Dependence,
    rankings: &Rankings,
) -> Result<Aucs> {
    let (mut aucs, scores) = (Aucs::new(), LazyCell::new(|| portfolio.scores()));
    for ((role, slices), rocs) in portfolio.splits().zip(rankings) {
        if let Some(defaults) = portfolio.defaults().filter(|_| !dependence.is_simple(&slices[0].scope)) {
            let groups = role.and_then(|role| portfolio.table.labels(role)).map(Labels::codes);
            let found = Roc::by_obligor(rocs, (&scores.0, scores.1), defaults, &dependence.sampling, groups)?;
            aucs.extend(slices.iter().map(|slice| slice.scope.clone()).zip(found));
        }
    }
    Ok(aucs)
}

/// Adds the `aucs` of a sample with sampling weights, and records them all.
pub(super) fn record(
    draft: &mut Draft,
    (portfolio, dependence): (&Portfolio, &Dependence),
    reference: Option<&Portfolio>,
    aucs: &mut Aucs,
    curves: &mut Curves,
) -> Result<()> {
    let Some(defaults) = portfolio.defaults() else { return Ok(()) };
    let (scores, sampling) = (LazyCell::new(|| portfolio.scores()), &dependence.sampling);
    for (role, slices) in portfolio.splits() {
        let is_simple = dependence.is_simple(&slices[0].scope);
        if portfolio.is_sampled() {
            let mut rocs = match role.and_then(|role| portfolio.table.labels(role)).map(Labels::codes) {
                Some(groups) => WeightedRoc::by_group(&scores.0, defaults, scores.1, sampling, groups)?,
                None => vec![WeightedRoc::new(&scores.0, defaults, scores.1, sampling)],
            };
            rocs.resize(slices.len(), Err(Error::undefined("discrimination", "no obligors")));
            for (slice, roc) in slices.iter().zip(rocs) {
                let drawn = (slice.scope == portfolio.focus().scope).then_some(("Model", &mut *curves));
                keep(draft, (portfolio, slice), &slice.scope, &roc, aucs, drawn);
            }
        }
        for slice in slices {
            estimate(draft, "auc_robust", slice, &slice.scope, aucs);
            // On independent rows the Mann-Whitney test is exact.
            if !is_simple || draft.copy("mann_whitney", "ranking_robust", &slice.scope).is_none() {
                let test = part(&aucs[&slice.scope], |auc| auc.test(0.5, Alternative::Greater));
                draft.at(&slice.scope, slice.total().obligors).proof("ranking_robust", test);
            }
        }
    }
    reference
        .iter()
        .try_for_each(|reference| compare(draft, (portfolio, dependence), reference, aucs, curves))
}

fn keep(
    draft: &mut Draft,
    (portfolio, slice): (&Portfolio, &Slice),
    scope: &Scope,
    roc: &Result<WeightedRoc>,
    aucs: &mut Aucs,
    drawn: Option<(&'static str, &mut Curves)>,
) {
    aucs.insert(scope.clone(), part(roc, |roc| Ok(roc.robust_auc())));
    if !portfolio.is_sampled() {
        return;
    }
    if let (Ok(roc), Some((name, curves))) = (roc, drawn) {
        curves.push((name, roc.roc_curve().thinned(200), roc.cap_curve().thinned(200)));
    }
    estimate(draft, "auc", slice, scope, aucs);
    let interval =
        draft.get("auc", scope).map(|auc| [auc.std_error.map(|error| error + 0.5), auc.lower, auc.upper]);
    let mut at = draft.at(scope, slice.total().obligors);
    let ratio = at.value("accuracy_ratio", part(roc, |roc| Ok(roc.accuracy_ratio())));
    [ratio.std_error, ratio.lower, ratio.upper] =
        interval.unwrap_or_default().map(|figure| figure.map(|figure| 2.0 * figure - 1.0));
    at.value("ks", part(roc, |roc| Ok(roc.ks())));
    at.value("pietra", part(roc, |roc| Ok(roc.pietra_index())));
    at.value("bayesian_error_rate", part(roc, |roc| Ok(roc.bayesian_error_rate())));
    if !portfolio.grades.is_empty() {
        let total = slice.total();
        let sizes = slice
            .grades
            .iter()
            .map(|grade| [(grade.weight - grade.weighted_defaults).max(0.0), grade.weighted_defaults]);
        let [good, bad] = [0, 1].map(|class| {
            sizes.clone().map(|size| size[class] * total.obligors as f64 / total.weight).collect::<Vec<_>>()
        });
        at.value("auc_by_grade", by_grade(slice).map(|roc| roc.auc()));
        at.add("information_value", Evidence::new(&good, &bad, crate::stability::SMOOTHING), divergence);
    }
    weights::lack(
        draft,
        scope,
        slice.total().obligors,
        &UNWEIGHTED[..if portfolio.grades.is_empty() { 1 } else { 2 }],
    );
}

/// The ranking of a slice's grades at their weights. Only its AUC means anything.
pub(super) fn by_grade(slice: &Slice) -> Result<WeightedRoc> {
    let sizes: Vec<f64> = slice
        .grades
        .iter()
        .flat_map(|grade| [(grade.weight - grade.weighted_defaults).max(0.0), grade.weighted_defaults])
        .collect();
    let (places, defaults): (Vec<f64>, Vec<bool>) =
        (0..sizes.len()).map(|i| ((i / 2) as f64, i % 2 == 1)).unzip();
    let sampling = Sampling::independent(sizes.len()).weighted(&sizes, WeightKind::Sampling)?;
    WeightedRoc::new(&places, &defaults, Direction::HigherIsRiskier, &sampling)
}

fn estimate(draft: &mut Draft, id: &'static str, slice: &Slice, scope: &Scope, aucs: &Aucs) {
    record_auc(draft, id, scope, slice.total().obligors, &aucs[scope]);
}

/// Records an AUC against the policy's floor, with its interval if the sample allows one.
pub(super) fn record_auc(
    draft: &mut Draft,
    id: &'static str,
    scope: &Scope,
    n: u64,
    auc: &Result<RobustAuc>,
) {
    let (policy, confidence) = (draft.policy, draft.levels.confidence);
    let mut at = draft.at(scope, n);
    let finding = at.value_or_estimate(
        id,
        part(auc, |auc| Ok(auc.mean().value)),
        part(auc, |auc| auc.estimate(confidence)),
    );
    finding.verdict = finding.value.map_or(finding.verdict, |auc| policy.judge_auc(auc));
}

/// Tests each period, and the whole file, for a fall against the reference.
fn compare(
    draft: &mut Draft,
    (portfolio, dependence): (&Portfolio, &Dependence),
    reference: &Portfolio,
    aucs: &mut Aucs,
    curves: &mut Curves,
) -> Result<()> {
    let (scope, drawn) = (
        Scope::reference(),
        Drawn::new(reference.table, reference.sampling.kind().unwrap_or_default(), &Rows::ALL),
    );
    let sampling = drawn.sampling()?;
    if let Some(defaults) = reference.defaults().filter(|_| !sampling.is_simple()) {
        let (scores, direction) = reference.scores();
        let roc = WeightedRoc::new(&scores, defaults, direction, &sampling);
        keep(draft, (reference, &reference.whole), &scope, &roc, aucs, Some(("Reference", curves)));
    }
    estimate(draft, "auc_robust", &reference.whole, &scope, aucs);
    let by_loan = |of: &Portfolio| of.ranking.is_some() && of.has_loans();
    for slice in std::iter::once(&portfolio.whole).chain(&portfolio.periods) {
        let n = slice.total().obligors;
        if portfolio.is_sampled() || reference.is_sampled() {
            weights::lack(draft, &slice.scope, n, &["auc_change", "auc_change_delong"]);
        } else if dependence.is_simple(&slice.scope) {
            continue;
        }
        // Loans would beat grades on the same model, so the finer sample is then ranked by grade too.
        let is_coarsened = by_loan(portfolio) != by_loan(reference)
            && !portfolio.grades.is_empty()
            && !reference.grades.is_empty();
        let [now, before] =
            [(portfolio, &slice.scope), (reference, &scope)].map(|(of, scope)| match of.defaults() {
                Some(defaults) if is_coarsened && by_loan(of) => {
                    let rows = scope
                        .get(Role::Period.name())
                        .map_or(Rows::ALL, |period| Rows::labelled(of.table, Role::Period, period));
                    let grade = crate::groups::codes(of.table, Role::Grade);
                    let places: Vec<f64> =
                        (0..of.table.rows()).map(|row| of.places[grade(row)].into()).collect();
                    let drawn = Drawn::new(of.table, of.sampling.kind().unwrap_or_default(), &rows);
                    Ok(WeightedRoc::new(
                        &rows.of(&places),
                        &rows.of(defaults),
                        Direction::HigherIsRiskier,
                        &drawn.sampling()?,
                    )?
                    .robust_auc())
                }
                _ => aucs[scope].clone(),
            });
        let mut at = draft.at(&slice.scope, n);
        let finding = at.test(
            "auc_change_robust",
            part(&now, |now| part(&before, |before| now.compare(before, Alternative::Less))),
        );
        finding.value = finding
            .p_value
            .and(now.ok().zip(before.ok()))
            .map(|(now, before)| now.mean().value - before.mean().value);
    }
    Ok(())
}
