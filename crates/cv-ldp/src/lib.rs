//! PD bounds for low-default portfolios without simulation noise, and benchmarking of ratings.
//!
//! | To | See |
//! |---|---|
//! | describe the data and the model | [`Cohort`], [`Panel`], [`Dependence`] |
//! | bound each grade's PD, most prudently | [`pluto_tasche`] |
//! | bound the portfolio's PD, and raise a bank's PDs to it | [`portfolio_bound`], [`benjamin_cathcart_ryan`] |
//! | find the most likely PD, its interval and the likelihood curve | [`Forrest`] |
//! | compare internal with external ratings | [`RatingPairs`] |
//! | map a rating scale to a master scale | [`map_to_master`] |
//! | compare a portfolio's path with that of a benchmark | [`DynamicBenchmark`], [`compare_dynamics`] |
//!
//! ```
//! use cv_core::{Autocorrelation, Confidence, Correlation, Counts};
//! use cv_ldp::{Cohort, Dependence, pluto_tasche};
//!
//! // Three grades, the best first, followed for five years.
//! let cohort = Cohort::new(&[Counts::new(100, 0)?, Counts::new(400, 2)?, Counts::new(300, 1)?], 5)?;
//! let dependence = Dependence::new(Correlation::new(0.12)?, Autocorrelation::new(0.3)?);
//! let result = pluto_tasche(&cohort, dependence, Confidence::new(0.9)?)?;
//! assert!((result.bounds[0] - 0.0032347).abs() < 1e-7);
//! # Ok::<(), cv_core::Error>(())
//! ```

mod benchmark;
mod bounds;
mod dependence;
mod dynamic;
mod history;
mod likelihood;

pub use benchmark::{
    Deviation, Mapping, Matching, Peer, RatingPairs, Resampling, Share, Tendency, TendencyTest,
    map_to_master, peer_group,
};
pub use bounds::{
    Bcr, CurvePoint, Forrest, PlutoTasche, Pooling, Scaled, benjamin_cathcart_ryan, pluto_tasche,
    portfolio_bound,
};
pub use dependence::Dependence;
pub use dynamic::{Counterfactual, DynamicBenchmark, GradeDynamics, Variances, compare_dynamics};
pub use history::{Cohort, Panel};
