//! Runs a job: read, validate, write.

use std::collections::BTreeMap;

use cv_report::{Detail, Report, Setting, Style};
use cv_suite::ScorecardValidation;
use serde_json::Value;

use crate::document::Document;
use crate::error::{Error, Result};
use crate::frames::Frames;
use crate::input::is_stdin;
use crate::job::Job;
use crate::options::{Options, Shape};
use crate::output::{Form, Outputs};
use crate::progress::Progress;
use crate::sample::Recipe;

/// What a job gave.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The report.
    pub report: Report,
    /// Whether every file was written. The others are written even if one fails.
    pub saved: Result<()>,
    /// The options that were in force.
    pub options: Options,
}

impl Outcome {
    /// Whether a line of the summary is as bad as the option `fail_on`.
    pub fn has_failed(&self) -> bool {
        self.options.fail_on.is_some_and(|verdict| self.report.verdict() >= verdict)
    }

    /// What a terminal shows: the summary, every table with `verbose`, or the JSON if `json` is `-`.
    ///
    /// # Errors
    /// As [`Form::render`].
    pub fn printed(&self, style: Style) -> Result<String> {
        if self.options.json.as_deref().is_some_and(is_stdin) {
            return Ok(String::from_utf8_lossy(&Form::Json.render(&self.report)?).into_owned());
        }
        let detail = if self.options.verbose == Some(true) { Detail::Full } else { Detail::Summary };
        Ok(self.report.to_terminal(detail, style))
    }
}

impl Job {
    /// Runs the job, and writes the files that its options ask for.
    ///
    /// # Errors
    /// If an option is wrong, a file cannot be read or written, or the data cannot be validated.
    pub fn run(&self) -> Result<Report> {
        let outcome = self.run_with(&())?;
        outcome.saved.map(|()| outcome.report)
    }

    /// The same under a watcher. A file that could not be written does not cost the report.
    ///
    /// # Errors
    /// As [`Self::run`], or if the watcher interrupts it.
    pub fn run_with(&self, progress: &dyn Progress) -> Result<Outcome> {
        self.run_on(Frames::default(), progress)
    }

    /// The same with tables in memory in the place of some files.
    ///
    /// # Errors
    /// As [`Self::run_with`].
    pub fn run_on(&self, mut frames: Frames, progress: &dyn Progress) -> Result<Outcome> {
        let begin = |stage: &str| {
            progress.working(stage);
            if progress.is_interrupted() { Err(Error::Interrupted) } else { Ok(()) }
        };
        let options = self.resolved()?;
        let policy = options.thresholds.clone().unwrap_or_default().policy().map_err(Error::Usage)?;
        let validation = self.command.validation(&options)?;
        let outputs = Outputs::new(&self.file, &options)?;
        let recipe = Recipe::new(self, &options, &*validation)?;
        let document = Document::open(&options)?;
        let sample = recipe.build(&mut frames, progress)?;
        begin("Validating")?;
        let summed = recipe.summed(&sample.table)?;
        let table = summed.as_ref().unwrap_or(&sample.table);
        let mut product = match outputs.needs_product() {
            true => validation.produce(table, sample.reference.as_ref(), &policy)?,
            false => validation.run(table, sample.reference.as_ref(), &policy)?.into(),
        };
        let mut report = product.report;
        report.inputs.extend(sample.events.clone());
        report.warnings.append(&mut frames.warnings);
        for (name, value) in settings(&options) {
            report.settings.entry(name).or_insert(value);
        }
        document.complete(&mut report, validation.terms(), &policy)?;
        let texts = [("save_scorecard", ScorecardValidation::JSON), ("sql", ScorecardValidation::SQL)];
        let mut made: BTreeMap<_, _> = texts
            .into_iter()
            .filter_map(|(option, text)| Some((option, product.texts.remove(text)?.into_bytes())))
            .collect();
        if let Some(tables) = product.ecb.filter(|_| options.ecb.is_some()) {
            made.insert("ecb", document.ecb(&tables, &mut report)?);
        }
        begin("Writing")?;
        let saved = outputs.save(
            &report,
            (product.sample.as_ref().unwrap_or(table), options.write_sample.as_deref()),
            &made,
        );
        // Returning large columns takes a while, and nobody need wait for it.
        drop(std::thread::Builder::new().spawn(move || drop(sample)));
        Ok(Outcome { report, saved, options })
    }
}

/// The options that bear on how the files became the sample. The validation records its own.
fn settings(options: &Options) -> impl Iterator<Item = (String, Setting)> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let groups = ["Input", "Sample", if options.cohorts.is_some() { "Cohorts" } else { "" }];
    let read = options.iter().filter(move |(spec, _)| groups.contains(&spec.group)).filter_map(
        move |(spec, value)| {
            Some(match (spec.name, value) {
                // The report's inputs name the files, the sheets and the columns.
                (name, _) if name.ends_with("sheet") || matches!(spec.shape, Shape::Path | Shape::Data) => {
                    return None;
                }
                (_, Value::Object(_) | Value::Bool(false)) => return None,
                ("drop_missing", _) => ("missing".to_owned(), "drop".into()),
                (name, Value::Array(items)) => {
                    (name.to_owned(), items.iter().map(text).collect::<Vec<_>>().into())
                }
                (name, value) => {
                    (name.to_owned(), value.as_u64().map_or_else(|| text(&value).into(), Setting::from))
                }
            })
        },
    );
    read.chain([("seed".to_owned(), options.seed.unwrap_or(1).into())])
}
