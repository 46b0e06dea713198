//! R's door to [`cv_run`]. It knows no command and no option by name.
// The entry points that savvy writes are unsafe and have no documentation.
#![allow(unsafe_code, missing_docs, clippy::missing_safety_doc)]

mod frames;
mod values;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use cv_report::{Detail, Report, Style};
use cv_run::{Command, Frames, Job, OptionSpec, Outcome, Project, Shape};
use savvy::{Error, ListSexp, Result, Sexp, StringSexp, savvy};
use serde_json::{Value, json};

fn fault(error: impl ToString) -> Error {
    Error::new(error.to_string())
}

/// A panic must not cross into R.
fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(fault("internal fault, please report it")))
}

/// The commands, each with its help and its options.
#[savvy]
fn describe() -> savvy::Result<Sexp> {
    let command = |&command: &Command| {
        let specs = OptionSpec::ALL.iter().filter(|spec| spec.applies_to(command));
        let options: Vec<Value> =
            specs.map(|spec| json!({ "name": spec.name, "help": spec.help(Some(command)) })).collect();
        json!({ "name": command.name(), "about": command.about(), "roles": command.roles(), "options": options })
    };
    values::to_r(&Command::ALL.iter().map(command).collect())
}

/// Runs a job. It returns the report's fields, its state, and what went wrong once it existed.
#[savvy]
fn run(command: &str, data: Sexp, options: ListSexp) -> savvy::Result<Sexp> {
    guarded(|| {
        let mut frames = Frames::default();
        let mut table = |name: String, data: Sexp| match frames::batches(&data)? {
            Some(batches) => Ok((frames.insert(&name, batches), Value::from(name)).1),
            None => values::from_r(data),
        };
        let file = table("<data frame>".to_owned(), data)?;
        let file =
            file.as_str().ok_or_else(|| fault("the data must be a data frame or the path of a file"))?;
        let mut job = Job::new(command.parse().map_err(fault)?, file);
        for (name, value) in options.iter() {
            let is_table = OptionSpec::named(name).map_err(fault)?.shape == Shape::Data;
            let value = if is_table { table(format!("<{name}>"), value) } else { values::from_r(value) };
            job.options
                .set(name, value.map_err(|error| fault(format!("{name}: {error}")))?)
                .map_err(fault)?;
        }
        values::to_r(&described(&job.run_on(frames, &()).map_err(fault)?)?)
    })
}

fn described(outcome: &Outcome) -> Result<Value> {
    let report = &outcome.report;
    let state = [report.to_json().map_err(fault)?, serde_json::to_string(&report.sections).map_err(fault)?];
    Ok(json!({
        "fields": report,
        "state": state,
        "unsaved": outcome.saved.as_ref().err().map(ToString::to_string),
        "failed": outcome.has_failed(),
    }))
}

/// Runs a project. It returns the jobs' ids, and under each id what `run` gives or why the job failed.
#[savvy]
fn project(path: &str, out: &str, previous: Option<&str>) -> savvy::Result<Sexp> {
    guarded(|| {
        let project =
            Project::open(Path::new(path), Path::new(out), previous.map(Path::new)).map_err(fault)?;
        let jobs = project.run(&()).map_err(fault)?.jobs;
        let given = jobs.iter().map(|(id, job)| {
            Ok((id, job.as_ref().map_or_else(|error| Ok(error.to_string().into()), described)?))
        });
        let ids: Vec<&String> = jobs.iter().map(|job| &job.0).collect();
        values::to_r(&json!({ "ids": ids, "jobs": given.collect::<Result<Value>>()? }))
    })
}

/// A report is kept as text, so that `saveRDS` keeps it too.
fn restored(state: &StringSexp) -> Result<Report> {
    let [json, sections] = state.to_vec()[..] else { return Err(fault("this is no report")) };
    let mut report = Report::from_json(json).map_err(fault)?;
    report.sections = serde_json::from_str(sections).map_err(fault)?;
    Ok(report)
}

#[savvy]
fn save(state: StringSexp, path: &str) -> savvy::Result<()> {
    guarded(|| cv_run::save(&restored(&state)?, Path::new(path)).map_err(fault))
}

#[savvy]
fn text(state: StringSexp, verbose: bool) -> savvy::Result<Sexp> {
    let detail = if verbose { Detail::Full } else { Detail::Summary };
    guarded(|| restored(&state)?.to_terminal(detail, Style::Plain).try_into())
}
