//! Builds the validation sample from a bank's records. It reads and writes no file.
//!
//! | To | Use |
//! |---|---|
//! | keep some rows, or compute a column, while a file is read | [`Expression`] |
//! | turn snapshots or rating changes into cohorts with their outcomes | [`Cohorts`] |
//! | sum a sample's loans by period and grade | [`counts`] |

mod cohorts;
mod counts;
mod expression;

pub use cohorts::{Cohorts, Frequency, RecordKind, YearEnd};
pub use counts::counts;
pub use expression::Expression;
