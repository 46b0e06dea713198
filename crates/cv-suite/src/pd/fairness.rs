//! Does the model treat groups of people alike?

use cv_calib::Level;
use cv_core::table::Role;
use cv_core::{Alternative, Error, Result, check};
use cv_discrim::WeightedRoc;
use cv_mrm::Fairness;
use cv_report::{Axis, Chart, Mark, Scope, Unit, Verdict};

use super::portfolio::Portfolio;
use super::robust_ranking::record_auc;
use crate::draft::{Draft, Pick, categories, part};
use crate::groups::scopes;
use crate::weights::Drawn;
use crate::words::{counted, listed, p_is, percent};

/// The four-fifths rule.
const LEAST_RATIO: f64 = 0.8;

pub(super) fn report(draft: &mut Draft, portfolio: &Portfolio, cut_off: Option<f64>) -> Result<()> {
    let (Some(labels), Some(defaults)) = (portfolio.table.labels(Role::Group), portfolio.defaults()) else {
        let needs = "it needs one row a loan with an outcome, and the groups to compare: --column group=NAME";
        return cut_off.map_or(Ok(()), |_| Err(Error::invalid("--cut-off", needs)));
    };
    check::at_most("groups", labels.names().len(), 100)?;
    let (focus, rows, when) = (&portfolio.focus().scope, portfolio.latest_rows(), portfolio.when());
    let drawn = Drawn::new(portfolio.table, portfolio.sampling.kind().unwrap_or_default(), &rows);
    let ((scores, direction), sampling) = (portfolio.scores(), drawn.sampling()?);
    let (scores, defaults, codes, pds) =
        (rows.of(&scores), rows.of(defaults), rows.of(labels.codes()), portfolio.pds.map(|pds| rows.of(pds)));
    let (groups, group) = (scopes(focus, Role::Group, labels.names()), |row: usize| usize::from(codes[row]));
    let sizes = sampling.totals(groups.len(), group, |row| [sampling.copies(row)]);
    let levels = Level::by_group(pds.as_deref(), &defaults, &sampling, groups.len(), group)?;
    let rocs = WeightedRoc::by_group(&scores, &defaults, direction, &sampling, &codes)?;
    let (overall, confidence) = (draft.value("observed_to_expected", focus), draft.levels.confidence);
    for ((((_, scope), [size]), level), roc) in groups.iter().zip(&sizes).zip(levels).zip(rocs) {
        let Ok(level) = level else { continue };
        record_auc(draft, "auc_robust", scope, *size as u64, &roc.map(|roc| roc.robust_auc()));
        let mut at = draft.at(scope, *size as u64);
        at.estimate("default_rate", level.rate_estimate(confidence));
        if let Some(overall) = overall {
            at.value("mean_pd", Ok(level.mean_pd));
            at.value("observed_to_expected", level.observed_to_expected());
            at.test(
                "group_calibration",
                level.with_pds_times(overall).and_then(|level| level.exact_test(Alternative::TwoSided)),
            );
        }
    }
    draft.adjust(
        "group_calibration_holm",
        groups.iter().map(|(_, scope)| ("group_calibration", scope.clone())),
    );
    if let Some(cut_off) = cut_off {
        portfolio.ranking.ok_or_else(|| Error::invalid("--cut-off", "it needs a PD or a score"))?;
        let approved: Vec<bool> =
            scores.iter().map(|&score| direction.risk(score) <= direction.risk(cut_off)).collect();
        if approved.iter().all(|&one| one == approved[0]) {
            let (who, unit) = (
                if approved[0] { "everyone" } else { "nobody" },
                if portfolio.table.column(Role::Score).is_some() { "a score" } else { "a PD from 0 to 1" },
            );
            draft.warn(format!("the cut-off of {cut_off} approves {who}; it is read as {unit}"));
        }
        let sizes = sizes.iter().map(|size| size[0] as u64);
        decisions(
            draft,
            focus,
            groups.iter().map(|group| &group.1).zip(sizes).collect(),
            Fairness::new(&approved, &defaults, &codes, &sampling),
        );
    }
    lay_out(draft, focus, &groups, &when);
    conclude(draft, focus, &groups, cut_off);
    Ok(())
}

fn decisions(draft: &mut Draft, focus: &Scope, groups: Vec<(&Scope, u64)>, fairness: Result<Fairness>) {
    for (&(scope, size), group) in groups.iter().zip(fairness.iter().flat_map(|fairness| &fairness.groups)) {
        let rates = [
            ("approval_rate", group.all),
            ("approval_rate_non_defaulters", group.non_defaulters),
            ("approval_rate_defaulters", group.defaulters),
        ];
        for (id, rate) in rates.into_iter().filter_map(|(id, rate)| Some((id, rate?))) {
            draft.at(scope, size).value(id, Ok(rate));
        }
    }
    let mut at = draft.at(focus, groups.iter().map(|group| group.1).sum());
    at.value("approval_gap", part(&fairness, Fairness::approval_gap));
    let ratio = at.value("approval_ratio", part(&fairness, Fairness::approval_ratio));
    ratio.verdict = ratio
        .value
        .map_or(ratio.verdict, |ratio| if ratio < LEAST_RATIO { Verdict::Amber } else { Verdict::Green });
    at.value("equal_opportunity_gap", part(&fairness, Fairness::equal_opportunity_gap));
    at.value("equalised_odds_gap", part(&fairness, Fairness::equalised_odds_gap));
}

fn lay_out(draft: &mut Draft, focus: &Scope, groups: &[(String, Scope)], when: &str) {
    draft.section("Fairness");
    let chart = |title: &str, y: &str| {
        Chart::new(
            format!("{title} by group{when}"),
            categories("Group", groups),
            Axis::Linear(y.into(), Unit::Percent),
        )
    };
    let rates =
        chart("Default rate", "Default rate").with("Mean PD", Mark::Dots, draft.points("mean_pd", groups));
    draft.chart(rates.with("Observed", Mark::Dots, draft.points("default_rate", groups)));
    let approvals =
        chart("Approvals", "Approved").with("Everyone", Mark::Bars, draft.points("approval_rate", groups));
    draft.chart(approvals.with(
        "Those who did not default",
        Mark::Bars,
        draft.points("approval_rate_non_defaulters", groups),
    ));
    let columns = [
        ("Obligors", "default_rate", Pick::Count),
        ("Mean PD", "mean_pd", Pick::Value),
        ("Default rate", "default_rate", Pick::Value),
        ("Observed / expected", "observed_to_expected", Pick::Value),
        ("Unlike the portfolio, Holm p", "group_calibration_holm", Pick::Test),
        ("AUC", "auc_robust", Pick::Value),
        ("AUC's interval", "auc_robust", Pick::Interval),
    ];
    draft.table(format!("Calibration and ranking by group{when}"), "Group", groups, &columns);
    let columns = [
        ("Approved", "approval_rate", Pick::Value),
        ("Of non-defaulters", "approval_rate_non_defaulters", Pick::Value),
        ("Of defaulters", "approval_rate_defaulters", Pick::Value),
    ];
    draft.table(format!("Approvals at the cut-off{when}"), "Group", groups, &columns);
    draft.list(
        "Gaps between the groups",
        focus,
        &["approval_gap", "approval_ratio", "equal_opportunity_gap", "equalised_odds_gap"],
    );
    draft.text("Groups that differ in risk cannot have equal approval rates, equal error rates and right PDs at once. A gap calls for a reason, and is no proof of discrimination.");
}

fn conclude(draft: &mut Draft, focus: &Scope, groups: &[(String, Scope)], cut_off: Option<f64>) {
    let (tested, mut verdict, mut sentences) =
        (draft.by_adjusted_p("group_calibration_holm", groups), Verdict::Undefined, Vec::new());
    let by_rate = |id: &str| {
        let mut rates: Vec<_> =
            groups.iter().filter_map(|(name, scope)| Some((draft.value(id, scope)?, name))).collect();
        rates.sort_by(|a, b| a.0.total_cmp(&b.0));
        rates.first().copied().zip(rates.last().copied()).filter(|_| rates.len() > 1)
    };
    if let (Some(ratio), Some(cut_off), Some((low, high))) =
        (draft.value("approval_ratio", focus), cut_off, by_rate("approval_rate"))
    {
        verdict = draft.verdict("approval_ratio", focus);
        let side = if ratio < LEAST_RATIO { "below" } else { "not below" };
        sentences.push(format!(
            "A cut-off of {cut_off} approves {} of {} and {} of {}, a ratio of {ratio:.2}, which is {side} four fifths.",
            percent(low.0), low.1, percent(high.0), high.1
        ));
    }
    if let [(smallest, ..), _, ..] = tested[..] {
        verdict = verdict.max(draft.policy.judge_p(smallest));
        let unlike = tested.iter().filter(|test| test.0 < draft.policy.p_amber);
        let named = unlike.map(|&(_, name, scope)| {
            format!("{name} ({:.2} times)", draft.value("observed_to_expected", scope).unwrap_or_default())
        });
        sentences.push(match listed(&named.collect::<Vec<_>>()) {
            names if names.is_empty() => format!(
                "The PDs fit each of {} as they fit the portfolio (Holm, {}).",
                counted(tested.len(), "group"),
                p_is(smallest)
            ),
            names => format!(
                "Defaults against the PDs differ from the portfolio's in {names} (Holm, {}).",
                p_is(smallest)
            ),
        });
    } else if let Some((low, high)) = by_rate("auc_robust") {
        verdict = verdict.max(Verdict::Info);
        sentences
            .push(format!("The AUC runs from {:.3} in {} to {:.3} in {}.", low.0, low.1, high.0, high.1));
    }
    let text = if sentences.is_empty() {
        "Not tested: fewer than two groups can be compared.".to_owned()
    } else {
        sentences.join(" ")
    };
    let based_on = [("approval_ratio", cut_off.is_some()), ("group_calibration_holm", !tested.is_empty())];
    draft.conclude(
        "fairness",
        verdict,
        text,
        &based_on.iter().filter(|id| id.1).map(|id| id.0).collect::<Vec<_>>(),
    );
}
