//! Model risk in credit models: stability, heterogeneity, model shift, and what a weakness costs.
//!
//! **Grades and pools are listed safest first.**
//!
//! | To | See |
//! |---|---|
//! | compare a population with its reference | [`psi`], [`psi_categorical`], [`psi_numeric`], [`psi_weighted`], [`psi_test`] |
//! | test that a sample is representative | [`Psi::homogeneity_test`], [`Distance`], [`SampleClassifier`] |
//! | check risk factors | [`Collinearity`], [`outlier_share`], [`duplicate_rows`] |
//! | compare how groups of people are treated | [`Fairness`] |
//! | measure concentration in grades | [`hhi`], [`hhi_test`], [`ecb_herfindahl`], [`ecb_herfindahl_test`], [`concentration_test`] |
//! | follow obligors between grades | [`Migration`] |
//! | test that neighbouring grades or pools differ | [`heterogeneity`], [`pool_heterogeneity`], [`merge_grades`] |
//! | test that a grade or pool is alike within | [`homogeneity`], [`pool_homogeneity`] |
//! | find breaks in monotonicity | [`reversals`], [`pool_reversals`] |
//! | know what a correct scale would show | [`heterogeneity_power`], [`failing_pairs`], [`reversed_pairs`] |
//! | see how coefficients follow the data | [`ModelShift`] |
//! | weigh evidence, and see whether an encoding replicates | [`WoeTable`], [`replicate`] |
//! | price a weakness in capital | [`underestimation_impact`], [`ranking_impact`], [`rwa_impact`] |
//! | price it in returns | [`Pricing`] |
//!
//! ```
//! use cv_core::{Grade, Significance};
//! use cv_mrm::{PowerMethod, heterogeneity_power, merge_grades};
//!
//! let grades = Grade::from_columns(&[274, 100, 91], &[47, 45, 43], &[0.1786, 0.3194, 0.4822])?;
//! let merged = merge_grades(&grades, Significance::default())?;
//! assert_eq!(merged.groups, [0..1, 1..3], "the last two grades cannot be told apart");
//! let power = heterogeneity_power(&grades, Significance::default(), PowerMethod::Exact);
//! assert!(power[1].clone()? > 0.7, "though with correct PDs they usually could");
//! # Ok::<(), cv_core::Error>(())
//! ```

mod data;
mod fairness;
mod impact;
mod scale;
mod shift;
mod stability;

pub use data::*;
pub use fairness::{Approvals, Fairness};
pub use impact::*;
pub use scale::*;
pub use shift::*;
pub use stability::*;
