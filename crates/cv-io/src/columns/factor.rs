//! A risk factor, which is numeric or categorical according to all its cells.

use super::{Builder, LabelColumn, NumberColumn};
use crate::cell::Cell;
use crate::error::quote;
use crate::header::Slot;
use crate::{Reader, Totals, limits, number};

/// Cells kept as they came, with their lines.
#[derive(Default)]
pub(crate) struct Unread {
    text: Vec<u8>,
    cells: Vec<(Kept, u64)>,
}

#[derive(Clone, Copy)]
enum Kept {
    /// The next so many bytes of the text.
    Text(usize),
    Number(f64),
}

impl Unread {
    pub fn push(&mut self, cell: &Cell, line: u64) {
        let kept = match cell {
            Cell::Number(number) | Cell::Share(number) => Kept::Number(*number),
            Cell::Text(text) => {
                self.text.extend_from_slice(text);
                Kept::Text(text.len())
            }
        };
        self.cells.push((kept, line));
    }

    pub fn truncate(&mut self, rows: usize) {
        for (kept, _) in self.cells.drain(rows.min(self.cells.len())..) {
            if let Kept::Text(length) = kept {
                self.text.truncate(self.text.len() - length);
            }
        }
    }

    pub fn append(&mut self, other: Self, lines: u64) {
        self.text.extend(other.text);
        self.cells.extend(other.cells.into_iter().map(|(kept, line)| (kept, line + lines)));
    }

    fn cells(&self) -> impl Iterator<Item = (Cell<'_>, u64)> {
        let mut rest = &self.text[..];
        self.cells.iter().map(move |&(kept, line)| match kept {
            Kept::Number(number) => (Cell::Number(number), line),
            Kept::Text(length) => (Cell::Text(rest.split_off(..length).unwrap_or_default().into()), line),
        })
    }

    pub fn settle(&self, slot: &Slot, reader: &Reader, warnings: &mut Vec<String>) -> Builder {
        let (mut numbers, header) = (NumberColumn::new(slot, reader.decimal), quote(&slot.header));
        let (mut read, mut refused, mut first) = (0_u64, 0_u64, None);
        for (cell, line) in self.cells() {
            if cell.is_missing() {
                numbers.push_missing();
            } else if numbers.push(&cell, line).is_ok() {
                read += 1;
            } else {
                refused += 1;
                first.get_or_insert_with(|| (quote(&cell.text()), line));
                if refused > read + 100 {
                    break;
                }
            }
        }
        let Some((text, line)) = first else { return Builder::Numbers(numbers) };
        let mut labels = LabelColumn::new(Totals::Keep);
        let mut add = |(cell, line): (Cell, u64)| {
            let text = if cell.is_missing() { b""[..].into() } else { cell.bytes() };
            // Each format has its own letter case for these.
            let word = [&b"true"[..], b"false"].into_iter().find(|word| text.eq_ignore_ascii_case(word));
            labels.push_name(word.unwrap_or(&text), line)
        };
        if self.cells().all(|cell| add(cell).is_some()) {
            let numeric = labels.texts().filter(|text| number::parse(text, false).is_some()).count();
            if read > 4 * refused || numeric > 10.max(labels.texts().len() / 2) {
                warnings.push(format!(
                    "column {header} counts as categories, because {text} at line {line} is no number"
                ));
            }
            return Builder::Labels(labels);
        }
        warnings
            .push(format!("column {header} was left out: it has more than {} categories", limits::LABELS));
        Builder::Skipped
    }
}
