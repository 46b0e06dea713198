//! Categorical factors as columns.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::Design;
use crate::woe::{EmptyBins, Evidence};
use crate::{Error, Result, check};

/// How a factor's levels become 0/1 columns, named `factor=level` or `factor>=level`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Encoding {
    /// A column for each level but the first: a coefficient compares its level with the first.
    Dummy,
    /// A column for "this level or a later one": a coefficient compares neighbouring levels.
    NestedDummy,
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Dummy => "dummy",
            Self::NestedDummy => "nested dummy",
        })
    }
}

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
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Factor {
    name: String,
    levels: Vec<String>,
    codes: Vec<usize>,
}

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
        Ok(Self { name: name.into(), levels, codes })
    }

    /// A factor whose levels are the distinct `labels`, in the order of their text.
    pub fn from_labels(name: impl Into<String>, labels: &[impl AsRef<str>]) -> Self {
        let mut positions: BTreeMap<&str, usize> = labels.iter().map(|label| (label.as_ref(), 0)).collect();
        positions.values_mut().zip(0..).for_each(|(position, i)| *position = i);
        Self {
            name: name.into(),
            codes: labels.iter().map(|label| positions[label.as_ref()]).collect(),
            levels: positions.into_keys().map(str::to_owned).collect(),
        }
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
        &self.codes
    }

    /// The weight of evidence of each level, ln(share of non-defaults/share of defaults), for a
    /// target of 0 and 1 or of fractions between them.
    ///
    /// # Errors
    /// If the target has another length or a value outside 0 to 1, and as [`Evidence::new`].
    pub fn evidence(&self, target: &[f64], empty_bins: EmptyBins) -> Result<Evidence> {
        check::same_length("the factor", &self.codes, "target", target)?;
        check::all_probabilities("target", target)?;
        let (mut good, mut bad) = (vec![0.0; self.levels.len()], vec![0.0; self.levels.len()]);
        for (&code, y) in self.codes.iter().zip(target) {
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

impl Design {
    /// Adds the 0/1 columns of a factor.
    ///
    /// # Errors
    /// As [`Self::column`].
    pub fn factor(self, factor: &Factor, encoding: Encoding) -> Result<Self> {
        let (sign, is_set): (_, fn(&usize, &usize) -> bool) = match encoding {
            Encoding::Dummy => ("=", usize::eq),
            Encoding::NestedDummy => (">=", usize::ge),
        };
        factor.levels.iter().enumerate().skip(1).try_fold(self, |design, (position, level)| {
            let column: Vec<f64> =
                factor.codes.iter().map(|code| f64::from(is_set(code, &position))).collect();
            design.column(format!("{}{sign}{level}", factor.name), column)
        })
    }

    /// Adds one column, named as the factor, of each row's weight of evidence.
    ///
    /// # Errors
    /// If `evidence` has not one bin a level, and as [`Self::column`].
    pub fn woe(self, factor: &Factor, evidence: &Evidence) -> Result<Self> {
        check::same_length("the factor's levels", &factor.levels, "evidence", &evidence.bins)?;
        let mut column = crate::pages::with_capacity(factor.codes.len());
        column.extend(factor.codes.iter().map(|&code| evidence.bins[code].woe));
        self.column(&factor.name, column)
    }
}
