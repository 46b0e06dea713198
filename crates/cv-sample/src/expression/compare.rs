//! Compares two values, where a cell takes the type of the other side.

use std::cmp::Ordering;

use cv_core::Date;

use super::datum::{Datum, Outcome, Row};
use super::literal::{self, Reading};
use super::node::Comparison;

impl<'a> Row<'a> {
    /// None if either side is NULL.
    pub fn compare(self, a: &Datum<'a>, comparison: Comparison, b: &Datum<'a>) -> Outcome<Option<bool>> {
        if a.is_null() || b.is_null() {
            return Ok(None);
        }
        let order = if firmness(a) > firmness(b) {
            self.order(b, a, comparison)?.map(Ordering::reverse)
        } else {
            self.order(a, b, comparison)?
        };
        match order {
            Some(order) => Ok(Some(comparison.holds(order))),
            // Grade NR is not grade 3, but it is neither above nor below it.
            None if !comparison.needs_order() => Ok(Some(comparison == Comparison::Unequal)),
            None => Err(format!("{} is neither more nor less than {}", self.shown(a), self.shown(b))),
        }
    }

    /// The order of `a` and `b`, of which `b` has the firmer type; none if they are of different kinds.
    fn order(self, a: &Datum<'a>, b: &Datum<'a>, comparison: Comparison) -> Outcome<Option<Ordering>> {
        let as_text = || Some(self.text(a).cmp(&self.text(b)));
        Ok(match (b, Self::reading(b)) {
            (Datum::Interval(_), _) => {
                return Err("an interval can only be added to a date or taken from one".into());
            }
            (Datum::Flag(flag), _) => Some(self.flag(a)?.cmp(flag)),
            (Datum::Date(date), _) => match Self::reading(a) {
                Reading::Span(first, last) => Some(within(*date, (first, last)).reverse()),
                _ => Some(self.date(a)?.cmp(date)),
            },
            (&Datum::Number(number), _) => self.against_number(a, number)?,
            // As text, the id 007 is not the id 7.
            (_, Reading::Number(number)) if comparison.needs_order() => self.against_number(a, number)?,
            (_, Reading::Number(number)) => match literal::year(number) {
                Some(year) if self.try_number(a)?.is_none() => {
                    self.try_date(a)?.map(|date| within(date, year))
                }
                _ => as_text(),
            },
            (_, Reading::Span(first, last)) => self.try_date(a)?.map(|date| within(date, (first, last))),
            (_, Reading::Unclear) if matches!(a, Datum::Cell(_)) && self.try_date(a)?.is_some() => {
                self.try_date(b)?.and(None)
            }
            (Datum::Cell(_), _) => match (self.try_number(a)?, self.try_number(b)?) {
                (Some(x), Some(y)) => x.partial_cmp(&y),
                numbers => match (self.try_date(a)?, self.try_date(b)?) {
                    (Some(x), Some(y)) => Some(x.cmp(&y)),
                    (None, None) if numbers == (None, None) => as_text(),
                    _ => None,
                },
            },
            // The alphabet would put 31.12.2020 after 'Jan 2024', and 9 after '1,000'.
            _ if comparison.needs_order()
                && (self.try_number(a)?.is_some() || self.try_date(a)?.is_some()) =>
            {
                None
            }
            _ => as_text(),
        })
    }

    /// A date is compared with a year by its own year.
    fn against_number(self, a: &Datum<'a>, number: f64) -> Outcome<Option<Ordering>> {
        if let Some(own) = self.try_number(a)?.or_else(|| self.try_flag(a).map(f64::from)) {
            return Ok(own.partial_cmp(&number));
        }
        match (self.try_date(a)?, literal::year(number)) {
            (Some(date), Some(year)) => Ok(Some(within(date, year))),
            (Some(_), None) => {
                Err(self.unfit(a, &format!("a date, but {number} is not; write it as '2024-03-31'")))
            }
            (None, _) => Ok(None),
        }
    }
}

/// The side with the higher rank decides how the other is read.
fn firmness(datum: &Datum) -> u8 {
    match datum {
        Datum::Null | Datum::Cell(_) => 0,
        Datum::Text(_) => 1,
        Datum::Literal(_) => 2,
        Datum::Date(_) | Datum::Flag(_) => 3,
        Datum::Number(_) => 4,
        Datum::Interval(_) => 5,
    }
}

/// A date equals a period that holds it.
fn within(date: Date, (first, last): (Date, Date)) -> Ordering {
    if date < first { Ordering::Less } else { date.cmp(&last).max(Ordering::Equal) }
}
