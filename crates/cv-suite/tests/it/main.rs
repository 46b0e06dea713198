//! Whole validations, from a file's text to the report.

#![allow(clippy::unwrap_used, clippy::panic, reason = "a failure in a helper should fail its test")]

mod benchmark;
mod common;
mod ecl;
mod lifetime;
mod macroeconomic;
mod migration;
mod scorecard;
mod workout;
