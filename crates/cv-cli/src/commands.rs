//! The commands, and the options of each.

use clap::{Args, Parser, Subcommand};
use cv_core::{Correlation, Direction};
use cv_suite::{GradeOrder, PdValidation};

use crate::Result;
use crate::args::{Common, checked, one_of};
use crate::config::Config;

pub const DIRECTIONS: &[(&str, Direction)] =
    &[("higher-is-riskier", Direction::HigherIsRiskier), ("higher-is-safer", Direction::HigherIsSafer)];

/// Validates a bank's credit models: a loan file in, a report out
#[derive(Debug, Parser)]
#[command(
    name = "credit-validation",
    version,
    after_help = "\
Examples:
  credit-validation pd loans.csv --html report.html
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
    Pd(Box<Pd>),
    /// Print a commented configuration file with the defaults
    Config,
    /// Print a shell's completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// The order of grades, for the commands that have them.
#[derive(Debug, Args)]
pub struct Grades {
    /// The grades from the safest: a list such as A,B,C, or `ascending` or `descending` by name
    #[arg(long, value_name = "ORDER")]
    grade_order: Option<GradeOrder>,
}

impl Grades {
    fn order(&self, config: &Config) -> Option<GradeOrder> {
        self.grade_order.clone().or_else(|| config.grade_order.clone())
    }
}

#[derive(Debug, Args)]
#[command(after_help = "\
Roles:
  loans    default, and pd or score or grade; optional period, segment, exposure, lgd, id, challenger
  counts   grade, obligors, defaults, pd; optional period, segment, exposure, lgd

Examples:
  credit-validation pd loans.csv --html report.html
  credit-validation pd 2024.xlsx --reference development.csv --rho 0.12 --fail-on red
  credit-validation pd loans.csv --column default=bad --score-direction higher-is-safer")]
pub struct Pd {
    /// The asset correlation, for tests that allow for correlated defaults
    #[arg(long, value_parser = checked::<Correlation>)]
    rho: Option<Correlation>,
    /// Which way the score runs
    #[arg(long, value_name = "DIRECTION", value_parser = one_of(DIRECTIONS))]
    score_direction: Option<Direction>,
    #[command(flatten)]
    grades: Grades,
    #[command(flatten)]
    pub common: Common,
}

impl Pd {
    pub fn validation(&self, config: &Config, _seed: u64) -> Result<PdValidation> {
        let mut validation = PdValidation::default();
        validation.rho = self.rho;
        validation.score_direction = self.score_direction.or(config.score_direction);
        validation.grade_order = self.grades.order(config);
        Ok(validation)
    }
}
