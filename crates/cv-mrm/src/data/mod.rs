//! The quality of risk factors, and how they move together.

mod collinearity;
mod quality;

pub use collinearity::Collinearity;
pub use quality::{duplicate_rows, outlier_share};
