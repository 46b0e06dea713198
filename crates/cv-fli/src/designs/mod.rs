//! Designs for a forward-looking model (Djurovic 2025, §9.13 and §9.16).

mod averaging;
mod blockwise;
mod components;
mod constrained;
mod dynamic;
mod error_correction;
mod forecast;
mod lags;
mod link;
mod out_of_time;
mod supervised_index;
mod threshold;

pub use averaging::{AverageFit, ModelAverage, ModelRows, ModelWeights};
pub use blockwise::{BlockwiseFit, blockwise};
pub use components::{ComponentFit, component_regression};
pub use constrained::{Constrained, ConstrainedFit};
pub use dynamic::{Dynamic, DynamicFit};
pub use error_correction::{ErrorCorrectionFit, error_correction};
pub use forecast::Forecast;
pub use lags::lagged;
pub use link::Link;
pub use out_of_time::{ForecastAccuracy, OutOfTime, forecast_accuracy};
pub use supervised_index::IndexFit;
pub use threshold::{Threshold, ThresholdFit};
