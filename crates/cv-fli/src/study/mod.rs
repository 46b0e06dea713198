//! What a violated assumption does to least squares on a given design.

mod multicollinearity;
mod outcome;
mod violations;

pub use multicollinearity::Imprecision;
pub use outcome::{Outcome, Procedure, Sampling};
pub use violations::{Errors, Study};
