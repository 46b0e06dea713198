//! A column of days, whose order of day and month may be known only at the end of the file.

use cv_core::Date;
use cv_core::table::Column;

use super::context::{Fault, Pushed, hinted_order};
use super::storage::{self, RowSet};
use crate::cell::{Cell, decode};
use crate::error::Result;
use crate::header::Slot;
use crate::options::DateOrder;
use crate::period::{self, Period, Undecided};
use crate::plan::Plan;
use crate::settings::Settings;
use crate::witness::Witness;

#[derive(Default)]
pub(super) struct DateColumn {
    pub values: Vec<Option<Date>>,
    /// The cells like `03/04/2024`, which are stored as if the day came first.
    open: RowSet,
    /// The first of them that has no usual order.
    first_open: Witness,
    /// By order: the first cell that shows it.
    shows: [Witness; 2],
    /// The first day, year, half-year, quarter and month.
    kinds: [Witness; 5],
}

impl DateColumn {
    pub fn push(&mut self, cell: &Cell, line: u64, settings: &Settings) -> Pushed {
        let (kind, date) = match cell {
            Cell::Date(date) => (0, *date),
            _ => self.read(cell, line, settings)?,
        };
        self.kinds[kind].note(cell, line);
        self.values.push(Some(date));
        Ok(())
    }

    fn read(
        &mut self,
        cell: &Cell,
        line: u64,
        settings: &Settings,
    ) -> std::result::Result<(usize, Date), Fault> {
        let (bytes, numbers) = (cell.bytes(), settings.date_numbers);
        let text = decode(&bytes);
        if numbers.is_none() && period::year_before_point_one(&text).is_some() {
            return Err(Fault::Bad(period::POINT_ONE.into()));
        }
        let unknown = || {
            Fault::Bad(format!("is not a date, such as 2024-03-31{}", period::serial_advice(&text, numbers)))
        };
        let period = Period::read(&text, numbers).ok_or_else(unknown)?;
        let kind = match period {
            Period::Undecided(date) => return Ok((0, self.decide(date, cell, line, settings.date_order)?)),
            Period::Part(parts, ..) => 1 + parts.ilog2() as usize,
            _ => 0,
        };
        Ok((kind, period.last_day().ok_or_else(unknown)?))
    }

    fn decide(
        &mut self,
        date: Undecided,
        cell: &Cell,
        line: u64,
        stated: Option<DateOrder>,
    ) -> std::result::Result<Date, Fault> {
        let order = stated.or(date.shown()).unwrap_or(DateOrder::DayFirst);
        let day = date.date(order).ok_or_else(|| Fault::Bad(period::UNFIT.into()))?;
        if date.shown().is_some() {
            self.shows[order as usize].note(cell, line);
        } else if date.is_open() && stated.is_none() {
            self.open.insert(self.values.len());
            if date.usual().is_none() {
                self.first_open.note(cell, line);
            }
        }
        Ok(day)
    }

    /// The last row's value, if it is final.
    pub fn last(&self) -> Option<Option<Date>> {
        self.values.last().copied().filter(|_| !self.open.contains(self.values.len() - 1))
    }

    /// Takes back the row being added, if this column has it.
    pub fn truncate(&mut self, rows: usize) {
        self.values.truncate(rows);
        self.open.remove(rows);
    }

    pub fn retain(&mut self, is_kept: &[bool]) {
        storage::retain(&mut self.values, is_kept);
        self.open.retain(is_kept);
    }

    pub fn append(&mut self, other: Self, lines: u64) {
        self.open.append(&other.open, self.values.len());
        self.first_open.append(other.first_open, lines);
        Witness::append_all(&mut self.shows, other.shows, lines);
        Witness::append_all(&mut self.kinds, other.kinds, lines);
        storage::append(&mut self.values, other.values);
    }

    pub fn finish(mut self, slot: &Slot, plan: &Plan) -> Result<Column> {
        Witness::agree(&self.shows, period::OTHER_ORDER)?;
        Witness::agree(&self.kinds, "is another kind of period")?;
        let shown = [DateOrder::DayFirst, DateOrder::MonthFirst]
            .into_iter()
            .find(|&order| self.shows[order as usize].exists());
        match shown.or(hinted_order(plan, slot)) {
            None => self.first_open.refuse(period::OPEN)?,
            Some(DateOrder::DayFirst) => {}
            Some(DateOrder::MonthFirst) => {
                // Both numbers are from 1 to 12, so the other day exists too.
                let swapped = |date: Date| Date::new(date.year(), date.day(), date.month()).ok();
                self.open.iter().for_each(|row| self.values[row] = self.values[row].and_then(swapped));
            }
        }
        Ok(Column::Dates(self.values))
    }
}
