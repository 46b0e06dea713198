//! Arrow: batches in memory, and the files and streams that hold them.

mod batch;
mod frames;
mod pipeline;
mod times;
mod vector;

#[cfg(feature = "parquet")]
pub(crate) use self::batch::{Batch, PIECE_ROWS, header_of};
pub(crate) use self::frames::{read, read_file, read_stream};
