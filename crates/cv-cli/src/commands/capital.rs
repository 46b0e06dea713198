//! The options of `capital`.

use clap::Args;
use cv_core::{Correlation, Probability};
use cv_suite::{AssetClass, CapitalValidation, Irb, PdFloor, Scaling, Validation};

use super::Options;
use crate::args::{checked, one_of};
use crate::config::Config;

#[derive(Debug, Args)]
#[command(after_help = "\
Roles:
  pd, exposure; optional lgd, maturity, asset_class, id, period. Each row is one name.

Examples:
  credit-validation capital exposures.csv --html report.html
  credit-validation capital exposures.csv --lgd 0.45 --asset-class sme:25 --pd-floor basel3")]
pub struct Capital {
    /// One LGD for all rows, in place of a column
    #[arg(long, value_parser = checked::<Probability>)]
    lgd: Option<Probability>,
    /// One asset class for all rows, in place of a column: mortgage, sme:SALES, … [default: corporate]
    #[arg(long, value_name = "CLASS")]
    asset_class: Option<AssetClass>,
    /// The asset correlation of the loss distribution [default: the regulatory one, as in the RWA]
    #[arg(long, value_parser = checked::<Correlation>)]
    rho: Option<Correlation>,
    /// The lowest PD in the risk weights
    #[arg(long, value_name = "FLOOR", default_value = "none")]
    #[arg(value_parser = one_of(&[("none", PdFloor::None), ("basel3", PdFloor::Basel3)]))]
    pd_floor: PdFloor,
    /// The factor on the risk weights: basel2 is 1.06
    #[arg(long, value_name = "FACTOR", default_value = "none")]
    #[arg(value_parser = one_of(&[("none", Scaling::None), ("basel2", Scaling::Basel2)]))]
    scaling: Scaling,
    /// The simulated years [default: 100,000, falling to 2,000 for a million rows]
    #[arg(long, value_name = "N")]
    draws: Option<u64>,
}

impl Options for Capital {
    fn validation(&self, _config: &Config, seed: u64) -> impl Validation {
        let mut validation = CapitalValidation::default();
        (validation.lgd, validation.asset_class, validation.rho) = (self.lgd, self.asset_class, self.rho);
        validation.irb = Irb::new().pd_floor(self.pd_floor).scaling(self.scaling);
        (validation.draws, validation.seed) = (self.draws, seed);
        validation
    }
}
