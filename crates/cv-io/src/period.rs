//! Years, quarters, months and dates in their usual spellings.

use cv_core::Date;

use crate::cell::is_among;
use crate::options::{DateNumbers, DateOrder};

pub(crate) const OPEN: &str = "may have the day or the month first; say which with --date-order dmy or mdy";
pub(crate) const UNFIT: &str = "is no date with day and month in this column's order";
pub(crate) const OTHER_ORDER: &str = "has day and month in another order";
pub(crate) const POINT_ONE: &str = "may be January, or October without its zero; write months as 2020-01";

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Period {
    /// The n-th of so many parts of a year: (1, year, 1) is a year and (4, year, 2) its second quarter.
    Part(u32, u32, u32),
    Day(Date),
    /// A counter such as `3` or `T3`.
    Numbered(String, u32),
    Undecided(Undecided),
}

/// Day and month in an order that the cell alone may not show.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Undecided {
    first: u32,
    second: u32,
    year: u32,
    has_dots: bool,
}

impl Undecided {
    /// The only order in which it can be a date.
    pub fn shown(self) -> Option<DateOrder> {
        match (self.first, self.second) {
            (13.., _) => Some(DateOrder::DayFirst),
            (_, 13..) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    /// Whether the two orders give two dates.
    pub fn is_open(self) -> bool {
        self.shown().is_none() && self.first != self.second
    }

    /// The order to take if no cell shows one. No country that writes dates with dots puts the month first.
    pub fn usual(self) -> Option<DateOrder> {
        (self.first == self.second || self.has_dots).then_some(DateOrder::DayFirst)
    }

    pub fn date(self, order: DateOrder) -> Option<Date> {
        match order {
            DateOrder::DayFirst => Date::new(self.year, self.second, self.first).ok(),
            DateOrder::MonthFirst => Date::new(self.year, self.first, self.second).ok(),
        }
    }
}

impl Period {
    /// Reads a cell. With `numbers`, a plain number counts days.
    pub fn read(text: &str, numbers: Option<DateNumbers>) -> Option<Self> {
        // 202403 and 20240331 would be days of no plausible year, so they keep their meaning.
        let number = || {
            text.replace(',', ".").parse::<f64>().ok().filter(|days| !(190_001.0..220_000.0).contains(days))
        };
        let compact = || parse(text).filter(|period| matches!(period, Self::Day(_)));
        match numbers.and_then(|numbers| Some((numbers, number()?))) {
            Some((numbers, days)) => serial(days, numbers).map(Self::Day).or_else(compact),
            None => iso(text.as_bytes()).or_else(|| parse(&without_exponent(text))),
        }
    }

    /// Dates have one spelling in reports; other periods keep the file's.
    pub fn name(&self, written: &str) -> String {
        match self {
            Self::Day(date) => date.to_string(),
            _ => whole(&without_exponent(written)).to_owned(),
        }
    }

    /// None for a counter, or while the order of day and month is open.
    pub fn last_day(&self) -> Option<Date> {
        match *self {
            Self::Part(parts, year, n) => Date::month_end(year, 12 / parts * n).ok(),
            Self::Day(date) => Some(date),
            Self::Numbered(..) | Self::Undecided(_) => None,
        }
    }

    pub fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Part(a, ..), Self::Part(b, ..)) => a == b,
            (Self::Numbered(a, _), Self::Numbered(b, _)) => a == b,
            pair => matches!(pair, (Self::Day(_), Self::Day(_))),
        }
    }
}

/// The day of a serial number, whose fraction is the time.
pub(crate) fn serial(days: f64, numbers: DateNumbers) -> Option<Date> {
    let days = (days.abs() < 1e9).then(|| days.floor() as i64)?;
    let unix = match (numbers, days) {
        (DateNumbers::Sas, _) => days - 3653,
        // Excel counts a 29 February 1900 that never was.
        (DateNumbers::Excel, 1..=59) => days - 25_568,
        (DateNumbers::Excel, 61..) => days - 25_569,
        (DateNumbers::Excel, _) => return None,
    };
    Date::from_unix_days(unix).ok()
}

/// The year of a text such as 2020.1, which is January, or October after a program dropped its zero.
pub(crate) fn year_before_point_one(text: &str) -> Option<&str> {
    text.strip_suffix(".1").filter(|year| year.len() == 4 && year.bytes().all(|byte| byte.is_ascii_digit()))
}

#[inline]
fn iso(text: &[u8]) -> Option<Period> {
    let [_, _, _, _, b'-', _, _, b'-', _, _] = text else { return None };
    let number = |digits: &[u8]| {
        digits
            .iter()
            .try_fold(0, |sum, &digit| digit.is_ascii_digit().then(|| 10 * sum + u32::from(digit - b'0')))
    };
    date(number(&text[..4])?, number(&text[5..7])?, number(&text[8..])?)
}

/// NumPy saves the year 2024 as 2.024e+03.
fn without_exponent(text: &str) -> std::borrow::Cow<'_, str> {
    let number = text.contains('+').then(|| text.parse::<f64>().ok()).flatten();
    number
        .filter(|number| (0.0..1e8).contains(number))
        .map_or(text.into(), |number| number.to_string().into())
}

/// A whole number without the decimals that a data frame gave it.
fn whole(text: &str) -> &str {
    let digits = [".0", ",0", ".00", ",00"].iter().find_map(|zeros| text.strip_suffix(zeros));
    digits.filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit())).unwrap_or(text)
}

#[derive(Clone, Copy)]
enum Token<'a> {
    /// A number and its length in digits.
    Digits(u32, usize),
    Month(u32),
    Word(&'a str),
}

fn parse(text: &str) -> Option<Period> {
    use Token::{Digits, Month, Word};
    let text = without_time(whole(text));
    let runs = text.as_bytes().chunk_by(|a, b| {
        a.is_ascii_digit() == b.is_ascii_digit()
            && a.is_ascii_punctuation() == b.is_ascii_punctuation()
            && (*a == b' ') == (*b == b' ')
    });
    let (mut tokens, mut count) = ([Month(0); 3], 0);
    for run in runs.filter(|run| run[0] != b' ' && !run[0].is_ascii_punctuation()) {
        let word = str::from_utf8(run).ok()?;
        let is_month =
            |name: &str| name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
        let token = match word.parse() {
            Ok(number) => Digits(number, word.len()),
            Err(_) if is_among(run, &["st", "nd", "rd", "th", "fy", "cy", "year", "of"]) => continue,
            Err(_) => (1..)
                .zip(MONTHS)
                .find(|(_, name)| word.len() > 2 && is_month(name))
                .map_or(Word(word), |(month, _)| Month(month)),
        };
        *tokens.get_mut(count)? = token;
        count += 1;
    }
    let parts = |word: &str| {
        [("h", 2), ("q", 4), ("quarter", 4), ("m", 12)]
            .iter()
            .find(|part| part.0.eq_ignore_ascii_case(word))
            .map(|part| part.1)
    };
    let part =
        |parts: u32, year: u32, n: u32| (1..=parts).contains(&n).then_some(Period::Part(parts, year, n));
    // The year 0001, with which some systems mark no date, is not 2001.
    let has_century = tokens.iter().any(|token| matches!(token, Digits(_, 4)));
    let full = |year: u32| match year {
        _ if has_century => year,
        70.. => 1900 + year,
        _ => 2000 + year,
    };
    match tokens[..count] {
        [Digits(year, 4)] => part(1, year, 1),
        [Digits(digits, 6)] => part(12, digits / 100, digits % 100),
        [Digits(digits, 8)] => date(digits / 10_000, digits / 100 % 100, digits % 100),
        [Digits(n, _)] if !text.starts_with('-') => Some(Period::Numbered(String::new(), n)),
        [Word(word), Digits(n, _)] => Some(Period::Numbered(word.to_lowercase(), n)),
        [Digits(year, 4), Word(word), Digits(n, 1 | 2)]
        | [Word(word), Digits(n, 1 | 2), Digits(year, 2 | 4)]
        | [Digits(n, 1), Word(word), Digits(year, 2 | 4)]
        | [Digits(year, 2), Word(word), Digits(n, 1)] => part(parts(word)?, full(year), n),
        [Digits(year, 4), Digits(month, 1 | 2) | Month(month)]
        | [Digits(month, 1 | 2), Digits(year, 4)]
        | [Month(month), Digits(year, 2 | 4)] => part(12, full(year), month),
        [Digits(year, 4), Digits(month, 1 | 2) | Month(month), Digits(day, 1 | 2)]
        | [Digits(day, 1 | 2), Month(month), Digits(year, 2 | 4)]
        | [Month(month), Digits(day, 1 | 2), Digits(year, 2 | 4)] => date(full(year), month, day),
        [Digits(first, 1 | 2), Digits(second, 1 | 2), Digits(year, 2 | 4)] => {
            let has_dots = text.get(..3).is_some_and(|start| start.contains('.'));
            Some(Period::Undecided(Undecided { first, second, year: full(year), has_dots }))
        }
        _ => None,
    }
}

/// The date of a timestamp. SAS puts a colon between the two, but so does `2024:Q1` between its parts.
pub(crate) fn without_time(text: &str) -> &str {
    let Some((before, after)) = text.split_once(':') else { return text };
    let rest = before.trim_end_matches(|c: char| c.is_ascii_digit());
    let has_clock =
        (1..=2).contains(&(before.len() - rest.len())) && after.starts_with(|c: char| c.is_ascii_digit());
    let spaced = rest.strip_suffix([' ', 'T']).filter(|_| has_clock);
    let date = spaced.unwrap_or(before).trim_end();
    match iso(date.as_bytes()).or_else(|| parse(date)) {
        Some(Period::Day(_) | Period::Undecided(_)) => date,
        Some(Period::Part(..)) if spaced.is_some() => date,
        _ => text,
    }
}

fn date(year: u32, month: u32, day: u32) -> Option<Period> {
    Date::new(year, month, day).ok().map(Period::Day)
}

/// The end of a message about a cell that is no date, if it may be a serial number.
pub(crate) fn serial_advice(text: &str, numbers: Option<DateNumbers>) -> &'static str {
    let may_be_serial = numbers.is_none() && text.parse::<f64>().is_ok_and(|days| (1e4..1e5).contains(&days));
    if may_be_serial { "; if it counts days, add --serial-dates excel or sas" } else { "" }
}
