//! Validation of loss given default (LGD), credit conversion factors (CCF) and exposure at
//! default (EAD), from cash flows to backtest.
//!
//! An *error* is always realised minus predicted, so a positive one is an underestimate.
//!
//! | To | See |
//! |---|---|
//! | pair predictions with outcomes | [`Sample`] |
//! | run a whole backtest, by period, with power | [`Workbench`] |
//! | measure performance | [`Metric`], [`loss_shortfall`], [`weighted_errors`] |
//! | test the level | [`t_test`], [`wilcoxon`], [`sign_test`], [`regression_test`] |
//! | test the errors against a reference | [`f_test`], [`ansari_bradley`], [`squared_error_test`] |
//! | test the ranking | [`spearman_test`], [`concentration`], [`cumulative_accuracy`] |
//! | allow for weights and repeated obligors | [`robust_mean_error`], [`robust_squared_error`], [`robust_spearman`] |
//! | draw a chart | [`rec_curve`], [`distribution_curve`] |
//! | model LGDs on risk factors | [`BetaRegression`] |
//! | report to the ECB | [`ecb`] |
//! | compute realised LGDs, CCFs and interest rates | [`cash_flows`] |
//! | link LGD to the default rate | [`downturn`] |
//!
//! ```
//! use cv_core::Alternative;
//! use cv_lgd::{Metric, Sample, t_test};
//!
//! let sample = Sample::new(&[0.2, 0.3, 0.5, 0.6], &[0.4, 0.4, 0.8, 1.0])?;
//! assert!((Metric::MeanError.value(sample, None)? - 0.25).abs() < 1e-15);
//! assert!(t_test(sample, Alternative::Greater)?.p_value < 0.05);
//! # Ok::<(), cv_core::Error>(())
//! ```

mod beta_regression;
mod classical;
mod curves;
mod exposure_weighted;
mod forward_selection;
mod metric;
mod robust;
mod rounding;
mod sample;
mod straight_line;
mod workbench;

pub mod cash_flows;
pub mod downturn;
pub mod ecb;

pub use beta_regression::{BetaRegression, Boundary};
pub use classical::{
    AnsariMethod, Centring, RegressionTest, SpearmanMethod, ansari_bradley, error_variance, f_test,
    regression_test, sign_test, spearman_test, squared_error_test, t_test, wilcoxon,
};
pub use curves::{
    Concentration, CumulativeAccuracy, ErrorScale, concentration, cumulative_accuracy, distribution_curve,
    rec_curve,
};
pub use exposure_weighted::{WeightedErrors, loss_shortfall, weighted_errors};
pub use forward_selection::{Selection, forward_selection};
pub use metric::Metric;
pub use robust::{robust_mean_error, robust_spearman, robust_squared_error};
pub use sample::Sample;
pub use workbench::{Assessment, Backtest, CriticalValues, Outcome, Period, Workbench};
