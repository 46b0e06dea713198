//! The commands, and the options that several share.

mod capital;
mod factors;
mod ldp;
mod lgd;
mod pd;
mod vasicek;

use clap::{Args, Parser, Subcommand};
use cv_suite::{GradeOrder, Validation};

pub use self::pd::DIRECTIONS;
use crate::args::Common;
use crate::config::Config;

/// Validates a bank's credit models: a loan file in, a report out
#[derive(Debug, Parser)]
#[command(
    name = "credit-validation",
    version,
    after_help = "\
Examples:
  credit-validation pd loans.csv --html report.html
  credit-validation lgd workouts.xlsx --reference development.csv --xlsx report.xlsx
  credit-validation pd --help

Exit status: 0 it ran, 1 the summary reached --fail-on, 2 bad usage or input."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Validate a PD model: discrimination, calibration, stability and the rating scale
    Pd(Arguments<pd::Pd>),
    /// Backtest an LGD, CCF, EAD or ELBE model
    Lgd(Arguments<lgd::Lgd>),
    /// Bound the PDs of a portfolio with few defaults
    Ldp(Arguments<ldp::Ldp>),
    /// Fit the one-factor model to a history of default rates
    Vasicek(Arguments<vasicek::Vasicek>),
    /// Compute IRB risk-weighted assets, and the tail loss with name concentration
    Capital(Arguments<capital::Capital>),
    /// Bin each risk factor, and measure its strength and stability
    Factors(Arguments<factors::Factors>),
    /// Print a commented configuration file with the defaults
    Config,
    /// Print a shell's completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Debug, Args)]
pub struct Arguments<O: Options> {
    #[command(flatten)]
    pub options: O,
    #[command(flatten)]
    pub common: Common,
}

/// A command's own options.
pub trait Options: Args {
    /// The validation that they and the configuration describe.
    fn validation(&self, config: &Config, seed: u64) -> impl Validation;
}

#[derive(Debug, Args)]
struct Grades {
    /// The grades from the safest: a list such as A,B,C, or `ascending` or `descending` by name
    #[arg(long, value_name = "ORDER")]
    grade_order: Option<GradeOrder>,
}

impl Grades {
    fn order(&self, config: &Config) -> Option<GradeOrder> {
        self.grade_order.clone().or_else(|| config.grade_order.clone())
    }
}
