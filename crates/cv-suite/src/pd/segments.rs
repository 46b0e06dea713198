//! Which segments are weak, allowing for their number?

use cv_core::Alternative;
use cv_core::table::Role;
use cv_report::{Scope, Verdict};

use super::portfolio::Portfolio;
use super::robust_level::Levels;
use super::robust_ranking::Aucs;
use crate::draft::{Draft, part};
use crate::groups::{names, scopes};
use crate::words::{counted, listed, p_is};

/// Records each segment's level in the latest period, and its ranking over all periods.
pub(super) fn record(draft: &mut Draft, portfolio: &Portfolio, levels: &Levels, aucs: &Aucs) {
    if portfolio.segments.len() < 2 {
        return;
    }
    for slice in portfolio.latest_segments().iter().filter(|_| portfolio.pds.is_some()) {
        let correlated = if draft.is_robust { "calibration_robust" } else { "correlated_portfolio" };
        let has_rho = draft.get("correlated_portfolio", &portfolio.focus().scope).is_some();
        if let (Some(level), None) = (
            levels.get(&slice.scope),
            has_rho.then(|| draft.copy(correlated, "segment_level", &slice.scope)).flatten(),
        ) {
            draft
                .at(&slice.scope, slice.total().obligors)
                .test("segment_level", level.exact_test(Alternative::Greater));
        }
    }
    draft.adjust(
        "segment_level_holm",
        portfolio.latest_segments().iter().map(|slice| ("segment_level", slice.scope.clone())),
    );

    // Within a segment loans are more alike, so a lower AUC is no weakness until half the gain over chance is lost.
    let half = draft.value("auc", &Scope::default()).map(|auc| (0.5 + auc) / 2.0).filter(|&half| half > 0.5);
    let Some(floor) = draft.policy.auc_amber.or(draft.policy.auc_red).or(half) else { return };
    for slice in &portfolio.segments {
        let Some(auc) = aucs.get(&slice.scope) else { continue };
        let mut at = draft.at(&slice.scope, slice.total().obligors);
        let finding = at.test("segment_ranking", part(auc, |auc| auc.test(floor, Alternative::Less)));
        finding.value = finding.p_value.map(|_| floor);
    }
    draft.adjust(
        "segment_ranking_holm",
        portfolio.segments.iter().map(|slice| ("segment_ranking", slice.scope.clone())),
    );
}

pub(super) fn conclude(draft: &mut Draft, portfolio: &Portfolio) {
    let names = names(portfolio.table, Role::Segment);
    let [latest, pooled] =
        [&portfolio.focus().scope, &Scope::default()].map(|within| scopes(within, Role::Segment, names));
    let (level, ranking) = (
        draft.by_adjusted_p("segment_level_holm", &latest),
        draft.by_adjusted_p("segment_ranking_holm", &pooled),
    );
    let Some(smallest) = level.iter().chain(&ranking).map(|test| test.0).reduce(f64::min) else { return };
    let named = |tested: &[(f64, &str, &Scope)], id: &str, say: fn(f64) -> String| {
        let failing = tested.iter().filter(|test| test.0 < draft.policy.p_amber);
        listed(
            &failing
                .map(|&(_, name, scope)| name.to_owned() + &draft.value(id, scope).map_or(String::new(), say))
                .collect::<Vec<_>>(),
        )
    };
    let low =
        named(&level, "observed_to_expected", |ratio| format!(" ({ratio:.1} times the expected defaults)"));
    let poor = named(&ranking, "auc", |auc| format!(" (AUC {auc:.3})"));
    let faults = [
        (low, format!("The PDs are too low{} in", portfolio.when())),
        (poor, "The model ranks poorly in".to_owned()),
    ];
    let faults: Vec<String> = faults
        .iter()
        .filter(|fault| !fault.0.is_empty())
        .map(|(names, fault)| format!("{fault} {names}"))
        .collect();
    let (verdict, all) = (draft.policy.judge_p(smallest), counted(names.len(), "segment"));
    let text = match verdict {
        Verdict::Green => format!(
            "None of the {all} is significantly weak, allowing for their number (Holm, {}).",
            p_is(smallest)
        ),
        _ => format!("{}. Allowing for {all}, {}.", faults.join(". "), p_is(smallest)),
    };
    let based_on = [("segment_level_holm", &level), ("segment_ranking_holm", &ranking)];
    let based_on: Vec<&str> =
        based_on.iter().filter(|family| !family.1.is_empty()).map(|family| family.0).collect();
    draft.conclude("segments", verdict, text, &based_on);
}
