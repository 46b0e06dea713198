//! The causes that a finding can have.

use cv_report::Verdict;

use super::evidence::{Evidence, Sign};
use super::found::{Found, Size};

#[derive(Clone, Copy)]
pub(super) struct Cause<'a> {
    /// The commands that can find it.
    commands: &'a [&'a str],
    pub id: &'a str,
    pub area: &'a str,
    /// The areas of the summary's lines that show it.
    pub lines: &'a [&'a str],
    pub title: &'a str,
    /// What to look at next.
    pub next: &'a str,
}

macro_rules! causes {
    ($([$($command:literal),*] $id:literal in $area:literal by [$($line:literal),*]: $title:literal, $next:literal;)*) => {
        const CAUSES: &[Cause] = &[$(Cause { commands: &[$($command),*], id: $id, area: $area, lines: &[$($line),*], title: $title, next: $next }),*];
    };
}

causes! {
    ["pd"] "pd_too_low" in "calibration" by ["calibration", "grades", "shape", "segments", "across periods", "search"]: "The PDs are too low",
        "Check whether the definition of default, the population or the economy has changed since the calibration, and recalibrate if the excess lasts.";
    ["pd", "lgd", "scorecard", "lifetime"] "weak_ranking" in "discrimination" by ["discrimination", "ranking", "change in AUC", "change in gAUC", "trend", "segments"]: "The model ranks risk poorly",
        "Check that the inputs still reach the model as they were designed to, and then which risk factors have lost their strength.";
    ["pd", "lgd"] "population_shift" in "stability" by ["stability", "concentration", "portfolio"]: "The population has shifted",
        "Find out whether new business, a change of process or the economy has moved it, and whether the development sample still represents it.";
    ["pd"] "grades_out_of_order" in "rating scale" by ["rating scale"]: "Some grades are out of order",
        "Look at who is put in those grades, overrides included, and consider merging them.";
    ["pd", "scorecard", "benchmark"] "challenger_better" in "challenger" by ["challenger"]: "A challenger ranks better than the model",
        "Look at the information that the challenger uses and the model does not.";
    ["pd"] "unequal_groups" in "fairness" by ["fairness"]: "The PDs do not fit all groups alike",
        "Look for risk factors that stand in for the group, and have the difference reviewed.";
    ["lgd", "slotting"] "estimates_biased" in "level" by ["level", "pools", "bands", "years in default", "direct EAD", "slots"]: "The estimates are too low",
        "Check that the cases that closed in the period are typical, as long workouts lose more, and then review the calibration.";
    ["lgd"] "errors_grown" in "errors" by ["errors"]: "The errors have grown",
        "Look at the facilities with the largest errors, and at what they share.";
    ["ldp"] "pd_below_bound" in "calibration" by ["own PDs"]: "The PDs are below the prudent bound",
        "So few defaults do not show that the PDs are wrong, only that the data cannot support them. Consider a margin of conservatism, or external evidence.";
    ["factors", "scorecard"] "population_shift" in "stability" by ["stability", "over time", "representative", "score stability", "factor stability"]: "The population has shifted",
        "Check those factors for a change in their source or coding, and then whether the development sample still represents the portfolio.";
    ["benchmark"] "optimistic_ratings" in "benchmarking" by ["optimism", "segments", "raters"]: "The ratings are more optimistic than the benchmark",
        "Check that both use the same definition of default and horizon, and review the largest deviations.";
    ["benchmark"] "no_agreement" in "benchmarking" by ["agreement"]: "The ratings run against the benchmark",
        "Check that both scales were read in the same direction.";
    ["macro"] "wrong_sign" in "signs" by ["signs"]: "A coefficient has the wrong sign",
        "Look for predictors that move together, and try the model without the one that has the wrong sign.";
    ["macro"] "misspecified" in "specification" by ["residuals", "out of time"]: "The model misses part of how the rate moves",
        "Compare it with the other designs in this report, above all on the held-out periods.";
    ["migration"] "not_one_chain" in "migration" by ["time homogeneity", "Markov property"]: "One matrix does not describe how ratings move",
        "Multi-year PDs from its powers may be off, so compare them with the cumulative default rates that were observed.";
    ["lifetime"] "term_structure_biased" in "calibration" by ["level", "level by age", "level by group"]: "The lifetime PDs do not match the defaults",
        "Look at the ages and groups that differ, and check that the PDs treat prepayment as this test does.";
    ["ecl"] "staging_reversed" in "staging" by ["staging"]: "Stage 2 defaults less often than Stage 1",
        "Review the criteria for a significant increase in credit risk.";
    ["ecl"] "ecl_not_reproduced" in "recomputation" by ["recomputation"]: "The booked ECL cannot be reproduced",
        "Start from the loans with the largest differences, and check the overlays, the repayment plan and the discounting.";
    ["ecl"] "allowance_too_low" in "losses" by ["losses"]: "The allowance did not cover the losses",
        "Find out whether the PDs, the LGDs or the scenarios fell short, and whether it was one bad year.";
}

impl<'a> Cause<'a> {
    /// The cause with this id. Any other id is that of a line which stands for itself.
    pub fn named(command: &str, id: &'a str) -> Self {
        let known = CAUSES.iter().find(|cause| cause.id == id && cause.commands.contains(&command));
        let next = "Look at the results behind this line of the summary.";
        known.copied().unwrap_or(Self { commands: &[], id, area: id, lines: &[], title: "", next })
    }
}

/// The findings of the lines that no finding has claimed yet.
pub(super) fn remaining<'a>(evidence: &Evidence<'a>, earlier: &[Found]) -> Vec<Found<'a>> {
    let command = evidence.report.command.as_str();
    // These have rules of their own, which may have decided against a finding.
    let decided: &[&str] = if ["pd", "lgd"].contains(&command) {
        &["pd_too_low", "estimates_biased", "weak_ranking", "population_shift"]
    } else {
        &[]
    };
    let causes = || CAUSES.iter().filter(|cause| cause.commands.contains(&command));
    let sign = |area: &str| {
        let is_claimed = earlier.iter().flat_map(|found| &found.signs).any(|sign| sign.line.area == area);
        let sign = evidence.sign(area).filter(|_| !is_claimed)?;
        let is_breach = sign.line.verdict == Verdict::Red || area == "own PDs";
        let ids = sign.line.based_on.iter().map(String::as_str).collect();
        Some(Sign { is_strong: is_breach && sign.p.is_none_or(|_| sign.is_strong), ids, ..sign })
    };
    let known = causes()
        .filter(|cause| !decided.contains(&cause.id))
        .filter_map(|cause| Found::new(*cause, cause.lines.iter().map(|area| sign(area))));
    let unknown = evidence
        .report
        .summary
        .iter()
        .filter(|line| causes().all(|cause| !cause.lines.contains(&line.area.as_str())));
    let unknown = unknown.filter_map(|line| {
        let found = Found::new(Cause::named(command, &line.area), [sign(&line.area)])?;
        Some(Found { title: format!("A weakness shows under “{}”", line.area), ..found })
    });
    known.chain(unknown).map(|found| Found { size: size(evidence, &found), ..found }).collect()
}

/// The effect of a cause that needs no rules of its own, where one result measures it.
fn size(evidence: &Evidence, found: &Found) -> Size {
    let is_red = |area: &str| {
        found.signs.iter().any(|sign| sign.line.area == area && sign.line.verdict == Verdict::Red)
    };
    let miss = |id: &str, par: f64, what: &str| {
        let latest = evidence.latest(id).first().and_then(|result| result.value);
        latest.map_or_else(Size::default, |value| Size::of_miss((value - par).abs(), what, evidence.policy))
    };
    match found.cause.id {
        "estimates_biased" if found.has_strong("level") => {
            miss("observed_to_expected", 1.0, "the expected loss")
        }
        "term_structure_biased" if found.has_strong("level") => {
            miss("level_test", 1.0, "the expected defaults")
        }
        // Its line of the summary has given the size already.
        "ecl_not_reproduced" => Size(miss("relative_difference", 0.0, "").0, String::new()),
        "allowance_too_low"
            if is_red("losses")
                && evidence.latest("loss_ratio").iter().all(|ratio| ratio.value > Some(1.0)) =>
        {
            miss("loss_ratio", 1.0, "the allowance")
        }
        "weak_ranking" | "no_agreement" | "wrong_sign" | "staging_reversed"
            if found.signs[0].line.verdict == Verdict::Red =>
        {
            Size(3, String::new())
        }
        "population_shift" if is_red("score stability") => Size(3, String::new()),
        _ => Size::default(),
    }
}

/// A stability index above the policy's limit that is too large for chance, or a rise in concentration.
pub(super) fn population_shift<'a>(evidence: &Evidence<'a>) -> Option<Found<'a>> {
    let p = evidence.latest("psi_test").first().and_then(|test| test.p_value);
    let shift = evidence.sign("stability").map(|sign| Sign {
        p,
        is_strong: p.is_none_or(|p| p < evidence.policy.p_finding),
        ..sign
    });
    let applied = evidence.sign("portfolio").map(|sign| Sign { is_strong: true, ..sign });
    let is_red = shift.iter().chain(&applied).any(|sign| sign.is_strong && sign.line.verdict == Verdict::Red);
    let mut found = Found::new(
        Cause::named(&evidence.report.command, "population_shift"),
        [shift, evidence.sign("concentration"), applied],
    )?;
    found.size.0 = 2 + u8::from(is_red);
    let largest = evidence
        .latest("psi_contribution")
        .into_iter()
        .max_by(|a, b| a.value.unwrap_or(0.0).total_cmp(&b.value.unwrap_or(0.0)));
    let moved = largest.filter(|_| found.has_strong("stability")).and_then(|largest| {
        let scope: Vec<(&str, &str)> = largest.scope.iter().collect();
        let [before, now] = ["base_share", "share"]
            .map(|id| evidence.report.find(id, &scope)?.value.map(crate::words::percent));
        let (kind, name) = scope.iter().find(|part| part.0 != "period")?;
        Some(format!(
            "The largest part of the shift is in {} {name}, which went from {} to {} of the whole.",
            kind.replace("bin", "the band"),
            before?,
            now?
        ))
    });
    found.size.1 = moved.unwrap_or_default();
    if found.signs[0].line.area == "concentration" && !found.has_strong("stability") {
        found.title = "The obligors have crowded into fewer grades".into();
    }
    Some(found)
}
