//! Textbook tests that several method crates build on.
//!
//! In each two-sample test, [`Alternative::Greater`](crate::Alternative::Greater) means that the
//! first sample is the greater.

mod mann_whitney;
mod t_tests;
mod two_proportions;

pub use mann_whitney::{RankMethod, mann_whitney};
#[doc(hidden)]
pub use mann_whitney::{mann_whitney_from_sums, mann_whitney_from_ties};
pub use t_tests::{t_test, welch};
pub use two_proportions::{Continuity, two_proportions};
