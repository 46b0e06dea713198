//! The quick way through a piece whose rows all have the header's width and no delimiter, line end
//! or quote inside a cell: find every cell first, then read one column at a time.

use wide::u8x16;

use crate::cell::{Cell, Source};

/// Where the cells of such a piece end.
pub(crate) struct Lattice<'a> {
    pub text: &'a [u8],
    /// One past each cell's delimiter or line feed, after a leading 0.
    starts: Vec<u32>,
    width: usize,
    /// The starts in a row. It is one more than the width once rows are selected, as they no longer adjoin.
    stride: usize,
    has_quotes: bool,
    has_returns: bool,
}

impl<'a> Lattice<'a> {
    /// None if the piece is not that regular.
    pub fn new(text: &'a [u8], delimiter: u8, width: usize) -> Option<Self> {
        (width > 0 && text.ends_with(b"\n") && text.len() <= crate::limits::LINE_BYTES).then_some(())?;
        let (starts, [lines, returns, quotes]) = scan(text, delimiter);
        let cells = starts.len() - 1;

        let row_ends =
            || starts[width.min(cells)..].iter().step_by(width).map(|&next| &text[..next as usize]);
        let is_quoted = |ends: &&[u32]| {
            let cell = &text[ends[0] as usize..ends[1] as usize];
            matches!(cell, [b'"', .., b'"', b'\r', b'\n'] | [b'"', .., b'"', _])
        };
        let is_regular = cells == lines * width
            && row_ends().all(|row| row.ends_with(b"\n"))
            && (returns == 0 || returns == lines && row_ends().all(|row| row.ends_with(b"\r\n")))
            && (quotes == 0 || quotes == 2 * starts.windows(2).filter(is_quoted).count());
        is_regular.then_some(Self {
            text,
            starts,
            width,
            stride: width,
            has_quotes: quotes > 0,
            has_returns: returns > 0,
        })
    }

    pub fn rows(&self) -> usize {
        self.starts.len() / self.stride - usize::from(self.stride == 1)
    }

    /// Some of the rows.
    pub fn select(&self, rows: &[u32]) -> Self {
        let mut starts = Vec::with_capacity(rows.len() * (self.width + 1));
        rows.iter().for_each(|&row| starts.extend(&self.starts[row as usize * self.stride..][..=self.width]));
        Self { starts, stride: self.width + 1, ..*self }
    }

    pub fn has_blank_row(&self) -> bool {
        (0..self.rows()).any(|row| (0..self.width).all(|column| self.cell(column, row).is_empty()))
    }

    /// A cell without its quotes, as its start and its length.
    #[inline]
    pub fn span(&self, column: usize, row: usize) -> (usize, usize) {
        let at = row * self.stride + column;
        span(self.text, &self.starts[at..at + 2], self.tail(column), self.has_quotes)
    }

    #[inline]
    fn tail(&self, column: usize) -> u32 {
        1 + u32::from(self.has_returns && column + 1 == self.width)
    }

    /// Fills `values` with what `read` makes of the [spans](Self::span) of a column from a row on, up to the first of
    /// which it makes nothing. Returns how many that were.
    ///
    /// The usual file gets a loop that knows of no quotes.
    #[inline(always)]
    pub fn fill<T>(
        &self,
        (index, first): (usize, usize),
        values: &mut [T],
        read: impl Fn(usize, usize) -> Option<T>,
    ) -> usize {
        let (starts, mut at, tail, stride) =
            (&self.starts[..], first * self.stride + index, self.tail(index), self.stride);
        macro_rules! each {
            ($has_quotes:literal) => {
                for (count, value) in values.iter_mut().enumerate() {
                    let Some(ends) = starts.get(at..at + 2) else { return count };
                    let (start, len) = span(self.text, ends, tail, $has_quotes);
                    let Some(found) = read(start, len) else { return count };
                    (*value, at) = (found, at + stride);
                }
            };
        }
        if self.has_quotes {
            each!(true)
        } else {
            each!(false)
        }
        values.len()
    }
}

impl Source for Lattice<'_> {
    #[inline]
    fn cell(&self, column: usize, row: usize) -> Cell<'_> {
        let (start, len) = self.span(column, row);
        Cell::trimmed(&self.text[start..start + len])
    }
}

#[inline(always)]
fn span(text: &[u8], ends: &[u32], tail: u32, has_quotes: bool) -> (usize, usize) {
    let quote = usize::from(has_quotes && text[ends[0] as usize] == b'"');
    (ends[0] as usize + quote, (ends[1] - ends[0] - tail) as usize - 2 * quote)
}

/// The starts of the cells, and the counts of line feeds, carriage returns and quotes.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn scan(text: &[u8], delimiter: u8) -> (Vec<u32>, [usize; 3]) {
    let (blocks, rest) = text.as_chunks::<64>();
    let last = std::array::from_fn(|i| rest.get(i).copied().unwrap_or(0));
    let (mut starts, mut cells) = (vec![0; text.len() / 4 + 72], 0);
    let (mut lines, mut returns, mut quotes) = (0, 0, 0);
    for (block, first) in blocks.iter().chain([&last]).zip((1..).step_by(64)) {
        let vectors = block.as_chunks::<16>().0.iter().map(|&bytes| u8x16::from_array(bytes));
        let is = |vector: u8x16, byte| vector.simd_eq(u8x16::splat(byte));
        let mask = |a, b| {
            vectors
                .clone()
                .rev()
                .fold(0, |mask, v| mask << 16 | u64::from((is(v, a) | is(v, b)).to_bitmask()))
        };
        let mut ends = mask(delimiter, b'\n');
        lines += mask(b'\n', b'\n').count_ones() as usize;
        if mask(b'"', b'\r') != 0 {
            quotes += mask(b'"', b'"').count_ones() as usize;
            returns += mask(b'\r', b'\r').count_ones() as usize;
        }
        if starts.len() < cells + 65 {
            starts.resize(2 * starts.len(), 0);
        }
        // Writing twelve at a time, needed or not, leaves the processor little to mispredict.
        let count = ends.count_ones() as usize;
        for slots in starts[cells + 1..][..64].chunks_mut(12).take(count.div_ceil(12)) {
            for slot in slots {
                (*slot, ends) = (first + ends.trailing_zeros(), ends & ends.wrapping_sub(1));
            }
        }
        cells += count;
    }
    starts.truncate(cells + 1);
    (starts, [lines, returns, quotes])
}
