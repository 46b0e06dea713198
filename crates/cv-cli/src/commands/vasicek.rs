//! The options of `vasicek`.

use clap::Args;
use cv_core::Autocorrelation;
use cv_suite::{Validation, VasicekValidation};

use super::Options;
use crate::args::checked;
use crate::config::Config;

#[derive(Debug, Args)]
#[command(after_help = "\
Roles:
  period, and default_rate or obligors with defaults

Examples:
  credit-validation vasicek history.csv --html report.html
  credit-validation vasicek history.xlsx --column default_rate=ODF --theta 0.3")]
pub struct Vasicek {
    /// The systemic factor's autocorrelation, for the correction of bias
    #[arg(long, default_value = "0", allow_negative_numbers = true, value_parser = checked::<Autocorrelation>)]
    theta: Autocorrelation,
}

impl Options for Vasicek {
    fn validation(&self, _config: &Config, _seed: u64) -> impl Validation {
        let mut validation = VasicekValidation::default();
        validation.theta = self.theta;
        validation
    }
}
