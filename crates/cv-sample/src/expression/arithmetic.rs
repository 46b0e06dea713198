//! The operators on numbers, dates and text.

use cv_core::Date;

use super::datum::{Datum, Outcome, Row};
use super::node::{Interval, Operator};

/// The most bytes of a computed text. Nested calls of `REPLACE` could otherwise fill the memory.
const MAX_TEXT: usize = 1 << 16;

pub(super) fn check_length(bytes: usize) -> Outcome<()> {
    if bytes > MAX_TEXT { Err(format!("a text grows beyond the limit of {MAX_TEXT} bytes")) } else { Ok(()) }
}

impl<'a> Row<'a> {
    pub fn operate(self, a: &Datum<'a>, operator: Operator, b: &Datum<'a>) -> Outcome<Datum<'a>> {
        if a.is_null() || b.is_null() {
            return Ok(Datum::Null);
        }
        Ok(match operator {
            Operator::Add | Operator::Subtract => {
                return self.add(a, if operator == Operator::Add { 1 } else { -1 }, b);
            }
            Operator::Multiply => Datum::computed(self.number(a)? * self.number(b)?),
            Operator::Divide => Datum::computed(self.number(a)? / self.number(b)?),
            Operator::Remainder => Datum::computed(self.number(a)? % self.number(b)?),
            Operator::Join => {
                let text = self.text(a).into_owned() + &self.text(b);
                check_length(text.len())?;
                Datum::Text(text.into())
            }
        })
    }

    /// `a` plus or minus `b`. A number beside a date counts days, and so does the difference of two dates.
    fn add(self, a: &Datum<'a>, sign: i32, b: &Datum<'a>) -> Outcome<Datum<'a>> {
        match (a, b) {
            (_, &Datum::Interval(interval)) => return shifted(self.date(a)?, sign, interval),
            (&Datum::Interval(interval), _) if sign > 0 => return shifted(self.date(b)?, sign, interval),
            _ => {}
        }
        let days = |count: f64| match count.fract() == 0.0 {
            true => Ok(Interval::Days(count as i32)),
            false => Err(format!("{count} is no whole number of days")),
        };
        match (self.try_number(a)?, self.try_number(b)?) {
            (Some(x), Some(y)) => return Ok(Datum::computed(x + f64::from(sign) * y)),
            (None, Some(count)) if !matches!(b, Datum::Cell(_)) || self.try_date(b)?.is_none() => {
                if let Some(date) = self.try_date(a)? {
                    return shifted(date, sign, days(count)?);
                }
            }
            (x, y) => match (self.try_date(a)?, self.try_date(b)?, x) {
                // 202403 may be a month or a number of days.
                (Some(_), Some(_), _)
                    if y.is_some() || x.is_some() && sign < 0 && matches!(a, Datum::Cell(_)) =>
                {
                    let open = if y.is_some() { b } else { a };
                    return Err(self.unfit(
                        open,
                        "a number or a date; say which with CAST(… AS DOUBLE) or CAST(… AS DATE)",
                    ));
                }
                (Some(later), Some(earlier), None) if sign < 0 => {
                    return Ok(Datum::Number((later.unix_days() - earlier.unix_days()) as f64));
                }
                (_, Some(date), Some(count)) if sign > 0 => return shifted(date, sign, days(count)?),
                _ => {}
            },
        }
        Ok(Datum::computed(self.number(a)? + f64::from(sign) * self.number(b)?))
    }
}

fn shifted(date: Date, sign: i32, interval: Interval) -> Outcome<Datum<'static>> {
    let moved = match interval {
        Interval::Days(days) => Date::from_unix_days(date.unix_days() + i64::from(sign) * i64::from(days)),
        Interval::Months(months) => date.add_months(months.saturating_mul(sign)),
    };
    moved.map(Datum::Date).map_err(|_| format!("{date} is moved beyond the years 1 to 9999"))
}
