//! The vocabulary and the shared numerics of the `credit-validation` crates.
//!
//! | To | See |
//! |---|---|
//! | pass checked inputs | [`Probability`], [`Correlation`], [`Autocorrelation`], [`Counts`], [`Grade`], [`Confidence`], [`Significance`], [`Date`] |
//! | state a choice | [`Alternative`], [`Direction`] |
//! | read a result | [`TestResult`], [`Estimate`], [`Interval`], [`Simulated`], [`Error`] |
//! | evaluate a distribution | [`dist`] |
//! | rank, and count concordant pairs | [`ranks`] |
//! | compare two samples | [`classical`] |
//! | model correlated defaults | [`one_factor`] |
//! | allow for weights and repeated obligors | [`sampling`] |
//! | weigh evidence by bin | [`woe`] |
//! | pass a file's columns to a validation | [`table`] |
//! | simulate reproducibly | `simulate` (feature `simulate`) |
//! | fit least squares or a logistic model | `regression` (feature `regression`) |
//!
//! ```
//! use cv_core::{Counts, Probability};
//!
//! assert_eq!(Counts::new(200, 3)?.rate()?, 0.015);
//! assert!(Probability::new(f64::NAN).is_err());
//! # Ok::<(), cv_core::Error>(())
//! ```

mod choice;
mod counts;
mod curve;
mod date;
mod error;
mod estimate;
mod test_result;
mod unit;
mod worded_enum;

pub mod classical;
pub mod dist;
pub mod one_factor;
pub mod ranks;
#[cfg(feature = "regression")]
pub mod regression;
pub mod sampling;
#[cfg(feature = "simulate")]
pub mod simulate;
pub mod table;
pub mod woe;

// Shared by the workspace's crates, and no part of the stable API.
#[doc(hidden)]
pub mod blocks;
#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod moments;
#[doc(hidden)]
pub mod pages;
#[doc(hidden)]
pub mod show;
#[doc(hidden)]
pub mod solve;
#[doc(hidden)]
pub mod threads;

pub use choice::{Alternative, Direction, Weighting};
pub use counts::{Counts, Grade};
pub use curve::Curve;
pub use date::Date;
pub use error::{Error, Result};
pub use estimate::{Estimate, Interval, Simulated};
pub use test_result::{DegreesOfFreedom, TestResult};
pub use unit::{Autocorrelation, Confidence, Correlation, Probability, Significance};
