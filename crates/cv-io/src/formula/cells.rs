//! A row as a formula sees it.

use std::borrow::Cow;
use std::cell::RefCell;

use cv_core::Date;
use cv_core::table::{Cells, Kind};

use super::seen::Seen;
use crate::cell::{Cell, Source, decode};
use crate::error::quote;
use crate::header::Input;
use crate::number::{self, Spelling};
use crate::options::Decimal;
use crate::period::{self, Period};
use crate::plan::Plan;

pub(super) struct Row<'a, S: ?Sized> {
    pub plan: &'a Plan<'a>,
    pub seen: &'a RefCell<Vec<Seen>>,
    /// The place of each of the formula's headers among the layout's inputs.
    pub inputs: &'a [usize],
    pub source: &'a S,
    pub row: usize,
    pub line: u64,
}

impl<'a, S: Source + ?Sized> Row<'a, S> {
    pub fn input(&self, cell: usize) -> Option<&'a Input> {
        self.inputs.get(cell).map(|&input| &self.plan.layout.inputs[input])
    }

    #[inline]
    pub fn cell(&self, cell: usize) -> Cell<'a> {
        self.input(cell).map_or(Cell::EMPTY, |input| self.source.cell(input.index, self.row))
    }

    #[cold]
    fn fault(&self, cell: usize, reason: &str) -> String {
        let header = self.input(cell).map_or("", |input| &input.header);
        format!("{} in column {} {reason}", quote(&self.cell(cell).text()), quote(header))
    }

    /// The mark by which to read `1,234` where the cell's own is `written`.
    fn assumed_mark(&self, input: &Input, written: Decimal) -> Option<Decimal> {
        let usual = self.plan.usual.filter(|&usual| usual == written && input.kind != Some(Kind::Count));
        self.plan.hints.mark(input.index).or_else(|| self.plan.hints.common_mark()).or(usual)
    }
}

impl<S: Source + ?Sized> Cells for Row<'_, S> {
    #[inline]
    fn is_missing(&self, cell: usize) -> bool {
        // A role that holds no labels has no use for the text "NA", whatever its type.
        let has_values =
            self.input(cell).and_then(|input| input.kind).is_some_and(|kind| kind != Kind::Label);
        let (markers, cell) = (&self.plan.markers, self.cell(cell));
        if has_values { markers.is_missing(&cell) } else { markers.is_missing_label(&cell) }
    }

    #[inline]
    fn text(&self, cell: usize) -> Cow<'_, str> {
        match self.cell(cell) {
            Cell::Text(Cow::Borrowed(text)) => decode(text),
            Cell::Coded((_, label)) => label.into(),
            other => other.text().into(),
        }
    }

    fn number(&self, at: usize) -> Result<Option<f64>, String> {
        let cell = self.cell(at);
        let (Cell::Text(text), Some(input)) = (&cell, self.input(at)) else {
            return Ok(cell.stored().filter(|number| number.is_finite()));
        };
        let marks = &mut self.seen.borrow_mut()[self.inputs[at]].marks;
        // No share is in the thousands.
        let is_share = || input.percent || input.kind == Some(Kind::Probability) || text.ends_with(b"%");
        let (value, mark) = match (number::parse(text, false), self.plan.settings.decimal) {
            (None, _) => return Ok(None),
            (Some(Spelling::Plain(value)), _) => return Ok(Some(value)),
            (Some(Spelling::Shows(_, mark)), Some(stated)) if mark != stated => {
                return Err(self.fault(at, number::UNFIT));
            }
            (Some(Spelling::Shows(value, mark)), _) => (value, mark),
            (Some(Spelling::Either(value, mark, grouped)), Some(stated)) => {
                (if mark == stated { value } else { grouped }, stated)
            }
            (Some(Spelling::Either(value, mark, _)), None) if is_share() => (value, mark),
            (Some(Spelling::Either(value, mark, grouped)), None) => {
                let assumed = self.assumed_mark(input, mark).ok_or_else(|| self.fault(at, number::OPEN))?;
                marks.assumed[assumed as usize].note(&cell, self.line);
                return Ok(Some(if mark == assumed { value } else { grouped }));
            }
        };
        marks.shown[mark as usize].note(&cell, self.line);
        Ok(Some(value))
    }

    fn date(&self, at: usize) -> Result<Option<Date>, String> {
        let (cell, settings) = (self.cell(at), self.plan.settings);
        if let Cell::Date(date) = cell {
            return Ok(Some(date));
        }
        let text = self.text(at);
        if settings.date_numbers.is_none() && period::year_before_point_one(&text).is_some() {
            return Err(self.fault(at, period::POINT_ONE));
        }
        let (date, input) = match (Period::read(&text, settings.date_numbers), self.input(at)) {
            (Some(Period::Undecided(date)), Some(input)) => (date, input),
            (period, _) => return Ok(period.and_then(|period| period.last_day())),
        };
        let order =
            settings.date_order.or(date.shown()).or(self.plan.hints.order(input.index)).or(date.usual());
        let order = order.ok_or_else(|| self.fault(at, period::OPEN))?;
        let orders = &mut self.seen.borrow_mut()[self.inputs[at]].orders;
        if date.is_open() {
            orders.assumed[order as usize].note(&cell, self.line);
        } else if date.shown().is_some() {
            orders.shown[order as usize].note(&cell, self.line);
        }
        date.date(order).map(Some).ok_or_else(|| self.fault(at, period::UNFIT))
    }

    #[inline]
    fn flag(&self, cell: usize) -> Option<bool> {
        self.cell(cell).flag()
    }
}
