//! Why a job did not run.

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Why a job did not run. Its text names the cause, and an option by its flag.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option, or the configuration file, is wrong.
    #[error("{0}")]
    Usage(String),
    /// A file cannot be read as asked.
    #[error(transparent)]
    Input(#[from] cv_io::Error),
    /// The data cannot be validated as asked.
    #[error(transparent)]
    Data(#[from] cv_core::Error),
    /// An output cannot be written.
    #[error("{0}")]
    Output(String),
    /// The caller asked it to stop.
    #[error("the job was interrupted")]
    Interrupted,
}

impl Error {
    pub(crate) fn usage(text: impl Into<String>) -> Self {
        Self::Usage(text.into())
    }
}
