//! Default over a loan's life, with prepayment as a competing risk.

mod auc;
mod brier;
mod curve;
mod horizon;
mod level;
mod life_table;
mod loans;
mod panel;
mod poisson_binomial;

pub use brier::Brier;
pub use curve::{CurvePoint, DefaultCurve, Prepayment};
pub use horizon::Horizon;
pub use level::{Level, LevelBacktest, LevelMethod};
pub use life_table::{AgeCounts, LifeTable};
pub use loans::{Exit, Loans};
pub use panel::LoanPanel;
