//! How a portfolio is spread over its grades, and how that changes.

mod bootstrap;
mod classifier;
mod concentration;
mod cuts;
mod histories;
mod migration;
mod psi;
mod representativeness;

pub use bootstrap::{Bootstrap, Resampling, concentration_test, hhi_test, psi_test};
pub use classifier::SampleClassifier;
pub use concentration::{ecb_herfindahl, ecb_herfindahl_test, hhi};
pub use cuts::Cuts;
pub use migration::Migration;
pub use psi::{Psi, PsiBin, psi, psi_categorical, psi_numeric, psi_weighted};
pub use representativeness::Distance;
