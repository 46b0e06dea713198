//! The rule that puts a value in a bin.

use std::collections::HashSet;
use std::fmt;

use cv_core::regression::Factor;
use cv_core::{Counts, Error, Result};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::Values;
use super::slots::Slots;
use super::tally::{Defaults, Tally};
use crate::Unseen;
use crate::unseen::{Stand, check_distinct};

pub(super) const MISSING: &str = "(missing)";
/// Rows that one thread counts at a time.
const CHUNK: usize = 1 << 17;

/// The rule that puts a factor's values in bins: ranges or groups of categories, then special
/// values, then missing ones.
///
/// A range holds its lower cut and not its upper one, and the outer ranges are open. A category, a
/// special value or a missing value that had no rows in the fit is *unseen*, and in no fitted bin.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Rule")]
pub struct Partition(Rule);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum Rule {
    Numbers {
        /// `None` if every row was special or missing, so that there is no range.
        #[serde(deserialize_with = "Option::deserialize")]
        cuts: Option<Vec<f64>>,
        special: Vec<f64>,
        unseen_special: Vec<f64>,
        missing: bool,
    },
    Categories {
        groups: Vec<Vec<String>>,
        missing: bool,
    },
}

/// A sample counted over fitted bins.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Occupancy<T> {
    /// The labels of the fitted bins, then those of the unseen values that the sample holds.
    pub labels: Vec<String>,
    /// The count for each label.
    pub counts: Vec<T>,
    /// How many of the labels are fitted bins.
    pub fitted: usize,
}

impl Partition {
    pub(super) fn new(rule: Rule) -> Result<Self> {
        match &rule {
            Rule::Numbers { cuts, special, unseen_special, .. } => {
                let lists = [cuts.as_deref().unwrap_or_default(), special, unseen_special];
                let rising =
                    |list: &&[f64]| list.iter().all(|x| x.is_finite()) && list.is_sorted_by(|a, b| a < b);
                if !lists.iter().all(rising) || special.iter().any(|code| unseen_special.contains(code)) {
                    return Err(Error::invalid(
                        "partition",
                        "cuts and special values must rise, without repeats",
                    ));
                }
            }
            Rule::Categories { groups, .. } => {
                if groups.iter().any(|group| group.is_empty() || group.iter().any(String::is_empty)) {
                    return Err(Error::invalid("partition", "a group or the name of a category is empty"));
                }
                check_distinct("partition", groups.iter().flatten().map(String::as_str))?;
            }
        }
        Ok(Self(rule))
    }

    pub(crate) fn rule(&self) -> &Rule {
        &self.0
    }

    /// The lower ends of all ranges but the first. Categories have none.
    pub fn cuts(&self) -> &[f64] {
        if let Rule::Numbers { cuts: Some(cuts), .. } = &self.0 { cuts } else { &[] }
    }

    /// The categories in each bin, lowest mean target first. Numbers have none.
    pub fn groups(&self) -> &[Vec<String>] {
        if let Rule::Categories { groups, .. } = &self.0 { groups } else { &[] }
    }

    /// The bins' labels, such as `< 8`, `[8, 16)`, `>= 16`, `= -999`, `car, home` and `(missing)`.
    pub fn labels(&self) -> Vec<String> {
        let (labels, missing): (Vec<String>, _) = match &self.0 {
            Rule::Numbers { cuts, special, missing, .. } => {
                let ranges = cuts.iter().flat_map(|cuts| (0..=cuts.len()).map(|i| range_label(cuts, i)));
                (ranges.chain(special.iter().map(special_label)).collect(), missing)
            }
            Rule::Categories { groups, missing } => (groups.iter().map(|g| g.join(", ")).collect(), missing),
        };
        distinct(labels.into_iter().chain(missing.then(|| MISSING.to_owned())))
    }

    /// The rows of a sample in each bin, and with each unseen value.
    ///
    /// # Errors
    /// If the values are not of the fitted kind, a number is infinite, or a code names no category.
    ///
    /// ```
    /// use cv_scorecard::{Binning, Values};
    ///
    /// let names = ["car", "home", "boat"].map(String::from);
    /// let reference = Values::Categories(&names, &[0, 0, 1, 1, 1]);
    /// let bins = Binning::default().min_rows(1).fit(reference, &[true, false, true, false, false])?;
    /// let current = bins.partition().count(Values::Categories(&names, &[2, 0, 0]))?;
    /// assert_eq!(current.labels, ["home", "car", "boat"]);
    /// assert_eq!((current.counts, current.fitted), (vec![0, 2, 1], 2));
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn count(&self, values: Values) -> Result<Occupancy<u64>> {
        values.check()?;
        self.occupancy(values, |_| false, |tally| Ok(tally.rows))
    }

    /// As [`Self::count`], with the defaults among the rows.
    ///
    /// # Errors
    /// If lengths differ, and as [`Self::count`].
    pub fn count_defaults(&self, values: Values, defaulted: &[bool]) -> Result<Occupancy<Counts>> {
        values.check_with("defaulted", defaulted)?;
        self.occupancy(values, |row| defaulted[row], Defaults::counts)
    }

    /// Each row's bin, for a regression. The levels are the labels of [`Self::count`].
    ///
    /// # Errors
    /// As [`Self::count`].
    pub fn factor(&self, name: impl Into<String>, values: Values) -> Result<Factor> {
        values.check()?;
        let slots = Slots::new(self, values)?;
        let factor = Factor::of_blocks(name.into(), slots.labels.clone(), values.rows(), |first, codes| {
            slots.fill(first, codes)
        });
        let used = factor.used(slots.fitted);
        let (kept, levels) = slots.kept(|slot| used.binary_search(&slot).is_ok());
        Ok(factor.recoded(levels, |slot| kept.partition_point(|&other| other < slot)))
    }

    /// Each row's number, given one for each fitted bin.
    pub(super) fn apply(
        &self,
        values: Values,
        by_bin: &[f64],
        unseen: Unseen,
        stand: &Stand,
    ) -> Result<Vec<f64>> {
        let factor = self.factor("values", values)?;
        let numbers: Vec<_> = (0..factor.levels().len()).map(|level| by_bin.get(level).copied()).collect();
        let (numbers, mut rows) = (unseen.fill(&factor, &numbers, stand)?, vec![0.0; factor.rows()]);
        factor.zip(0, &mut rows, |row, code| *row = numbers[code]);
        Ok(rows)
    }

    /// The labels of the fitted bins and then of what the fit never saw, and each row's place among them.
    ///
    /// # Errors
    /// As [`Self::count`].
    #[doc(hidden)]
    pub fn locator<'a>(
        &'a self,
        values: Values<'a>,
    ) -> Result<(Vec<String>, impl Fn(usize) -> usize + Sync + 'a)> {
        let slots = Slots::new(self, values)?;
        Ok((distinct(slots.labels.iter().cloned()), move |row| slots.of_row(row)))
    }

    fn occupancy<T>(
        &self,
        values: Values,
        defaulted: impl Fn(usize) -> bool + Sync,
        count: impl Fn(Defaults) -> Result<T>,
    ) -> Result<Occupancy<T>> {
        let slots = Slots::new(self, values)?;
        let empty = || vec![Defaults::default(); slots.labels.len()];
        let add = |mut tallies: Vec<Defaults>, row| {
            let tally = &mut tallies[slots.of_row(row)];
            *tally = tally.pool(Defaults::one(defaulted(row)));
            tallies
        };
        let parts = (0..values.rows()).into_par_iter().with_min_len(CHUNK).fold(empty, add);
        let tallies = parts.reduce(empty, |a, b| a.into_iter().zip(b).map(|(a, b)| a.pool(b)).collect());
        let (kept, labels) = slots.kept(|slot| tallies[slot].rows > 0);
        let counts = kept.into_iter().map(|slot| count(tallies[slot])).collect::<Result<_>>()?;
        Ok(Occupancy { labels, counts, fitted: slots.fitted })
    }
}

/// Adds a prime to each label that an earlier one has taken.
pub(super) fn distinct(labels: impl Iterator<Item = String>) -> Vec<String> {
    let mut taken = HashSet::new();
    let free = |mut label: String| {
        while !taken.insert(label.clone()) {
            label.push('′');
        }
        label
    };
    labels.map(free).collect()
}

pub(super) fn range_label(cuts: &[f64], bin: usize) -> String {
    match (bin.checked_sub(1).map(|i| exact(cuts[i])), cuts.get(bin).copied().map(exact)) {
        (None, None) => "any number".to_owned(),
        (None, Some(upper)) => format!("< {upper}"),
        (Some(lower), None) => format!(">= {lower}"),
        (Some(lower), Some(upper)) => format!("[{lower}, {upper})"),
    }
}

pub(super) fn special_label(code: &f64) -> String {
    format!("= {}", exact(*code))
}

/// The shortest text that reads back as `value`: a rounded cut would misplace the rows beside it.
fn exact(value: f64) -> String {
    format!("{value:?}").trim_end_matches(".0").to_owned()
}

impl TryFrom<Rule> for Partition {
    type Error = Error;

    fn try_from(rule: Rule) -> Result<Self> {
        Self::new(rule)
    }
}

impl fmt::Display for Partition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.labels().join(" | "))
    }
}

impl<T: fmt::Display> fmt::Display for Occupancy<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (i, (label, count)) in self.labels.iter().zip(&self.counts).enumerate() {
            let (gap, note) = (if i > 0 { "\n" } else { "" }, if i < self.fitted { "" } else { " (unseen)" });
            write!(f, "{gap}{label}{note}: {count}")?;
        }
        Ok(())
    }
}
