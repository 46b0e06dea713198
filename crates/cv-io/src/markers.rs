//! The words and numbers that mark a cell as missing.

use crate::cell::{Cell, is_among};

#[derive(Debug, Clone, Default)]
pub(crate) struct Markers {
    /// None for the usual ones.
    stated: Option<Vec<String>>,
    numbers: Vec<f64>,
    /// Whether the format tells text from a missing cell, so that `NA` in it may be North America.
    is_typed: bool,
}

const USUAL: &[&str] = &[".", "na", "n/a", "<na>", "nan", "nat", "null", "\\n"];
const EXCEL_ERRORS: &[&str] = &[
    "#n/a",
    "#div/0!",
    "#value!",
    "#ref!",
    "#num!",
    "#name?",
    "#null!",
    "#spill!",
    "#calc!",
    "#field!",
    "#blocked!",
    "#connect!",
    "#busy!",
    "#unknown!",
    "#python!",
    "#getting_data",
];

impl Markers {
    pub fn new(markers: Vec<String>) -> Self {
        let words: Vec<String> = markers.iter().map(|marker| marker.trim().to_owned()).collect();
        let numbers = words.iter().filter_map(|word| number(word.as_bytes())).collect();
        Self { stated: Some(words), numbers, is_typed: false }
    }

    /// These markers in a format whose cells have types.
    pub fn typed(&self) -> Self {
        Self { is_typed: true, ..self.clone() }
    }

    /// Whether a number such as -999 is among them.
    #[inline]
    pub fn has_numbers(&self) -> bool {
        !self.numbers.is_empty()
    }

    /// Whether a cell is missing where a number, a flag, a date or an id belongs.
    #[inline]
    pub fn is_missing(&self, cell: &Cell) -> bool {
        match (cell, &self.stated) {
            (Cell::Text(text), None) => match text.first() {
                Some(b'0'..=b'9') => false,
                Some(b'#') => is_among(text, EXCEL_ERRORS),
                Some(_) => text.len() <= 4 && is_among(text, USUAL),
                None => true,
            },
            (Cell::Text(text), Some(words)) => self.is_stated(text, words),
            (Cell::Coded((_, label)), Some(words)) if self.is_stated(label.as_bytes(), words) => true,
            (Cell::Absent(_), _) => true,
            _ => cell.stored().is_some_and(|number| number.is_nan() || self.numbers.contains(&number)),
        }
    }

    /// Whether a cell is missing where any text would do.
    #[inline]
    pub fn is_missing_label(&self, cell: &Cell) -> bool {
        match cell {
            Cell::Text(text) if self.is_typed && self.stated.is_none() => text.is_empty(),
            _ => self.is_missing(cell),
        }
    }

    fn is_stated(&self, text: &[u8], words: &[String]) -> bool {
        text.is_empty()
            || words.iter().any(|word| text.eq_ignore_ascii_case(word.as_bytes()))
            || self.has_numbers() && number(text).is_some_and(|number| self.numbers.contains(&number))
    }
}

/// So that the marker -999 also covers -999.0 and -999,00.
fn number(text: &[u8]) -> Option<f64> {
    let whole = text.strip_suffix(b",0").or_else(|| text.strip_suffix(b",00")).unwrap_or(text);
    fast_float2::parse(whole).ok().filter(|number: &f64| number.is_finite())
}
