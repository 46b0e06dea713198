//! One cell of any format, and the words that have a meaning in it.

use std::borrow::Cow;

use cv_core::Date;

/// A cell's content. An empty cell of text or of a sheet is empty text.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(not(all(feature = "arrow", feature = "statistical")), allow(dead_code))]
pub(crate) enum Cell<'a> {
    /// Trimmed text, in UTF-8 or Windows-1252.
    Text(Cow<'a, [u8]>),
    /// A number that the format stores as one.
    Number(f64),
    /// A whole number, which as an id may have more digits than a float holds.
    Integer(i64),
    /// A number that a workbook stores as a fraction and shows as a percentage.
    Share(f64),
    Date(Date),
    /// A number with a value label.
    Coded(&'a (f64, String)),
    /// The format's own missing value, with its name there. A row of them is a row, where a blank line is none.
    Absent(&'a str),
}

/// What is known of the unit of a number that is added to a column.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scale {
    /// A cell that is in the column's own unit.
    Own,
    /// A cell that a formula took from under a header of percentages.
    Percent,
    /// A number that a formula computed, which no header describes.
    Computed,
}

/// Something that has a cell at each column and row.
pub(crate) trait Source {
    fn cell(&self, column: usize, row: usize) -> Cell<'_>;
}

/// A single row.
impl Source for [Cell<'_>] {
    #[inline]
    fn cell(&self, column: usize, _: usize) -> Cell<'_> {
        match &self[column] {
            Cell::Text(text) => Cell::Text(Cow::Borrowed(text)),
            other => other.clone(),
        }
    }
}

const YES: &[&str] = &["true", "yes", "y", "t", "bad", "default", "defaulted"];
const NO: &[&str] = &[
    "false",
    "no",
    "n",
    "f",
    "good",
    "performing",
    "non-default",
    "nondefault",
    "no default",
    "non-defaulted",
    "not defaulted",
];

impl<'a> Cell<'a> {
    pub const EMPTY: Self = Self::Text(Cow::Borrowed(&[]));

    #[inline]
    pub fn trimmed(text: &'a [u8]) -> Self {
        Self::Text(Cow::Borrowed(trim(text)))
    }

    pub fn owned(text: impl ToString) -> Self {
        Self::Text(trim(text.to_string().as_bytes()).to_vec().into())
    }

    #[inline]
    pub fn bytes(&self) -> Cow<'_, [u8]> {
        match self {
            Self::Text(text) => Cow::Borrowed(text),
            Self::Absent(name) => name.as_bytes().into(),
            Self::Coded((_, label)) => label.as_bytes().into(),
            Self::Number(number) | Self::Share(number) => (number + 0.0).to_string().into_bytes().into(),
            Self::Integer(number) => number.to_string().into_bytes().into(),
            Self::Date(date) => date.to_string().into_bytes().into(),
        }
    }

    pub fn text(&self) -> String {
        decode(&self.bytes()).into_owned()
    }

    /// The number, if the format stores the cell as one.
    #[inline]
    pub fn stored(&self) -> Option<f64> {
        match *self {
            Self::Number(number) | Self::Share(number) | Self::Coded(&(number, _)) => Some(number),
            Self::Integer(number) => Some(number as f64),
            Self::Text(_) | Self::Date(_) | Self::Absent(_) => None,
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Text(text) if text.is_empty())
    }

    #[inline]
    pub fn is_total(&self) -> bool {
        let Self::Text(text) = self else { return false };
        let starts = || text.first().is_some_and(|first| matches!(first | 0x20, b't' | b's' | b'g'));
        text.len() > 2 && (starts() || text[text.len() - 1] | 0x20 == b'l') && names_total(text)
    }

    #[inline]
    pub fn flag(&self) -> Option<bool> {
        let number = match self {
            Self::Text(text) => match &text[..] {
                &[digit] if digit | 1 == b'1' => return Some(digit == b'1'),
                word if is_among(word, YES) => return Some(true),
                word if is_among(word, NO) => return Some(false),
                other if other.contains(&b',') => decode(other).replace(',', ".").parse().ok()?,
                other => fast_float2::parse(other).ok()?,
            },
            Self::Coded(_) if self.belies_code() => return None,
            other => other.stored()?,
        };
        (number == 0.0 || number == 1.0).then_some(number == 1.0)
    }

    /// Whether a value label says the opposite of its code, as "good" on a 1 does.
    pub fn belies_code(&self) -> bool {
        let Self::Coded((code, label)) = self else { return false };
        *code == 1.0 && is_among(label.as_bytes(), NO) || *code == 0.0 && is_among(label.as_bytes(), YES)
    }
}

/// "Total", "Total portfolio", "Total (all grades)", "Total 2024", or "Retail Total" as Excel writes it.
/// Other words after it make a name, such as a firm's.
fn names_total(text: &[u8]) -> bool {
    let mut words = text.split(|byte| b" :".contains(byte)).filter(|word| !word.is_empty());
    let is_sum = |word| is_among(word, &["total", "totals", "subtotal", "sum", "summe", "gesamt"]);
    let is_whole = |word: &[u8]| {
        matches!(word[0], b'(' | b'0'..=b'9')
            || is_among(word, &["all", "book", "exposure", "of", "portfolio"])
    };
    let (first, second) = (words.next(), words.clone().next());
    first.is_some_and(is_sum) && second.is_none_or(is_whole)
        || words.next_back().is_some_and(|last| last.eq_ignore_ascii_case(b"total"))
}

pub(crate) fn is_among(text: &[u8], words: &[&str]) -> bool {
    words.iter().any(|word| text.eq_ignore_ascii_case(word.as_bytes()))
}

/// Text as UTF-8 if it is that, else as Windows-1252.
pub(crate) fn decode(text: &[u8]) -> Cow<'_, str> {
    str::from_utf8(text)
        .map_or_else(|_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(text).0, Cow::Borrowed)
}

/// Without the spaces at its ends, non-breaking and zero-width ones included.
#[inline]
pub(crate) fn trim(text: &[u8]) -> &[u8] {
    match text {
        [] | [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => trim_blanks(text),
    }
}

fn trim_blanks(text: &[u8]) -> &[u8] {
    if let Ok(text) = str::from_utf8(text) {
        return text
            .trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\u{200b}')
            .as_bytes();
    }
    let filled = |byte: &u8| !byte.is_ascii_whitespace() && *byte != 0xa0;
    &text[text.iter().position(filled).unwrap_or(0)..text.iter().rposition(filled).map_or(0, |last| last + 1)]
}
