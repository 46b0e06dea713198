//! The options of `ldp`.

use clap::Args;
use cv_core::{Autocorrelation, Confidence, Correlation};
use cv_suite::{LdpValidation, Validation};

use super::{Grades, Options};
use crate::args::checked;
use crate::config::Config;

#[derive(Debug, Args)]
#[command(after_help = "\
Roles:
  grade, obligors, defaults; optional period, pd
  With period the file is a panel, counted each year. Without, it is a cohort followed for --years.

Examples:
  credit-validation ldp panel.csv --html report.html
  credit-validation ldp cohort.csv --years 5 --rho 0.2 --confidence 0.9 --grade-order A,B,C")]
pub struct Ldp {
    /// The asset correlation [default: 0.12]
    #[arg(long, value_parser = checked::<Correlation>)]
    rho: Option<Correlation>,
    /// The systemic factor's autocorrelation [default: 0.3]
    #[arg(long, allow_negative_numbers = true, value_parser = checked::<Autocorrelation>)]
    theta: Option<Autocorrelation>,
    /// The level of the bounds [default: 0.75]
    #[arg(long, value_name = "LEVEL", value_parser = checked::<Confidence>)]
    confidence: Option<Confidence>,
    /// For how many years a cohort was followed [default: 1]
    #[arg(long, value_name = "N")]
    years: Option<u64>,
    #[command(flatten)]
    grades: Grades,
}

impl Options for Ldp {
    fn validation(&self, config: &Config, _seed: u64) -> impl Validation {
        let mut validation = LdpValidation::default();
        (validation.rho, validation.theta, validation.confidence) = (self.rho, self.theta, self.confidence);
        (validation.years, validation.grade_order) = (self.years, self.grades.order(config));
        validation
    }
}
