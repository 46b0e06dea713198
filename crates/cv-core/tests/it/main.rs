//! cv-core against reference values, the papers and its own invariants.
#![allow(clippy::unwrap_used, clippy::panic)]

mod bad_input;
mod classical;
mod dist;
mod one_factor;
mod ranks;
mod regression;
mod simulate;
mod types;
