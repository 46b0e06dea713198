//! Stepwise selection of factors.

mod factor_tests;
mod search;
mod selection;

pub use search::{Criterion, Stepwise};
pub use selection::{Action, LeftOut, Selection, Step};
