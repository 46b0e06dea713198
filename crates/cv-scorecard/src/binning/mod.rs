//! Fitting bins to a risk factor, and applying them.

mod bins;
mod cells;
mod fit;
mod mean_bins;
mod merge;
mod options;
mod partition;
mod slots;
mod sorted;
mod spline;
mod steps;
mod tally;
mod u_shape;
mod values;
mod weighted;

pub use bins::{Bin, Bins};
pub use mean_bins::{MeanBin, MeanBins};
pub use options::{Binning, Merging, Trend};
pub(crate) use partition::Rule;
pub use partition::{Occupancy, Partition};
pub use sorted::SortedFactor;
pub use spline::{Knot, SplineTest};
pub use u_shape::UShape;
pub use values::Values;
pub use weighted::{HeldOut, WeightedBins};
