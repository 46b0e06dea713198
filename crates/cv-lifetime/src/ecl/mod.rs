//! Staging and expected credit loss.

mod expected_loss;
mod loss_backtest;
mod reconciliation;
mod repayment;
mod scenarios;
mod stage_moves;
mod stage_panel;
mod stage_rates;
mod warnings;

pub use expected_loss::{Discounting, Ecl, Timing};
pub use loss_backtest::{LossBacktest, LossMethod};
pub use reconciliation::{Difference, Reconciliation, reconcile};
pub use repayment::Repayment;
pub use scenarios::ScenarioWeights;
pub use stage_moves::StageMoves;
pub use stage_panel::{Stage, StagePanel};
pub use stage_rates::StageRates;
pub use warnings::Warnings;
