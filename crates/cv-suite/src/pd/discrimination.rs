//! Does the model rank risk?

use cv_core::classical::RankMethod;
use cv_core::table::{Labels, Role};
use cv_core::woe::EmptyBins;
use cv_core::{Alternative, Counts, Curve, Direction, Error, Estimate, Probability, Result};
use cv_discrim::{AucVariance, Roc, delong_independent, entropy, information_value};
use cv_report::{Finding, Scope};

use super::portfolio::{Outcomes, Portfolio, Slice};
use super::robust_ranking::Aucs;
use crate::draft::{Draft, Recorder, part};
use crate::groups::Rows;

/// A sample's name, and its ROC and CAP curves.
pub(super) type Curves = Vec<(&'static str, Curve, Curve)>;

/// The ranking of each slice of each split.
pub(super) type Rankings = Vec<Vec<Result<Roc>>>;

const RISKIER: Direction = Direction::HigherIsRiskier;

/// Records the classical results, which a sample with sampling weights has none of. `rankings` are its [`rank`].
pub(super) fn record(
    draft: &mut Draft,
    (portfolio, rankings): (&Portfolio, &Rankings),
    reference: Option<&Portfolio>,
    rounded: Option<u64>,
) -> (Curves, Aucs) {
    let counted = reference.filter(|reference| !reference.is_sampled());
    let initial = counted.map(|reference| (reference, rank(reference).swap_remove(0).swap_remove(0)));
    if reference.is_some_and(|other| {
        !ranks_alike(portfolio, other) && (other.grades.is_empty() || portfolio.grades.is_empty())
    }) {
        draft.warn(
            "one sample is ranked by grade and the other by loan, which alone gives the latter a higher AUC",
        );
    }
    let (mut curves, mut aucs) = (Curves::new(), Aucs::new());
    let mut draw = |name, roc: &Result<Roc>| {
        curves
            .extend(roc.iter().map(|roc| (name, roc.roc_curve().thinned(200), roc.cap_curve().thinned(200))))
    };
    for ((role, slices), rocs) in portfolio.splits().zip(rankings) {
        let ranked = Vec::from_iter(slices.iter().zip(rocs));
        draft.in_parallel(&ranked, |draft, &(slice, roc)| {
            measure(draft, portfolio, slice, &slice.scope, roc);
            if let Some(digits) = rounded {
                let mut at = draft.at(&slice.scope, slice.total().obligors);
                at.value("auc_rounding_bound", part(roc, |roc| Ok(roc.tied_share() / 2.0))).method =
                    Some(format!("{digits} significant digits"));
            }
            if let Some((reference, initial)) = initial.as_ref().filter(|_| role != Some(Role::Segment)) {
                compare(draft, (portfolio, slice, roc), (reference, initial));
            }
        });
        for (slice, roc) in ranked {
            aucs.insert(slice.scope.clone(), part(roc, |roc| Ok(roc.robust_auc())));
            if slice.scope == portfolio.focus().scope {
                draw("Model", roc);
            }
        }
    }
    if portfolio.periods.len() > 1 && !portfolio.grades.is_empty() && !portfolio.is_sampled() {
        let pooled =
            Roc::from_periods(&portfolio.periods.iter().map(Slice::counts).collect::<Vec<_>>(), RISKIER);
        let confidence = draft.levels.confidence;
        let mut at = draft.at(&Scope::default(), portfolio.whole.total().obligors);
        estimate(&mut at, "auc_pooled", &pooled, Roc::auc, |roc| {
            roc.auc_estimate(confidence, AucVariance::DeLong)
        });
    }
    if let Some((reference, roc)) = &initial {
        measure(draft, reference, &reference.whole, &Scope::reference(), roc);
        aucs.insert(Scope::reference(), part(roc, |roc| Ok(roc.robust_auc())));
        draw("Reference", roc);
    }
    (curves, aucs)
}

/// Ranks by the PD or score, or failing that by grade.
pub(super) fn rank(portfolio: &Portfolio) -> Rankings {
    let labels = |role: Option<Role>| role.and_then(|role| portfolio.table.labels(role));
    let mut ranked: Vec<Vec<_>> = match (portfolio.ranking, portfolio.outcomes) {
        (None, _) | (_, Outcomes::Pending(_)) => {
            let by_grade = |slice: &Slice| Roc::from_grades(&slice.counts(), RISKIER);
            portfolio.splits().map(|(_, slices)| slices.iter().map(by_grade).collect()).collect()
        }
        (Some((scores, direction)), Outcomes::Loans(defaults)) if portfolio.copies().is_none() => {
            let splits =
                [Role::Period, Role::Segment].map(|role| labels(Some(role)).map_or(&[][..], Labels::codes));
            let all = Roc::whole_and_split(scores, defaults, splits, direction);
            let all = all.unwrap_or_else(|error| [vec![Err(error)], Vec::new(), Vec::new()]);
            all.into_iter().filter(|rocs| !rocs.is_empty()).collect()
        }
        (Some((scores, direction)), _) => {
            let (obligors, defaults) = portfolio.counts_by_row();
            let rank = |rows: &Rows| {
                rank_counts(&rows.of(scores), &rows.of(&obligors), &rows.of(&defaults), direction)
            };
            portfolio.splits().map(|(role, _)| Rows::by(labels(role)).iter().map(rank).collect()).collect()
        }
    };
    for (rocs, (_, slices)) in ranked.iter_mut().zip(portfolio.splits()) {
        rocs.resize(slices.len(), Err(Error::undefined("discrimination", "no obligors")));
    }
    ranked
}

fn rank_counts(scores: &[f64], obligors: &[u64], defaults: &[u64], direction: Direction) -> Result<Roc> {
    let mut rows: Vec<usize> = (0..scores.len()).collect();
    rows.sort_by(|&a, &b| scores[a].total_cmp(&scores[b]));
    let tied = |rows: &[usize]| {
        Counts::new(rows.iter().map(|&row| obligors[row]).sum(), rows.iter().map(|&row| defaults[row]).sum())
    };
    Roc::from_grades(
        &rows.chunk_by(|&a, &b| scores[a] == scores[b]).map(tied).collect::<Result<Vec<_>>>()?,
        direction,
    )
}

fn measure(draft: &mut Draft, portfolio: &Portfolio, slice: &Slice, scope: &Scope, roc: &Result<Roc>) {
    let (policy, confidence) = (draft.policy, draft.levels.confidence);
    let auc = |roc: &Roc| roc.auc_estimate(confidence, AucVariance::DeLong);
    let mut at = draft.at(scope, slice.total().obligors);
    let finding = estimate(&mut at, "auc", roc, Roc::auc, auc);
    finding.verdict = finding.value.map_or(finding.verdict, |auc| policy.judge_auc(auc));
    estimate(&mut at, "accuracy_ratio", roc, Roc::accuracy_ratio, |roc| {
        roc.accuracy_ratio_estimate(confidence, AucVariance::DeLong)
    });
    at.proof("mann_whitney", part(roc, |roc| roc.mann_whitney(Alternative::Greater, RankMethod::Auto)));
    at.unjudged("ks", part(roc, |roc| roc.ks_test(Alternative::TwoSided))).value =
        roc.as_ref().ok().map(Roc::ks);
    at.value("pietra", part(roc, |roc| Ok(roc.pietra_index())));
    at.value(
        "bayesian_error_rate",
        part(roc, |roc| Ok(roc.bayesian_error_rate(Probability::new(roc.counts().rate()?)?))),
    );
    if portfolio.grades.is_empty() {
        return;
    }
    let grades = slice.counts();
    estimate(&mut at, "auc_by_grade", &Roc::from_grades(&grades, RISKIER), Roc::auc, auc);
    at.value("cier", entropy(&grades).map(|entropy| entropy.cier));
    at.add("information_value", information_value(&grades, EmptyBins::Add(0.5)), crate::draft::divergence);
}

/// Records a measure, with its interval if the sample allows one.
fn estimate<'r>(
    at: &'r mut Recorder,
    id: &'static str,
    roc: &Result<Roc>,
    value: fn(&Roc) -> f64,
    estimate: impl Fn(&Roc) -> Result<Estimate>,
) -> &'r mut Finding {
    at.value_or_estimate(id, part(roc, |roc| Ok(value(roc))), part(roc, estimate))
}

/// Whether both or neither rank each loan by a number of its own.
fn ranks_alike(a: &Portfolio, b: &Portfolio) -> bool {
    let by_loan = |of: &Portfolio| of.ranking.is_some() && matches!(of.outcomes, Outcomes::Loans(_));
    by_loan(a) == by_loan(b)
}

fn compare(
    draft: &mut Draft,
    (portfolio, slice, roc): (&Portfolio, &Slice, &Result<Roc>),
    (reference, initial): (&Portfolio, &Result<Roc>),
) {
    let by_grade = !portfolio.grades.is_empty() && !reference.grades.is_empty();
    let graded = [slice, &reference.whole].map(|slice| Roc::from_grades(&slice.counts(), RISKIER));
    let (current, fixed) = if by_grade { (&graded[0], &graded[1]) } else { (roc, initial) };
    let confidence = draft.levels.confidence;
    let mut at = draft.at(&slice.scope, slice.total().obligors);
    let finding = at.test(
        "auc_change",
        part(current, |roc| part(fixed, |fixed| roc.ecb_test(Probability::new(fixed.auc())?))),
    );
    if let (Ok(current), Ok(fixed), Some(method)) = (current, fixed, &mut finding.method) {
        finding.value = Some(current.auc() - fixed.auc());
        *method += if by_grade { ", by grade" } else { "" };
    }
    // Counts rank no finer than their grades, so loans would beat them on the same model.
    let [current, initial] =
        if by_grade && !ranks_alike(portfolio, reference) { [current, fixed] } else { [roc, initial] };
    let both = part(current, |roc| {
        part(initial, |initial| delong_independent(roc, initial, Alternative::Less, confidence))
    });
    at.tested_estimate("auc_change_delong", both.map(|difference| (difference.estimate, difference.test)));
}
