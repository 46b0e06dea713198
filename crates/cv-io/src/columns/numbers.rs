//! A column of numbers, whose decimal mark may be known only at the end of the file.

use cv_core::table::{Column, Kind, Role};

use super::context::{Context, Fault, Pushed};
use super::storage::{self, RowSet};
use crate::cell::{Cell, Scale};
use crate::error::Result;
use crate::header::{Lack, Slot};
use crate::number::{self, MARKS, Spelling};
use crate::options::Decimal;
use crate::short_numbers;
use crate::window::{self, Run};
use crate::witness::Witness;

/// The cells like `1,234` that have one mark.
#[derive(Debug, Default)]
struct Open {
    /// Their values are stored as if the mark were the decimal one.
    rows: RowSet,
    first: Witness,
    /// The first that would be no whole number.
    fractional: Witness,
}

pub(super) struct NumberColumn {
    role: Option<Role>,
    kind: Kind,
    percent: bool,
    /// Whether a number without a percent sign was divided by 100.
    pub is_divided: bool,
    has_gaps: bool,
    stated: Option<Decimal>,
    pub values: Vec<f64>,
    /// By mark: the first cell that shows it, and the cells that leave it open.
    shows: [Witness; 2],
    open: [Open; 2],
    /// Of a derived column: the first percentage that was taken as it stood, and the first computed number.
    scales: [Witness; 2],
}

impl NumberColumn {
    pub fn new(slot: &Slot, stated: Option<Decimal>) -> Self {
        let (kind, has_gaps) = (slot.kind().unwrap_or(Kind::Number), slot.lack == Lack::Gap);
        let (values, shows, open, scales) = Default::default();
        Self {
            role: slot.role,
            kind,
            percent: slot.percent,
            is_divided: false,
            has_gaps,
            stated,
            values,
            shows,
            open,
            scales,
        }
    }

    /// Prepares for a cell of a column that does not hold percentages throughout.
    #[inline]
    pub fn set_scale(&mut self, scale: Scale, cell: &Cell, line: u64) {
        self.percent = scale == Scale::Percent;
        match scale {
            Scale::Percent => self.scales[0].note(cell, line),
            Scale::Computed if cell.stored() != Some(0.0) => self.scales[1].note(cell, line),
            _ => {}
        }
    }

    #[inline]
    pub fn push(&mut self, cell: &Cell, line: u64) -> Pushed {
        let value = match cell {
            Cell::Text(text) => match self.plain(text) {
                Some(value) => value,
                None => return self.push_spelled(cell, line),
            },
            Cell::Share(value) => *value,
            _ => self.scaled(cell.stored().ok_or_else(|| Fault::not(self.kind))?),
        };
        self.store(value, cell)
    }

    #[inline]
    fn scaled(&mut self, value: f64) -> f64 {
        self.is_divided |= self.percent;
        if self.percent { number::hundredth(value) } else { value }
    }

    /// Adds short numbers with the mark that the column has shown, up to the first other cell.
    /// Returns how many that were.
    pub fn extend_plain(&mut self, run: Run) -> usize {
        if self.percent {
            return 0;
        }
        let mark = self.decimal().map(|mark| if mark == Decimal::Point { b'.' } else { b',' });
        let before = self.values.len();
        short_numbers::read(run, &mut self.values, self.has_gaps.then_some(window::UNSCALED_GAP), mark);
        window::scale(&mut self.values[before..]);
        self.keep_admitted(before)
    }

    /// Adds stored numbers, up to the first that is refused. Returns how many that were.
    #[cfg(feature = "arrow")]
    pub fn extend_stored<T: Copy>(&mut self, numbers: &[T], float: impl Fn(T) -> f64) -> usize {
        let (before, percent) = (self.values.len(), self.percent);
        self.values.reserve(numbers.len());
        // In small blocks, so that many refused cells do not make the work quadratic.
        for block in numbers.chunks(128) {
            let start = self.values.len();
            self.values.extend(block.iter().map(|&number| float(number) + 0.0));
            if percent {
                self.is_divided = true;
                self.values[start..].iter_mut().for_each(|value| *value = number::hundredth(*value));
            }
            if self.keep_admitted(start) < block.len() {
                break;
            }
        }
        self.values.len() - before
    }

    /// Takes back the values from the first refused one after `before`, and returns how many stay.
    #[inline]
    fn keep_admitted(&mut self, before: usize) -> usize {
        let (added, kind) = (&self.values[before..], self.kind);
        let refused = match kind.first_refused(added) {
            Some(_) if self.has_gaps => {
                added.iter().position(|&value| !kind.admits(value) && !value.is_nan())
            }
            refused => refused,
        };
        let valid = refused.unwrap_or(added.len());
        self.values.truncate(before + valid);
        valid
    }

    /// A number as programs write it, if it tells nothing new of the decimal mark.
    #[inline]
    fn plain(&mut self, text: &[u8]) -> Option<f64> {
        let value = fast_float2::parse(text).ok().filter(|_| !self.percent)?;
        if self.shows[0].exists() || !text.contains(&b'.') {
            return Some(value);
        }
        // A whole column such as 612.345 must not take the slow path.
        let open =
            matches!(text, [b'1'..=b'9', .., b'.', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9']) && text.len() <= 7;
        (open && self.open[0].first.exists() && self.kind != Kind::Count && !text.contains(&b'e')).then(
            || {
                self.open[0].rows.insert(self.values.len());
                value
            },
        )
    }

    fn push_spelled(&mut self, cell: &Cell, line: u64) -> Pushed {
        let text = cell.bytes();
        let spelling = number::parse(&text, self.percent).ok_or_else(|| Fault::not(self.kind))?;
        self.is_divided |= self.percent && !text.contains(&b'%');
        let is_share = self.kind == Kind::Probability || self.percent || text.ends_with(b"%");
        let (value, shown) = match (spelling, self.stated) {
            (Spelling::Plain(value), _) => (value, None),
            (Spelling::Shows(_, mark), Some(stated)) if mark != stated => {
                return Err(Fault::Bad(number::UNFIT.into()));
            }
            (Spelling::Shows(value, mark), _) => (value, Some(mark)),
            (Spelling::Either(value, mark, grouped), Some(stated)) => {
                (if mark == stated { value } else { grouped }, Some(stated))
            }
            // No share is in the thousands.
            (Spelling::Either(value, mark, _), None) if is_share => (value, Some(mark)),
            (Spelling::Either(value, mark, grouped), None) => {
                if !self.kind.admits(grouped) {
                    return Err(Fault::not(self.kind));
                }
                let open = &mut self.open[mark as usize];
                open.rows.insert(self.values.len());
                open.first.note(cell, line);
                if value.fract() != 0.0 {
                    open.fractional.note(cell, line);
                }
                self.values.push(value);
                return Ok(());
            }
        };
        if let Some(mark) = shown {
            self.shows[mark as usize].note(cell, line);
        }
        self.store(value, cell)
    }

    #[inline]
    fn store(&mut self, value: f64, cell: &Cell) -> Pushed {
        if !self.kind.admits(value) {
            return Err(self.out_of_range(value, cell));
        }
        self.values.push(value + 0.0);
        Ok(())
    }

    #[cold]
    fn out_of_range(&self, value: f64, cell: &Cell) -> Fault {
        let may_be_percent =
            self.kind == Kind::Probability && value > 1.0 && !self.percent && !cell.bytes().ends_with(b"%");
        match self.role.filter(|_| may_be_percent) {
            Some(role) => Fault::Bad(format!(
                "is above 1; if the column holds percentages, say so with --percent {role}"
            )),
            None => Fault::not(self.kind),
        }
    }

    /// Takes back the row being added, if this column has it.
    pub fn truncate(&mut self, rows: usize) {
        self.values.truncate(rows);
        self.open.iter_mut().for_each(|open| open.rows.remove(rows));
    }

    pub fn retain(&mut self, is_kept: &[bool]) {
        storage::retain(&mut self.values, is_kept);
        self.open.iter_mut().for_each(|open| open.rows.retain(is_kept));
    }

    /// Turns a column of distinct cells into that of the rows with these codes.
    pub fn expand(&mut self, codes: &[u16]) {
        let rows = || codes.iter().map(|&code| usize::from(code));
        let distinct = std::mem::take(&mut self.values);
        storage::append(&mut self.values, rows().map(|code| distinct[code]));
        self.open.iter_mut().for_each(|open| open.rows = open.rows.gather(rows()));
    }

    pub fn append(&mut self, other: Self, lines: u64) {
        self.is_divided |= other.is_divided;
        Witness::append_all(&mut self.shows, other.shows, lines);
        Witness::append_all(&mut self.scales, other.scales, lines);
        for (own, later) in self.open.iter_mut().zip(other.open) {
            own.rows.append(&later.rows, self.values.len());
            own.first.append(later.first, lines);
            own.fractional.append(later.fractional, lines);
        }
        storage::append(&mut self.values, other.values);
    }

    pub fn decimal(&self) -> Option<Decimal> {
        MARKS.into_iter().find(|&mark| self.shows[mark as usize].exists())
    }

    pub fn finish(mut self, slot: &Slot, context: &Context) -> Result<Column> {
        Witness::agree(&self.shows, number::OTHER_MARK)?;
        if let Some((percentage, role)) = self.scales[0].cite().zip(self.role) {
            self.scales[1].refuse(&format!(
                "may or may not be a percentage, as {percentage} is; add --percent {role} if it is, or else divide the percentages by 100"
            ))?;
        }
        let known = self.decimal().or_else(|| context.mark(slot));
        let has_one_mark = self.open.iter().any(|open| !open.first.exists());
        for (open, mark) in self.open.iter().zip(MARKS) {
            let is_fractional_count = open.fractional.exists() && self.kind == Kind::Count;
            match known {
                Some(known) if known != mark => {
                    open.rows.iter().for_each(|row| self.values[row] = (self.values[row] * 1000.0).round())
                }
                Some(_) if is_fractional_count => {
                    open.fractional.refuse(&format!("is not {}", self.kind.expected()))?
                }
                None if is_fractional_count || context.plan.usual != Some(mark) || !has_one_mark => {
                    open.first.refuse(number::OPEN)?
                }
                _ => {}
            }
        }
        Ok(match self.kind {
            Kind::Count => Column::Integers(self.values.into_iter().map(|count| count as u64).collect()),
            _ => Column::Numbers(self.values),
        })
    }
}
