//! Risk weights under the internal ratings-based approach (Basel Framework, CRE31).

mod asset_class;
mod options;
mod risk_weight;
mod rwa;

pub use asset_class::AssetClass;
pub use options::{Irb, MaturityFloor, PdFloor, Scaling};
pub use risk_weight::Exposure;
pub use rwa::{ClassRwa, Rwa, RwaChange};
