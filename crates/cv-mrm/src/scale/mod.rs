//! Whether a scale's grades or pools differ from each other, and are alike within.

mod chain;
mod fisher;
mod heterogeneity;
mod homogeneity;
mod merge;
mod monotonicity;
mod power;

pub use heterogeneity::{HeterogeneityTest, PoolTest, heterogeneity, pool_heterogeneity};
pub use homogeneity::{SegmentTest, homogeneity, pool_homogeneity};
pub use merge::{MergedScale, merge_grades};
pub use monotonicity::{Reversal, pool_reversals, reversals};
pub use power::{PowerMethod, failing_pairs, heterogeneity_power, reversed_pairs};
