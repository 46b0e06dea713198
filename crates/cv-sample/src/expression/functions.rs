//! The functions. Those that do not choose among their arguments give NULL if any is NULL.

use cv_core::Date;

use super::arithmetic::check_length;
use super::datum::{Datum, Outcome, Row};
use super::node::{Comparison, Function, Node};

impl<'a> Row<'a> {
    pub fn call(self, function: Function, arguments: &'a [Node]) -> Outcome<Datum<'a>> {
        let mut values = arguments.iter().map(|argument| self.evaluate(argument));
        let mut next = || values.next().unwrap_or(Ok(Datum::Null));
        match function {
            Function::Coalesce => {
                values.find(|value| !matches!(value, Ok(Datum::Null))).unwrap_or(Ok(Datum::Null))
            }
            Function::NullIf => {
                let value = next()?;
                Ok(if self.compare(&value, Comparison::Equal, &next()?)? == Some(true) {
                    Datum::Null
                } else {
                    value
                })
            }
            Function::Least | Function::Greatest => values.try_fold(Datum::Null, |best, value| {
                let comparison =
                    if function == Function::Least { Comparison::Less } else { Comparison::Greater };
                let value = value?;
                Ok(if best.is_null() || self.compare(&value, comparison, &best)? == Some(true) {
                    value
                } else {
                    best
                })
            }),
            _ => {
                let values = [next()?, next()?, next()?];
                let given = &values[..arguments.len()];
                if given.iter().any(Datum::is_null) { Ok(Datum::Null) } else { self.apply(function, given) }
            }
        }
    }

    /// The parser has checked the number of values.
    fn apply(self, function: Function, values: &[Datum<'a>]) -> Outcome<Datum<'a>> {
        let number = |place: usize| values.get(place).map(|value| self.number(value)).transpose();
        let numeric = |apply: fn(f64) -> f64| Ok(Datum::computed(apply(self.number(&values[0])?)));
        let part = |part: fn(Date) -> u32| Ok(Datum::Number(part(self.date(&values[0])?).into()));
        let (text, owned) =
            (|place: usize| self.text(&values[place]), |text: String| Ok(Datum::Text(text.into())));
        let count = |place: usize| match number(place)? {
            Some(count) if count < 0.0 || count.fract() != 0.0 => {
                Err(format!("{count} is no count of characters"))
            }
            count => Ok(count.map_or(usize::MAX, |count| count as usize)),
        };
        match function {
            Function::Abs => numeric(f64::abs),
            Function::Floor => numeric(f64::floor),
            Function::Ceil => numeric(f64::ceil),
            Function::Exp => numeric(f64::exp),
            Function::Ln => numeric(f64::ln),
            Function::Log10 => numeric(f64::log10),
            Function::Sqrt => numeric(f64::sqrt),
            Function::AsNumber => numeric(|number| number),
            Function::Power => Ok(Datum::computed(self.number(&values[0])?.powf(self.number(&values[1])?))),
            Function::Round => {
                let (value, digits) = (self.number(&values[0])?, number(1)?.unwrap_or(0.0));
                let scale = 10_f64.powi(digits.abs().min(300.0) as i32);
                let rounded = if digits < 0.0 {
                    (value / scale).round() * scale
                } else {
                    (value * scale).round() / scale
                };
                Ok(Datum::Number(if rounded.is_finite() { rounded } else { value }))
            }
            Function::Lower => owned(text(0).to_lowercase()),
            Function::Upper => owned(text(0).to_uppercase()),
            Function::Trim => owned(text(0).trim().to_owned()),
            Function::AsText => owned(text(0).into_owned()),
            Function::Length => Ok(Datum::Number(text(0).chars().count() as f64)),
            Function::Left => owned(text(0).chars().take(count(1)?).collect()),
            Function::Right => {
                owned(text(0).chars().skip(text(0).chars().count().saturating_sub(count(1)?)).collect())
            }
            Function::Substring => {
                let skipped = count(1)?.checked_sub(1).ok_or("SUBSTRING counts characters from 1")?;
                owned(text(0).chars().skip(skipped).take(count(2)?).collect())
            }
            Function::Replace if text(1).is_empty() => owned(text(0).into_owned()),
            Function::Replace => {
                let (whole, old, new) = (text(0), text(1), text(2));
                check_length(
                    whole.len() + whole.matches(&*old).count() * new.len().saturating_sub(old.len()),
                )?;
                owned(whole.replace(&*old, &new))
            }
            Function::Year => part(Date::year),
            Function::Quarter => part(|date| date.month().div_ceil(3)),
            Function::Month => part(Date::month),
            Function::Day => part(Date::day),
            Function::LastDay => {
                let date = self.date(&values[0])?;
                Date::month_end(date.year(), date.month()).map(Datum::Date).map_err(|error| error.to_string())
            }
            Function::AsDate => self.date(&values[0]).map(Datum::Date),
            Function::AsFlag => self.flag(&values[0]).map(Datum::Flag),
            Function::Coalesce | Function::NullIf | Function::Least | Function::Greatest => {
                Ok(values[0].clone())
            }
        }
    }
}
