//! From options to the validation that they describe.

use cv_suite::{
    CapitalValidation, FactorsValidation, Irb, LdpValidation, LgdValidation, PdValidation, Validation,
    VasicekValidation,
};

use crate::command::Command;
use crate::options::Options;

/// A validation's default, with the fields that the options set. `?` marks a field with a default of its own.
macro_rules! configured {
    ($type:ty { $($field:ident: $value:expr),* $(; $(?$defaulted:ident: $option:expr),*)? }) => {{
        let mut validation = <$type>::default();
        $(validation.$field = $value;)*
        $($(if let Some(value) = $option {
            validation.$defaulted = value;
        })*)?
        Box::new(validation)
    }};
}

impl Command {
    /// The validation that the command runs under these options.
    pub fn validation(self, options: &Options) -> Box<dyn Validation + Send + Sync> {
        let (o, codes) = (options.clone(), options.special.clone().unwrap_or_default().0);
        match self {
            Self::Pd => configured!(PdValidation {
                rho: o.rho,
                score_direction: o.score_direction,
                grade_order: o.grade_order,
                asset_class: o.asset_class,
                lgd: o.lgd, cut_off: o.cut_off, rounded: o.rounded;
                ?weights: o.weights, ?search: o.search
            }),
            Self::Lgd => {
                configured!(LgdValidation { draws: o.draws; ?parameter: o.parameter, ?seed: o.seed, ?weights: o.weights })
            }
            Self::Ldp => configured!(LdpValidation {
                rho: o.rho,
                theta: o.theta,
                confidence: o.confidence,
                years: o.years,
                grade_order: o.grade_order
            }),
            Self::Vasicek => configured!(VasicekValidation { ; ?theta: o.theta }),
            Self::Capital => configured!(CapitalValidation {
                lgd: o.lgd, asset_class: o.asset_class, rho: o.rho, draws: o.draws,
                irb: Irb::new().pd_floor(o.pd_floor.unwrap_or_default()).scaling(o.scaling.unwrap_or_default());
                ?seed: o.seed
            }),
            Self::Factors => configured!(FactorsValidation {
                special_values: codes.iter().filter(|code| code.0.is_none()).map(|code| code.1).collect(),
                special_by_factor: codes.iter().filter_map(|code| Some((code.0.clone()?, code.1))).collect();
                ?merging: o.merging, ?max_bins: o.max_bins.map(|bins| bins as usize), ?weights: o.weights
            }),
        }
    }
}
