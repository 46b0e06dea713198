//! Python's syntax for a job, made from the lists of commands and options.

use std::path::PathBuf;
use std::sync::Arc;

use cv_report::Style;
use cv_run::{Command, Form, Frames, Job, OptionSpec, Progress, Shape};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use crate::error::{UsageError, of_job};
use crate::frame::Frame;
use crate::value::plain;
use crate::worker::{self, Stop};

/// A command, for the function that Python makes of it.
#[derive(IntoPyObject)]
pub struct CommandInfo {
    name: &'static str,
    about: &'static str,
    roles: &'static str,
    options: Vec<OptionInfo>,
}

#[derive(IntoPyObject)]
struct OptionInfo {
    name: &'static str,
    flag: String,
    group: &'static str,
    help: &'static str,
    annotation: String,
    is_data: bool,
}

/// Every command, with its options.
#[pyfunction]
pub fn commands() -> Vec<CommandInfo> {
    let describe = |&command: &Command| {
        let option = |spec: &OptionSpec| OptionInfo {
            name: spec.name,
            flag: spec.flag(),
            group: spec.group,
            help: spec.help(Some(command)),
            annotation: annotation(spec.shape),
            is_data: spec.shape == Shape::Data,
        };
        let options = OptionSpec::ALL.iter().filter(|spec| spec.applies_to(command)).map(option).collect();
        CommandInfo { name: command.name(), about: command.about(), roles: command.roles(), options }
    };
    Command::ALL.iter().map(describe).collect()
}

fn annotation(shape: Shape) -> String {
    match shape {
        Shape::Switch => "bool",
        Shape::Integer => "int",
        Shape::Number => "float | str",
        Shape::Text => "Scalar",
        Shape::Path => "Path",
        Shape::Data => "Data",
        Shape::Choice(words) => return format!("Literal{words:?}"),
        Shape::Sequence | Shape::Repeated => "Scalar | Iterable[Scalar]",
        Shape::Table => "Mapping[str, Scalar]",
        _ => "Any",
    }
    .into()
}

impl Progress for Stop {
    fn is_interrupted(&self) -> bool {
        self.is_set()
    }
}

/// A job and its frames. `data`, and each option that names a table, is a path or a `Frame`.
fn job(
    command: &str,
    data: &Bound<'_, PyAny>,
    options: &Bound<'_, PyDict>,
    stop: &Stop,
) -> PyResult<(Job, Frames)> {
    let mut frames = Frames::default();
    let mut path_of = |name: &str, table: &Bound<'_, PyAny>| -> PyResult<PathBuf> {
        let Ok(frame) = table.cast::<Frame>() else { return table.extract() };
        let name = format!("<{}{}>", name.replace('_', " "), frame.get().remark);
        frames.insert(&name, frame.get().take(stop)?);
        Ok(name.into())
    };
    let mut job = Job::new(command.parse().map_err(of_job)?, path_of("data frame", data)?);
    for (name, value) in options {
        let spec = OptionSpec::named(name.extract()?).map_err(of_job)?;
        let is_path = value.is_instance_of::<PyString>() || value.hasattr("__fspath__")?;
        match spec.shape {
            Shape::Data if !value.is_none() => job.options.set_path(spec.name, &path_of(spec.name, &value)?),
            Shape::Path if is_path => job.options.set_path(spec.name, &value.extract::<PathBuf>()?),
            _ => job.options.set(spec.name, plain(&spec.name, &value)?),
        }
        .map_err(of_job)?;
    }
    Ok((job, frames))
}

/// The options that would be in force, those of a configuration included, as JSON.
#[pyfunction]
pub fn resolved(command: &str, options: &Bound<'_, PyDict>) -> PyResult<String> {
    let (job, _) = job(command, &PyString::new(options.py(), "-"), options, &Stop::default())?;
    serde_json::to_string(&job.resolved().map_err(of_job)?)
        .map_err(|error| UsageError::new_err(error.to_string()))
}

/// Runs a command. `warnings` are about how its frames were made, and go into the report.
#[pyfunction]
pub fn run(
    command: &str,
    data: &Bound<'_, PyAny>,
    options: &Bound<'_, PyDict>,
    warnings: Vec<String>,
) -> PyResult<Outcome> {
    let stop = Stop::default();
    let ((job, frames), watcher) = (job(command, data, options, &stop)?, stop.clone());
    let work = move || job.run_on(frames, &watcher).map(|outcome| warned(outcome, warnings));
    Ok(Outcome(Arc::new(worker::run(data.py(), &stop, work)?.map_err(of_job)?)))
}

/// Adds warnings to a report, and to the files that the job has saved.
fn warned(mut outcome: cv_run::Outcome, warnings: Vec<String>) -> cv_run::Outcome {
    if !warnings.is_empty() {
        outcome.report.warnings.extend(warnings);
        let paths = Form::ALL.iter().filter_map(|form| outcome.options.get(form.name()));
        for path in paths.filter_map(|path| path.as_str().filter(|&path| path != "-").map(PathBuf::from)) {
            outcome.saved = outcome.saved.and(cv_run::save(&outcome.report, &path));
        }
    }
    outcome
}

/// What a job gave.
#[pyclass(frozen, module = "credit_validation._native")]
pub struct Outcome(Arc<cv_run::Outcome>);

impl Outcome {
    fn with<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&cv_run::Outcome) -> Result<T, cv_run::Error> + Send + 'static,
    ) -> PyResult<T> {
        let outcome = self.0.clone();
        worker::run(py, &Stop::default(), move || work(&outcome))?.map_err(of_job)
    }
}

#[pymethods]
impl Outcome {
    /// The report's bytes in the form with this file ending.
    fn render(&self, py: Python<'_>, form: &str) -> PyResult<Vec<u8>> {
        let found = Form::ALL.iter().find(|known| known.name() == form).ok_or_else(|| {
            let names: Vec<&str> = Form::ALL.iter().map(|form| form.name()).collect();
            UsageError::new_err(format!("{form:?} is none of {}", names.join(", ")))
        })?;
        self.with(py, |outcome| found.render(&outcome.report))
    }

    /// Saves the report in the form that the path's ending names.
    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        self.with(py, move |outcome| cv_run::save(&outcome.report, &path))
    }

    /// What the command would print.
    fn printed(&self, py: Python<'_>) -> PyResult<String> {
        self.with(py, |outcome| outcome.printed(Style::Plain))
    }

    /// Raises the error of a file that the job could not write.
    fn check_saved(&self) -> PyResult<()> {
        self.0.saved.clone().map_err(of_job)
    }

    /// Whether the summary is as bad as the option `fail_on`.
    fn has_failed(&self) -> bool {
        self.0.has_failed()
    }

    /// The worst verdict of the summary.
    fn verdict(&self) -> String {
        self.0.report.verdict().to_string()
    }

    /// What the reader should know about the data.
    fn warnings(&self) -> Vec<String> {
        self.0.report.warnings.clone()
    }
}
