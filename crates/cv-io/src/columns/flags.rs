//! A column of flags. Words that are none are gathered to the end, so that the error can list them all.

use cv_core::table::{Kind, Labels, Role};

use super::context::{Fault, Pushed};
use super::storage;
use crate::cell::Cell;
use crate::error::{Error, Result, list, quote};
use crate::header::{Slot, derive_flag};

/// Beyond so many words the column is no status, and the reading stops.
const WORDS: usize = 100;

#[derive(Default)]
pub(super) struct FlagColumn {
    pub values: Vec<bool>,
    words: Vec<Word>,
}

struct Word {
    text: Vec<u8>,
    flag: Option<bool>,
    /// Where it was first used.
    row: usize,
    line: u64,
}

impl FlagColumn {
    #[inline]
    pub fn push(&mut self, cell: &Cell, line: u64, slot: &Slot) -> Pushed {
        let flag = match cell {
            Cell::Text(text)
                if !matches!(text[..], [b'0'..=b'9']) && text.iter().any(|&byte| byte > b'9') =>
            {
                self.word(text, line)?
            }
            _ => cell.flag().ok_or_else(|| other_code(cell, slot))?,
        };
        self.values.push(flag);
        Ok(())
    }

    fn word(&mut self, text: &[u8], line: u64) -> std::result::Result<bool, Fault> {
        if let Some(word) = self.words.iter().find(|word| word.text == text) {
            return Ok(word.flag == Some(true));
        }
        let cell = Cell::trimmed(text);
        let flag = cell.flag();
        if flag.is_none() && (cell.is_total() || self.words.len() >= WORDS) {
            return Err(Fault::not(Kind::Flag));
        }
        if self.words.len() < WORDS {
            self.words.push(Word { text: text.to_vec(), flag, row: self.values.len(), line });
        }
        Ok(flag == Some(true))
    }

    pub fn truncate(&mut self, rows: usize) {
        self.values.truncate(rows);
        self.words.retain(|word| word.row < rows);
    }

    pub fn append(&mut self, other: Self, lines: u64) {
        for word in other.words {
            let has_room = self.words.len() < WORDS || word.flag.is_none() && self.words.len() < 2 * WORDS;
            if has_room && self.words.iter().all(|own| own.text != word.text) {
                self.words.push(Word { row: self.values.len() + word.row, line: word.line + lines, ..word });
            }
        }
        storage::append(&mut self.values, other.values);
    }

    pub fn has_new_word(&self, row: usize) -> bool {
        self.words.last().is_some_and(|word| word.row == row && word.flag.is_none())
    }

    /// Fails if a word is no flag.
    pub fn check(&self, slot: &Slot) -> Result<()> {
        let Some(first) = self.words.iter().find(|word| word.flag.is_none()) else { return Ok(()) };
        let text = |word: &Word| Cell::trimmed(&word.text).text();
        let mut words: Vec<String> = self.words.iter().map(text).collect();
        words.sort_by(|a, b| Labels::natural_order(a, b));
        let mut reason = format!(
            "{} is not {}. The column's words are {}",
            quote(&text(first)),
            Kind::Flag.expected(),
            list(&words)
        );
        if let Some(role) = slot.role.filter(|_| slot.index().is_some()) {
            if words.iter().any(|word| suggests_default(word)) {
                words.retain(|word| suggests_default(word));
            }
            let literals: Vec<String> =
                words.iter().take(30).map(|word| format!("'{}'", word.replace('\'', "''"))).collect();
            let flag = derive_flag(role, &slot.header, &format!("IN ({})", literals.join(", ")));
            reason += &format!(". List exactly those that mean a default in {flag}");
        }
        Err(Error::new(reason).at(first.line))
    }
}

fn suggests_default(word: &str) -> bool {
    let word = word.to_lowercase();
    let stems = ["default", "charge", "writ", "bad", "loss", "npl", "bankrupt", "insolv", "foreclos"];
    let is_negated = ["no ", "not ", "non"].iter().any(|start| word.starts_with(start));
    if is_negated { word.contains("perform") } else { stems.iter().any(|stem| word.contains(stem)) }
}

#[cold]
fn other_code(cell: &Cell, slot: &Slot) -> Fault {
    let code = cell.stored().or_else(|| cell.text().parse().ok()).filter(|code| code.fract() == 0.0);
    match (code, slot.role) {
        (Some(code), Some(role)) if cell.belies_code() => {
            let flag = derive_flag(role, &slot.header, "= 0");
            Fault::Bad(format!(
                "is the label of the code {code}, which as a flag means the opposite; say which code means a default, as in {flag}"
            ))
        }
        (Some(code), Some(role @ (Role::Default | Role::InDefault))) if slot.index().is_some() => {
            let flag = derive_flag(role, &slot.header, &format!("IN ({code})"));
            Fault::Bad(format!(
                "is not {}; for other codes, list those that mean a default, as in {flag}",
                Kind::Flag.expected()
            ))
        }
        _ => Fault::not(Kind::Flag),
    }
}
