//! A sample as CSV.

use std::io::{self, Write};
use std::ops::Range;

use cv_core::threads;

use super::sheet::{Entry, Part, Sheet};
use crate::error::{Error, Result};

pub(super) fn write(sheet: &Sheet, out: &mut dyn Write) -> Result<()> {
    let mut header = Vec::new();
    line(&mut header, sheet.header.iter().map(|name| Ok(Entry::Text(name.into()))))?;
    out.write_all(&header).map_err(Error::new)?;
    for blocks in sheet.blocks().collect::<Vec<_>>().chunks(2 * rayon::current_num_threads()) {
        for text in threads::map(blocks, |(parts, rows)| block(parts, rows.clone())) {
            out.write_all(&text?).map_err(Error::new)?;
        }
    }
    Ok(())
}

fn block(parts: &[Part], mut rows: Range<usize>) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    rows.try_for_each(|row| line(&mut text, parts.iter().map(|part| part.entry(row))))?;
    Ok(text)
}

fn line<'a>(text: &mut Vec<u8>, entries: impl Iterator<Item = Result<Entry<'a>>>) -> Result<()> {
    let (start, mut cells) = (text.len(), 0);
    for entry in entries {
        cell(text, entry?).map_err(Error::new)?;
        text.push(b',');
        cells += 1;
    }
    // A blank line would be passed over.
    if text.len() == start + cells {
        text.splice(start..start, *b"NA");
    }
    text.pop();
    text.push(b'\n');
    Ok(())
}

fn cell(out: &mut Vec<u8>, entry: Entry) -> io::Result<()> {
    match entry {
        Entry::Empty => Ok(()),
        Entry::Number(number) if number != 0.0 && !(1e-9..1e16).contains(&number.abs()) => {
            write!(out, "{number:e}")
        }
        Entry::Number(number) => write!(out, "{number}"),
        Entry::Count(count) => write!(out, "{count}"),
        Entry::Flag(flag) => out.write_all(&[b'0' + u8::from(flag)]),
        Entry::Date(date) => write!(out, "{date}"),
        // Any delimiter is quoted, as a reader has to tell which is meant.
        Entry::Text(text) if text.contains([',', ';', '\t', '|', '"', '\n', '\r']) => {
            write!(out, "\"{}\"", text.replace('"', "\"\""))
        }
        Entry::Text(text) => out.write_all(text.as_bytes()),
    }
}
