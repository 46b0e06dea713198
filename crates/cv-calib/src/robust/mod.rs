//! Calibration in samples with weights, or with several rows of one obligor.

mod level;
mod long_run;
mod rows;
mod subgroups;

pub use level::Level;
pub use long_run::overlap_difference;
pub use rows::{quantile_cuts, weighted_brier};
pub use subgroups::{Subgroup, SubgroupSearch};
