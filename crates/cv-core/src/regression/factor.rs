//! A categorical column.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use rayon::prelude::*;

use crate::woe::{EmptyBins, Evidence};
use crate::{Error, Result, check, threads};

/// The rows that are coded at a time.
const BLOCK: usize = 2048;

/// A categorical column: ordered levels, and each row's level.
///
/// ```
/// use cv_core::regression::{Design, Encoding, Factor};
///
/// let age = Factor::from_labels("age", &["b", "a", "c"]);
/// let design = Design::with_intercept(3).factor(&age, Encoding::NestedDummy)?;
/// assert_eq!(design.names(), ["intercept", "age>=b", "age>=c"]);
/// assert_eq!(design.columns()[1], [1.0, 0.0, 1.0]);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Factor {
    name: String,
    levels: Vec<String>,
    /// The codes in a byte each, unless the levels are too many for that.
    narrow: Option<Vec<u8>>,
    /// Otherwise they are here, and here they are widened for whoever asks.
    wide: OnceLock<Vec<usize>>,
}

/// A number for each level, padded so that no byte lies beyond it.
#[derive(Debug)]
pub struct ByLevel(Vec<f64>);

impl ByLevel {
    /// From the levels' numbers.
    pub fn new(mut numbers: Vec<f64>) -> Self {
        numbers.resize(numbers.len().max(256), 0.0);
        Self(numbers)
    }
}

impl PartialEq for Factor {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.levels, &self.narrow) == (&other.name, &other.levels, &other.narrow)
            && (self.narrow.is_some() || self.wide == other.wide)
    }
}

impl Eq for Factor {}

impl Factor {
    /// A factor whose rows are positions in `levels`.
    ///
    /// # Errors
    /// If a code is no such position.
    pub fn new(name: impl Into<String>, levels: Vec<String>, codes: Vec<usize>) -> Result<Self> {
        if let Some(i) = codes.iter().position(|&code| code >= levels.len()) {
            return Err(Error::invalid(
                "codes",
                format!("{} at index {i} is none of {} levels", codes[i], levels.len()),
            ));
        }
        Ok(Self::of_codes(name.into(), levels, codes))
    }

    fn of_codes(name: String, levels: Vec<String>, codes: Vec<usize>) -> Self {
        match levels.len() {
            ..=256 => Self {
                name,
                levels,
                narrow: Some(codes.iter().map(|&code| code as u8).collect()),
                wide: OnceLock::new(),
            },
            _ => Self { name, levels, narrow: None, wide: codes.into() },
        }
    }

    /// A factor whose codes, which must be positions in `levels`, `fill` gives for some rows from the stated one on.
    #[doc(hidden)]
    pub fn of_blocks(
        name: String,
        levels: Vec<String>,
        rows: usize,
        fill: impl Fn(usize, &mut [usize]) + Sync,
    ) -> Self {
        if levels.len() > 256 {
            let mut codes = vec![0; rows];
            threads::map(codes.chunks_mut(BLOCK).enumerate(), |(block, codes)| fill(block * BLOCK, codes));
            return Self::of_codes(name, levels, codes);
        }
        let mut narrow = vec![0; rows];
        narrow.par_chunks_mut(BLOCK).enumerate().with_min_len(32).for_each_init(
            || [0; BLOCK],
            |codes, (block, narrow)| {
                fill(block * BLOCK, &mut codes[..narrow.len()]);
                narrow.iter_mut().zip(codes).for_each(|(narrow, code)| *narrow = *code as u8);
            },
        );
        Self { name, levels, narrow: Some(narrow), wide: OnceLock::new() }
    }

    /// A factor whose levels are the distinct `labels`, in the order of their text.
    pub fn from_labels(name: impl Into<String>, labels: &[impl AsRef<str>]) -> Self {
        let mut positions: BTreeMap<&str, usize> = labels.iter().map(|label| (label.as_ref(), 0)).collect();
        positions.values_mut().zip(0..).for_each(|(position, i)| *position = i);
        let codes = labels.iter().map(|label| positions[label.as_ref()]).collect();
        Self::of_codes(name.into(), positions.into_keys().map(str::to_owned).collect(), codes)
    }

    /// The factor's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The levels, in order.
    pub fn levels(&self) -> &[String] {
        &self.levels
    }

    /// Each row's position in [`Self::levels`].
    pub fn codes(&self) -> &[usize] {
        self.wide.get_or_init(|| self.narrow.iter().flatten().map(|&code| code.into()).collect())
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.narrow.as_ref().map_or_else(|| self.codes().len(), Vec::len)
    }

    /// Visits some items beside the codes of the rows from `first` on.
    #[doc(hidden)]
    #[inline(always)]
    pub fn zip<T>(&self, first: usize, items: impl IntoIterator<Item = T>, mut visit: impl FnMut(T, usize)) {
        match &self.narrow {
            Some(codes) => {
                items.into_iter().zip(&codes[first..]).for_each(|(item, &code)| visit(item, code.into()))
            }
            None => items.into_iter().zip(&self.codes()[first..]).for_each(|(item, &code)| visit(item, code)),
        }
    }

    /// The same with each row's number in the place of its code.
    #[doc(hidden)]
    #[inline(always)]
    pub fn look_up(
        &self,
        first: usize,
        numbers: &ByLevel,
        values: &mut [f64],
        update: impl Fn(&mut f64, f64),
    ) {
        let (Some(codes), Some(numbers)) = (&self.narrow, numbers.0.first_chunk::<256>()) else {
            return self.zip(first, values, |value, code| update(value, numbers.0[code]));
        };
        let rows = values.len().min(codes.len() - first);
        let ((values, last_values), (codes, last_codes)) =
            (values[..rows].as_chunks_mut::<8>(), codes[first..][..rows].as_chunks::<8>());
        let each = |values: &mut [f64], codes: &[u8]| {
            values.iter_mut().zip(codes).for_each(|(value, &code)| update(value, numbers[usize::from(code)]));
        };
        values.iter_mut().zip(codes).for_each(|(values, codes)| each(values, codes));
        each(last_values, last_codes);
    }

    /// The rows at each level.
    #[doc(hidden)]
    pub fn sizes(&self) -> Vec<u64> {
        // Neighbours count apart, so that none waits for the last.
        let mut sizes = vec![[0; 4]; self.levels.len()];
        self.zip(0, 0..self.rows(), |row, code| sizes[code][row % 4] += 1);
        sizes.iter().map(|parts| parts.iter().sum()).collect()
    }

    /// Some of the rows, which must exist.
    #[doc(hidden)]
    #[must_use]
    pub fn select(&self, rows: &[usize]) -> Self {
        let (name, levels) = (self.name.clone(), self.levels.clone());
        match &self.narrow {
            Some(codes) => Self {
                name,
                levels,
                narrow: Some(rows.iter().map(|&row| codes[row]).collect()),
                wide: OnceLock::new(),
            },
            None => Self::of_codes(name, levels, rows.iter().map(|&row| self.codes()[row]).collect()),
        }
    }

    /// The positions of the levels from `first` on that have rows.
    #[doc(hidden)]
    pub fn used(&self, first: usize) -> Vec<usize> {
        let mut is_used = vec![false; self.levels.len()];
        match &self.narrow {
            None => self.codes().iter().for_each(|&code| is_used[code] = true),
            Some(codes) => {
                for block in codes.chunks(BLOCK) {
                    if is_used.iter().skip(first).all(|&is_used| is_used) {
                        break;
                    }
                    if usize::from(block.iter().fold(0, |most, &code| code.max(most))) >= first {
                        block.iter().for_each(|&code| is_used[usize::from(code)] = true);
                    }
                }
            }
        }
        (first..is_used.len()).filter(|&level| is_used[level]).collect()
    }

    /// The same rows on other levels, given the new position of each level that has rows.
    #[doc(hidden)]
    #[must_use]
    pub fn recoded(self, levels: Vec<String>, position: impl Fn(usize) -> usize) -> Self {
        let positions: Vec<usize> = (0..self.levels.len()).map(position).collect();
        let stay = positions.iter().zip(0..).all(|(&new, old)| new == old || new >= levels.len());
        if stay && self.narrow.is_some() && levels.len() <= 256 {
            return Self { levels, ..self };
        }
        Self::of_blocks(self.name.clone(), levels, self.rows(), |first, codes| {
            self.zip(first, codes, |new, old| *new = positions[old]);
        })
    }

    /// The weight of evidence of each level, ln(share of non-defaults/share of defaults), for a
    /// target of 0 and 1 or of fractions between them.
    ///
    /// # Errors
    /// If the target has another length or a value outside 0 to 1, and as [`Evidence::new`].
    pub fn evidence(&self, target: &[f64], empty_bins: EmptyBins) -> Result<Evidence> {
        check::same_length("the factor", self.codes(), "target", target)?;
        check::all_probabilities("target", target)?;
        let (mut good, mut bad) = (vec![0.0; self.levels.len()], vec![0.0; self.levels.len()]);
        for (&code, y) in self.codes().iter().zip(target) {
            good[code] += 1.0 - y;
            bad[code] += y;
        }
        let one_sided = (0..good.len()).find(|&i| (good[i] == 0.0) != (bad[i] == 0.0));
        if let (Some(i), EmptyBins::Refuse) = (one_sided, empty_bins) {
            let lacking = if bad[i] == 0.0 { "defaults" } else { "non-defaults" };
            let reason = format!("level {} of {} has no {lacking}", self.levels[i], self.name);
            return Err(Error::undefined("the weight of evidence", reason));
        }
        Evidence::new(&good, &bad, empty_bins)
    }
}
