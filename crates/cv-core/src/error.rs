//! The error type of every method crate.

/// The result of a method.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a method gave no number.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value lies outside its range. NaN lies outside every range.
    #[error("{argument}{} is {value:?}, but must be {expected}", position(*index))]
    OutOfRange {
        /// The argument's name.
        argument: &'static str,
        /// The position, from 0, if the argument is a slice.
        index: Option<usize>,
        /// The offending value.
        value: f64,
        /// The range, in words.
        expected: &'static str,
    },
    /// Two slices that describe the same rows differ in length.
    #[error("{argument} has {len} values, but {other} has {other_len}")]
    LengthMismatch {
        /// The argument's name.
        argument: &'static str,
        /// Its length.
        len: usize,
        /// The argument that it must match.
        other: &'static str,
        /// That argument's length.
        other_len: usize,
    },
    /// There is too little data.
    #[error("too few {what}: {found}, where at least {needed} needed")]
    TooFew {
        /// What was counted, in the plural.
        what: &'static str,
        /// How many there are.
        found: u64,
        /// How many the method needs.
        needed: u64,
    },
    /// The input exceeds a documented limit.
    #[error("too many {what}: {found}, where the limit is {limit}")]
    TooMany {
        /// What was counted, in the plural.
        what: &'static str,
        /// How many there are.
        found: u64,
        /// How many the method accepts.
        limit: u64,
    },
    /// An argument is wrong in a way that no range describes.
    #[error("{argument}: {reason}")]
    Invalid {
        /// The argument's name.
        argument: &'static str,
        /// What is wrong with it.
        reason: String,
    },
    /// The input is valid, but the statistic does not exist for it.
    #[error("{statistic} is undefined: {reason}")]
    Undefined {
        /// The statistic's name.
        statistic: String,
        /// What the data lack.
        reason: String,
    },
    /// An iteration ended short of its tolerance.
    #[error("{method} did not converge in {iterations} steps")]
    NotConverged {
        /// The iteration's name.
        method: &'static str,
        /// The steps taken.
        iterations: u64,
    },
    /// Columns of a design are linearly dependent.
    #[error("collinear columns: {}", columns.join(", "))]
    Collinear {
        /// The columns involved.
        columns: Vec<String>,
    },
    /// Columns of a design predict some outcomes perfectly, so no finite estimate exists.
    #[error("the outcomes are separated by {}, so no finite estimate exists", columns.join(", "))]
    Separation {
        /// The columns involved.
        columns: Vec<String>,
    },
}

impl Error {
    /// An [`Error::Undefined`].
    pub fn undefined(statistic: impl Into<String>, reason: impl Into<String>) -> Self {
        Self::Undefined { statistic: statistic.into(), reason: reason.into() }
    }

    /// An [`Error::Invalid`].
    pub fn invalid(argument: &'static str, reason: impl Into<String>) -> Self {
        Self::Invalid { argument, reason: reason.into() }
    }
}

fn position(index: Option<usize>) -> String {
    index.map(|i| format!("[{i}]")).unwrap_or_default()
}
