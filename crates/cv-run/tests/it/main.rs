//! Whole jobs, from a file and options to a report.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod ecb;
mod factors;
mod findings;
mod options;
mod papers;
mod pitfalls;
mod project;
mod samples;
mod verdicts;
mod weights;

use std::path::PathBuf;

use cv_report::{Finding, Report, SummaryLine};
use cv_run::{Error, Job};
use serde_json::{Value, json};
use tempfile::TempDir;

/// A folder for a test's files.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a header and some lines.
    fn file(
        &self,
        name: &str,
        header: &str,
        lines: impl IntoIterator<Item = impl std::fmt::Display>,
    ) -> PathBuf {
        let text: String = lines.into_iter().map(|line| format!("{line}\n")).collect();
        std::fs::write(self.path(name), format!("{header}\n{text}")).unwrap();
        self.path(name)
    }
}

fn attempt(command: &str, file: &std::path::Path, mut options: Value) -> Result<Report, Error> {
    (options["command"], options["file"]) = (json!(command), json!(file));
    serde_json::from_value::<Job>(options).unwrap().run()
}

#[track_caller]
fn run(command: &str, file: &std::path::Path, options: Value) -> Report {
    attempt(command, file, options).unwrap()
}

fn example(name: &str) -> PathBuf {
    cv_testkit::testdata(&format!("examples/{name}.csv"))
}

#[track_caller]
fn result<'a>(report: &'a Report, id: &str, scope: &[(&str, &str)]) -> &'a Finding {
    report.find(id, scope).unwrap_or_else(|| panic!("no result {id} for {scope:?}"))
}

#[track_caller]
fn value(report: &Report, id: &str, scope: &[(&str, &str)]) -> f64 {
    result(report, id, scope).value.unwrap()
}

#[track_caller]
fn line<'a>(report: &'a Report, area: &str) -> &'a SummaryLine {
    report
        .summary
        .iter()
        .find(|line| line.area == area)
        .unwrap_or_else(|| panic!("no {area} in {:#?}", report.summary))
}

#[track_caller]
fn warns(report: &Report, words: &str) {
    assert!(
        report.warnings.iter().any(|warning| warning.contains(words)),
        "{words:?} is not in {:#?}",
        report.warnings
    );
}
