//! Persistence and unit roots.

mod autoregression;
mod bias;
mod dickey_fuller;
mod engle_granger;
mod ljung_box;
mod unit_root_tables;

pub use autoregression::{ArEstimator, ArFit, autoregression};
pub use bias::{ArPerformance, autoregression_study};
pub use dickey_fuller::{DickeyFuller, Lags, Trend, UnitRootTest};
pub use engle_granger::engle_granger;
pub use ljung_box::{autocorrelations, ljung_box};
pub use unit_root_tables::UnitRootTable;

/// The longest series that is simulated.
const MAX_PERIODS: u64 = 100_000;
