//! From cash flows to interest rates, realised LGDs and CCFs, and their long-run averages.
//!
//! Rates compound once a period: a flow at time t is worth (1 + rate)⁻ᵗ of its amount. The period
//! is the caller's, usually a month for a loan and a year for a workout.
//!
//! ```
//! use cv_lgd::cash_flows::{Discount, Workout, WorkoutRules};
//!
//! let workout = Workout::new(1000.0).cost(0.0, 50.0).recovery(2.0, 726.0);
//! let lgd = WorkoutRules::new(Discount::flat(0.1)?).lgd(&workout)?;
//! assert!((lgd - 0.45).abs() < 1e-15);
//! # Ok::<(), cv_core::Error>(())
//! ```

mod annuity;
mod discount;
mod effective_rate;
mod long_run;
mod ratios;
mod workout;

pub use annuity::{Annuity, Instalment};
pub use discount::{Discount, net_present_value};
pub use effective_rate::effective_interest_rate;
pub use long_run::{Resampling, long_run_average, long_run_estimate};
pub use ratios::{implied_historical_lgd, implied_market_lgd, market_lgd, realised_ccf};
pub use workout::{Censoring, Incomplete, Workout, WorkoutRules};
