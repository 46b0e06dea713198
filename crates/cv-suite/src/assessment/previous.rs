//! This report against the previous one.

use cv_core::{Error, Result};
use cv_report::{Compared, Comparison, Deficiency, Report, Status, Unit, Verdict};

use super::causes::Cause;
use super::evidence::Evidence;
use crate::Term;

/// Marks the findings that continue, adds those that have closed, and returns the figures of both reports.
pub(super) fn compare(
    now: &Evidence,
    previous: &Report,
    terms: &[Term],
    findings: &mut Vec<Deficiency>,
) -> Result<Comparison> {
    let kind = |report: &Report| (report.command.clone(), report.settings.get("parameter").cloned());
    if kind(previous) != kind(now.report) {
        return Err(Error::invalid(
            "--previous",
            format!("it is the report “{}”, and this is “{}”", previous.title, now.report.title),
        ));
    }
    let then = Evidence::new(previous, now.policy);
    // The first release made no findings.
    let earlier = previous.findings.clone().unwrap_or_else(|| super::findings(&then));
    for old in earlier.iter().filter(|old| old.is_open()) {
        match findings.iter_mut().find(|finding| finding.id == old.id) {
            Some(finding) => finding.status = Status::Continuing,
            None => findings.push(followed_up(now, &then, old)),
        }
    }
    let mut comparison = Comparison::default();
    comparison.assessment = previous.assessment.or_else(|| super::assessment(&then, &earlier));
    comparison.periods = [&then, now].map(|report| report.period.map(str::to_owned));
    comparison.figures = figures(&then, now, terms);
    Ok(comparison)
}

/// An earlier finding that this report's tests do not make. Only a green test of the same thing closes it.
fn followed_up(now: &Evidence, then: &Evidence, old: &Deficiency) -> Deficiency {
    let lines = Cause::named(&now.report.command, &old.id).lines;
    let is_about = |area: &str| lines.contains(&area) || area.replace(' ', "_") == old.id;
    let first = old.based_on.first().map_or("", |id| id.trim_end_matches("_delong"));
    let shown_by = then
        .report
        .summary
        .iter()
        .find(|line| is_about(&line.area) && line.based_on.iter().any(|id| id == first));
    // A finding that was only carried has no line of its own there.
    let area = shown_by.or_else(|| {
        now.report
            .summary
            .iter()
            .find(|line| is_about(&line.area) && line.based_on.iter().any(|id| id == first))
    });
    let mut finding = old.clone();
    (finding.status, finding.text) = match area.and_then(|line| now.judged(&line.area)) {
        Some(line) if line.verdict == Verdict::Green => (
            Status::Closed,
            format!("The previous report had this finding, and the test no longer shows it. {}", line.text),
        ),
        Some(line) => {
            finding.severity = 2;
            (
                Status::Continuing,
                format!(
                    "The previous report had this finding. The evidence is now too weak for a new one, but the test is not green. {}",
                    line.text
                ),
            )
        }
        None => {
            const CARRIED: &str =
                "This report could not repeat the test, so the finding stays open. An earlier report said: ";
            (Status::Continuing, format!("{CARRIED}{}", old.text.trim_start_matches(CARRIED)))
        }
    };
    finding
}

fn figures(then: &Evidence, now: &Evidence, terms: &[Term]) -> Vec<Compared> {
    let (count, main): (Option<(&str, &str)>, &[&str]) = match now.report.command.as_str() {
        "pd" => (
            Some(("defaults", "Obligors")),
            &[
                "defaults",
                "default_rate",
                "mean_pd",
                "observed_to_expected",
                "auc",
                "psi",
                "ecb_herfindahl",
                "rwa_effect",
            ],
        ),
        "lgd" => (
            Some(("mean_predicted", "Facilities")),
            &["mean_predicted", "mean_realised", "gauc", "spearman", "rmse", "psi"],
        ),
        _ => (None, &[]),
    };
    let decisive = now
        .report
        .summary
        .iter()
        .flat_map(|line| &line.based_on)
        .map(String::as_str)
        .filter(|_| main.is_empty());
    let size = count.map(|(id, name)| {
        Compared::new(
            "n",
            name,
            Unit::Amount,
            [then, now].map(|report| report.headline(id).map(|result| result.n as f64)),
        )
    });
    let mut figures: Vec<Compared> = size.into_iter().collect();
    for term in main.iter().copied().chain(decisive).filter_map(|id| terms.iter().find(|term| term.id == id))
    {
        if figures.iter().all(|figure| figure.id != term.id) {
            figures.push(Compared::new(
                term.id,
                term.name,
                term.unit,
                [then, now].map(|report| report.value(term.id)),
            ));
        }
    }
    figures.retain(|figure| figure.previous.or(figure.current).is_some());
    figures
}

/// A reason to think that the wrong report was given.
pub(super) fn doubt(report: &Report, previous: &Report) -> Option<String> {
    let (now, then) = report.model.get("name").zip(previous.model.get("name"))?;
    (now != then).then(|| format!("the previous report is about “{then}”, and this one about “{now}”"))
}
