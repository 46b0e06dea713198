//! Weight-of-evidence tables.

use std::collections::HashMap;
use std::fmt;

use cv_core::regression::Factor;
use cv_core::woe::EmptyBins;
use cv_core::{Error, Result, show};
use serde::{Deserialize, Serialize};

use super::cells::sums;

/// A factor's weights of evidence, ln(share of non-defaults/share of defaults), by level.
///
/// ```
/// use cv_core::{regression::Factor, woe::EmptyBins};
///
/// let home = Factor::from_labels("home", &["own", "own", "rent", "rent"]);
/// let table = cv_mrm::WoeTable::new(&home, &[0.0, 0.5, 0.5, 1.0], EmptyBins::Refuse)?;
/// let encoded = table.encode(&Factor::from_labels("home", &["rent"]))?;
/// assert!((encoded[0] + 3_f64.ln()).abs() < 1e-15);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct WoeTable {
    /// The factor's name.
    pub factor: String,
    /// Its levels, in order.
    pub levels: Vec<WoeLevel>,
    /// The sum of the levels' contributions.
    pub information_value: f64,
    /// The rule that was in force for a level without defaults or without non-defaults.
    pub empty_bins: EmptyBins,
}

/// One level of a [`WoeTable`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct WoeLevel {
    /// The level's name.
    pub level: String,
    /// Its rows.
    pub rows: u64,
    /// The sum of its target, which may be fractional.
    pub defaults: f64,
    /// Its weight of evidence: above 0 if it is safer than average, and 0 if it has no rows.
    pub woe: f64,
    /// Its part of the information value.
    pub contribution: f64,
    /// Whether the weight rests on the smoothing of an empty side.
    pub smoothed: bool,
}

impl WoeTable {
    /// The table for a target of 0 and 1, or of fractions such as predicted PDs.
    ///
    /// # Errors
    /// If the lengths differ, a target is outside 0 to 1, there are no defaults or no non-defaults,
    /// or `empty_bins` refuses a level.
    pub fn new(factor: &Factor, target: &[f64], empty_bins: EmptyBins) -> Result<Self> {
        let evidence = factor.evidence(target, empty_bins)?;
        let rows = sums(factor.codes(), evidence.bins.len(), std::iter::repeat(1.0));
        let defaults = sums(factor.codes(), evidence.bins.len(), target.iter().copied());
        let levels = evidence.bins.iter().enumerate().map(|(i, bin)| WoeLevel {
            level: factor.levels()[i].clone(),
            rows: rows[i] as u64,
            defaults: defaults[i],
            woe: bin.woe,
            contribution: bin.contribution,
            smoothed: bin.smoothed,
        });
        let (factor, information_value) = (factor.name().to_owned(), evidence.divergence);
        Ok(Self { factor, levels: levels.collect(), information_value, empty_bins })
    }

    /// Each row's weight of evidence, for the same factor in any sample. Levels match by name.
    ///
    /// # Errors
    /// If a row has a level of which the table saw no rows.
    pub fn encode(&self, factor: &Factor) -> Result<Vec<f64>> {
        let seen = self.levels.iter().filter(|level| level.rows > 0);
        let by_name: HashMap<&str, f64> = seen.map(|level| (level.level.as_str(), level.woe)).collect();
        let by_code: Vec<_> =
            factor.levels().iter().map(|name| by_name.get(name.as_str()).copied()).collect();
        let woe = |(row, &code): (usize, &usize)| {
            let unseen = || format!("level {} at index {row} is not in the table", factor.levels()[code]);
            by_code[code].ok_or_else(|| Error::invalid("factor", unseen()))
        };
        factor.codes().iter().enumerate().map(woe).collect()
    }
}

impl fmt::Display for WoeTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = show::number(self.information_value);
        write!(f, "{}: information value {value} ({})", self.factor, self.empty_bins)?;
        self.levels.iter().try_for_each(|level| write!(f, "\n  {level}"))
    }
}

impl fmt::Display for WoeLevel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [defaults, woe] = [self.defaults, self.woe].map(show::number);
        write!(f, "{}: {defaults} of {} defaulted, WoE {woe}", self.level, self.rows)
    }
}
