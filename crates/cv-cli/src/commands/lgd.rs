//! The options of `lgd`.

use clap::Args;
use cv_suite::{LgdValidation, Parameter, Validation};

use super::Options;
use crate::args::one_of;
use crate::config::Config;

const PARAMETERS: &[(&str, Parameter)] =
    &[("lgd", Parameter::Lgd), ("ccf", Parameter::Ccf), ("ead", Parameter::Ead), ("elbe", Parameter::Elbe)];

#[derive(Debug, Args)]
#[command(after_help = "\
Roles:
  predicted, realised; optional pool, period, segment, exposure

Examples:
  credit-validation lgd workouts.csv --reference development.csv --html report.html
  credit-validation lgd limits.xlsx --parameter ccf --column predicted=CCF_P --column realised=CCF_R")]
pub struct Lgd {
    /// What was predicted
    #[arg(long, default_value = "lgd", value_parser = one_of(PARAMETERS))]
    parameter: Parameter,
    /// The replicates of each bootstrap [default: 1000, and none beyond 200,000 rows]
    #[arg(long, value_name = "N")]
    draws: Option<u64>,
}

impl Options for Lgd {
    fn validation(&self, _config: &Config, seed: u64) -> impl Validation {
        let mut validation = LgdValidation::default();
        (validation.parameter, validation.draws, validation.seed) = (self.parameter, self.draws, seed);
        validation
    }
}
