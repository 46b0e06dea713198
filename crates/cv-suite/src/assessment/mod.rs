//! From a report's summary to its findings and a proposed assessment.
//!
//! It reads only what the JSON holds, so an earlier report can be assessed by today's rules.

mod causes;
mod evidence;
mod found;
mod lgd;
mod pd;
mod previous;
mod untested;

use std::cmp::Reverse;

use cv_core::Result;
use cv_report::{Block, Deficiency, Report, Section};

use self::evidence::Evidence;
use crate::words::percent;
use crate::{Policy, Term};

/// Adds to a report its findings, its proposed assessment and what it did not test. Given the previous report, it
/// marks each finding as new, continuing or closed, and names the main figures of both by `terms`.
///
/// # Errors
/// If the policy's thresholds are out of order, or the previous report is of another kind of validation.
pub fn assess(report: &mut Report, previous: Option<&Report>, terms: &[Term], policy: &Policy) -> Result<()> {
    policy.levels()?;
    let evidence = Evidence::new(report, policy);
    let mut findings = findings(&evidence);
    let compared =
        previous.map(|previous| previous::compare(&evidence, previous, terms, &mut findings)).transpose()?;
    findings.sort_by_key(|finding| (!finding.is_open(), Reverse(finding.severity)));
    let (assessment, untested) = (assessment(&evidence, &findings), untested::list(&evidence));
    if assessment.is_some() || !findings.is_empty() {
        report.settings.extend(policy.rules().map(|(name, value)| (name.to_owned(), value.into())));
        report.sections.push(rules(policy));
    }
    report.warnings.extend(previous.and_then(|previous| previous::doubt(report, previous)));
    (report.findings, report.assessment, report.untested, report.previous) =
        (Some(findings), assessment, untested, compared);
    Ok(())
}

/// One finding for each cause. The first causes claim the lines that only echo them.
fn findings(evidence: &Evidence) -> Vec<Deficiency> {
    let mut found = match evidence.report.command.as_str() {
        "pd" => pd::causes(evidence),
        "lgd" => lgd::causes(evidence),
        _ => Vec::new(),
    };
    found.extend(causes::remaining(evidence, &found));
    found.iter().map(|found| found.worded(evidence.policy)).collect()
}

/// The worst open finding, if the report tests what the model is for.
fn assessment(evidence: &Evidence, findings: &[Deficiency]) -> Option<u8> {
    let main: &[&str] = match evidence.report.command.as_str() {
        "pd" => &["discrimination", "calibration"],
        "lgd" | "slotting" | "lifetime" => &["level"],
        "ldp" => &["own PDs"],
        "benchmark" => &["agreement"],
        "macro" => &["significance", "residuals"],
        "scorecard" => &["discrimination"],
        "ecl" => &["staging", "recomputation", "losses"],
        _ => &[],
    };
    let open = findings.iter().filter(|finding| finding.is_open()).map(|finding| finding.severity);
    main.iter().any(|area| evidence.judged(area).is_some()).then(|| open.max().unwrap_or(1))
}

fn rules(policy: &Policy) -> Section {
    let share = |share: f64| percent(share).replace(".00%", "%");
    let paragraphs = [
        format!(
            "An amber or red line of the summary makes a finding if its test has a p-value below {}, or if it breaks a limit that the policy sets. \
             Lines that have one cause make one finding. The proposed assessment is the highest severity of an open finding, or 1 if there is none.",
            policy.p_finding
        ),
        format!(
            "A finding has severity 2 (minor) unless its effect is large and its p-value is below {}. It then has severity 3 (major) or 4 (severe): \
             from an effect on RWA of {} or {}; where that effect is not known, from outcomes {} or {} above the whole portfolio's forecast; \
             and from a fall in the AUC of {} or {}. An AUC whose whole interval lies below {} is major, and so is a red stability index.",
            policy.p_major,
            share(policy.rwa_major),
            share(policy.rwa_severe),
            share(policy.miss_major),
            share(policy.miss_severe),
            policy.auc_fall_major,
            policy.auc_fall_severe,
            policy.auc_weak
        ),
    ];
    let mut section = Section::new("How findings are rated");
    section.blocks.extend(paragraphs.map(Block::Text));
    section
}
