//! The shell's syntax for a job, made from the lists of commands and options.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, value_parser};
use clap_complete::Shell;
use cv_run::{Command, Error, Job, OptionSpec, Shape};

pub const PROGRAM: &str = "credit-validation";

const FILE: &str = "CSV or TSV (also as gzip, zip or zstd), a workbook, Parquet, Arrow, SAS or Stata, or - for standard input";
const EXAMPLES: &str = "\
Examples:
  credit-validation pd loans.csv --html report.html
  credit-validation lgd workouts.xlsx --reference development.csv --xlsx report.xlsx
  credit-validation run bank.toml --out reports
  credit-validation pd --help

Exit status: 0 it ran, 1 the summary reached --fail-on, 2 bad usage or input.";

/// The whole command line.
pub fn parser() -> clap::Command {
    let shell = Arg::new("shell").value_name("SHELL").help("The shell").required(true);
    clap::Command::new(PROGRAM)
        .about("Validates a bank's credit models: a loan file in, a report out")
        .version(env!("CARGO_PKG_VERSION"))
        .after_help(EXAMPLES)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(Command::ALL.iter().map(|&command| subcommand(command)))
        .subcommand(project())
        .subcommand(clap::Command::new("config").about("Print a commented configuration file with every key"))
        .subcommand(
            clap::Command::new("completions")
                .about("Print a shell's completion script")
                .arg(shell.value_parser(value_parser!(Shell))),
        )
}

fn project() -> clap::Command {
    let path = |name: &'static str, value: &'static str, help: &'static str| {
        Arg::new(name).value_name(value).help(help).value_parser(value_parser!(PathBuf))
    };
    clap::Command::new("run")
        .about("Run every job of a project file, and write each model's documents and an overview")
        .arg(path("project", "PROJECT", "A TOML file with a version, [defaults] and [[jobs]]").required(true))
        .arg(path("out", "DIR", "The folder for the documents").long("out").required(true))
        .arg(
            path("previous", "DIR", "The folder of an earlier run, whose reports the jobs are compared with")
                .long("previous"),
        )
        .after_help("A job that fails stops no other. The exit status is then 2.")
}

fn subcommand(command: Command) -> clap::Command {
    let roles: String = command.roles().lines().map(|line| format!("  {line}\n")).collect();
    let examples: String =
        command.examples().iter().map(|rest| format!("\n  {PROGRAM} {command} {rest}")).collect();
    clap::Command::new(command.name())
        .about(command.about())
        .after_help(format!("Roles:\n{roles}\nExamples:{examples}"))
        .arg(
            Arg::new("file")
                .value_name("FILE")
                .help(FILE)
                .required(true)
                .value_parser(value_parser!(PathBuf)),
        )
        .args(options(command).map(|spec| flag(spec, command)))
}

fn options(command: Command) -> impl Iterator<Item = &'static OptionSpec> {
    OptionSpec::ALL.iter().filter(move |spec| spec.applies_to(command))
}

fn flag(spec: &OptionSpec, command: Command) -> Arg {
    let flag = Arg::new(spec.name).long(spec.flag()).help(spec.help(Some(command))).help_heading(spec.group);
    if spec.shape == Shape::Switch {
        return flag.action(ArgAction::SetTrue).short((spec.name == "verbose").then_some('v'));
    }
    let flag = flag
        .value_name(spec.value_name)
        .allow_negative_numbers(true)
        .allow_hyphen_values(spec.value_name == "EXPR");
    match spec.shape {
        Shape::Choice(words) => flag.value_parser(PossibleValuesParser::new(words)),
        Shape::Path | Shape::Data => flag.value_parser(value_parser!(PathBuf)),
        Shape::Repeated | Shape::Table => flag.action(ArgAction::Append),
        _ => flag,
    }
}

/// The job that a command's arguments describe.
pub fn job(command: Command, arguments: &ArgMatches) -> Result<Job, Error> {
    let mut job = Job::new(command, arguments.get_one::<PathBuf>("file").cloned().unwrap_or_default());
    for spec in options(command) {
        let (name, options) = (spec.name, &mut job.options);
        match spec.shape {
            Shape::Switch => options.set(name, arguments.get_flag(name).then_some(true)),
            Shape::Path | Shape::Data => {
                arguments.get_one::<PathBuf>(name).map_or(Ok(()), |path| options.set_path(name, path))
            }
            Shape::Repeated | Shape::Table => options
                .set(name, arguments.get_many::<String>(name).map(|all| all.cloned().collect::<Vec<_>>())),
            _ => options.set(name, arguments.get_one::<String>(name).cloned()),
        }?;
    }
    Ok(job)
}
