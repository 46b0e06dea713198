//! Data that is not read from front to back: a file in its place, or bytes in memory.

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Seek};
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use crate::error::{Error, Result};
use crate::stream::Stream;

pub(crate) enum Stored<'a> {
    File(&'a Path),
    Bytes(Vec<u8>),
}

pub(crate) trait Seekable: BufRead + Seek + Send {}

impl<T: BufRead + Seek + Send> Seekable for T {}

impl Stored<'_> {
    pub fn open(&self) -> Result<Box<dyn Seekable + '_>> {
        Ok(match self {
            Self::File(path) => {
                Box::new(BufReader::with_capacity(1 << 16, File::open(path).map_err(Error::new)?))
            }
            Self::Bytes(bytes) => Box::new(Cursor::new(bytes)),
        })
    }
}

/// Decodes while another thread hashes the files.
pub(crate) fn hashing<T>(
    paths: &[&Path],
    progress: &AtomicU64,
    decode: impl FnOnce() -> Result<T>,
) -> Result<(T, Vec<String>)> {
    let is_wanted = AtomicBool::new(true);
    let hash = |path: &&Path| {
        Stream::new(File::open(path).map_err(Error::new)?, progress)
            .sha256(|| is_wanted.load(Ordering::Relaxed))
    };
    std::thread::scope(|scope| {
        let hashes = std::thread::Builder::new()
            .spawn_scoped(scope, || paths.iter().map(hash).collect::<Result<Vec<_>>>());
        let hashes = hashes.map_err(Error::new)?;
        let decoded = decode().inspect_err(|_| is_wanted.store(false, Ordering::Relaxed))?;
        Ok((decoded, hashes.join().map_err(|_| Error::new("the file could not be hashed"))??))
    })
}
