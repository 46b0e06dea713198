//! Least squares and logistic regression on named columns.
//!
//! ```
//! use cv_core::regression::{Design, LeastSquares};
//!
//! let design = Design::with_intercept(4).column("gdp", [0.0, 1.0, 2.0, 3.0])?;
//! let fit = LeastSquares::new(&design, &[1.0, 3.1, 4.9, 7.0]).fit()?;
//! assert!((fit.coefficients.values[1] - 1.98).abs() < 1e-12);
//! # Ok::<(), cv_core::Error>(())
//! ```

mod block_design;
mod coefficients;
mod design;
mod encoding;
mod factor;
mod least_squares;
mod logistic;
mod newton_sums;
mod series;

pub use block_design::BlockDesign;
pub use coefficients::Coefficients;
pub use design::Design;
#[doc(hidden)]
pub use encoding::Coded;
pub use encoding::Encoding;
#[doc(hidden)]
pub use factor::ByLevel;
pub use factor::Factor;
pub use least_squares::{LeastSquares, LinearFit};
pub use logistic::{Dispersion, Logistic, LogisticFit};
#[doc(hidden)]
pub use logistic::{logistic, logit};
