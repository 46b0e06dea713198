//! Transition matrices that move with the systemic factor (Djurovic 2025, §1.6).

mod factor_fit;
mod lifetime;
mod matrix;

pub use factor_fit::{CycleFit, FactorFit, Migrations};
pub use lifetime::LifetimePd;
pub use matrix::TransitionMatrix;
