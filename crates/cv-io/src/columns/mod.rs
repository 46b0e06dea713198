//! Columns under construction, one type for each kind of cell.

mod builder;
mod context;
mod dates;
mod dictionary;
mod factor;
mod flags;
mod ids;
mod labels;
mod numbers;
mod periods;
mod recent;
mod runs;
mod storage;

pub(crate) use self::builder::Builder;
pub(crate) use self::context::{Context, Fault};
#[cfg(feature = "arrow")]
pub(crate) use self::recent::{EMPTY_KEY, Keyed, Recent};
pub(crate) use self::recent::{NO_KEY, key_of, slot_of};
