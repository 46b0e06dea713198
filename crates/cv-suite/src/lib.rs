//! Whole validations: a table and a policy in, a report out.
//!
//! This crate chooses the methods, judges their results and lays them out. It reads no file and
//! holds no formula.
//!
//! | To validate | See |
//! |---|---|
//! | a PD model | [`PdValidation`] |
//! | an LGD, CCF, EAD or ELBE model | [`LgdValidation`] |
//! | the slots of specialised lending | [`SlottingValidation`] |
//! | a low-default portfolio | [`LdpValidation`] |
//! | a history of default rates | [`VasicekValidation`] |
//! | capital and concentration | [`CapitalValidation`] |
//! | risk factors | [`FactorsValidation`] |
//! | ratings against an agency's or a peer's | [`BenchmarkValidation`] |
//! | the LGDs that cash flows realised | [`WorkoutValidation`] |
//! | a forward-looking regression | [`MacroValidation`] |
//! | a scorecard, rebuilt or saved | [`ScorecardValidation`] |
//! | rating migration and multi-year PDs | [`MigrationValidation`] |
//! | default over a loan's life, and a PD term structure | [`LifetimeValidation`] |
//! | IFRS 9 staging and expected credit loss | [`EclValidation`] |
//!
//! [`assess`] then adds the findings and a proposed assessment.
//!
//! ```
//! use cv_core::table::{Column, Role, Table};
//! use cv_suite::{PdValidation, Policy, Validation};
//!
//! let loans = Table::new("loans")
//!     .with(Role::Pd, Column::Numbers(vec![0.1, 0.2, 0.3, 0.4]))?
//!     .with(Role::Default, Column::Flags(vec![false, true, false, true]))?;
//! let report = PdValidation::default().run(&loans, None, &Policy::default())?;
//! assert_eq!(report.find("auc", &[]).and_then(|auc| auc.value), Some(0.75));
//! # Ok::<(), cv_core::Error>(())
//! ```

mod assessment;
mod benchmark;
mod capital;
mod draft;
mod ecb;
mod ecl;
mod factors;
mod grade_order;
mod groups;
mod ldp;
mod lgd;
mod lifetime;
mod macroeconomic;
mod migration;
mod pd;
mod pending;
mod policy;
mod process;
mod repeats;
mod scenario_weights;
mod scorecard;
mod series;
mod slotting;
mod stability;
mod term_structures;
mod validation;
mod vasicek;
mod weights;
mod words;
mod workout;

pub use assessment::assess;
pub use benchmark::BenchmarkValidation;
pub use capital::CapitalValidation;
pub use cv_core::sampling::WeightKind;
pub use cv_fli::{Link, Sign};
pub use cv_ldp::Matching;
pub use cv_lgd::cash_flows::Censoring;
pub use cv_lgd::ecb::Parameter;
pub use cv_lifetime::{AfterDefault, Prepayment, RecordKind, Regularisation, Repayment, Timing, Withdrawals};
pub use cv_scorecard::{BlockDesign, Coding, Criterion, Merging, Rounding, Unseen};
pub use cv_vasicek::{AssetClass, Irb, PdFloor, Scaling};
pub use ecb::EcbTables;
pub use ecl::EclValidation;
pub use factors::FactorsValidation;
pub use grade_order::GradeOrder;
pub use ldp::LdpValidation;
pub use lgd::LgdValidation;
pub use lifetime::LifetimeValidation;
pub use macroeconomic::MacroValidation;
pub use migration::MigrationValidation;
pub use pd::{Impacts, PdValidation};
pub use policy::Policy;
pub use scorecard::{ScorecardValidation, Transfer};
pub use slotting::SlottingValidation;
pub use term_structures::PdKind;
pub use validation::{Product, Term, Validation};
pub use vasicek::VasicekValidation;
pub use workout::WorkoutValidation;
