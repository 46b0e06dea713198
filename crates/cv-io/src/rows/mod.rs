//! Rows of any format, gathered into columns. Pieces of a file are gathered apart and joined.

mod finish;
mod gather;
mod grid;
mod memo;
mod tally;

pub(crate) use self::gather::Rows;
#[cfg(feature = "arrow")]
pub(crate) use self::grid::Grid;
