//! What a weakness of a rating scale costs, in capital and in returns.

mod rwa;

pub use rwa::{GradeImpact, RwaImpact, rwa_impact, underestimation_impact};
