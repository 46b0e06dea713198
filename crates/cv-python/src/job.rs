//! Python's syntax for a job, made from the lists of commands and options.

use std::path::PathBuf;

use cv_run::{Command, Frames, Job, OptionSpec, Progress, Project, Shape};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use crate::error::{UsageError, of_job};
use crate::frame::Frame;
use crate::outcome::Outcome;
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
    let ((job, mut frames), watcher) = (job(command, data, options, &stop)?, stop.clone());
    warnings.into_iter().for_each(|warning| frames.warn(warning));
    worker::run(data.py(), &stop, move || Outcome::new(job.run_on(frames, &watcher)?))?.map_err(of_job)
}

/// Runs a project, and gives each job's id with its outcome or its exception.
#[pyfunction]
pub fn run_project(
    py: Python<'_>,
    project: PathBuf,
    out: PathBuf,
    previous: Option<PathBuf>,
) -> PyResult<Vec<(String, Py<PyAny>)>> {
    let stop = Stop::default();
    let watcher = stop.clone();
    let work = move || Project::open(&project, &out, previous.as_deref())?.run(&watcher);
    let jobs = worker::run(py, &stop, work)?.map_err(of_job)?.jobs;
    let given = |(id, job): (String, Result<cv_run::Outcome, cv_run::Error>)| match job.and_then(Outcome::new)
    {
        Ok(outcome) => Ok((id, Py::new(py, outcome)?.into_any())),
        Err(error) => Ok((id, of_job(error).into_value(py).into_any())),
    };
    jobs.into_iter().map(given).collect()
}
