//! What a weakness of a rating scale costs, in capital and in returns.

mod pricing;
mod ranking;
mod rwa;

pub use pricing::{PortfolioReturn, Pricing};
pub use ranking::{Corrections, ranking_impact};
pub use rwa::{GradeImpact, RwaImpact, rwa_impact, underestimation_impact};
