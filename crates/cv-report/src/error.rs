//! Why a report could not be written or read.

/// Why a report could not be written or read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is no report.
    #[error("not a report: {0}")]
    Malformed(String),
    /// A later version wrote the report.
    #[error("the report has schema {0}, which only a later version reads")]
    Schema(u64),
    /// A workbook cannot be filled in.
    #[error("{0}")]
    Template(String),
    /// A form could not be written.
    #[error("the report could not be written: {0}")]
    Render(String),
}

impl Error {
    pub(crate) fn render(cause: impl ToString) -> Self {
        Self::Render(cause.to_string())
    }
}
