//! Distributions that stay accurate in far tails and at portfolio sizes.
//!
//! Tails and quantiles agree with 50-digit references to 10⁻⁹ relative, for up to 10⁸ trials.
//! Each upper tail is computed directly, never as 1 − cdf, and each quantile by a bracketed
//! search of bounded length.
//!
//! ```
//! use cv_core::dist::{Binomial, Continuous, StudentT};
//! use cv_core::Probability;
//!
//! let defaults = Binomial::new(10_000_000, Probability::new(0.3)?)?;
//! assert!((defaults.sf(3_000_000) - 0.49984).abs() < 1e-5);
//! assert!((StudentT::new(10.0)?.quantile(0.975)? - 2.228139).abs() < 1e-6);
//! assert!(StudentT::new(10.0)?.cdf(f64::NAN).is_err());
//! # Ok::<(), cv_core::Error>(())
//! ```

mod binomial;
mod continuous;
mod families;
#[doc(hidden)]
pub mod special;

pub use binomial::Binomial;
pub use continuous::Continuous;
pub use families::{Beta, ChiSquared, FisherF, Normal, StudentT};
