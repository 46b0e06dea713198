//! Rows of any format, gathered into columns. Pieces of a file are gathered apart and joined.

use cv_core::table::Table;

use crate::cell::{Cell, trim};
use crate::columns::{Builder, Context, Fault};
use crate::error::{Result, quote};
use crate::header::Layout;
use crate::text::Lattice;
use crate::{Decimal, Error, Missing, Reader, Totals, limits};

/// How often something happened, and where first.
#[derive(Debug, Default)]
struct Tally {
    rows: u64,
    first: Option<Error>,
}

impl Tally {
    fn add(&mut self, first: impl FnOnce() -> Error) {
        self.rows += 1;
        self.first.get_or_insert_with(first);
    }

    fn append(&mut self, other: Self, lines: u64) {
        self.rows += other.rows;
        self.first = self.first.take().or(other.first.map(|first| first.after(lines)));
    }

    fn warning(&self, what: &str) -> Option<String> {
        let first = self.first.as_ref()?;
        let rows = if self.rows == 1 { "1 row".to_owned() } else { format!("{} rows", self.rows) };
        Some(format!("{rows} {what}, the first at line {}", first.line.unwrap_or(0)))
    }
}

pub(crate) struct Rows<'a> {
    reader: &'a Reader,
    layout: &'a Layout,
    builders: Vec<Builder>,
    rows: usize,
    missing: Tally,
    totals: Tally,
    spanning: Tally,
}

impl<'a> Rows<'a> {
    pub fn new(reader: &'a Reader, layout: &'a Layout) -> Self {
        let builders = layout.slots.iter().map(|slot| Builder::new(slot, reader)).collect();
        let tally = Tally::default;
        Self { reader, layout, builders, rows: 0, missing: tally(), totals: tally(), spanning: tally() }
    }

    /// The rows of a regular piece; none if one needs the care of [`Self::push`].
    pub fn of_lattice(reader: &'a Reader, layout: &'a Layout, lattice: &Lattice) -> Option<Self> {
        let mut rows = Self::new(reader, layout);
        let is_total = |(start, len): (usize, usize)| {
            (!lattice.text[start].is_ascii_digit() || len > 6 && lattice.text[start + len - 1] > b'9')
                && rows.is_total(&Cell::Text(trim(&lattice.text[start..start + len]).into()))
        };
        (!layout.watched.iter().any(|&index| lattice.column(index, 0).any(is_total))).then_some(())?;
        for (slot, builder) in layout.slots.iter().zip(&mut rows.builders) {
            builder.extend(lattice, slot.index)?;
        }
        rows.rows = lattice.rows();
        Some(rows)
    }

    /// Adds a row, or passes over an empty one.
    #[inline]
    pub fn push(&mut self, cells: &[Cell], line: u64) -> Result<()> {
        if cells.len() != self.layout.width && !self.fits(cells, line)? {
            return Ok(());
        }
        if let Some(label) =
            self.layout.watched.iter().map(|&index| &cells[index]).find(|cell| self.is_total(cell))
        {
            return self.total(label, line);
        }
        for (slot, builder) in self.layout.slots.iter().zip(&mut self.builders) {
            if builder.push(&cells[slot.index], line).is_err() {
                return self.reject(cells, line);
            }
        }
        self.rows += 1;
        Ok(())
    }

    /// Notes a row whose quoted cell runs over several lines, as a stray quote would make it.
    pub fn note_spanning(&mut self, line: u64) {
        self.spanning.add(|| Error::new("").at(line));
    }

    /// Whether a row that is not as wide as the header can be read all the same.
    #[cold]
    fn fits(&mut self, cells: &[Cell], line: u64) -> Result<bool> {
        let (width, filled) =
            (self.layout.width, cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        if filled == 0 {
            return Ok(false);
        }
        if filled <= width && cells.len() > width {
            return Ok(true);
        }
        if let Some(label) = cells.iter().find(|cell| self.is_total(cell)) {
            return self.total(label, line).map(|()| false);
        }
        if let Some(slot) =
            self.layout.slots.iter().find(|slot| slot.role.is_some() && slot.index >= cells.len())
        {
            self.missing.add(|| Error::new("the row ends before this cell").at(line).in_column(&slot.header));
            return Ok(false);
        }
        let hint = if filled > width { "; does a cell hold the delimiter without quotes?" } else { "" };
        Err(Error::new(format!("the row has {} cells, but the header has {width}{hint}", cells.len()))
            .at(line))
    }

    /// Takes back a row that a column refused, and finds out why.
    #[cold]
    fn reject(&mut self, cells: &[Cell], line: u64) -> Result<()> {
        self.builders.iter_mut().for_each(|builder| builder.truncate(self.rows));
        if cells.iter().all(Cell::is_empty) {
            return Ok(());
        }
        if let Some(label) = cells.iter().find(|cell| self.is_total(cell)) {
            return self.total(label, line);
        }
        let mut missing = None;
        for slot in &self.layout.slots {
            let cell = &cells[slot.index];
            let error = |reason: &str| {
                Error::new(format!("{} {reason}", quote(&cell.text()))).at(line).in_column(&slot.header)
            };
            match Builder::new(slot, self.reader).push(cell, line) {
                Ok(()) | Err(Fault::Total) => {}
                Err(Fault::Missing) => missing = missing.or_else(|| Some(error("is a missing value"))),
                Err(Fault::Bad(reason)) => return Err(error(&reason)),
            }
        }
        // Cells that pass on their own were refused by a column that is full.
        let full = || self.layout.slots.iter().zip(&self.builders).find(|(_, builder)| builder.is_full());
        let missing =
            missing.ok_or_else(|| too_many_labels(full().map_or("", |(slot, _)| &slot.header)).at(line))?;
        self.missing.add(|| missing);
        Ok(())
    }

    #[inline]
    fn is_total(&self, cell: &Cell) -> bool {
        cell.is_total() && self.reader.totals != Totals::Keep
    }

    fn total(&mut self, label: &Cell, line: u64) -> Result<()> {
        let remedy = "leave it out with --totals drop, or read it with --totals keep";
        let error =
            Error::new(format!("the row {} may be a sum of the others; {remedy}", quote(&label.text())))
                .at(line);
        if self.reader.totals == Totals::Refuse {
            return Err(error);
        }
        self.totals.add(|| error);
        Ok(())
    }

    /// Adds the rows of a later piece, which numbered its lines from the end of line `lines`.
    pub fn append(&mut self, other: Self, lines: u64) -> Result<()> {
        for ((builder, other), slot) in self.builders.iter_mut().zip(other.builders).zip(&self.layout.slots) {
            builder.append(other, lines).ok_or_else(|| too_many_labels(&slot.header))?;
        }
        self.rows += other.rows;
        self.missing.append(other.missing, lines);
        self.totals.append(other.totals, lines);
        self.spanning.append(other.spanning, lines);
        if self.rows as u64 > limits::ROWS { Err(Error::too_many("rows", limits::ROWS)) } else { Ok(()) }
    }

    /// Makes the table. `usual` is the decimal mark that the format suggests where no cell shows one.
    pub fn finish(self, usual: Option<Decimal>) -> Result<Table> {
        if let (Missing::Refuse, Some(first)) = (self.reader.missing, &self.missing.first) {
            let rows = if self.missing.rows == 1 {
                "1 row has".to_owned()
            } else {
                format!("{} rows have", self.missing.rows)
            };
            let reason =
                format!("{}; {rows} a missing value, and --drop-missing leaves such rows out", first.reason);
            return Err(Error { reason, ..first.clone() });
        }
        if self.rows == 0 {
            return Err(Error::new(if self.missing.rows > 0 {
                "every row has a missing value"
            } else {
                "there are no rows under the header"
            }));
        }
        let mut warnings: Vec<String> = [
            self.missing.warning("left out for a missing value"),
            self.totals.warning("of totals left out"),
            self.spanning.warning("with a quoted cell of several lines (is a quote astray?)"),
        ]
        .into_iter()
        .flatten()
        .collect();
        let mut builders = self.builders;
        builders
            .iter_mut()
            .zip(&self.layout.slots)
            .for_each(|(builder, slot)| builder.settle(slot, self.reader, &mut warnings));
        let shown: Vec<Decimal> = builders.iter().filter_map(Builder::decimal).collect();
        let shown = shown.first().copied().filter(|first| shown.iter().all(|mark| mark == first));
        let mut context = Context { reader: self.reader, shown, usual, warnings };

        let mut table = Table::new("");
        for (slot, builder) in self.layout.slots.iter().zip(builders) {
            let column = builder.finish(slot, &mut context).map_err(|error| error.in_column(&slot.header))?;
            table = match (slot.role, column) {
                (_, None) => Ok(table),
                (None, Some(column)) => table.with_factor(&slot.header, column),
                (Some(role), Some(column)) => {
                    table.source.columns.insert(role, slot.header.clone());
                    table.with(role, column)
                }
            }
            .map_err(Error::new)?;
        }
        table.source.excluded = self.missing.rows + self.totals.rows;
        table.warnings = context.warnings;
        Ok(table)
    }
}

fn too_many_labels(header: &str) -> Error {
    Error::too_many("distinct values", limits::LABELS).in_column(header)
}
