//! One page over all of a bank's models.

use askama::Template;

use crate::assessment::assessment_in_words;
use crate::text::{capitalised, printable};
use crate::{Deficiency, Error, Report, Verdict};

/// One model of an overview.
#[derive(Debug, Clone, Copy)]
pub struct Entry<'a> {
    /// Its id, which is also the folder of its documents.
    pub id: &'a str,
    /// Its report, or why it has none.
    pub report: Result<&'a Report, &'a str>,
}

#[derive(Template)]
#[template(path = "overview.html")]
struct Page<'a> {
    title: &'a str,
    entries: &'a [Entry<'a>],
    /// The kinds of validation, each with the areas that any of its reports judges.
    kinds: Vec<(&'a str, Vec<&'a str>)>,
    /// From the most severe.
    findings: Vec<(&'a str, &'a Report, &'a Deficiency)>,
}

/// The HTML page that lists the models by area with their open findings. It links to `ID/report.html` and the
/// other forms beside it.
///
/// # Errors
/// If the template fails, which no report causes.
pub fn overview(title: &str, entries: &[Entry]) -> Result<String, Error> {
    let (mut kinds, mut findings) = (Vec::<(&str, Vec<&str>)>::new(), Vec::new());
    for (id, report) in entries.iter().filter_map(|entry| Some((entry.id, entry.report.ok()?))) {
        let place = kinds.iter().position(|kind| kind.0 == report.title).unwrap_or(kinds.len());
        kinds.resize_with(kinds.len().max(place + 1), || (&report.title, Vec::new()));
        for line in report.summary.iter().filter(|line| line.verdict != Verdict::Info) {
            if !kinds[place].1.contains(&line.area.as_str()) {
                kinds[place].1.push(&line.area);
            }
        }
        findings.extend(
            report
                .findings
                .iter()
                .flatten()
                .filter(|finding| finding.is_open())
                .map(|finding| (id, report, finding)),
        );
    }
    findings.sort_by_key(|finding| std::cmp::Reverse(finding.2.severity));
    Page { title, entries, kinds, findings }.render().map_err(Error::render)
}

impl<'a> Page<'a> {
    fn of_kind(&self, kind: &str) -> Vec<(&'a str, &'a Report)> {
        self.entries
            .iter()
            .filter_map(|entry| Some((entry.id, entry.report.ok().filter(|report| report.title == kind)?)))
            .collect()
    }

    fn failures(&self) -> Vec<(&'a str, &'a str)> {
        self.entries.iter().filter_map(|entry| Some((entry.id, entry.report.err()?))).collect()
    }
}

fn name(id: &str, report: &Report) -> String {
    printable(report.model.get("name").map_or(id, String::as_str))
}

fn verdict(report: &Report, area: &str) -> Option<Verdict> {
    report.summary.iter().find(|line| line.area == area).map(|line| line.verdict)
}

fn assessed(report: &Report) -> String {
    report.assessment.map_or("None".to_owned(), |step| format!("{step}: {}", assessment_in_words(step)))
}
