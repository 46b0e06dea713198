//! SAS transport files, versions 5 and 8: records of 80 bytes, and numbers as IBM mainframes have them.

use std::io::{BufRead, Read, Seek, SeekFrom};
use std::ops::Range;

use encoding_rs::Encoding;

use super::sas_formats;
use super::variable::{self, Dataset, UNREAD, Variable, Visit};
use crate::cell::Cell;
use crate::error::{Error, Result};
use crate::limits;
use crate::stored::Stored;

const RECORD: usize = 80;

pub(super) struct Xport<'a> {
    stored: &'a Stored<'a>,
    encoding: Option<&'static Encoding>,
    variables: Vec<Variable>,
    /// By variable: its bytes in a row, and whether they are a number.
    fields: Vec<(Range<usize>, bool)>,
    /// Where the rows start.
    start: u64,
    row_bytes: usize,
    rows: u64,
}

impl<'a> Xport<'a> {
    pub fn open(stored: &'a Stored<'a>, encoding: Option<&'static Encoding>) -> Result<Self> {
        let mut input = stored.open()?;
        let member = header(&mut input, b"MEMB")?;
        let names = header(&mut input, b"NAM")?;
        let (size, count) = digits(&member[74..78]).zip(digits(&names[53..58])).ok_or_else(damaged)?;
        if !(136..=140).contains(&size) || count == 0 {
            return Err(damaged());
        }
        let mut described = vec![0; ((size * count) as usize).next_multiple_of(RECORD)];
        input.read_exact(&mut described).map_err(|_| damaged())?;
        let mut file = Self {
            stored,
            encoding,
            variables: Vec::new(),
            fields: Vec::new(),
            start: 0,
            row_bytes: 0,
            rows: 0,
        };
        for description in described.chunks(size as usize).take(count as usize) {
            file.describe(description, names[20..].starts_with(b"NAMSTV8"))?;
        }
        let observations = header(&mut input, b"OBS")?;
        file.start = input.stream_position().map_err(Error::new)?;
        let found = file.count_rows(&mut input)?;
        // Version 8 may state the rows, which tells blank ones from padding.
        let stated = digits(&observations[48..63])
            .filter(|&rows| rows > 0 && observations[20..].starts_with(b"OBSV8"));
        file.rows = stated.unwrap_or(found);
        if file.rows < found { Err(damaged()) } else { Ok(file) }
    }

    fn describe(&mut self, bytes: &[u8], has_long_name: bool) -> Result<()> {
        let short = |at: usize| usize::from(u16::from_be_bytes([bytes[at], bytes[at + 1]]));
        let (is_number, len) = (short(0) == 1, short(4));
        if len == 0 || is_number && !(2..=8).contains(&len) {
            return Err(damaged());
        }
        let text = |range: Range<usize>| self.text(&bytes[range]).text();
        let name = Some(text(88..120))
            .filter(|name| has_long_name && !name.is_empty())
            .unwrap_or_else(|| text(8..16));
        self.variables.push(Variable::new(&name, sas_formats::unit(&text(56..64)), []));
        self.fields.push((self.row_bytes..self.row_bytes + len, is_number));
        self.row_bytes += len;
        if self.row_bytes > limits::LINE_BYTES {
            Err(Error::too_many("bytes in a row", limits::LINE_BYTES))
        } else {
            Ok(())
        }
    }

    /// The rows run to the end of the file, whose last record is filled with blanks.
    fn count_rows(&self, input: &mut dyn BufRead) -> Result<u64> {
        let (mut record, mut bytes) = ([0; RECORD], 0);
        while !input.fill_buf().map_err(Error::new)?.is_empty() {
            input.read_exact(&mut record).map_err(|_| damaged())?;
            if is_header(&record, b"MEMB") {
                return Err(Error::new(
                    "this SAS transport file holds several data sets; save the one to read on its own",
                ));
            }
            bytes += RECORD as u64;
        }
        let padding = record.iter().rev().take_while(|&&byte| byte == b' ').count().min(RECORD - 1) as u64;
        let rows = (bytes - padding).div_ceil(self.row_bytes as u64);
        if rows * self.row_bytes as u64 > bytes { Err(damaged()) } else { Ok(rows) }
    }

    fn text<'b>(&self, bytes: &'b [u8]) -> Cell<'b> {
        let bytes = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
        match self.encoding.filter(|_| !bytes.is_ascii()) {
            Some(encoding) => Cell::owned(encoding.decode_without_bom_handling(bytes).0),
            None => Cell::trimmed(bytes.trim_ascii_end()),
        }
    }
}

impl Dataset for Xport<'_> {
    fn variables(&self) -> &[Variable] {
        &self.variables
    }

    fn rows(&self) -> u64 {
        self.rows
    }

    fn scan(&self, needed: &[usize], visit: &mut Visit) -> Result<()> {
        let (mut input, mut row) = (self.stored.open()?, vec![0; self.row_bytes]);
        input.seek(SeekFrom::Start(self.start)).map_err(Error::new)?;
        for _ in 0..self.rows {
            input.read_exact(&mut row).map_err(|_| damaged())?;
            let mut cells = vec![UNREAD; self.variables.len()];
            for &column in needed {
                cells[column] = match (&row[self.fields[column].0.clone()], self.fields[column].1) {
                    (bytes, true) => number(bytes).map_or_else(
                        || variable::missing(bytes[0]),
                        |number| self.variables[column].cell(number),
                    ),
                    (bytes, false) => variable::text(self.text(bytes)),
                };
            }
            if !visit(&cells)? {
                break;
            }
        }
        Ok(())
    }
}

/// A sign, a power of 16 and a fraction of 56 bits, whose end may be cut off. A missing value is its mark
/// and then zeros.
fn number(bytes: &[u8]) -> Option<f64> {
    let bits = u64::from_be_bytes(std::array::from_fn(|i| bytes.get(i).copied().unwrap_or(0)));
    let (fraction, power) = (bits << 8 >> 8, 4 * (i64::from(bytes[0] & 0x7f) - 64) - 56);
    let size = fraction as f64 * f64::from_bits(((1023 + power) as u64) << 52);
    let is_missing = fraction == 0 && matches!(bytes[0], b'.' | b'_' | b'A'..=b'Z');
    (!is_missing).then_some(if bytes[0] < 0x80 { size } else { -size })
}

fn is_header(record: &[u8], name: &[u8]) -> bool {
    record.starts_with(b"HEADER RECORD*******") && record[20..].starts_with(name)
}

/// The next header record whose name so starts.
fn header(input: &mut dyn Read, name: &[u8]) -> Result<[u8; RECORD]> {
    let mut record = [0; RECORD];
    while !is_header(&record, name) {
        input.read_exact(&mut record).map_err(|_| damaged())?;
    }
    Ok(record)
}

fn digits(bytes: &[u8]) -> Option<u64> {
    str::from_utf8(bytes).ok()?.trim().parse().ok()
}

fn damaged() -> Error {
    Error::new("this SAS transport file is damaged or cut short")
}
