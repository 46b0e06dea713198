//! A column of few distinct names: grades, segments, pools, periods.

use cv_core::table::{Kind, Labels};
use foldhash::HashMap;
use rayon::prelude::*;
use unicode_normalization::UnicodeNormalization;

use super::{Context, Fault, Run, Window};
use crate::cell::{Cell, decode};
use crate::error::{Result, quote};
use crate::header::Slot;
use crate::{Error, Totals, limits, period};

pub(crate) struct LabelColumn {
    totals: Totals,
    /// Each distinct text, with the line of its first use.
    names: Vec<(Vec<u8>, u64)>,
    known: HashMap<Vec<u8>, u16>,
    codes: Vec<u16>,
}

/// The codes of short cells that came before, by their bytes. A collision only costs time.
pub(super) struct Recent([(u128, u16); 512]);

impl Default for Recent {
    fn default() -> Self {
        Self([(0, 0); 512])
    }
}

impl Recent {
    #[inline]
    fn slot(cell: u128) -> usize {
        let folded = (cell >> 64) as u64;
        ((folded ^ folded >> 37 ^ cell as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 55) as usize
    }
}

impl LabelColumn {
    /// Adds cells that came before, and returns the first other row.
    pub(super) fn extend_recent(&mut self, run: Run, recent: &Recent) -> usize {
        run.read(
            &mut self.codes,
            #[inline(always)]
            |cell| {
                let cell = cell.packed()?;
                let (known, code) = recent.0[Recent::slot(cell)];
                (known == cell).then_some(code)
            },
        )
    }

    /// Notes that the last row was this cell.
    pub(super) fn remember(&self, cell: Window, recent: &mut Recent) {
        if let Some((cell, &code)) = cell.packed().zip(self.codes.last()) {
            recent.0[Recent::slot(cell)] = (cell, code);
        }
    }

    pub fn new(totals: Totals) -> Self {
        Self { totals, names: Vec::new(), known: HashMap::default(), codes: Vec::new() }
    }

    #[inline]
    pub fn push(&mut self, cell: &Cell, line: u64) -> std::result::Result<(), Fault> {
        let text = cell.bytes();
        if let Some(&code) = self.known.get(&text[..]) {
            self.codes.push(code);
            return Ok(());
        }
        if cell.is_missing() {
            return Err(Fault::Missing);
        }
        if cell.is_total() && self.totals != Totals::Keep {
            return Err(Fault::Total);
        }
        self.push_name(&text, line).ok_or_else(|| Fault::not(Kind::Label, cell))
    }

    /// Adds any text; none if the column is full.
    pub fn push_name(&mut self, text: &[u8], line: u64) -> Option<()> {
        let code = self.code(text, line)?;
        self.codes.push(code);
        Some(())
    }

    fn code(&mut self, text: &[u8], line: u64) -> Option<u16> {
        if !self.known.contains_key(text) && !self.is_full() {
            self.known.insert(text.to_vec(), self.names.len() as u16);
            self.names.push((text.to_vec(), line));
        }
        self.known.get(text).copied()
    }

    /// Each distinct text.
    pub fn texts(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        self.names.iter().map(|(text, _)| &text[..])
    }

    pub fn is_full(&self) -> bool {
        self.names.len() >= limits::LABELS
    }

    pub fn truncate(&mut self, rows: usize) {
        self.codes.truncate(rows);
    }

    pub fn append(&mut self, other: Self, lines: u64) -> Option<()> {
        let codes: Vec<u16> =
            other.names.iter().map(|(text, line)| self.code(text, line + lines)).collect::<Option<_>>()?;
        super::append(&mut self.codes, other.codes.iter().map(|&code| codes[usize::from(code)]));
        Some(())
    }

    /// Sorts the names, by time or naturally, and merges the spellings of one.
    pub fn finish(mut self, slot: &Slot, context: &mut Context) -> Result<Labels> {
        // A name may be left over from a row that was taken back.
        let mut used = vec![false; self.names.len()];
        let mut unseen = used.len();
        for &code in &self.codes {
            unseen -= usize::from(!std::mem::replace(&mut used[usize::from(code)], true));
            if unseen == 0 {
                break;
            }
        }
        let old_codes: Vec<usize> = (0..used.len()).filter(|&code| used[code]).collect();
        let mut names: Vec<(String, u64)> = old_codes
            .iter()
            .map(|&code| (decode(&self.names[code].0).nfc().collect(), self.names[code].1))
            .collect();
        if let Some(i) = old_codes.iter().position(|&code| str::from_utf8(&self.names[code].0).is_err()) {
            let (header, name) = (quote(&slot.header), quote(&names[i].0));
            context.warnings.push(format!("column {header} is not UTF-8, so it was read as Windows-1252; if {name} is wrong, set --encoding"));
        }

        let mut order: Vec<usize> = (0..names.len()).collect();
        if slot.role.is_some_and(|role| role.kind() == Kind::Period) {
            names.iter_mut().for_each(|(name, _)| drop_exponent(name));
            let times = period::times(&names, context.reader.date_order)?;
            order.sort_by_key(|&i| &times[i]);
            for same in order.chunk_by(|&a, &b| times[a] == times[b]) {
                let name = times[same[0]].name(&names[same[0]].0);
                same.iter().for_each(|&i| names[i].0.clone_from(&name));
            }
        } else {
            drop_decimal_zeros(&mut names);
            order.sort_by(|&a, &b| Labels::natural_order(&names[a].0, &names[b].0));
            context.warnings.extend(lookalike_warning(&slot.header, &names));
        }
        let (mut sorted, mut new_codes) = (Vec::new(), vec![0; used.len()]);
        for same in order.chunk_by(|&a, &b| names[a].0 == names[b].0) {
            same.iter().for_each(|&i| new_codes[old_codes[i]] = sorted.len() as u16);
            sorted.push(names[same[0]].0.clone());
        }
        self.codes
            .par_chunks_mut(1 << 16)
            .for_each(|codes| codes.iter_mut().for_each(|code| *code = new_codes[usize::from(*code)]));
        Labels::new(sorted, self.codes).map_err(Error::new)
    }
}

/// NumPy saves the year 2024 as 2.024e+03.
fn drop_exponent(name: &mut String) {
    if let Some(number) =
        name.parse::<f64>().ok().filter(|number| name.contains('+') && (0.0..1e8).contains(number))
    {
        *name = number.to_string();
    }
}

/// Grades 1 to 12 that a data frame saved as 1.0 to 12.0 are the same grades.
fn drop_decimal_zeros(names: &mut [(String, u64)]) {
    let whole = |name: &str| {
        let (digits, zeros) = name.split_once(['.', ',']).unwrap_or((name, ""));
        let is_whole = !digits.is_empty()
            && digits.bytes().all(|byte| byte.is_ascii_digit())
            && matches!(zeros, "" | "0" | "00");
        (is_whole || name.is_empty()).then_some(digits.len())
    };
    if let Some(lengths) = names.iter().map(|(name, _)| whole(name)).collect::<Option<Vec<_>>>() {
        names.iter_mut().zip(lengths).for_each(|((name, _), length)| name.truncate(length));
    }
}

fn lookalike_warning(header: &str, names: &[(String, u64)]) -> Option<String> {
    let mut seen = HashMap::default();
    names.iter().find_map(|(name, _)| {
        let plain = name.trim_end_matches('.').nfkc().collect::<String>().to_lowercase();
        let other = seen.insert(plain, name).filter(|&other| other != name)?;
        Some(format!(
            "column {} has both {} and {}, which count as different",
            quote(header),
            quote(other),
            quote(name)
        ))
    })
}
