//! Runs validations on text and on files, and checks what every report must satisfy.

use std::collections::HashSet;

use cv_core::Result;
use cv_core::table::{Schema, Table};
use cv_io::Reader;
use cv_report::{Finding, Report, Verdict};
use cv_suite::{Policy, Validation};

pub fn reader() -> Reader {
    Reader::default().keep_id_texts()
}

#[track_caller]
pub fn read(text: &str, schema: &Schema) -> Table {
    reader().read("file", text.as_bytes(), schema).unwrap()
}

pub fn example(name: &str) -> String {
    std::fs::read_to_string(cv_testkit::testdata(&format!("examples/{name}"))).unwrap()
}

/// A table with a second one beside it.
pub fn related(mut table: Table, purpose: &str, mut second: Table) -> Table {
    second.source.purpose = Some(purpose.into());
    table.related.push(second);
    table
}

#[track_caller]
pub fn run(validation: &impl Validation, text: &str) -> Result<Report> {
    run_on(validation, &read(text, &validation.schema()))
}

#[track_caller]
pub fn run_on(validation: &impl Validation, table: &Table) -> Result<Report> {
    validation.run(table, None, &Policy::default()).inspect(|report| check(validation, report))
}

/// Results are unique, finite and known by a term, and the summary rests on some of them.
#[track_caller]
pub fn check(validation: &impl Validation, report: &Report) {
    let mut seen = HashSet::new();
    for result in &report.results {
        assert!(validation.terms().iter().any(|term| term.id == result.id), "{result:?}");
        assert!(seen.insert((&result.id, &result.scope)), "{result:?}");
        let figures =
            [result.value, result.lower, result.upper, result.std_error, result.statistic, result.p_value];
        assert!(figures.into_iter().flatten().all(f64::is_finite), "{result:?}");
    }
    assert!(!report.summary.is_empty());
    for line in &report.summary {
        let is_known = |id: &String| validation.terms().iter().any(|term| term.id == id);
        assert!(line.based_on.iter().all(is_known), "{line:?}");
        assert!(line.text.ends_with('.') && !line.text.contains("NaN"), "{line:?}");
    }
}

#[track_caller]
pub fn find<'a>(report: &'a Report, id: &str, scope: &[(&str, &str)]) -> &'a Finding {
    report.find(id, scope).unwrap_or_else(|| panic!("no {id} for {scope:?}"))
}

#[track_caller]
pub fn value(report: &Report, id: &str, scope: &[(&str, &str)]) -> f64 {
    let found = find(report, id, scope);
    found.value.unwrap_or_else(|| panic!("{found:?}"))
}

#[track_caller]
pub fn p_value(report: &Report, id: &str, scope: &[(&str, &str)]) -> f64 {
    let found = find(report, id, scope);
    found.p_value.unwrap_or_else(|| panic!("{found:?}"))
}

/// Asserts the verdict of a line of the summary, and some of its words.
#[track_caller]
pub fn says(report: &Report, area: &str, verdict: Verdict, words: &str) {
    let line = report
        .summary
        .iter()
        .find(|line| line.area == area)
        .unwrap_or_else(|| panic!("{:#?}", report.summary));
    assert!(line.verdict == verdict && line.text.contains(words), "{line:?}");
}

#[track_caller]
pub fn warns(report: &Report, words: &str) {
    assert!(report.warnings.iter().any(|warning| warning.contains(words)), "{:?}", report.warnings);
}

pub fn strings(words: &str) -> Vec<String> {
    words.split(',').map(str::to_owned).collect()
}

/// A validation's default with some fields set.
macro_rules! options {
    ($type:ty { $($field:ident: $value:expr),* $(,)? }) => {{
        let mut options = <$type>::default();
        $(options.$field = $value;)*
        options
    }};
}
pub(crate) use options;
