//! Finds the delimiter and the header of delimited text.

use cv_core::table::Schema;

use super::records::Records;
use crate::cell::Cell;
use crate::error::{Error, Result};
use crate::settings::Settings;
use crate::{header, limits};

pub(super) struct Dialect {
    pub delimiter: u8,
    pub header: Vec<String>,
    /// The bytes and the lines up to the end of the header.
    pub bytes: usize,
    pub lines: u64,
}

pub(super) fn detect(settings: &Settings, head: &[u8], schema: &Schema) -> Result<Dialect> {
    let text = head.strip_prefix(b"\xef\xbb\xbf").unwrap_or(head);
    let stated = settings.delimiter.map(|delimiter| match delimiter {
        '\t' | ' ' | '!' | '#'..='~' if !delimiter.is_alphanumeric() => Ok(delimiter as u8),
        _ => Err(Error::new(format!("--delimiter {delimiter:?} is no ASCII punctuation mark, tab or space"))),
    });
    let delimiters =
        stated.transpose()?.or_else(|| declared(text)).map_or(b",;\t|".to_vec(), |delimiter| vec![delimiter]);
    let mut candidates = Vec::new();
    for delimiter in delimiters {
        let (mut records, mut cells) = (Records::new(text, delimiter), Vec::new());
        let (mut rows, mut ends) = (Vec::new(), Vec::new());
        for _ in 0..=limits::ROWS_ABOVE_HEADER {
            if !records.next(&mut cells) {
                break;
            }
            if records.position > limits::LINE_BYTES && records.lines == 1 {
                return Err(Error::too_many("bytes in a row", limits::LINE_BYTES).at(1));
            }
            rows.push(cells.iter().take(limits::COLUMNS + 1).map(Cell::text).collect());
            ends.push((head.len() - text.len() + records.position, records.lines));
        }
        if let Some((likeness, row)) = header::find(settings, schema, &rows) {
            let (bytes, lines) = ends[row];
            candidates.push((likeness, Dialect { delimiter, header: rows.swap_remove(row), bytes, lines }));
        }
    }
    let unread = if text.is_empty() { "the file is empty" } else { "a quote in the first row never closes" };
    header::likeliest(candidates).map(|(_, dialect)| dialect).ok_or_else(|| Error::new(unread))
}

/// The delimiter in Excel's first line, `sep=;`.
fn declared(text: &[u8]) -> Option<u8> {
    let (start, rest) = text.strip_prefix(b"\"").unwrap_or(text).split_at_checked(4)?;
    rest.first().copied().filter(|&byte| {
        start.eq_ignore_ascii_case(b"sep=") && (byte == b'\t' || byte.is_ascii_punctuation() && byte != b'"')
    })
}
