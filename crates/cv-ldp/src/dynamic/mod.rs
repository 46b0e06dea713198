//! The dynamic benchmark of Basel Committee 2005, section VI and its appendices.

mod comparison;
mod kalman;
mod variances;

pub use comparison::{GradeDynamics, compare_dynamics};
pub use kalman::{Counterfactual, DynamicBenchmark};
pub use variances::Variances;
