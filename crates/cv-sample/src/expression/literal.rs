//! Text in single quotes, which may also spell a number, a date or a longer period.

use cv_core::Date;

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Literal {
    pub text: String,
    pub reading: Reading,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Reading {
    Plain,
    Number(f64),
    /// The first and the last day of a day, a month or a quarter.
    Span(Date, Date),
    /// It looks like a date, but is none, or may be either of two.
    Unclear,
}

impl Literal {
    pub fn new(text: String) -> Self {
        Self { reading: Reading::of(&text), text }
    }
}

impl Reading {
    pub fn of(text: &str) -> Self {
        if let Some(number) = text.parse::<f64>().ok().filter(|number| number.is_finite()) {
            return Self::Number(number);
        }
        let parts: Vec<&str> =
            text.split(['-', '/', '.', 'Q', 'q']).filter(|part| !part.is_empty()).take(4).collect();
        let digits = |part: &&str| part.parse().ok().filter(|_| part.len() <= 4 && !part.starts_with('+'));
        let Some(numbers) = parts.iter().map(digits).collect::<Option<Vec<u32>>>() else {
            return Self::Plain;
        };
        let day = |year, month, day| Date::new(year, month, day).ok().map(|date| (date, date));
        let span = match (&numbers[..], parts.iter().position(|part| part.len() == 4)) {
            (&[year, quarter @ 1..=4], Some(0)) if text.contains(['Q', 'q']) => {
                months(year, 3 * quarter - 2, 3 * quarter)
            }
            _ if text.contains(['Q', 'q']) => return Self::Plain,
            (&[year, month @ 1..=12], Some(0)) | (&[month @ 1..=12, year], Some(1)) => {
                months(year, month, month)
            }
            (&[year, month, of_month], Some(0)) => day(year, month, of_month),
            (&[a, b, year], Some(2)) if text.contains('.') || a > 12 || a == b => day(year, b, a),
            (&[a, b, year], Some(2)) if b > 12 => day(year, a, b),
            ([_, _, _], _) => None,
            _ => return Self::Plain,
        };
        span.map_or(Self::Unclear, |(first, last)| Self::Span(first, last))
    }
}

/// The days of a year, if the number can be one.
pub(super) fn year(number: f64) -> Option<(Date, Date)> {
    months(number as u32, 1, 12).filter(|_| (1000.0..=9999.0).contains(&number) && number.fract() == 0.0)
}

fn months(year: u32, first: u32, last: u32) -> Option<(Date, Date)> {
    Date::new(year, first, 1).ok().zip(Date::month_end(year, last).ok())
}
