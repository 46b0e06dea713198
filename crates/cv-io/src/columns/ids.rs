//! Ids as numbers, so that a column of them takes eight bytes a row.

use foldhash::HashMap;

use super::storage;
use crate::cell::{Cell, decode};
use crate::window::POWERS;
use crate::witness::Witness;

/// The number of a missing id.
pub(super) const GAP: u64 = 0;

#[derive(Default)]
pub(super) struct IdColumn {
    pub values: Vec<u64>,
    /// The text of the hashed ids, if it is kept.
    pub texts: HashMap<u64, Box<str>>,
    /// The first id whose last digits a program rounded away.
    pub rounded: Witness,
}

impl IdColumn {
    /// An id of up to 18 digits has a number of its own, leading zeros counting. Any other is hashed
    /// to 63 bits: among ten million, two share a number with a chance of 5 in a million.
    #[inline]
    pub fn push(&mut self, cell: &Cell, line: u64, keeps_text: bool) {
        if let Cell::Text(text) = cell
            && !keeps_text
            && text.first().is_some_and(|&first| first > b'9')
            && text.is_ascii()
        {
            return self.values.push(hash(text));
        }
        self.push_other(cell, line, keeps_text);
    }

    fn push_other(&mut self, cell: &Cell, line: u64, keeps_text: bool) {
        let whole = match *cell {
            Cell::Integer(number) => of_integer(number),
            _ => cell.stored().and_then(of_float),
        };
        if whole.is_none() && is_rounded(cell) {
            self.rounded.note(cell, line);
        }
        let id = whole.unwrap_or_else(|| match cell {
            Cell::Coded((code, _)) => self.of_text(&Cell::Number(*code).bytes(), keeps_text),
            _ => self.of_text(&cell.bytes(), keeps_text),
        });
        self.values.push(id);
    }

    fn of_text(&mut self, text: &[u8], keeps_text: bool) -> u64 {
        let text = without_zero_decimals(text);
        if (1..=18).contains(&text.len()) && text.iter().all(u8::is_ascii_digit) {
            return text.iter().fold(1, |number, digit| 10 * number + u64::from(digit - b'0'));
        }
        // R writes the number 100000 as 1e+05.
        if let [b'1'..=b'9', .., b'e', b'+', _, _] = text
            && let Some(id) = fast_float2::parse(text).ok().and_then(of_float)
        {
            return id;
        }
        // The same name must be the same id in a file of any encoding.
        let id = if text.is_ascii() { hash(text) } else { hash(decode(text).as_bytes()) };
        if keeps_text {
            self.texts.entry(id).or_insert_with(|| decode(text).into());
        }
        id
    }

    pub fn append(&mut self, other: Self, lines: u64) {
        self.rounded.append(other.rounded, lines);
        storage::append(&mut self.values, other.values);
        self.texts.extend(other.texts);
    }
}

/// A float beyond 2⁵³, or 1.23457E+11 as Excel saves a long number.
#[inline]
fn is_rounded(cell: &Cell) -> bool {
    match cell {
        Cell::Text(text) => matches!(text[..], [b'1'..=b'9', b'.' | b',', .., b'E', b'+', b'1'..=b'9', _]),
        Cell::Number(number) => number.abs() > (1_u64 << 53) as f64,
        _ => false,
    }
}

/// The number that a 1 followed by the digits spells.
#[inline]
pub(super) fn of_integer(number: i64) -> Option<u64> {
    let number = u64::try_from(number).ok().filter(|&number| number < POWERS[18])?;
    Some(POWERS[(number | 1).ilog10() as usize + 1] + number)
}

#[inline]
pub(super) fn of_float(number: f64) -> Option<u64> {
    (number.abs() <= (1_u64 << 53) as f64 && number as i64 as f64 == number)
        .then(|| of_integer(number as i64))?
}

/// 123.0 as 123. Three zeros may be thousands, and stay.
fn without_zero_decimals(text: &[u8]) -> &[u8] {
    let zeros = text.iter().rev().take_while(|&&byte| byte == b'0').count();
    match text[..text.len() - zeros] {
        [ref whole @ .., b'0'..=b'9', b'.' | b','] if zeros != 0 && zeros != 3 => {
            let is_whole = whole.strip_prefix(b"-").unwrap_or(whole).iter().all(u8::is_ascii_digit);
            if is_whole { &text[..=whole.len()] } else { text }
        }
        _ => text,
    }
}

#[inline]
pub(super) fn is_hashed(id: u64) -> bool {
    id >> 63 == 1
}

#[inline]
fn hash(text: &[u8]) -> u64 {
    // Each round is SplitMix64's finaliser, so the numbers are the same on every machine.
    let hash = text.chunks(8).fold(text.len() as u64, |hash, word| {
        let short = || word.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
        let word = word.try_into().map_or_else(|_| short(), u64::from_be_bytes);
        let mixed =
            hash.wrapping_add(0x9e37_79b9_7f4a_7c15).rotate_left(29).wrapping_mul(0xd134_2543_de82_ef95)
                ^ word;
        let mixed = (mixed ^ mixed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    });
    hash | 1 << 63
}
