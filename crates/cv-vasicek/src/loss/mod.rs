//! The loss distribution of a portfolio with name concentration (Djurovic 2025, §5.1).

mod defaults;
mod granular;
mod loans;
mod strata;
mod tail_risk;

pub use loans::Loans;
pub use tail_risk::{LossPoint, TailRisk};
