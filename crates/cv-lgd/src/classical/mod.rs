//! Tests whose null distribution is known, so that they need no simulation.

mod ansari_bradley;
mod f_test;
mod regression_test;
mod sign_test;
mod spearman;
mod squared_error_test;
mod t_test;
mod wilcoxon;

pub use ansari_bradley::{AnsariMethod, Centring, ansari_bradley};
pub(crate) use ansari_bradley::{Counted, FoldedRanks};
pub use f_test::{error_variance, f_test};
pub use regression_test::{RegressionTest, regression_test};
pub use sign_test::sign_test;
pub use spearman::{SpearmanMethod, spearman_test};
pub use squared_error_test::squared_error_test;
pub use t_test::t_test;
pub use wilcoxon::wilcoxon;
pub(crate) use wilcoxon::{SignedRanks, signed_ties};

/// P(S ≤ `observed`) and P(S ≥ `observed`), where `ways[s]` is in proportion to P(S = s).
fn tails_of_counts(ways: &[f64], observed: usize) -> (f64, f64) {
    let sum = |ways: &[f64]| cv_core::moments::sum(ways.iter().copied());
    (sum(&ways[..=observed]) / sum(ways), sum(&ways[observed..]) / sum(ways))
}
