//! Upper bounds on the one-year PD of a portfolio with few defaults.

mod bcr;
mod forrest;
mod pluto_tasche;
mod scaling;
mod search;

pub use bcr::{Bcr, benjamin_cathcart_ryan};
pub use forrest::{CurvePoint, Forrest, Pooling};
pub use pluto_tasche::{PlutoTasche, pluto_tasche, portfolio_bound};
pub use scaling::Scaled;
pub(crate) use scaling::mean;
