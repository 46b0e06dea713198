//! Tables in memory, which stand in for files.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

use cv_io::arrow_array::RecordBatchReader;

pub(crate) type Batches = Box<dyn RecordBatchReader + Send>;

/// Arrow streams by name. A job reads one of them wherever its file, or an option, has that name.
#[derive(Default)]
pub struct Frames {
    streams: BTreeMap<PathBuf, Batches>,
    pub(crate) warnings: Vec<String>,
}

impl Frames {
    /// Adds a stream under the name that reports will show, such as `<data frame>`. It is read once.
    pub fn insert(&mut self, name: impl Into<PathBuf>, batches: impl RecordBatchReader + Send + 'static) {
        self.streams.insert(name.into(), Box::new(batches));
    }

    /// Adds a warning on how the streams were made, which the report and its files will carry.
    pub fn warn(&mut self, text: impl Into<String>) {
        self.warnings.push(text.into());
    }

    pub(crate) fn take(&mut self, name: &Path) -> Option<Batches> {
        self.streams.remove(name)
    }
}

impl fmt::Debug for Frames {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.streams.keys()).finish()
    }
}
