//! Curves for charts, and the ratios of their areas.

mod concentration;
mod cumulative_accuracy;
mod distribution;

pub use concentration::{Concentration, concentration};
pub use cumulative_accuracy::{CumulativeAccuracy, cumulative_accuracy};
pub use distribution::{ErrorScale, distribution_curve, rec_curve};
