//! How a model on categorical factors responds to its data and its encoding.

mod cells;
mod model;
mod replication;
mod scenario;
mod woe;

pub use model::{Drift, ModelShift};
pub use replication::{Build, Coding, replicate};
pub use scenario::{Scenario, Shift, ShiftMethod};
pub use woe::{WoeLevel, WoeTable};
