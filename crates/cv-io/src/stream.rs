//! A file's bytes: hashed, unpacked, recognised and decoded.

use std::io::{self, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use sha2::{Digest, Sha256};

use crate::error::{Result, quote};
use crate::{Error, limits};

pub(crate) type Content<'a> = Box<dyn Read + Send + 'a>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Text,
    Workbook,
    Parquet,
}

/// Hashes and counts what is read through it.
pub(crate) struct Stream<R> {
    input: R,
    hash: Sha256,
    progress: Arc<AtomicU64>,
}

impl<R: Read> Read for Stream<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A part that is still in the cache hashes faster.
        let part = buffer.len().min(1 << 18);
        let read = self.input.read(&mut buffer[..part])?;
        self.hash.update(&buffer[..read]);
        self.progress.fetch_add(read as u64, Ordering::Relaxed);
        Ok(read)
    }
}

impl<R: Read + Send> Stream<R> {
    pub fn new(input: R, progress: Arc<AtomicU64>) -> Self {
        Self { input, hash: Sha256::new(), progress }
    }

    /// The format, and the content with any gzip and UTF-16 undone.
    pub fn content(&mut self, encoding: Option<&str>) -> Result<(Format, Content<'_>)> {
        let (mut head, mut content) = peek(Box::new(self))?;
        if head.starts_with(b"\x1f\x8b") {
            (head, content) = peek(Box::new(flate2::read::MultiGzDecoder::new(content)))?;
        }
        if head.starts_with(b"PK\x03\x04") || head.starts_with(b"\xd0\xcf\x11\xe0") {
            return Ok((Format::Workbook, content));
        }
        if head.starts_with(b"PAR1") && head.iter().any(|&byte| byte < b'\t') {
            return Ok((Format::Parquet, content));
        }
        let unknown = |label| Error::new(format!("--encoding {} is not known", quote(label)));
        let stated = encoding
            .map(|label| Encoding::for_label(label.as_bytes()).ok_or_else(|| unknown(label)))
            .transpose()?;
        let encoding =
            Encoding::for_bom(&head).map(|(encoding, _)| encoding).or(stated).or_else(|| bare_utf16(&head));
        if let Some(encoding) = encoding.filter(|&encoding| encoding != UTF_8) {
            (head, content) =
                peek(Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(content)))?;
        }
        if head.contains(&0) {
            return Err(Error::new(
                "this is not delimited text in UTF-8, UTF-16 or a code page, a workbook, or Parquet",
            ));
        }
        Ok((Format::Text, content))
    }

    /// The hash of all the bytes, whether or not they were needed.
    pub fn sha256(mut self) -> Result<String> {
        io::copy(&mut self, &mut io::sink()).map_err(Error::new)?;
        Ok(self.hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect())
    }
}

impl Stream<()> {
    /// All of a format that cannot be read from front to back.
    pub fn whole(content: Content) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        content.take(limits::WORKBOOK_BYTES + 1).read_to_end(&mut bytes).map_err(Error::new)?;
        if bytes.len() as u64 > limits::WORKBOOK_BYTES {
            return Err(Error::too_many("bytes", limits::WORKBOOK_BYTES));
        }
        Ok(bytes)
    }
}

fn peek(mut content: Content) -> Result<(Vec<u8>, Content)> {
    let mut head = Vec::new();
    content.by_ref().take(512).read_to_end(&mut head).map_err(Error::new)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(content))))
}

/// UTF-16 without its mark shows in the zero half of each ASCII character.
fn bare_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let zeros = |half: usize| head.iter().skip(half).step_by(2).filter(|&&byte| byte == 0).count();
    let shows = |half: usize| 4 * zeros(half) > head.len() && 10 * zeros(1 - half) < zeros(half);
    [UTF_16BE, UTF_16LE].into_iter().enumerate().find(|&(half, _)| shows(half)).map(|(_, encoding)| encoding)
}
