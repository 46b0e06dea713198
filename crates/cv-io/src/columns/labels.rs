//! A column of few distinct names: grades, segments, pools, periods, categories.

use cv_core::table::Labels;
use cv_core::threads;
use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::context::{Context, Fault, Pushed};
use super::dictionary::Dictionary;
use super::storage;
use crate::cell::Cell;
use crate::error::{Error, Result, quote};
use crate::options::Totals;

#[derive(Default)]
pub(super) struct LabelColumn {
    pub dictionary: Dictionary,
    pub codes: Vec<u16>,
}

/// A label that some row has.
pub(super) struct Name {
    pub code: usize,
    pub text: String,
    /// The line of its first use.
    pub line: u64,
}

impl LabelColumn {
    #[inline]
    pub fn push(&mut self, cell: &Cell, line: u64, totals: Totals) -> Pushed {
        let code = match self.dictionary.find(cell) {
            Some(code) => code,
            None if totals != Totals::Keep && cell.is_total() => return Err(Fault::Total),
            None => self.dictionary.code(cell, line).ok_or(Fault::Full)?,
        };
        self.codes.push(code);
        Ok(())
    }

    /// Adds a later piece; none if that makes too many labels, and then the rows are as before.
    pub fn append(&mut self, other: &Self, lines: u64) -> Option<()> {
        let codes = self.dictionary.merge(&other.dictionary, lines)?;
        storage::append(&mut self.codes, other.codes.iter().map(|&code| codes[usize::from(code)]));
        Some(())
    }

    /// The labels in use. Others may be left over from rows that were taken back.
    pub fn names(&self) -> Vec<Name> {
        let mut is_used = vec![false; self.dictionary.len()];
        let mut unseen = is_used.len();
        for &code in &self.codes {
            unseen -= usize::from(!std::mem::replace(&mut is_used[usize::from(code)], true));
            if unseen == 0 {
                break;
            }
        }
        let used = self.dictionary.cells().enumerate().filter(|&(code, _)| is_used[code]);
        used.map(|(code, (cell, line))| Name { code, text: cell.text().nfc().collect(), line }).collect()
    }

    /// Sorts the names naturally, and merges the spellings of one.
    pub fn finish(self, mut names: Vec<Name>, header: &str, context: &mut Context) -> Result<Labels> {
        let (header, markers) = (quote(header), &context.plan.markers);
        let is_foreign = |name: &&Name| str::from_utf8(&self.dictionary.get(name.code).0.bytes()).is_err();
        if let Some(name) = names.iter().find(is_foreign) {
            let name = quote(&name.text);
            context.warnings.push(format!("column {header} is not UTF-8, so it was read as Windows-1252; if {name} is wrong, set --encoding"));
        }
        if let Some(name) = names
            .iter()
            .find(|name| !name.text.is_empty() && markers.is_missing(&Cell::trimmed(name.text.as_bytes())))
        {
            let name = quote(&name.text);
            context.warnings.push(format!("column {header} stores {name} as text, so it counts as a label; if it marks a missing value, add --na {name}"));
        }
        drop_decimal_zeros(&mut names);
        context.warnings.extend(lookalike_warning(&header, &names));
        names.sort_by(|a, b| Labels::natural_order(&a.text, &b.text));
        self.recode(&names)
    }

    /// The column with its names in this order. Equal neighbours become one.
    pub fn recode(mut self, names: &[Name]) -> Result<Labels> {
        let (mut sorted, mut new_codes) = (Vec::new(), vec![0; self.dictionary.len()]);
        for same in names.chunk_by(|a, b| a.text == b.text) {
            same.iter().for_each(|name| new_codes[name.code] = sorted.len() as u16);
            sorted.push(same[0].text.clone());
        }
        threads::map(self.codes.chunks_mut(1 << 16), |codes| {
            codes.iter_mut().for_each(|code| *code = new_codes[usize::from(*code)])
        });
        Labels::new(sorted, self.codes).map_err(Error::new)
    }
}

/// Grades 1 to 12 that a data frame saved as 1.0 to 12.0 are the same grades.
fn drop_decimal_zeros(names: &mut [Name]) {
    let whole = |name: &str| {
        let (digits, zeros) = name.split_once(['.', ',']).unwrap_or((name, ""));
        let is_whole = !digits.is_empty()
            && digits.bytes().all(|byte| byte.is_ascii_digit())
            && matches!(zeros, "" | "0" | "00");
        (is_whole || name.is_empty()).then_some(digits.len())
    };
    if let Some(lengths) = names.iter().map(|name| whole(&name.text)).collect::<Option<Vec<_>>>() {
        names.iter_mut().zip(lengths).for_each(|(name, length)| name.text.truncate(length));
    }
}

fn lookalike_warning(header: &str, names: &[Name]) -> Option<String> {
    let mut seen = HashMap::default();
    names.iter().find_map(|Name { text, .. }| {
        let plain = text.trim_end_matches('.').nfkc().collect::<String>().to_lowercase();
        let other = seen.insert(plain, text).filter(|&other| other != text)?;
        Some(format!(
            "column {header} has both {} and {}, which count as different",
            quote(other),
            quote(text)
        ))
    })
}
