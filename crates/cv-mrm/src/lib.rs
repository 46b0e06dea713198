//! Model risk in credit models: stability, heterogeneity, model shift, and what a weakness costs.
//!
//! **Grades and pools are listed safest first.**

mod choice;
mod impact;
mod scale;
mod stability;

pub use impact::*;
pub use scale::*;
pub use stability::*;
