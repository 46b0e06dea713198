//! The backtesting framework of Loterman et al. (2014).

mod backtest;
mod bootstrap;
mod error_resamples;
mod metric_resamples;
mod rank_tally;
mod run;

pub use backtest::{Assessment, Backtest, Outcome, Period};
pub use run::{CriticalValues, Workbench};
