//! The `credit-validation` command: arguments, files and exit status.

mod args;
mod commands;
mod config;
mod input;
mod output;
mod progress;

use std::process::ExitCode;
use std::sync::OnceLock;

use clap::{CommandFactory, Parser};
use cv_report::Setting;
use cv_suite::Validation;

use crate::commands::{Arguments, Cli, Command, Options};
use crate::config::Config;
use crate::input::Inputs;
use crate::output::Outputs;
use crate::progress::Progress;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    // A decoder's panic on a damaged file is caught and worded where it happens; any other ends here.
    static PANIC: OnceLock<String> = OnceLock::new();
    std::panic::set_hook(Box::new(|panic| drop(PANIC.set(panic.to_string()))));
    let internal = |_| {
        Err(format!("internal fault, please report it: {}", PANIC.get().map_or("", String::as_str)).into())
    };
    std::panic::catch_unwind(|| run(Cli::parse().command)).unwrap_or_else(internal).unwrap_or_else(|error| {
        output::remark("error", &error.to_string());
        ExitCode::from(2)
    })
}

fn run(command: Command) -> Result<ExitCode> {
    match command {
        Command::Pd(arguments) => validate(&arguments),
        Command::Lgd(arguments) => validate(&arguments),
        Command::Ldp(arguments) => validate(&arguments),
        Command::Vasicek(arguments) => validate(&arguments),
        Command::Capital(arguments) => validate(&arguments),
        Command::Factors(arguments) => validate(&arguments),
        Command::Config => output::print(config::DEFAULT).map(|()| ExitCode::SUCCESS),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "credit-validation", &mut script);
            output::print(&String::from_utf8_lossy(&script)).map(|()| ExitCode::SUCCESS)
        }
    }
}

fn validate(Arguments { options, common }: &Arguments<impl Options>) -> Result<ExitCode> {
    let config = common.config.as_deref().map_or(Ok(Config::default()), Config::open)?;
    let seed = common.seed.or(config.seed).unwrap_or(1);
    let validation = options.validation(&config, seed);
    let outputs = Outputs::new(common)?;
    let inputs = Inputs::new(common, &config, &validation)?;

    let progress = Progress::start();
    let (table, reference) = inputs.read(&progress)?;
    progress.working("Validating");
    let mut report = validation.run(&table, reference.as_ref(), &config.thresholds)?;
    report.settings.insert("seed".into(), Setting::Integer(seed));
    report.settings.extend(inputs.settings());
    progress.working("Writing");
    let saved = outputs.save(&report);
    drop(progress);

    report.warnings.iter().for_each(|warning| output::remark("warning", warning));
    saved?;
    outputs.print(&report)?;
    // The process ends here, which returns the columns faster than freeing them.
    std::mem::forget((table, reference));
    Ok(ExitCode::from(u8::from(common.fail_on.is_some_and(|verdict| report.verdict() >= verdict))))
}
