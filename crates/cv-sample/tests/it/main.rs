//! Expressions against DuckDB, and cohorts against their definition.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod cohorts;
mod expressions;
