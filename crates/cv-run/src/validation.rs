//! From options to the validation that they describe.

use cv_core::table::{Role, Schema};
use cv_sample::{Frequency, YearEnd};
use cv_suite::{
    BenchmarkValidation, CapitalValidation, EclValidation, FactorsValidation, Impacts, Irb, LdpValidation,
    LgdValidation, LifetimeValidation, MacroValidation, MigrationValidation, PdValidation, RecordKind,
    ScorecardValidation, SlottingValidation, Validation, VasicekValidation, WorkoutValidation,
};

use crate::command::Command;
use crate::error::Result;
use crate::options::{Data, Options};

const MAX_SCORECARD_BYTES: u64 = 1 << 28;

/// A validation's default, with the fields that the options set. `?` marks a field with a default of its own.
macro_rules! configured {
    ($type:ty { $($field:ident: $value:expr),* $(; $(?$defaulted:ident: $option:expr),*)? }) => {{
        let mut validation = <$type>::default();
        $(validation.$field = $value;)*
        $($(if let Some(value) = $option {
            validation.$defaulted = value;
        })*)?
        validation
    }};
}

fn size(count: u64) -> usize {
    count.try_into().unwrap_or(usize::MAX)
}

fn small(count: u64) -> u32 {
    count.try_into().unwrap_or(u32::MAX)
}

impl Command {
    /// The validation that the command runs under these options.
    ///
    /// # Errors
    /// If the scorecard of `apply` cannot be read.
    pub fn validation(self, options: &Options) -> Result<Box<dyn Validation + Send + Sync>> {
        let (o, codes) = (options.clone(), options.special.clone().unwrap_or_default().0);
        let special_values = codes.iter().filter(|code| code.0.is_none()).map(|code| code.1).collect();
        let special_by_factor = codes.iter().filter_map(|code| Some((code.0.clone()?, code.1))).collect();
        let named =
            options.columns.iter().flatten().filter(|(_, header)| !header.is_empty()).map(|column| column.0);
        let named_roles: Vec<Role> =
            named.chain(options.derive.iter().flatten().map(|derived| derived.0)).copied().collect();
        Ok(match self {
            Self::Pd => Box::new(configured!(PdValidation {
                rho: o.rho, score_direction: o.score_direction, grade_order: o.grade_order, asset_class: o.asset_class,
                lgd: o.lgd, cut_off: o.cut_off, rounded: o.rounded, named_roles: named_roles, ecb: o.ecb.is_some(),
                alternative_pd: o.alternative_pd, alternative_rho: o.alternative_rho, seed: o.seed, theta: o.theta,
                impacts: (o.impacts == Some(true)).then(|| configured!(Impacts {
                    ; ?required_return: o.required_return, ?elasticity: o.elasticity,
                    ?corrected_share: o.corrected_share.map(f64::from)
                }));
                ?weights: o.weights, ?search: o.search
            })),
            Self::Lgd => Box::new(configured!(LgdValidation {
                draws: o.draws, named_roles: named_roles, ecb: o.ecb.is_some();
                ?parameter: o.parameter, ?seed: o.seed, ?weights: o.weights
            })),
            Self::Ldp => Box::new(configured!(LdpValidation {
                rho: o.rho,
                theta: o.theta,
                confidence: o.confidence,
                years: o.years,
                grade_order: o.grade_order
            })),
            Self::Vasicek => Box::new(configured!(VasicekValidation { ; ?theta: o.theta })),
            Self::Capital => Box::new(configured!(CapitalValidation {
                lgd: o.lgd, asset_class: o.asset_class, rho: o.rho, draws: o.draws,
                irb: Irb::new().pd_floor(o.pd_floor.unwrap_or_default()).scaling(o.scaling.unwrap_or_default());
                ?seed: o.seed, ?name_shares: o.name_share.map(|shares| shares.0)
            })),
            Self::Factors => Box::new(configured!(FactorsValidation {
                special_values: special_values, special_by_factor: special_by_factor;
                ?merging: o.merging, ?max_bins: o.max_bins.map(size), ?weights: o.weights
            })),
            Self::Migration => Box::new(configured!(MigrationValidation {
                grade_order: o.grade_order, rho: o.rho, observed_until: o.observed_until,
                records: o.records.map(|kind| if kind == cv_sample::RecordKind::Changes { RecordKind::Changes } else { RecordKind::Snapshots }),
                cohort_months: o.cohorts.map(Frequency::months), year_end: o.year_end.map(YearEnd::month_and_day);
                ?default_grades: o.default_grade, ?withdrawn_grades: o.withdrawn_grade, ?withdrawals: o.withdrawals,
                ?horizon: o.horizon.map(small), ?after_default: o.after_default, ?regularisation: o.regularisation,
                ?no_generator: o.no_generator, ?years: o.years.map(small)
            })),
            Self::Lifetime => Box::new(configured!(LifetimeValidation {
                pd_kind: o.pd_kind, score_direction: o.score_direction;
                ?prepayment: o.prepayment, ?at_ages: o.at_ages.map(|ages| ages.0.into_iter().map(small).collect())
            })),
            Self::Ecl => Box::new(configured!(EclValidation {
                pd_kind: o.pd_kind, periods_per_year: o.periods_per_year.map(small), discount_rate: o.discount_rate;
                ?horizon: o.horizon.map(small), ?timing: o.timing, ?repayment: o.repayment, ?tolerance: o.tolerance
            })),
            Self::Slotting => Box::new(SlottingValidation::default()),
            Self::Benchmark => Box::new(
                configured!(BenchmarkValidation { grade_order: o.grade_order; ?matching: o.matching }),
            ),
            Self::Macro => Box::new(forward_looking(o)),
            Self::Scorecard => Box::new(configured!(ScorecardValidation {
                saved: o.apply.map(|path| crate::files::text(&path, MAX_SCORECARD_BYTES)).transpose()?,
                special_values: special_values, special_by_factor: special_by_factor,
                blocks: o.block.into_iter().flatten().map(|block| block.0).collect(),
                score_direction: o.score_direction, transfer: o.transfer, third_party: o.third_party;
                ?predictors: o.predictors.map(|names| names.0), ?block_design: o.block_design, ?criterion: o.criterion,
                ?coding: o.coding, ?binned: o.binned, ?merging: o.merging, ?max_bins: o.max_bins.map(size),
                ?hold_out: o.hold_out, ?base_score: o.base_score, ?base_odds: o.base_odds,
                ?points_to_double: o.points_to_double, ?rounding: o.rounding, ?unseen: o.unseen,
                ?rebuilds: o.rebuilds.map(size)
            })),
            Self::Workout => Box::new(configured!(WorkoutValidation {
                discount_rate: o.discount_rate, open_recovery: o.open_recovery;
                ?censoring: o.censoring, ?recovery_delay: o.recovery_delay
            })),
        })
    }

    /// Whether it follows obligors through time itself, so that it takes the records and no cohorts built from them.
    pub(crate) fn follows_records(self) -> bool {
        matches!(self, Self::Migration | Self::Ecl)
    }

    /// The further tables that the options name, each with its purpose and its columns.
    pub(crate) fn further_tables(self, o: &Options) -> Vec<(&Data, &'static str, Schema)> {
        let curves = if self == Self::Ecl {
            EclValidation::term_structure_schema()
        } else {
            LifetimeValidation::term_structure_schema()
        };
        let all = [
            (&o.term_structure, LifetimeValidation::TERM_STRUCTURE, curves),
            (&o.moves, PdValidation::MOVES, PdValidation::moves_schema()),
            (&o.portfolio, LgdValidation::PORTFOLIO, LgdValidation::portfolio_schema()),
            (&o.default_rates, LgdValidation::DEFAULT_RATES, LgdValidation::default_rates_schema()),
            (&o.recoveries, SlottingValidation::RECOVERIES, SlottingValidation::recoveries_schema()),
            (&o.master_scale, BenchmarkValidation::MASTER_SCALE, BenchmarkValidation::master_scale_schema()),
            (&o.scenarios, MacroValidation::SCENARIOS, forward_looking(o.clone()).scenarios_schema()),
        ];
        all.into_iter()
            .filter_map(|(path, purpose, schema)| Some((path.as_ref()?, purpose, schema)))
            .collect()
    }
}

fn forward_looking(o: Options) -> MacroValidation {
    configured!(MacroValidation {
        target: o.target, newey_west: o.newey_west.map(size), hold_out_periods: o.hold_out_periods.map(size),
        lags: o.lags.into_iter().flat_map(|lags| lags.0).map(|(name, lag)| (name, size(lag))).collect();
        ?predictors: o.predictors.map(|names| names.0), ?signs: o.signs.map(|signs| signs.0), ?link: o.link,
        ?autoregressive: o.autoregressive.map(size), ?max_lag: o.max_lag.map(size), ?seed: o.seed
    })
}
