//! Transition matrices that move with the systemic factor (Djurovic 2025, §1.6).

mod factor_fit;
mod lifetime;
mod matrix;

#[allow(deprecated)]
pub use factor_fit::Migrations;
pub use factor_fit::{CycleFit, FactorFit, Migration};
pub use lifetime::LifetimePd;
pub use matrix::TransitionMatrix;
