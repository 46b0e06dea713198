//! Columns under construction, one type for each kind of cell.

mod factor;
mod ids;
mod labels;
mod numbers;
mod window;

use cv_core::table::{Column, Kind};

use self::factor::Unread;
use self::labels::{LabelColumn, Recent};
use self::numbers::NumberColumn;
use self::window::{Run, Window};
use crate::cell::{Cell, trim};
use crate::error::Result;
use crate::header::Slot;
use crate::text::Lattice;
use crate::{Decimal, Reader};

/// Why a column refused a cell.
pub(crate) enum Fault {
    Missing,
    Total,
    /// The words that follow the value in a message.
    Bad(String),
}

impl Fault {
    #[cold]
    fn not(kind: Kind, cell: &Cell) -> Self {
        if cell.is_missing() { Self::Missing } else { Self::Bad(format!("is not {}", kind.expected())) }
    }
}

/// What the whole file knows when its columns are finished.
pub(crate) struct Context<'a> {
    pub reader: &'a Reader,
    /// The decimal mark, if the columns that show one agree.
    pub shown: Option<Decimal>,
    pub usual: Option<Decimal>,
    pub warnings: Vec<String>,
}

pub(crate) enum Builder {
    Numbers(NumberColumn),
    Flags(Vec<bool>),
    Labels(LabelColumn),
    Ids(Vec<u64>),
    Factor(Unread),
    Skipped,
}

impl Builder {
    pub fn new(slot: &Slot, reader: &Reader) -> Self {
        match slot.role.map(|role| role.kind()) {
            None => Self::Factor(Unread::default()),
            Some(Kind::Flag) => Self::Flags(Vec::new()),
            Some(Kind::Id) => Self::Ids(Vec::new()),
            Some(Kind::Label | Kind::Period) => Self::Labels(LabelColumn::new(reader.totals)),
            Some(_) => Self::Numbers(NumberColumn::new(slot, reader.decimal)),
        }
    }

    #[inline]
    pub fn push(&mut self, cell: &Cell, line: u64) -> std::result::Result<(), Fault> {
        match self {
            Self::Numbers(column) => column.push(cell, line)?,
            Self::Flags(flags) => flags.push(cell.flag().ok_or_else(|| Fault::not(Kind::Flag, cell))?),
            Self::Labels(column) => column.push(cell, line)?,
            Self::Ids(ids) => ids.push(ids::number(&cell.bytes()).ok_or(Fault::Missing)?),
            Self::Factor(column) => column.push(cell, line),
            Self::Skipped => {}
        }
        Ok(())
    }

    /// Adds a whole column of a regular piece; none if it refuses a cell.
    pub fn extend(&mut self, lattice: &Lattice, index: usize) -> Option<()> {
        let (mut recent, mut row) = (Recent::default(), 0);
        loop {
            // Each arm runs up to the first cell that needs more thought.
            let run = Run { lattice, index, first: row };
            row = match self {
                Self::Numbers(column) => column.extend_plain(run),
                Self::Flags(flags) => run.read(flags, Window::flag),
                Self::Ids(ids) => run.read(ids, Window::id),
                Self::Labels(column) => column.extend_recent(run, &recent),
                Self::Factor(_) | Self::Skipped => row,
            };
            let Some((start, len)) = lattice.column(index, row).next() else { return Some(()) };
            row += 1;
            self.push(&Cell::Text(trim(&lattice.text[start..start + len]).into()), row as u64).ok()?;
            if let (Self::Labels(column), Some(cell)) = (&*self, Window::new(lattice.text, start, len)) {
                column.remember(cell, &mut recent);
            }
        }
    }

    pub fn truncate(&mut self, rows: usize) {
        match self {
            Self::Numbers(column) => column.truncate(rows),
            Self::Flags(flags) => flags.truncate(rows),
            Self::Labels(column) => column.truncate(rows),
            Self::Ids(ids) => ids.truncate(rows),
            Self::Factor(column) => column.truncate(rows),
            Self::Skipped => {}
        }
    }

    pub fn is_full(&self) -> bool {
        matches!(self, Self::Labels(column) if column.is_full())
    }

    /// Adds a later piece of the same column; none if that makes too many labels.
    pub fn append(&mut self, other: Self, lines: u64) -> Option<()> {
        match (self, other) {
            (Self::Numbers(column), Self::Numbers(other)) => column.append(other, lines),
            (Self::Flags(flags), Self::Flags(other)) => append(flags, other),
            (Self::Labels(column), Self::Labels(other)) => column.append(other, lines)?,
            (Self::Ids(ids), Self::Ids(other)) => append(ids, other),
            (Self::Factor(column), Self::Factor(other)) => column.append(other, lines),
            _ => {}
        }
        Some(())
    }

    /// Gives a risk factor its type, now that all its cells are known.
    pub fn settle(&mut self, slot: &Slot, reader: &Reader, warnings: &mut Vec<String>) {
        if let Self::Factor(column) = self {
            *self = column.settle(slot, reader, warnings);
        }
    }

    /// The decimal mark that the column's cells show.
    pub fn decimal(&self) -> Option<Decimal> {
        if let Self::Numbers(column) = self { column.decimal() } else { None }
    }

    pub fn finish(self, slot: &Slot, context: &mut Context) -> Result<Option<Column>> {
        Ok(Some(match self {
            Self::Numbers(column) => column.finish(context)?,
            Self::Flags(flags) => Column::Flags(flags),
            Self::Labels(column) => Column::Labels(column.finish(slot, context)?),
            Self::Ids(ids) => Column::Integers(ids),
            Self::Factor(_) | Self::Skipped => return Ok(None),
        }))
    }
}

/// Adds a piece to a column that may grow large.
fn append<T>(column: &mut Vec<T>, piece: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>) {
    let piece = piece.into_iter();
    cv_core::pages::reserve(column, piece.len());
    column.extend(piece);
}
