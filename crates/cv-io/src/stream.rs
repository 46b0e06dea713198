//! A file's bytes: hashed, counted and decoded.

use std::io::{self, Cursor, Read};
use std::sync::atomic::{AtomicU64, Ordering};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use sha2::{Digest, Sha256};

use crate::error::{Error, Result, quote};
use crate::limits;

pub(crate) type Content<'a> = Box<dyn Read + Send + 'a>;

/// Hashes and counts what is read through it.
pub(crate) struct Stream<'a, R> {
    input: R,
    hash: Sha256,
    progress: &'a AtomicU64,
}

impl<R: Read> Read for Stream<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A part that is still in the cache hashes faster.
        let part = buffer.len().min(1 << 18);
        let read = self.input.read(&mut buffer[..part])?;
        self.hash.update(&buffer[..read]);
        self.progress.fetch_add(read as u64, Ordering::Relaxed);
        Ok(read)
    }
}

impl<'a, R: Read> Stream<'a, R> {
    pub fn new(input: R, progress: &'a AtomicU64) -> Self {
        Self { input, hash: Sha256::new(), progress }
    }

    /// The hash of all the bytes, whether or not they were needed. It stops early once `is_wanted` is false.
    pub fn sha256(mut self, is_wanted: impl Fn() -> bool) -> Result<String> {
        let mut buffer = vec![0; 1 << 18];
        while is_wanted() {
            match self.read(&mut buffer) {
                Ok(0) => break,
                Err(error) if error.kind() != io::ErrorKind::Interrupted => return Err(Error::new(error)),
                _ => {}
            }
        }
        Ok(self.hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect())
    }
}

/// Says what the errors of a decompressor mean.
pub(crate) struct Unpacked<R>(pub R);

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| match error.raw_os_error() {
            Some(_) => error,
            None => {
                io::Error::new(error.kind(), format!("the compressed data is damaged or cut short ({error})"))
            }
        })
    }
}

/// All of a format that cannot be read from front to back.
pub(crate) fn whole(content: Content) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    content.take(limits::WORKBOOK_BYTES + 1).read_to_end(&mut bytes).map_err(Error::new)?;
    if bytes.len() as u64 > limits::WORKBOOK_BYTES {
        return Err(Error::too_many("bytes", limits::WORKBOOK_BYTES));
    }
    Ok(bytes)
}

/// The first bytes, and the content from its start.
pub(crate) fn peek(mut content: Content) -> Result<(Vec<u8>, Content)> {
    let mut head = Vec::new();
    content.by_ref().take(512).read_to_end(&mut head).map_err(Error::new)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(content))))
}

pub(crate) fn encoding(label: Option<&str>) -> Result<Option<&'static Encoding>> {
    let unknown = |label| Error::new(format!("--encoding {} is not known", quote(label)));
    label.map(|label| Encoding::for_label(label.as_bytes()).ok_or_else(|| unknown(label))).transpose()
}

/// Text with any UTF-16 or stated code page undone.
pub(crate) fn decoded<'a>(
    mut head: Vec<u8>,
    mut content: Content<'a>,
    stated: Option<&str>,
) -> Result<Content<'a>> {
    let found = Encoding::for_bom(&head)
        .map(|(encoding, _)| encoding)
        .or(encoding(stated)?)
        .or_else(|| bare_utf16(&head));
    if let Some(encoding) = found.filter(|&encoding| encoding != UTF_8) {
        (head, content) =
            peek(Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(content)))?;
    }
    if head.contains(&0) {
        return Err(Error::new(
            "this is not delimited text in UTF-8, UTF-16 or a code page, a workbook, or Parquet, Arrow, SAS or Stata data",
        ));
    }
    Ok(content)
}

/// UTF-16 without its mark shows in the zero half of each ASCII character.
fn bare_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let zeros = |half: usize| head.iter().skip(half).step_by(2).filter(|&&byte| byte == 0).count();
    let shows = |half: usize| 4 * zeros(half) > head.len() && 10 * zeros(1 - half) < zeros(half);
    [UTF_16BE, UTF_16LE].into_iter().enumerate().find(|&(half, _)| shows(half)).map(|(_, encoding)| encoding)
}
