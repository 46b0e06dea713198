//! Reads the files that are no tables.

use std::io::Read;
use std::path::Path;

use crate::error::{Error, Result};

/// A file's bytes, unless they are more than `limit`.
pub(crate) fn bytes(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match std::fs::File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes)) {
        Ok(read) if read as u64 <= limit => Ok(bytes),
        Ok(_) => Err(fault(path, format!("more than the limit of {limit} bytes"))),
        Err(error) => Err(fault(path, error)),
    }
}

/// Its text, without a byte order mark.
pub(crate) fn text(path: &Path, limit: u64) -> Result<String> {
    let text =
        String::from_utf8(bytes(path, limit)?).map_err(|_| fault(path, "it must be text saved as UTF-8"))?;
    Ok(text.strip_prefix('\u{feff}').map(str::to_owned).unwrap_or(text))
}

pub(crate) fn fault(path: &Path, reason: impl std::fmt::Display) -> Error {
    Error::usage(format!("{}: {reason}", path.display()))
}
