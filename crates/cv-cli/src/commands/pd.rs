//! The options of `pd`.

use clap::Args;
use cv_core::{Correlation, Direction, Probability};
use cv_suite::{AssetClass, PdValidation, Validation};

use super::{Grades, Options};
use crate::args::{checked, one_of};
use crate::config::Config;

pub const DIRECTIONS: &[(&str, Direction)] =
    &[("higher-is-riskier", Direction::HigherIsRiskier), ("higher-is-safer", Direction::HigherIsSafer)];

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
    /// The asset class, for the effect of underestimated PDs on RWA: corporate, mortgage, sme:SALES, …
    #[arg(long, value_name = "CLASS")]
    asset_class: Option<AssetClass>,
    /// One LGD for that effect, in place of a column
    #[arg(long, value_parser = checked::<Probability>)]
    lgd: Option<Probability>,
}

impl Options for Pd {
    fn validation(&self, config: &Config, _seed: u64) -> impl Validation {
        let mut validation = PdValidation::default();
        validation.rho = self.rho;
        validation.score_direction = self.score_direction.or(config.score_direction);
        validation.grade_order = self.grades.order(config);
        (validation.asset_class, validation.lgd) = (self.asset_class, self.lgd);
        validation
    }
}
