//! What a job gave, which Python's `Report` holds.

use std::path::PathBuf;
use std::sync::Arc;

use cv_report::{Report, Section, Style};
use cv_run::{Error, Form};
use pyo3::prelude::*;

use crate::error::{OutputError, UsageError, of_job};
use crate::worker::{self, Stop};

#[pyclass(frozen, module = "credit_validation._native")]
pub struct Outcome {
    report: Arc<Report>,
    /// What the command would print.
    #[pyo3(get)]
    printed: String,
    /// Whether the summary is as bad as the option `fail_on`.
    #[pyo3(get)]
    has_failed: bool,
    saved: Result<(), Error>,
}

impl Outcome {
    pub fn new(outcome: cv_run::Outcome) -> Result<Self, Error> {
        let (printed, has_failed) = (outcome.printed(Style::Plain)?, outcome.has_failed());
        Ok(Self { report: Arc::new(outcome.report), printed, has_failed, saved: outcome.saved })
    }

    fn with<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Report) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let report = self.report.clone();
        worker::run(py, &Stop::default(), move || work(&report))?.map_err(of_job)
    }
}

/// A report from its JSON and its sections, which that JSON leaves out.
fn whole(state: &str) -> serde_json::Result<Report> {
    let (mut report, sections): (Report, Vec<Section>) = serde_json::from_str(state)?;
    report.sections = sections;
    Ok(report)
}

#[pymethods]
impl Outcome {
    /// Opens a pickle.
    #[new]
    fn restore(state: &str, printed: String) -> PyResult<Self> {
        let report =
            whole(state).map_err(|error| UsageError::new_err(format!("the pickle is no report: {error}")))?;
        Ok(Self { report: Arc::new(report), printed, has_failed: false, saved: Ok(()) })
    }

    fn __getnewargs__(&self) -> PyResult<(String, String)> {
        let state = serde_json::to_string(&(&*self.report, &self.report.sections)).ok();
        // JSON has no infinity, and a pickle must not lose anything silently.
        let state = state.filter(|state| whole(state).is_ok_and(|copy| copy == *self.report));
        let refuse = || OutputError::new_err("this report cannot be pickled whole; pickle its to_dict()");
        Ok((state.ok_or_else(refuse)?, self.printed.clone()))
    }

    /// The report's bytes in the form with this file ending.
    fn render(&self, py: Python<'_>, form: &str) -> PyResult<Vec<u8>> {
        let found = Form::ALL.iter().find(|known| known.name() == form).ok_or_else(|| {
            let names: Vec<&str> = Form::ALL.iter().map(|form| form.name()).collect();
            UsageError::new_err(format!("{form:?} is none of {}", names.join(", ")))
        })?;
        self.with(py, |report| found.render(report))
    }

    /// Saves the report in the form that the path's ending names.
    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        self.with(py, move |report| cv_run::save(report, &path))
    }

    /// Raises the error of a file that the job could not write.
    fn check_saved(&self) -> PyResult<()> {
        self.saved.clone().map_err(of_job)
    }

    /// The worst verdict of the summary.
    fn verdict(&self) -> String {
        self.report.verdict().to_string()
    }

    /// What the reader should know about the data.
    fn warnings(&self) -> Vec<String> {
        self.report.warnings.clone()
    }
}
