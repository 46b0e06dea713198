//! Least squares with a choice of standard errors.

mod covariance;
mod fit;
mod model;
mod projection;

pub use covariance::Covariance;
pub use fit::{Criterion, Fit};
pub use model::Regression;
pub(crate) use projection::Projection;
