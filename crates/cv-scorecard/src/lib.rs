//! Rebuild and challenge a scorecard: binning, factor selection, block designs and points.

mod binning;
mod saved;
mod unseen;

pub use binning::*;
pub use unseen::Unseen;
