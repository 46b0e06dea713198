//! Internal ratings against external ones, and rating scales against a master scale.

mod convolution;
mod deviation;
mod master_scale;
mod pairs;
mod peers;
mod tendency;

pub use deviation::{Deviation, Resampling};
pub use master_scale::{Mapping, Matching, map_to_master};
pub use pairs::RatingPairs;
pub use peers::{Peer, peer_group};
pub use tendency::{Share, Tendency, TendencyTest};
