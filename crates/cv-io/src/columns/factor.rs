//! A risk factor, which is numeric or categorical according to all its cells.
//!
//! It is held as labels, two bytes a row and spelt as in the file, until it has more distinct cells than
//! labels may. From then on it can only be numeric, and is read straight into numbers.

use cv_core::table::{Column, Labels};

use super::context::Context;
use super::dictionary::Dictionary;
use super::labels::{LabelColumn, Name};
use super::numbers::NumberColumn;
use super::storage;
use crate::cell::Cell;
use crate::error::{Error, Result, list, quote, row_count};
use crate::header::Slot;
use crate::limits;
use crate::options::{Decimal, Totals};
use crate::plan::Plan;

/// The most distinct words among numbers.
const WORDS: usize = 100;

pub(super) enum Factor {
    Labels(LabelColumn),
    Numbers(Box<Mixed>),
    /// It has too many distinct words to be either.
    Unusable,
}

/// Numbers, with NaN where a cell is missing or a word.
pub(super) struct Mixed {
    pub numbers: NumberColumn,
    words: Dictionary,
    /// The rows that hold a word, with its code.
    worded: Vec<(u32, u16)>,
}

impl Mixed {
    fn new(slot: &Slot, plan: &Plan) -> Self {
        Self {
            numbers: NumberColumn::new(slot, plan.settings.decimal),
            words: Dictionary::default(),
            worded: Vec::new(),
        }
    }

    /// None if there are more words than labels may have.
    fn push(&mut self, cell: &Cell, line: u64, plan: &Plan) -> Option<()> {
        let row = self.numbers.values.len();
        if !plan.markers.is_missing(cell) {
            if !matches!(cell, Cell::Coded(_)) && self.numbers.push(cell, line).is_ok() {
                return Some(());
            }
            self.worded.push((row as u32, self.words.code(cell, line)?));
        }
        self.numbers.values.push(f64::NAN);
        Some(())
    }

    /// Reads each distinct cell once. Returns them with the column of which they are the rows.
    fn of_distinct(labels: &LabelColumn, slot: &Slot, plan: &Plan) -> Option<Self> {
        let (mut mixed, mut is_used) = (Self::new(slot, plan), vec![false; labels.dictionary.len()]);
        labels.codes.iter().for_each(|&code| is_used[usize::from(code)] = true);
        for ((cell, line), is_used) in labels.dictionary.cells().zip(is_used) {
            mixed.push(if is_used { &cell } else { &Cell::EMPTY }, line, plan)?;
        }
        Some(mixed)
    }

    /// Turns the distinct cells into the rows with these codes.
    fn expand(mut self, codes: &[u16]) -> Self {
        let mut word_of = vec![None; self.numbers.values.len()];
        self.worded.drain(..).for_each(|(code, word)| word_of[code as usize] = Some(word));
        if self.words.len() > 0 {
            self.worded
                .extend((0..).zip(codes).filter_map(|(row, &code)| Some((row, word_of[usize::from(code)]?))));
        }
        self.numbers.expand(codes);
        self
    }

    fn append(&mut self, other: Self, lines: u64) -> Option<()> {
        let (codes, rows) = (self.words.merge(&other.words, lines)?, self.numbers.values.len() as u32);
        self.worded.extend(other.worded.iter().map(|&(row, code)| (rows + row, codes[usize::from(code)])));
        self.numbers.append(other.numbers, lines);
        (self.words.len() <= WORDS).then_some(())
    }

    /// The words as a column, empty where a row has none.
    fn word_column(&mut self) -> Option<LabelColumn> {
        let none = self.words.code(&Cell::EMPTY, 0).filter(|_| !self.worded.is_empty())?;
        let mut codes = vec![none; self.numbers.values.len()];
        self.worded.iter().for_each(|&(row, code)| codes[row as usize] = code);
        Some(LabelColumn { dictionary: std::mem::take(&mut self.words), codes })
    }
}

impl Factor {
    pub fn numeric(slot: &Slot, plan: &Plan) -> Self {
        Self::Numbers(Box::new(Mixed::new(slot, plan)))
    }

    /// Gives up on categories.
    pub fn make_numeric(&mut self, slot: &Slot, plan: &Plan) {
        if let Self::Labels(labels) = self {
            let mixed =
                Mixed::of_distinct(labels, slot, plan).filter(|distinct| distinct.words.len() <= WORDS);
            let mixed = mixed.map(|distinct| distinct.expand(&labels.codes));
            *self = mixed.map_or(Self::Unusable, |mixed| Self::Numbers(Box::new(mixed)));
        }
    }

    pub fn push(&mut self, cell: &Cell, line: u64, slot: &Slot, plan: &Plan) {
        if let Self::Labels(labels) = self {
            let cell = if plan.markers.is_missing_label(cell) { &Cell::EMPTY } else { cell };
            if labels.push(cell, line, Totals::Keep).is_ok() {
                return;
            }
            self.make_numeric(slot, plan);
        }
        if let Self::Numbers(mixed) = self
            && (mixed.push(cell, line, plan).is_none() || mixed.words.len() > WORDS)
        {
            *self = Self::Unusable;
        }
    }

    pub fn retain(&mut self, is_kept: &[bool]) {
        match self {
            Self::Labels(labels) => storage::retain(&mut labels.codes, is_kept),
            Self::Numbers(mixed) => {
                let (mut passed, mut dropped) = (0, 0);
                mixed.worded.retain_mut(|(row, _)| {
                    let old = *row as usize;
                    dropped += is_kept[passed..old].iter().filter(|&&is_kept| !is_kept).count() as u32;
                    (passed, *row) = (old, *row - dropped);
                    is_kept[old]
                });
                mixed.numbers.retain(is_kept);
            }
            Self::Unusable => {}
        }
    }

    pub fn append(&mut self, mut other: Self, lines: u64, slot: &Slot, plan: &Plan) {
        if let (Self::Labels(own), Self::Labels(later)) = (&mut *self, &other)
            && own.append(later, lines).is_some()
        {
            return;
        }
        self.make_numeric(slot, plan);
        other.make_numeric(slot, plan);
        let appended = match (&mut *self, other) {
            (Self::Numbers(own), Self::Numbers(later)) => own.append(*later, lines),
            _ => None,
        };
        if appended.is_none() {
            *self = Self::Unusable;
        }
    }

    /// Makes it numeric if its words are strays, now that all its cells are known.
    pub fn settle(&mut self, slot: &Slot, plan: &Plan, warnings: &mut Vec<String>) {
        let Self::Labels(labels) = self else { return };
        let Some(distinct) = Mixed::of_distinct(labels, slot, plan) else { return };
        let is_number = |code: usize| !distinct.numbers.values[code].is_nan();
        let mut rows_of = vec![0_usize; labels.dictionary.len()];
        labels.codes.iter().for_each(|&code| rows_of[usize::from(code)] += 1);
        let number_rows: usize =
            (0..rows_of.len()).filter(|&code| is_number(code)).map(|code| rows_of[code]).sum();
        let word_rows: usize = distinct.worded.iter().map(|&(code, _)| rows_of[code as usize]).sum();
        let (numbers, words) =
            ((0..rows_of.len()).filter(|&code| is_number(code)).count(), distinct.words.len());
        let looks_numeric = number_rows > 4 * word_rows || numbers > words.max(10);
        if words == 0 || looks_numeric && words <= (numbers / 20).clamp(10, WORDS) {
            *self = Self::Numbers(Box::new(distinct.expand(&labels.codes)));
        } else if looks_numeric {
            let (word, line) = distinct.words.get(0);
            let (header, word, place) = (quote(&slot.header), quote(&word.text()), plan.place(line));
            warnings.push(format!(
                "column {header} counts as categories, because {word} at {place} is no number"
            ));
        }
    }

    pub fn decimal(&self) -> Option<Decimal> {
        if let Self::Numbers(mixed) = self { mixed.numbers.decimal() } else { None }
    }

    /// The column, and the words among its numbers.
    pub fn finish(self, slot: &Slot, context: &mut Context) -> Result<Option<(Column, Option<Labels>)>> {
        let header = quote(&slot.header);
        Ok(match self {
            Self::Labels(labels) => Some((Column::Labels(categories(labels, slot, context)?), None)),
            Self::Numbers(mut mixed) => {
                let words = mixed.word_column().map(|words| categories(words, slot, context)).transpose()?;
                if let Some(words) = &words {
                    let (rows, words) = (
                        row_count(mixed.worded.len() as u64),
                        list(words.names().iter().filter(|word| !word.is_empty())),
                    );
                    context.warnings.push(format!(
                        "column {header} counts as numbers, and its words in {rows} are kept apart: {words}"
                    ));
                }
                Some((mixed.numbers.finish(slot, context)?, words))
            }
            Self::Unusable
                if slot.index().is_some_and(|index| context.plan.layout.named_factors.contains(&index)) =>
            {
                return Err(Error::too_many("categories", limits::LABELS));
            }
            Self::Unusable => {
                context.warnings.push(format!(
                    "column {header} was left out: it has more than {} categories",
                    limits::LABELS
                ));
                None
            }
        })
    }
}

fn categories(labels: LabelColumn, slot: &Slot, context: &mut Context) -> Result<Labels> {
    let mut names = labels.names();
    for Name { text, .. } in &mut names {
        // Each format has its own letter case for these.
        if text.eq_ignore_ascii_case("true") || text.eq_ignore_ascii_case("false") {
            text.make_ascii_lowercase();
        }
    }
    labels.finish(names, &slot.header, context)
}
