//! The options of `factors`.

use clap::Args;
use cv_suite::{FactorsValidation, Merging, Validation};

use super::Options;
use crate::args::one_of;
use crate::config::Config;

const MERGINGS: &[(&str, Merging)] =
    &[("isotonic", Merging::Isotonic), ("significant", Merging::Significant)];

#[derive(Debug, Args)]
#[command(after_help = "\
Roles:
  default; optional id and period, which are set aside. Every other column is a risk factor.

Examples:
  credit-validation factors applications.csv --html report.html
  credit-validation factors 2024.csv --reference development.csv --special=-999")]
pub struct Factors {
    /// Merge only bins that break the trend or are too small, or also neighbours that do not differ significantly
    #[arg(long, value_name = "RULE", value_parser = one_of(MERGINGS), default_value = "isotonic")]
    merging: Merging,
    /// The most bins, besides those of missing and special values
    #[arg(long, value_name = "N", default_value_t = FactorsValidation::default().max_bins)]
    max_bins: usize,
    /// A code that is no quantity, and gets a bin of its own
    #[arg(long, value_name = "NUMBER", allow_negative_numbers = true)]
    special: Vec<f64>,
}

impl Options for Factors {
    fn validation(&self, _config: &Config, _seed: u64) -> impl Validation {
        let mut validation = FactorsValidation::default();
        (validation.merging, validation.max_bins) = (self.merging, self.max_bins);
        validation.special_values.clone_from(&self.special);
        validation
    }
}
