//! How a portfolio is spread over its grades, and how that changes.

mod bins;
mod bootstrap;
mod concentration;
mod histories;
mod migration;
mod psi;

pub use bins::Bins;
pub use bootstrap::{Bootstrap, Resample, concentration_test, hhi_test, psi_test};
pub use concentration::{ecb_herfindahl, ecb_herfindahl_test, hhi};
pub use migration::Migration;
pub use psi::{Psi, PsiBin, psi, psi_categorical, psi_numeric};
