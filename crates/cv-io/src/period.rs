//! Years, quarters, months and dates in their usual spellings, put in order of time.

use crate::error::{Result, quote};
use crate::{DateOrder, Error};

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
    Day(u32, u32, u32),
    /// A counter such as `3` or `T3`.
    Numbered(String, u32),
    /// Day and month in an order that the other cells must show, and the year.
    Undecided(u32, u32, u32),
}

/// The time of each of a column's distinct names, which come with the line of their first use.
pub(crate) fn times(names: &[(String, u64)], stated: Option<DateOrder>) -> Result<Vec<Period>> {
    let fault =
        |i: usize, reason: &str| Error::new(format!("{} {reason}", quote(&names[i].0))).at(names[i].1);
    let unknown = "is not a year, a quarter, a month or a date, such as 2024, 2024Q1, 2024-03 or 2024-03-31";
    // Beside 2020.01, the number 2020.1 is October without its zero.
    let is_padded = names.iter().any(|(name, _)| name.len() == 7 && name.get(4..6) == Some(".0"));
    let read = |i: usize| match names[i].0.strip_suffix(".1").filter(|year| is_padded && year.len() == 4) {
        Some(year) => parse(&format!("{year}.10")),
        None => parse(&names[i].0),
    };
    let read = |i: usize| read(i).ok_or_else(|| fault(i, unknown));
    let mut periods = (0..names.len()).map(read).collect::<Result<Vec<_>>>()?;
    let shown = periods.iter().find_map(|period| match *period {
        Period::Undecided(13.., ..) => Some(DateOrder::DayFirst),
        Period::Undecided(_, 13.., _) => Some(DateOrder::MonthFirst),
        _ => None,
    });
    for (i, period) in periods.iter_mut().enumerate() {
        let Period::Undecided(first, second, year) = *period else { continue };
        // No country that writes dates with dots puts the month first.
        let usual = (first == second || names[i].0.get(..3).is_some_and(|start| start.contains('.')))
            .then_some(DateOrder::DayFirst);
        let (month, day) = match stated.or(shown).or(usual) {
            Some(DateOrder::DayFirst) => (second, first),
            Some(DateOrder::MonthFirst) => (first, second),
            None => {
                return Err(fault(
                    i,
                    "may have the day or the month first; say which with --date-order dmy or mdy",
                ));
            }
        };
        *period = date(year, month, day)
            .ok_or_else(|| fault(i, "is no date with day and month in this column's order"))?;
    }
    match periods.iter().position(|period| !alike(period, &periods[0])) {
        Some(i) => Err(fault(i, &format!("is another kind of period than {}", quote(&names[0].0)))),
        None => Ok(periods),
    }
}

impl Period {
    /// Dates have one spelling in reports; other periods keep the file's.
    pub fn name(&self, written: &str) -> String {
        match self {
            Self::Day(year, month, day) => format!("{year:04}-{month:02}-{day:02}"),
            _ => whole(written).to_owned(),
        }
    }
}

fn alike(a: &Period, b: &Period) -> bool {
    match (a, b) {
        (Period::Part(a, ..), Period::Part(b, ..)) => a == b,
        (Period::Numbered(a, _), Period::Numbered(b, _)) => a == b,
        (a, b) => matches!((a, b), (Period::Day(..), Period::Day(..))),
    }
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
    let text = without_time(whole(text)).to_lowercase();
    let runs = text.as_bytes().chunk_by(|a, b| {
        a.is_ascii_digit() == b.is_ascii_digit()
            && a.is_ascii_punctuation() == b.is_ascii_punctuation()
            && (*a == b' ') == (*b == b' ')
    });
    let token =
        |run| {
            let word = str::from_utf8(run).ok()?;
            let month = MONTHS.iter().zip(1..).find(|(name, _)| word.len() > 2 && name.starts_with(word));
            Some(word.parse().map_or(month.map_or(Word(word), |(_, month)| Month(month)), |number| {
                Digits(number, word.len())
            }))
        };
    let mut tokens: Vec<Token> = runs
        .filter(|run| run[0] != b' ' && !run[0].is_ascii_punctuation())
        .map(token)
        .collect::<Option<_>>()?;
    tokens.retain(|token| !matches!(token, Word("st" | "nd" | "rd" | "th" | "fy" | "cy" | "year" | "of")));
    let parts = |word: &str| {
        [("h", 2), ("q", 4), ("quarter", 4), ("m", 12)].iter().find(|part| part.0 == word).map(|part| part.1)
    };
    let part =
        |parts: u32, year: u32, n: u32| (1..=parts).contains(&n).then_some(Period::Part(parts, year, n));
    let full = |year: u32| {
        year + if year >= 100 {
            0
        } else if year >= 70 {
            1900
        } else {
            2000
        }
    };
    match tokens[..] {
        [Digits(year, 4)] => part(1, year, 1),
        [Digits(digits, 6)] => part(12, digits / 100, digits % 100),
        [Digits(digits, 8)] => date(digits / 10_000, digits / 100 % 100, digits % 100),
        [Digits(n, _)] if !text.starts_with('-') => Some(Period::Numbered(String::new(), n)),
        [Word(word), Digits(n, _)] => Some(Period::Numbered(word.to_owned(), n)),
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
            Some(Period::Undecided(first, second, full(year)))
        }
        _ => None,
    }
}

/// The date of a timestamp. SAS puts a colon between the two.
fn without_time(text: &str) -> &str {
    let Some((before, _)) = text.split_once(':') else { return text };
    let date = before.trim_end_matches(|c: char| c.is_ascii_digit());
    date.strip_suffix([' ', 'T']).filter(|_| before.len() - date.len() <= 2).unwrap_or(before)
}

fn date(year: u32, month: u32, day: u32) -> Option<Period> {
    (1..=days_in(year.into(), month)?).contains(&day).then_some(Period::Day(year, month, day))
}

fn days_in(year: i64, month: u32) -> Option<u32> {
    let leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    [31, 28 + u32::from(leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
        .get(month.checked_sub(1)? as usize)
        .copied()
}

/// The ISO date so many days after 1970-01-01.
#[cfg(feature = "parquet")]
pub(crate) fn iso_date(days: i64) -> String {
    // The calendar repeats every 400 years; this cycle starts in 2000.
    let (cycles, mut left) = ((days - 10_957).div_euclid(146_097), (days - 10_957).rem_euclid(146_097));
    let (mut year, mut month) = (2000 + 400 * cycles, 1);
    while let Some(length) = days_in(year, month).map(i64::from).filter(|&length| left >= length) {
        left -= length;
        (year, month) = (year + i64::from(month == 12), month % 12 + 1);
    }
    format!("{year:04}-{month:02}-{:02}", left + 1)
}
