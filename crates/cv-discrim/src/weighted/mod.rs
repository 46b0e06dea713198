//! Ranking in samples with weights, or with several rows of one obligor.

mod auc;
mod paired;
mod placed;
mod roc;
mod variance;

pub use auc::RobustAuc;
pub use paired::{delong_robust, delong_robust_by_group};
pub use roc::WeightedRoc;
