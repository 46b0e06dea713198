//! How a door follows a job, and stops it.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

/// A watcher of a running job. `()` watches nothing.
pub trait Progress: Sync {
    /// The job starts on a file of this size. It adds the bytes that it reads to the counter returned.
    fn reading(&self, _size: Option<u64>) -> Arc<AtomicU64> {
        Arc::default()
    }

    /// The job starts on work of unknown length, such as "Validating".
    fn working(&self, _what: &str) {}

    /// Whether the job should stop. It asks between its stages, and writes no file once told to stop.
    fn is_interrupted(&self) -> bool {
        false
    }
}

impl Progress for () {}
