//! What a report did not test, and why.

use cv_report::{Untested, Verdict};

use super::evidence::Evidence;
use crate::words::percent;

/// The lines that a whole validation has, each with its subject and the usual reason for its absence.
type Expected = &'static [(&'static [&'static str], &'static str, &'static str)];

const PD: Expected = &[
    (&["calibration"], "the level of the PDs", "The file has no PDs."),
    (
        &["change in AUC"],
        "ranking against the development sample",
        "No reference sample with outcomes was given.",
    ),
    (&["across periods"], "the level over the cycle", "It needs PDs and outcomes for at least two periods."),
    (&["segments"], "segments", "The file is not divided into segments."),
    (&["rating scale"], "the rating scale", "The file has fewer than two grades."),
    (&["challenger"], "a challenger model", "The file has no challenger's PDs or scores."),
    (
        &["effect on RWA"],
        "the effect on RWA",
        "It needs grades, PDs, exposures, an LGD and the asset class, on rows without sampling weights.",
    ),
];
const LGD: Expected = &[(
    &["errors"],
    "errors and ranking against the development sample",
    "No reference sample with outcomes was given.",
)];
const MONITORING: Expected = &[
    (&["stability"], "stability", "It needs a reference sample or at least two periods."),
    (
        &["process", "portfolio"],
        "the assignment process",
        "No column was named that marks overrides, exclusions or missing estimates.",
    ),
];
const MIGRATION: Expected = &[(
    &["migration"],
    "migration",
    "It needs the same obligors with their grades in two periods, without sampling weights.",
)];

pub(super) fn list(evidence: &Evidence) -> Vec<Untested> {
    let report = evidence.report;
    let undefined = report.summary.iter().filter(|line| line.verdict == Verdict::Undefined);
    let mut untested: Vec<Untested> = undefined.map(|line| Untested::new(&line.area, &line.text)).collect();
    let has_outcomes = evidence.line("outcomes").is_none_or(|line| line.verdict != Verdict::Undefined);
    let expected: &[Expected] = match (report.command.as_str(), has_outcomes) {
        ("pd", true) => &[PD, MIGRATION, MONITORING],
        ("pd", false) => &[MIGRATION, MONITORING],
        ("lgd", true) => &[LGD, MONITORING],
        ("lgd", false) => &[MONITORING],
        _ => &[],
    };
    let absent = expected
        .iter()
        .copied()
        .flatten()
        .filter(|(lines, ..)| lines.iter().all(|area| evidence.line(area).is_none()));
    untested.extend(thin(evidence));
    untested.extend(absent.map(|&(_, area, reason)| Untested::new(area, reason)));
    if report.summary.iter().any(|line| line.verdict >= Verdict::Green) {
        let reason = "Statistics cannot judge the model's design, its data's origin, its code or its use. They need the validator's own review.";
        untested.push(Untested::new("qualitative review", reason));
    }
    untested
}

/// What the sample is too small to show.
fn thin(evidence: &Evidence) -> Vec<Untested> {
    let is = |area: &str, verdict| evidence.line(area).is_some_and(|line| line.verdict == verdict);
    let reach = evidence
        .value("detectable_pd_robust")
        .or(evidence.value("detectable_pd"))
        .zip(evidence.value("mean_pd"));
    let level = reach.filter(|&(rate, pd)| is("calibration", Verdict::Green) && rate > pd * (1.0 + evidence.policy.miss_severe)).map(|(rate, pd)| {
        let reason = format!("The sample is too small. Against a mean PD of {}, a true default rate below {} could well go unnoticed.", percent(pd), percent(rate));
        Untested::new("a moderate error in the level", reason)
    });
    let is_open = ["auc", "gauc"].iter().filter_map(|id| evidence.headline(id)).any(|auc| {
        auc.upper.is_none_or(|upper| upper >= evidence.policy.auc_weak)
            && auc.lower.is_none_or(|lower| lower <= 0.5)
    });
    let ranking =
        (is_open && (is("discrimination", Verdict::Amber) || is("ranking", Verdict::Amber))).then(|| {
            Untested::new(
                "whether the model ranks risk",
                "The sample is too small to show either that it does or that it does not.",
            )
        });
    level.into_iter().chain(ranking).collect()
}
