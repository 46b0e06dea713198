//! Runs filters and derived roles on rows.

mod cells;
mod evaluator;
mod seen;

pub(crate) use self::evaluator::Evaluator;
