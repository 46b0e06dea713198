//! The values within an expression, and each as the type that an operator needs.

use std::borrow::Cow;

use cv_core::Date;
use cv_core::table::{Cells, Value};

use super::literal::{Literal, Reading};
use super::node::Interval;

/// An `Err` is a whole message.
pub(super) type Outcome<T> = Result<T, String>;

#[derive(Debug, Clone)]
pub(super) enum Datum<'a> {
    Null,
    Flag(bool),
    Number(f64),
    Date(Date),
    Interval(Interval),
    Text(Cow<'a, str>),
    Literal(&'a Literal),
    /// A cell that is not missing.
    Cell(usize),
}

impl<'a> Datum<'a> {
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// A computed number. One that does not exist, as after a division by zero, is NULL.
    pub fn computed(number: f64) -> Self {
        if number.is_finite() { Self::Number(number) } else { Self::Null }
    }

    pub fn into_value(self) -> Value<'a> {
        match self {
            Self::Null => Value::Null,
            Self::Flag(flag) => Value::Flag(flag),
            // Adding 0 turns −0 into 0, which would otherwise be a label of its own.
            Self::Number(number) => Value::Number(number + 0.0),
            Self::Date(date) => Value::Date(date),
            Self::Interval(interval) => Value::Text(spelled(interval).into()),
            Self::Text(text) => Value::Text(text),
            Self::Literal(literal) => Value::Text(literal.text.as_str().into()),
            Self::Cell(cell) => Value::Cell(cell),
        }
    }
}

fn spelled(interval: Interval) -> String {
    match interval {
        Interval::Days(days) => format!("{days} days"),
        Interval::Months(months) => format!("{months} months"),
    }
}

/// The row on which an expression is evaluated.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub cells: &'a dyn Cells,
    pub headers: &'a [String],
}

impl<'a> Row<'a> {
    pub fn text<'b>(self, datum: &'b Datum<'a>) -> Cow<'b, str> {
        match datum {
            Datum::Null => "".into(),
            Datum::Flag(flag) => flag.to_string().into(),
            Datum::Number(number) => (number + 0.0).to_string().into(),
            Datum::Date(date) => date.to_string().into(),
            Datum::Interval(interval) => spelled(*interval).into(),
            Datum::Text(text) => Cow::Borrowed(text),
            Datum::Literal(literal) => literal.text.as_str().into(),
            Datum::Cell(cell) => self.cells.text(*cell),
        }
    }

    /// What text in the expression spells.
    pub fn reading(datum: &Datum) -> Reading {
        match datum {
            Datum::Text(text) => Reading::of(text),
            Datum::Literal(literal) => literal.reading,
            _ => Reading::Plain,
        }
    }

    pub fn try_number(self, datum: &Datum) -> Outcome<Option<f64>> {
        Ok(match (datum, Self::reading(datum)) {
            (&Datum::Number(number), _) | (_, Reading::Number(number)) => Some(number),
            (&Datum::Flag(flag), _) => Some(flag.into()),
            (&Datum::Cell(cell), _) => self.cells.number(cell)?,
            _ => None,
        })
    }

    /// A longer period is its last day.
    pub fn try_date(self, datum: &Datum<'a>) -> Outcome<Option<Date>> {
        Ok(match (datum, Self::reading(datum)) {
            (&Datum::Date(date), _) | (_, Reading::Span(_, date)) => Some(date),
            (_, Reading::Unclear) => return Err(self.unfit(datum, "no clear date; write it as '2024-03-31'")),
            (&Datum::Cell(cell), _) => self.cells.date(cell)?,
            _ => None,
        })
    }

    pub fn try_flag(self, datum: &Datum) -> Option<bool> {
        match *datum {
            Datum::Flag(flag) => Some(flag),
            Datum::Number(number) if number == 0.0 || number == 1.0 => Some(number == 1.0),
            Datum::Cell(cell) => self.cells.flag(cell),
            _ => None,
        }
    }

    /// A cell of yes or no counts as 1 or 0.
    pub fn number(self, datum: &Datum<'a>) -> Outcome<f64> {
        let number = self.try_number(datum)?.or_else(|| self.try_flag(datum).map(f64::from));
        number.ok_or_else(|| self.unfit(datum, "no number"))
    }

    pub fn date(self, datum: &Datum<'a>) -> Outcome<Date> {
        self.try_date(datum)?.ok_or_else(|| self.unfit(datum, "no date"))
    }

    pub fn flag(self, datum: &Datum<'a>) -> Outcome<bool> {
        self.try_flag(datum)
            .ok_or_else(|| self.unfit(datum, "neither true nor false; compare it with a value"))
    }

    #[cold]
    pub fn unfit(self, datum: &Datum<'a>, what: &str) -> String {
        format!("{} is {what}", self.shown(datum))
    }

    pub fn shown(self, datum: &Datum<'a>) -> String {
        let text: String = self.text(datum).chars().take(40).collect();
        match *datum {
            Datum::Cell(cell) => format!("{text:?} in column {:?}", self.headers[cell]),
            Datum::Text(_) | Datum::Literal(_) => format!("{text:?}"),
            _ => text,
        }
    }
}
