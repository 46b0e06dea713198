//! A column of numbers, whose decimal mark may be known only at the end of the file.

use cv_core::table::{Column, Kind, Role};

use super::{Context, Fault, Run};
use crate::cell::Cell;
use crate::error::{Result, quote};
use crate::header::Slot;
use crate::number::{self, Spelling};
use crate::{Decimal, Error};

/// A cell that a message may have to cite.
#[derive(Debug, Clone)]
struct Witness {
    text: String,
    line: u64,
}

impl Witness {
    fn error(&self, reason: &str) -> Error {
        Error::new(format!("{} {reason}", quote(&self.text))).at(self.line)
    }
}

/// The cells like `1,234` that have one mark.
#[derive(Debug, Default)]
struct Open {
    /// One bit a row. Their values are stored as if the mark were the decimal one.
    rows: Vec<u64>,
    first: Option<Witness>,
    /// The first that would be no whole number.
    fractional: Option<Witness>,
}

impl Open {
    fn insert(&mut self, row: usize) {
        self.rows.resize(self.rows.len().max(row / 64 + 1), 0);
        self.rows[row / 64] |= 1 << (row % 64);
    }

    fn iter(&self) -> impl Iterator<Item = usize> {
        (0..64 * self.rows.len()).filter(|row| self.rows[row / 64] >> (row % 64) & 1 == 1)
    }
}

pub(crate) struct NumberColumn {
    role: Option<Role>,
    kind: Kind,
    percent: bool,
    stated: Option<Decimal>,
    values: Vec<f64>,
    /// By mark: the first cell that shows it, and the cells that leave it open.
    shows: [Option<Witness>; 2],
    open: [Open; 2],
}

const MARKS: [Decimal; 2] = [Decimal::Point, Decimal::Comma];

impl NumberColumn {
    pub fn new(slot: &Slot, stated: Option<Decimal>) -> Self {
        let kind = slot.role.map_or(Kind::Number, Role::kind);
        let (shows, open) = Default::default();
        Self { role: slot.role, kind, percent: slot.percent, stated, values: Vec::new(), shows, open }
    }

    #[inline]
    pub fn push(&mut self, cell: &Cell, line: u64) -> std::result::Result<(), Fault> {
        let value = match cell {
            Cell::Number(value) if self.percent => number::hundredth(*value),
            Cell::Number(value) | Cell::Share(value) => *value,
            Cell::Text(text) => match self.plain(text) {
                Some(value) => value,
                None => return self.push_spelled(cell, line),
            },
        };
        self.store(value, cell)
    }

    /// Adds short numbers with the mark that the column has shown, and returns the first other row.
    pub(super) fn extend_plain(&mut self, run: Run) -> usize {
        if self.percent {
            return run.first;
        }
        let (mark, kind) =
            (self.decimal().map(|mark| if mark == Decimal::Point { b'.' } else { b',' }), self.kind);
        let before = self.values.len();
        run.read(
            &mut self.values,
            #[inline(always)]
            move |cell| cell.unscaled(mark),
        );
        let added = &mut self.values[before..];
        super::window::scale(added);
        let valid = kind.first_refused(added).unwrap_or(added.len());
        self.values.truncate(before + valid);
        run.first + valid
    }

    /// A number as programs write it, if it tells nothing new of the decimal mark.
    #[inline]
    fn plain(&mut self, text: &[u8]) -> Option<f64> {
        let value = fast_float2::parse(text).ok().filter(|_| !self.percent)?;
        if self.shows[0].is_some() || !text.contains(&b'.') {
            return Some(value);
        }
        // A whole column such as 612.345 must not take the slow path.
        let open =
            matches!(text, [b'1'..=b'9', .., b'.', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9']) && text.len() <= 7;
        (open && self.open[0].first.is_some() && self.kind != Kind::Count && !text.contains(&b'e')).then(
            || {
                self.open[0].insert(self.values.len());
                value
            },
        )
    }

    fn push_spelled(&mut self, cell: &Cell, line: u64) -> std::result::Result<(), Fault> {
        let (text, witness) = (cell.bytes(), || Witness { text: cell.text(), line });
        let spelling = number::parse(&text, self.percent).ok_or_else(|| Fault::not(self.kind, cell))?;
        let is_share = self.kind == Kind::Probability || self.percent || text.ends_with(b"%");
        let (value, shown) = match (spelling, self.stated) {
            (Spelling::Plain(value), _) => (value, None),
            (Spelling::Shows(_, mark), Some(stated)) if mark != stated => {
                return Err(Fault::Bad("does not fit --decimal".into()));
            }
            (Spelling::Shows(value, mark), _) => (value, Some(mark)),
            (Spelling::Either(value, mark, grouped), Some(stated)) => {
                (if mark == stated { value } else { grouped }, Some(stated))
            }
            // No share is in the thousands.
            (Spelling::Either(value, mark, _), None) if is_share => (value, Some(mark)),
            (Spelling::Either(value, mark, grouped), None) => {
                if !self.kind.admits(grouped) {
                    return Err(Fault::not(self.kind, cell));
                }
                let open = &mut self.open[mark as usize];
                open.insert(self.values.len());
                open.first.get_or_insert_with(witness);
                if value.fract() != 0.0 {
                    open.fractional.get_or_insert_with(witness);
                }
                self.values.push(value);
                return Ok(());
            }
        };
        if let Some(mark) = shown {
            self.shows[mark as usize].get_or_insert_with(witness);
        }
        self.store(value, cell)
    }

    #[inline]
    fn store(&mut self, value: f64, cell: &Cell) -> std::result::Result<(), Fault> {
        if !self.kind.admits(value) {
            return Err(self.out_of_range(value, cell));
        }
        self.values.push(value + 0.0);
        Ok(())
    }

    #[cold]
    fn out_of_range(&self, value: f64, cell: &Cell) -> Fault {
        match self.role {
            Some(role)
                if self.kind == Kind::Probability
                    && value > 1.0
                    && !self.percent
                    && !cell.bytes().ends_with(b"%") =>
            {
                Fault::Bad(format!(
                    "is above 1; if the column holds percentages, say so with --percent {role}"
                ))
            }
            _ => Fault::not(self.kind, cell),
        }
    }

    /// Adds a missing value of a risk factor.
    pub fn push_missing(&mut self) {
        self.values.push(f64::NAN);
    }

    /// Takes back the row being added, if this column has it.
    pub fn truncate(&mut self, rows: usize) {
        self.values.truncate(rows);
        self.open
            .iter_mut()
            .filter_map(|open| open.rows.get_mut(rows / 64))
            .for_each(|word| *word &= !(1 << (rows % 64)));
    }

    pub fn append(&mut self, other: Self, lines: u64) {
        let keep_first = |own: &mut Option<Witness>, later: Option<Witness>| {
            *own = own.take().or(later.map(|later| Witness { line: later.line + lines, ..later }));
        };
        self.shows.iter_mut().zip(other.shows).for_each(|(own, later)| keep_first(own, later));
        for (own, later) in self.open.iter_mut().zip(other.open) {
            later.iter().for_each(|row| own.insert(self.values.len() + row));
            keep_first(&mut own.first, later.first);
            keep_first(&mut own.fractional, later.fractional);
        }
        super::append(&mut self.values, other.values);
    }

    pub fn decimal(&self) -> Option<Decimal> {
        MARKS.into_iter().find(|&mark| self.shows[mark as usize].is_some())
    }

    pub fn finish(mut self, context: &Context) -> Result<Column> {
        if let [Some(point), Some(comma)] = &self.shows {
            let (earlier, later) = if point.line < comma.line { (point, comma) } else { (comma, point) };
            return Err(later.error(&format!(
                "has another decimal mark than {} at line {}",
                quote(&earlier.text),
                earlier.line
            )));
        }
        let known = self.decimal().or(context.shown);
        let one_mark = self.open.iter().any(|open| open.first.is_none());
        for (open, mark) in self.open.iter().zip(MARKS) {
            let Some(first) = &open.first else { continue };
            let fractional = open.fractional.as_ref().filter(|_| self.kind == Kind::Count);
            let is_decimal = match (known, fractional) {
                (Some(known), Some(cell)) if known == mark => return Err(cell.error(&format!("is not {}", self.kind.expected()))),
                (Some(known), _) => known == mark,
                (None, None) if context.usual == Some(mark) && one_mark => true,
                (None, _) => return Err(first.error("may have a decimal mark or a thousands separator; say which with --decimal point or comma")),
            };
            if !is_decimal {
                open.iter().for_each(|row| self.values[row] = (self.values[row] * 1000.0).round());
            }
        }
        Ok(match self.kind {
            Kind::Count => Column::Integers(self.values.into_iter().map(|count| count as u64).collect()),
            _ => Column::Numbers(self.values),
        })
    }
}
