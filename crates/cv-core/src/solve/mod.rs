//! Roots, minima and integrals, each with a bounded number of steps.

mod bisect;
mod brent;
mod quadrature;
#[cfg(feature = "optimise")]
mod simplex;

pub use bisect::{first_float, first_integer};
pub use brent::{minimise, root};
pub use quadrature::{gauss_legendre, integrate};
#[cfg(feature = "optimise")]
pub use simplex::minimise_many;
