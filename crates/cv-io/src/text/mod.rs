//! Delimited text, read in blocks whose pieces are parsed side by side.

mod dialect;
mod records;
mod survey;

use std::io::Read;

use cv_core::table::{Schema, Table};
use cv_core::threads;

use self::records::Records;
use crate::error::{Error, Result};
use crate::header::Layout;
use crate::lattice::Lattice;
use crate::limits;
use crate::options::Decimal;
use crate::plan::Plan;
use crate::rows::Rows;
use crate::settings::Settings;
use crate::stream::Content;

const BLOCK: usize = 2 << 20;
const PIECE: usize = 128 << 10;

pub(crate) fn read(settings: &Settings, mut content: Content, schema: &Schema) -> Result<Table> {
    let [mut earlier, mut block, mut next] = <[Block; 3]>::default();
    block.fill(&mut content, &[])?;
    let dialect = dialect::detect(settings, block.lines(), schema)?;
    block.start = dialect.bytes;
    // Spreadsheets write semicolons where the decimal mark is a comma, but not only there.
    let usual = (dialect.delimiter != b';').then_some(Decimal::Point);
    let mut plan = Plan::of_text(settings, Layout::new(settings, schema, &dialect.header)?, usual);
    let (mut sample, mut cells) = (Records::new(block.lines(), dialect.delimiter), Vec::new());
    while plan.hints.are_wanted() && sample.next(&mut cells) {
        plan.hints.see(&cells);
    }
    if !block.is_last {
        content = survey::survey(&plan, dialect.delimiter, &block.bytes[block.start..], content)?;
    }
    let parser = Parser { plan: &plan, delimiter: dialect.delimiter };
    let mut file = File { rows: Rows::new(&plan), lines: dialect.lines, open_row: Vec::new() };
    // While one block is parsed, the next is read and the one before is added to the columns.
    let mut pending = Vec::new();
    loop {
        let fill =
            || if block.is_last { Ok(()) } else { next.fill(&mut content, &block.bytes[block.lines_end..]) };
        let add = || file.add_all(&parser, &earlier, pending);
        let parse = || threads::map(cut(block.lines()), |piece| parser.parse(piece));
        let (filled, (added, parsed)) = rayon::join(fill, || rayon::join(add, parse));
        added?;
        if block.is_last || filled.is_err() {
            file.add_all(&parser, &block, parsed)?;
            filled.map_err(|error| error.after(file.lines))?;
            break;
        }
        (earlier, block, next, pending) = (block, next, earlier, parsed);
    }
    if !file.open_row.is_empty() {
        return Err(Error::new("a quote in this row never closes").at(file.lines + 1));
    }
    file.rows.finish()
}

/// Whole lines, and the start of the line after them.
#[derive(Default)]
struct Block {
    bytes: Vec<u8>,
    start: usize,
    lines_end: usize,
    is_last: bool,
}

impl Block {
    fn fill(&mut self, content: &mut Content, carried: &[u8]) -> Result<()> {
        // The buffer keeps its length between blocks, so that it is zeroed only once. A small file needs little of it.
        self.bytes.resize(self.bytes.len().max(carried.len()).max(1 << 14), 0);
        self.start = 0;
        self.bytes[..carried.len()].copy_from_slice(carried);
        let mut length = carried.len();
        while length < BLOCK && !self.is_last {
            if length == self.bytes.len() {
                self.bytes.resize(BLOCK, 0);
            }
            match content.read(&mut self.bytes[length..]) {
                Ok(read) => (length, self.is_last) = (length + read, read == 0),
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                Err(error) => return Err(Error::new(error)),
            }
        }
        self.bytes.truncate(length);
        if self.is_last {
            // DOS ends a file with Ctrl-Z.
            self.lines_end = self.bytes.strip_suffix(b"\x1a").unwrap_or(&self.bytes).len();
            return Ok(());
        }
        let last = (0..length - 1).rev().find(|&at| ends_line(&self.bytes, at));
        self.lines_end = last.ok_or_else(|| Error::too_many("bytes in a row", limits::LINE_BYTES).at(1))? + 1;
        Ok(())
    }

    fn lines(&self) -> &[u8] {
        &self.bytes[self.start..self.lines_end]
    }
}

fn ends_line(text: &[u8], at: usize) -> bool {
    text[at] == b'\n' || text[at] == b'\r' && text.get(at + 1) != Some(&b'\n')
}

/// Cuts text at line ends. One may lie inside quotes, which [`File::add`] mends.
fn cut(mut text: &[u8]) -> Vec<&[u8]> {
    let mut pieces = Vec::new();
    while !text.is_empty() {
        let end = (PIECE..text.len()).find(|&at| ends_line(text, at)).map_or(text.len(), |at| at + 1);
        pieces.extend(text.split_off(..end));
    }
    pieces
}

struct Parser<'a> {
    plan: &'a Plan<'a>,
    delimiter: u8,
}

/// The whole rows of a piece.
struct Parsed<'a> {
    rows: Rows<'a>,
    bytes: usize,
    lines: u64,
}

impl<'a> Parser<'a> {
    fn parse(&self, piece: &[u8]) -> Result<Parsed<'a>> {
        if let Some(lattice) = Lattice::new(piece, self.delimiter, self.plan.layout.width)
            && let Some(rows) = Rows::of_grid(self.plan, &lattice)
        {
            return Ok(Parsed { rows, bytes: piece.len(), lines: lattice.rows() as u64 });
        }
        let (mut records, mut cells) = (Records::new(piece, self.delimiter), Vec::new());
        let (mut rows, mut bytes, mut lines) = (Rows::new(self.plan), 0, 0);
        while records.next(&mut cells) {
            if records.position - bytes > limits::LINE_BYTES {
                return Err(Error::too_many("bytes in a row", limits::LINE_BYTES).at(lines + 1));
            }
            rows.push(&cells, lines + 1)?;
            if records.lines > lines + 1 {
                rows.note_spanning(lines + 1);
            }
            (bytes, lines) = (records.position, records.lines);
        }
        Ok(Parsed { rows, bytes, lines })
    }
}

/// The rows so far.
struct File<'a> {
    rows: Rows<'a>,
    lines: u64,
    /// The start of a row whose quotes were open at the end of the last piece.
    open_row: Vec<u8>,
}

impl<'a> File<'a> {
    fn add_all(&mut self, parser: &Parser<'a>, block: &Block, parsed: Vec<Result<Parsed<'a>>>) -> Result<()> {
        cut(block.lines())
            .into_iter()
            .zip(parsed)
            .try_for_each(|(piece, parsed)| self.add(parser, piece, parsed))
    }

    fn add(&mut self, parser: &Parser<'a>, piece: &[u8], parsed: Result<Parsed<'a>>) -> Result<()> {
        // After an open row the piece did not start where a row does, so its parse is void.
        let joined = (!self.open_row.is_empty()).then(|| [&self.open_row, piece].concat());
        let parsed = joined
            .as_ref()
            .map_or(parsed, |text| parser.parse(text))
            .map_err(|error| error.after(self.lines))?;
        self.open_row = joined.as_deref().unwrap_or(piece)[parsed.bytes..].to_vec();
        self.rows.append(parsed.rows, self.lines)?;
        self.lines += parsed.lines;
        if self.open_row.len() > limits::LINE_BYTES {
            let limit = limits::LINE_BYTES;
            return Err(Error::new(format!(
                "a quote in this row does not close within the limit of {limit} bytes"
            ))
            .at(self.lines + 1));
        }
        Ok(())
    }
}
