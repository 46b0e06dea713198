//! The options of `factors`.

use clap::Args;
use cv_suite::{FactorsValidation, Validation};

use super::Options;
use crate::config::Config;

#[derive(Debug, Args)]
#[command(after_help = "\
Roles:
  default; optional id and period, which are set aside. Every other column is a risk factor.

Examples:
  credit-validation factors applications.csv --html report.html
  credit-validation factors 2024.csv --reference development.csv --special=-999")]
pub struct Factors {
    /// A code that is no quantity, and gets a bin of its own
    #[arg(long, value_name = "NUMBER", allow_negative_numbers = true)]
    special: Vec<f64>,
}

impl Options for Factors {
    fn validation(&self, _config: &Config, _seed: u64) -> impl Validation {
        let mut validation = FactorsValidation::default();
        validation.special.clone_from(&self.special);
        validation
    }
}
