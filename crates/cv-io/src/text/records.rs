//! Splits delimited text into cells, as RFC 4180 has them, with any line end.
//!
//! The `csv` crate takes a step for each byte. Here vector instructions find the few bytes that
//! matter, and cells borrow from the text. A property test holds the two to the same answers.

use std::borrow::Cow;

use wide::u8x16;

use crate::cell::{Cell, trim};

/// The rows of a piece of text that starts where a row does.
pub(crate) struct Records<'a> {
    text: &'a [u8],
    delimiter: u8,
    /// The start of the next row, and the lines before it.
    pub position: usize,
    pub lines: u64,
    /// The end of the 64 bytes being searched, and a bit for each special byte left in them.
    block_end: usize,
    mask: u64,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a [u8], delimiter: u8) -> Self {
        Self { text, delimiter, position: 0, lines: 0, block_end: 0, mask: 0 }
    }

    /// Reads a row into `cells`. It is false at the end of the text, and at a row whose quotes do
    /// not close before it, which is left unread.
    #[inline]
    pub fn next(&mut self, cells: &mut Vec<Cell<'a>>) -> bool {
        cells.clear();
        let (text, mut start, mut lines) = (self.text, self.position, 1);
        if start >= text.len() {
            return false;
        }
        loop {
            let mut end = self.special();
            if text.get(end) == Some(&b'"') {
                let Some((cell, after)) = self.quoted(start, end, &mut lines) else { return false };
                cells.push(cell);
                end = after;
            } else {
                cells.push(Cell::Text(Cow::Borrowed(trim(&text[start..end]))));
            }
            if text.get(end) != Some(&self.delimiter) {
                if text[end..].starts_with(b"\r\n") {
                    end = self.special();
                }
                (self.position, self.lines) = ((end + 1).min(text.len()), self.lines + lines);
                return true;
            }
            start = end + 1;
        }
    }

    /// The cell that starts at `start` and has its first quote at `open`, and where it ends.
    fn quoted(&mut self, start: usize, open: usize, lines: &mut u64) -> Option<(Cell<'a>, usize)> {
        let text = self.text;
        if text[start..open].iter().any(|&byte| byte != b' ') {
            let end = self.cell_end();
            return Some((Cell::Text(trim(&text[start..end]).into()), end));
        }
        let (mut from, mut joined) = (open + 1, Vec::new());
        let close = loop {
            let at = self.special();
            match text[at..] {
                [] => return None,
                [b'"', b'"', ..] => {
                    joined.extend_from_slice(&text[from..=at]);
                    from = self.special() + 1;
                }
                [b'"', ..] => break at,
                [b'\r', b'\n', ..] => {}
                [byte, ..] => *lines += u64::from(byte != self.delimiter),
            }
        };
        let end = self.cell_end();
        if joined.is_empty() && end == close + 1 {
            return Some((Cell::Text(trim(&text[from..close]).into()), end));
        }
        joined.extend(text[from..close].iter().chain(&text[close + 1..end]));
        Some((Cell::Text(trim(&joined).to_vec().into()), end))
    }

    /// The next delimiter or line end; quotes on the way are ordinary text.
    fn cell_end(&mut self) -> usize {
        loop {
            let at = self.special();
            if self.text.get(at) != Some(&b'"') {
                return at;
            }
        }
    }

    /// The next delimiter, quote or line end, or the end of the text.
    #[inline]
    fn special(&mut self) -> usize {
        while self.mask == 0 {
            let Some(rest) = self.text.get(self.block_end..) else { return self.text.len() };
            self.mask = match rest.first_chunk() {
                Some(block) => self.search(block),
                None => self.search(&std::array::from_fn(|i| rest.get(i).copied().unwrap_or(0))),
            };
            self.block_end += 64;
        }
        let at = self.block_end - 64 + self.mask.trailing_zeros() as usize;
        self.mask &= self.mask - 1;
        at
    }

    #[inline]
    fn search(&self, block: &[u8; 64]) -> u64 {
        block.as_chunks::<16>().0.iter().rev().fold(0, |mask, &bytes| {
            let is = |byte: u8| u8x16::from_array(bytes).simd_eq(u8x16::splat(byte));
            mask << 16 | u64::from((is(self.delimiter) | is(b'"') | is(b'\n') | is(b'\r')).to_bitmask())
        })
    }
}

#[cfg(test)]
#[allow(clippy::unwrap_used)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(cv_testkit::seeded(3000))]

        #[test]
        fn cells_are_those_of_the_csv_crate(text in "[ab,\"\r\n]{0,150}") {
            let (mut records, mut cells, mut ours) = (Records::new(text.as_bytes(), b','), Vec::new(), Vec::new());
            while records.next(&mut cells) {
                ours.push(cells.iter().map(Cell::text).collect::<Vec<_>>());
            }
            let read = &text.as_bytes()[..records.position];
            let reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(read);
            let mut theirs: Vec<Vec<String>> = reader.into_records().map(|row| row.unwrap().iter().map(|c| c.trim().to_owned()).collect()).collect();
            [&mut ours, &mut theirs].into_iter().for_each(|rows| rows.retain(|row| row != &[""]));
            prop_assert_eq!(ours, theirs);
        }
    }
}
