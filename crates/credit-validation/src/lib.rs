//! Validation of credit-risk models (PD, LGD and EAD): every crate of the workspace under one name.
//!
//! The checked types and results of `cv-core` are at the top. Each other crate is a module, behind
//! the feature of the same name.
//!
//! | Module | Answers | On by default |
//! |---|---|---|
//! | `discrim` | Does the model rank risk? | yes |
//! | `calib` | Are the PDs at the right level? | yes |
//! | `vasicek` | What do the one-factor model, its optimal test and the capital formula say? | yes |
//! | `lgd` | Are LGD, CCF and EAD right, from cash flows to backtest? | yes |
//! | `ldp` | How high may a PD be when defaults are few, and do external ratings agree? | yes |
//! | `mrm` | Are the scale and the population sound, and what does a weakness cost? | yes |
//! | `scorecard` | Can the model be rebuilt, or beaten? | yes |
//! | `fli` | Does a forward-looking regression hold? | yes |
//! | `lifetime` | Do lifetime PDs, migration matrices, staging and expected credit losses hold? | yes |
//! | `io` | Reads a file into typed columns; the features `parquet`, `arrow` and `statistical` (SAS and Stata) add formats. | no |
//! | `sample` | Builds the sample: filters, derived columns and cohorts. | no |
//! | `suite` | Runs a whole validation; turns on `report`. | no |
//! | `report` | Writes it as text, HTML, JSON or a workbook. | no |
//! | `run` | Does all of that for one job, as the command does. | no |
//!
//! The features `regression` and `simulate` give those modules without a method crate that needs them.
//!
//! ```
//! # #[cfg(all(feature = "calib", feature = "discrim"))] {
//! use credit_validation::{Alternative, Counts, Direction, Probability, calib, discrim};
//!
//! let (pds, defaulted) = ([0.01, 0.02, 0.05, 0.20], [false, true, false, true]);
//! assert_eq!(discrim::Roc::from_scores(&pds, &defaulted, Direction::HigherIsRiskier)?.auc(), 0.75);
//!
//! let test = calib::jeffreys(Counts::new(99, 15)?, Probability::new(0.0966)?, Alternative::Greater)?;
//! assert!(test.p_value < 0.05);
//! # }
//! # Ok::<(), credit_validation::Error>(())
//! ```

pub use cv_core::*;

#[cfg(feature = "calib")]
#[doc(inline)]
pub use cv_calib as calib;
#[cfg(feature = "discrim")]
#[doc(inline)]
pub use cv_discrim as discrim;
#[cfg(feature = "fli")]
#[doc(inline)]
pub use cv_fli as fli;
#[cfg(feature = "io")]
#[doc(inline)]
pub use cv_io as io;
#[cfg(feature = "ldp")]
#[doc(inline)]
pub use cv_ldp as ldp;
#[cfg(feature = "lgd")]
#[doc(inline)]
pub use cv_lgd as lgd;
#[cfg(feature = "lifetime")]
#[doc(inline)]
pub use cv_lifetime as lifetime;
#[cfg(feature = "mrm")]
#[doc(inline)]
pub use cv_mrm as mrm;
#[cfg(feature = "report")]
#[doc(inline)]
pub use cv_report as report;
#[cfg(feature = "run")]
#[doc(inline)]
pub use cv_run as run;
#[cfg(feature = "sample")]
#[doc(inline)]
pub use cv_sample as sample;
#[cfg(feature = "scorecard")]
#[doc(inline)]
pub use cv_scorecard as scorecard;
#[cfg(feature = "suite")]
#[doc(inline)]
pub use cv_suite as suite;
#[cfg(feature = "vasicek")]
#[doc(inline)]
pub use cv_vasicek as vasicek;
