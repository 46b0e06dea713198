//! The `credit-validation` command: the shell's door to [`cv_run`].
//!
//! It is a library so that the Python package can install the same command.

mod args;
mod print;
mod progress;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use clap::ArgMatches;
use clap_complete::Shell;
use cv_run::{Error, Job, Project};

use crate::progress::Bar;

/// Runs the command on its arguments, the first being its own name, and returns the exit status.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = match args::parser().try_get_matches_from(arguments) {
        Ok(arguments) => arguments,
        Err(usage) => {
            drop(usage.print());
            return usage.exit_code() as u8;
        }
    };
    // A decoder's panic on a damaged file is caught and worded where it happens; any other ends here.
    static PANIC: OnceLock<String> = OnceLock::new();
    std::panic::set_hook(Box::new(|panic| drop(PANIC.set(panic.to_string()))));
    let fault = match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| run(&arguments))) {
        Ok(Ok(status)) => return status,
        Ok(Err(error)) => error.to_string(),
        Err(_) => format!("internal fault, please report it: {}", PANIC.get().map_or("", String::as_str)),
    };
    print::remark("error", &fault);
    2
}

fn run(arguments: &ArgMatches) -> Result<u8, Error> {
    match arguments.subcommand() {
        Some(("completions", arguments)) => {
            let (shell, mut script) =
                (arguments.get_one("shell").copied().unwrap_or(Shell::Bash), Vec::new());
            clap_complete::generate(shell, &mut args::parser(), args::PROGRAM, &mut script);
            print::text(&String::from_utf8_lossy(&script)).map(|()| 0)
        }
        Some(("run", arguments)) => project(arguments),
        Some(("config", _)) | None => print::text(&cv_run::default_config()).map(|()| 0),
        Some((command, arguments)) => validate(&args::job(command.parse()?, arguments)?),
    }
}

fn validate(job: &Job) -> Result<u8, Error> {
    let outcome = job.run_with(&Bar::start())?;
    outcome.report.warnings.iter().for_each(|warning| print::remark("warning", warning));
    outcome.saved.clone()?;
    print::text(&outcome.printed(print::style())?)?;
    let status = outcome.has_failed().into();
    // The process ends now, and freeing a large report would take a tenth of its time.
    std::mem::forget(outcome);
    Ok(status)
}

fn project(arguments: &ArgMatches) -> Result<u8, Error> {
    let path = |name| arguments.get_one::<PathBuf>(name).map(PathBuf::as_path);
    let [project, out] = ["project", "out"].map(|name| path(name).unwrap_or(Path::new("")));
    let outcome = Project::open(project, out, path("previous"))?.run(&Bar::start())?;
    let mut status = 0;
    for (id, job) in &outcome.jobs {
        match job {
            Ok(job) => job
                .report
                .warnings
                .iter()
                .for_each(|warning| print::remark("warning", &format!("{id}: {warning}"))),
            Err(error) => print::remark("error", &format!("{id}: {error}")),
        }
        status = status.max(job.as_ref().map_or(2, |job| job.has_failed().into()));
    }
    print::text(&outcome.printed()).map(|()| status)
}
