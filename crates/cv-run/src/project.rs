//! A bank's whole inventory of models, from one file.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use cv_report::{Entry, printable};
use toml::de::{DeTable, DeValue};

use crate::config::{MAX_BYTES, at, versioned};
use crate::error::{Error, Result};
use crate::job::Job;
use crate::options::Options;
use crate::output::{Form, write};
use crate::progress::Progress;
use crate::run::Outcome;
use crate::{files, input};

/// Each job has threads of its own, so more at once would only take memory.
const MAX_AT_ONCE: usize = 4;
const OVERVIEW: &str = "index.html";

/// Jobs with shared defaults, and the folder that their documents go to.
#[derive(Debug, Clone, PartialEq)]
pub struct Project {
    name: String,
    out: PathBuf,
    /// By id. A job that is written wrongly fails when it is run, and stops no other.
    jobs: Vec<(String, Result<Job>)>,
}

/// What a project gave.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ProjectOutcome {
    /// Each job's id with what it gave, in the order of the file.
    pub jobs: Vec<(String, Result<Outcome>)>,
    /// The page over all of them.
    pub overview: PathBuf,
}

impl Project {
    /// Reads a project file. Each job will write to the folder of its id in `out`. `previous` is such a folder of an
    /// earlier run, whose reports the jobs are compared with.
    ///
    /// # Errors
    /// If the file is no project of a known version, its defaults are wrong, or its jobs lack distinct ids.
    pub fn open(path: &Path, out: &Path, previous: Option<&Path>) -> Result<Self> {
        if let Some(folder) = previous
            .filter(|folder| !folder.is_dir() || folder.canonicalize().ok() == out.canonicalize().ok())
        {
            return Err(files::fault(
                folder,
                "the previous reports must be in a folder, and in another than the new ones",
            ));
        }
        let text = files::text(path, MAX_BYTES)?;
        Self::read(&text, path.parent().unwrap_or(path), out, previous)
            .map_err(|error| files::fault(path, error))
    }

    fn read(text: &str, folder: &Path, out: &Path, previous: Option<&Path>) -> Result<Self> {
        let table = versioned(text)?;
        let (mut name, mut defaults, mut entries) =
            ("Model validation".to_owned(), Options::default(), &[][..]);
        for (key, value) in &table {
            match (&key.get_ref()[..], value.get_ref()) {
                ("version", _) => {}
                ("name", DeValue::String(own)) => name = own.to_string(),
                ("defaults", DeValue::Table(table)) => defaults = Options::from_table(text, table, &[])?,
                ("jobs", DeValue::Array(jobs)) => entries = jobs,
                (other, _) => {
                    return Err(at(
                        text,
                        key.span().start,
                        &format!(
                            "`{other}` does not belong here; a project has a version, a name, [defaults] and [[jobs]]"
                        ),
                    ));
                }
            }
        }
        let mut jobs: Vec<(String, Result<Job>)> = Vec::new();
        for entry in entries {
            let fault = |reason: &str| at(text, entry.span().start, &reason);
            let table = entry.get_ref().as_table().ok_or_else(|| fault("a job must be a table"))?;
            let id = word(table, "id").filter(|id| {
                (1..=100).contains(&id.len()) && id.chars().all(|c| c.is_alphanumeric() || "-_".contains(c))
            });
            let id = id.ok_or_else(|| {
                fault("a job needs an `id` of letters, digits, - and _, which names its folder")
            })?;
            if jobs.iter().any(|job| job.0.to_lowercase() == id.to_lowercase()) {
                return Err(fault(&format!("two jobs have the id {id:?}")));
            }
            let earlier =
                previous.map(|folder| folder.join(id).join("report.json")).filter(|report| report.exists());
            let job = || -> Result<Job> {
                let [command, file] = ["command", "file"]
                    .map(|key| word(table, key).ok_or_else(|| fault(&format!("the job needs a `{key}`"))));
                let mut job = Job::new(command?.parse()?, folder.join(file?));
                (job.options, job.defaults) =
                    (Options::from_table(text, table, &["id", "command", "file"])?, defaults.clone());
                placed(job, folder, &out.join(id), earlier)
            };
            jobs.push((id.to_owned(), job()));
        }
        if jobs.is_empty() {
            return Err(Error::usage("it has no [[jobs]]"));
        }
        Ok(Self { name, out: out.to_owned(), jobs })
    }

    /// Runs every job, and writes the overview. A job that fails leaves its earlier documents as they were.
    ///
    /// # Errors
    /// If the folder or the overview cannot be written, or the watcher interrupts it.
    pub fn run(&self, progress: &dyn Progress) -> Result<ProjectOutcome> {
        let folder = |path: &Path| {
            std::fs::create_dir_all(path)
                .map_err(|error| Error::Output(format!("{}: {error}", path.display())))
        };
        folder(&self.out)?;
        let (next, done) = (AtomicUsize::new(0), vec![OnceLock::new(); self.jobs.len()]);
        let work = || {
            while let Some(((id, job), done)) = self
                .jobs
                .iter()
                .zip(&done)
                .nth(next.fetch_add(1, Ordering::Relaxed))
                .filter(|_| !progress.is_interrupted())
            {
                progress.working(&format!(
                    "Job {} of {}",
                    next.load(Ordering::Relaxed).min(self.jobs.len()),
                    self.jobs.len()
                ));
                let run = || {
                    let outcome = job.clone().and_then(|job| {
                        folder(&self.out.join(id)).and_then(|()| job.run_with(&Quiet(progress)))
                    })?;
                    outcome.saved.clone().map(|()| outcome)
                };
                done.get_or_init(|| {
                    catch_unwind(AssertUnwindSafe(run))
                        .unwrap_or_else(|_| Err(Error::Output("internal fault, please report it".into())))
                });
            }
        };
        std::thread::scope(|scope| {
            for _ in 1..std::thread::available_parallelism().map_or(1, usize::from).min(MAX_AT_ONCE) {
                drop(std::thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, work));
            }
            work();
        });
        if progress.is_interrupted() {
            return Err(Error::Interrupted);
        }
        let jobs: Vec<_> = self
            .jobs
            .iter()
            .zip(done)
            .map(|(job, done)| (job.0.clone(), done.into_inner().unwrap_or(Err(Error::Interrupted))))
            .collect();
        let faults: Vec<String> = jobs
            .iter()
            .map(|job| job.1.as_ref().err().map(ToString::to_string).unwrap_or_default())
            .collect();
        let entries = jobs.iter().zip(&faults).map(|((id, outcome), fault)| Entry {
            id,
            report: outcome.as_ref().map(|outcome| &outcome.report).map_err(|_| fault.as_str()),
        });
        let page = cv_report::overview(&self.name, &entries.collect::<Vec<_>>())
            .map_err(|error| Error::Output(error.to_string()))?;
        let overview = self.out.join(OVERVIEW);
        write(&overview, |file| std::io::Write::write_all(file, page.as_bytes()))?;
        Ok(ProjectOutcome { jobs, overview })
    }
}

fn word<'a>(table: &'a DeTable, key: &str) -> Option<&'a str> {
    table.get(key)?.get_ref().as_str()
}

/// The job with its inputs in the project's folder, and its outputs in its own.
fn placed(mut job: Job, folder: &Path, out: &Path, previous: Option<PathBuf>) -> Result<Job> {
    for options in [&mut job.options, &mut job.defaults] {
        if let Some(form) = Form::ALL.iter().find(|form| options.get(form.name()).is_some()) {
            return Err(Error::usage(format!(
                "a project writes every form of each report, so it takes no `{}`",
                form.name()
            )));
        }
        if options.paths().iter().any(|(_, path)| input::is_stdin(path)) {
            return Err(Error::usage("a project cannot read standard input"));
        }
        options.anchor(folder, out);
    }
    job.options.previous = job.options.previous.or(previous);
    Form::ALL.iter().try_for_each(|form| {
        job.options.set_path(form.name(), &out.join("report").with_extension(form.name()))
    })?;
    Ok(job)
}

/// Passes on an interruption only, as several jobs run at once.
struct Quiet<'a>(&'a dyn Progress);

impl Progress for Quiet<'_> {
    fn is_interrupted(&self) -> bool {
        self.0.is_interrupted()
    }
}

impl ProjectOutcome {
    /// A line for each job, and where the overview is.
    pub fn printed(&self) -> String {
        let width = self.jobs.iter().map(|job| job.0.chars().count()).max().unwrap_or(0);
        let line = |(id, outcome): &(String, Result<Outcome>)| {
            let words = outcome.as_ref().map_or_else(
                |error| format!("failed: {error}"),
                |outcome| {
                    let open =
                        outcome.report.findings.iter().flatten().filter(|finding| finding.is_open()).count();
                    let step = outcome
                        .report
                        .assessment
                        .map_or("no assessment".to_owned(), |step| format!("assessment {step}"));
                    format!("{step}, {}", cv_core::show::counted(open as u64, "open finding"))
                },
            );
            format!("{id:width$}  {}\n", printable(&words))
        };
        format!(
            "{}\nThe overview is {}.\n",
            self.jobs.iter().map(line).collect::<String>(),
            self.overview.display()
        )
    }
}
