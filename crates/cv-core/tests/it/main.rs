//! cv-core against reference values, the papers and its own invariants.
#![allow(clippy::unwrap_used, clippy::panic)]

mod dist;
