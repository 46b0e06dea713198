//! The distinct cells of a column, each with a code.

use cv_core::Date;
use foldhash::HashMap;

use crate::cell::Cell;
use crate::limits;

/// A cell that takes no memory of its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Short {
    /// Up to 15 bytes, and last their number.
    Text([u8; 16]),
    Number(u64),
    Integer(i64),
    Date(Date),
}

enum Name {
    Short(Short),
    Long(Box<[u8]>),
}

/// Codes count up in the order of first use. A value label counts as its text, and a null as empty.
#[derive(Default)]
pub(super) struct Dictionary {
    /// Each with the line of its first use.
    names: Vec<(Name, u64)>,
    short: HashMap<Short, u16>,
    long: HashMap<Box<[u8]>, u16>,
}

/// The cell in short, or else its text.
#[inline]
fn shorten<'a>(cell: &'a Cell) -> Result<Short, &'a [u8]> {
    let text: &[u8] = match cell {
        Cell::Number(number) | Cell::Share(number) => return Ok(Short::Number((number + 0.0).to_bits())),
        Cell::Integer(number) => return Ok(Short::Integer(*number)),
        Cell::Date(date) => return Ok(Short::Date(*date)),
        Cell::Text(text) => text,
        Cell::Coded((_, label)) => label.as_bytes(),
        Cell::Absent(_) => &[],
    };
    let mut bytes = [0; 16];
    bytes[..15].get_mut(..text.len()).ok_or(text)?.copy_from_slice(text);
    bytes[15] = text.len() as u8;
    Ok(Short::Text(bytes))
}

impl Dictionary {
    pub fn len(&self) -> usize {
        self.names.len()
    }

    #[inline]
    pub fn find(&self, cell: &Cell) -> Option<u16> {
        shorten(cell).map_or_else(|text| self.long.get(text), |short| self.short.get(&short)).copied()
    }

    /// The code of a cell, which may be new; none if the dictionary is full.
    #[inline]
    pub fn code(&mut self, cell: &Cell, line: u64) -> Option<u16> {
        self.find(cell).or_else(|| self.insert(cell, line))
    }

    fn insert(&mut self, cell: &Cell, line: u64) -> Option<u16> {
        let code = (self.len() < limits::LABELS).then_some(self.len() as u16)?;
        let name = match shorten(cell) {
            Ok(short) => {
                self.short.insert(short, code);
                Name::Short(short)
            }
            Err(text) => {
                self.long.insert(text.into(), code);
                Name::Long(text.into())
            }
        };
        self.names.push((name, line));
        Some(code)
    }

    /// The cell of a code, and the line of its first use.
    pub fn get(&self, code: usize) -> (Cell<'_>, u64) {
        let (name, line) = &self.names[code];
        let cell = match name {
            Name::Long(text) => Cell::Text(text[..].into()),
            Name::Short(Short::Text(bytes)) => Cell::Text(bytes[..usize::from(bytes[15])].into()),
            Name::Short(Short::Number(bits)) => Cell::Number(f64::from_bits(*bits)),
            Name::Short(Short::Integer(number)) => Cell::Integer(*number),
            Name::Short(Short::Date(date)) => Cell::Date(*date),
        };
        (cell, *line)
    }

    pub fn cells(&self) -> impl Iterator<Item = (Cell<'_>, u64)> {
        (0..self.len()).map(|code| self.get(code))
    }

    /// Takes in the cells of a later piece, and returns the new code of each; none if they are too many.
    pub fn merge(&mut self, later: &Self, lines: u64) -> Option<Vec<u16>> {
        later.cells().map(|(cell, line)| self.code(&cell, line + lines)).collect()
    }
}
