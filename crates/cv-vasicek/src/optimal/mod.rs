//! The most powerful test of one portfolio model against another (Wehrspohn 2004).

mod asset_value;
mod lattice;
mod model;
mod neyman_pearson;
mod outcomes;
mod portfolio;
mod statistic;

pub use asset_value::AssetValueModel;
pub use model::{ByPeriod, PortfolioModel};
pub use neyman_pearson::{Decision, OptimalTest};
pub use portfolio::Portfolio;
pub use statistic::Rule;
