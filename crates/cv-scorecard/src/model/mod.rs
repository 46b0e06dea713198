//! Logistic models of binned factors.

mod additive;
mod blocks;
mod specification;

pub use additive::{Level, Model, Term};
pub use blocks::BlockModel;
pub use specification::{Coding, Specification};
