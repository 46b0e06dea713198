//! Which row is the header, and which column takes which role.

mod advice;
mod forms;
mod headers;
mod layout;
mod names;
mod search;

pub(crate) use self::advice::derive_flag;
pub(crate) use self::layout::{Bound, Input, Lack, Layout, Origin, Slot};
pub(crate) use self::names::is_name_of;
pub(crate) use self::search::{Likeness, find, likeliest};
