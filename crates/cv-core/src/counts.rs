//! Obligors and defaults, alone and with the PD that was forecast for them.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Error, Probability, Result, check};

/// A number of obligors, and how many of them defaulted. The default value is an empty group.
///
/// ```
/// use cv_core::Counts;
///
/// assert_eq!(Counts::new(99, 15)?.non_defaults(), 84);
/// assert!(Counts::new(15, 99).is_err());
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct Counts {
    obligors: u64,
    defaults: u64,
}

impl Counts {
    /// The most obligors, 10¹². Counts are then exact as `f64`, and pair counts fit a `u128`.
    pub const MAX_OBLIGORS: u64 = 1_000_000_000_000;

    /// Checks the counts.
    ///
    /// # Errors
    /// If `defaults` exceeds `obligors`, or `obligors` exceeds [`Self::MAX_OBLIGORS`].
    pub fn new(obligors: u64, defaults: u64) -> Result<Self> {
        check::at_most("obligors", obligors, Self::MAX_OBLIGORS)?;
        if defaults > obligors {
            return Err(Error::invalid("defaults", format!("{defaults} exceed the {obligors} obligors")));
        }
        Ok(Self { obligors, defaults })
    }

    /// The sum of several groups.
    ///
    /// # Errors
    /// If it exceeds [`Self::MAX_OBLIGORS`].
    pub fn total(groups: impl IntoIterator<Item = Self>) -> Result<Self> {
        groups.into_iter().try_fold(Self::default(), |sum, group| {
            Self::new(sum.obligors + group.obligors, sum.defaults + group.defaults)
        })
    }

    /// All obligors, the defaulters included.
    pub const fn obligors(self) -> u64 {
        self.obligors
    }

    /// The obligors that defaulted.
    pub const fn defaults(self) -> u64 {
        self.defaults
    }

    /// The obligors that did not default.
    pub const fn non_defaults(self) -> u64 {
        self.obligors - self.defaults
    }

    /// The observed default rate.
    ///
    /// # Errors
    /// If there are no obligors.
    pub fn rate(self) -> Result<f64> {
        check::at_least("obligors", self.obligors, 1)?;
        Ok(self.defaults as f64 / self.obligors as f64)
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} of {} defaulted", self.defaults, self.obligors)
    }
}

/// What serde reads before [`Counts::new`] has seen it.
#[derive(Deserialize)]
struct Unchecked {
    obligors: u64,
    defaults: u64,
}

impl TryFrom<Unchecked> for Counts {
    type Error = Error;

    fn try_from(raw: Unchecked) -> Result<Self> {
        Self::new(raw.obligors, raw.defaults)
    }
}

/// A group of obligors with its forecast: a rating grade, or one grade in one period.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Grade {
    /// What was observed.
    pub counts: Counts,
    /// What was forecast.
    pub pd: Probability,
}

impl Grade {
    /// Pairs counts with their PD.
    pub const fn new(counts: Counts, pd: Probability) -> Self {
        Self { counts, pd }
    }

    /// Checks a table given as three columns.
    ///
    /// # Errors
    /// If the columns differ in length, or a row fails [`Counts::new`] or [`Probability::new`].
    ///
    /// ```
    /// let scale = cv_core::Grade::from_columns(&[100, 50], &[1, 4], &[0.01, 0.05])?;
    /// assert_eq!(scale[1].expected_defaults(), 2.5);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn from_columns(obligors: &[u64], defaults: &[u64], pds: &[f64]) -> Result<Vec<Self>> {
        check::same_length("obligors", obligors, "defaults", defaults)?;
        check::same_length("obligors", obligors, "pds", pds)?;
        check::all_probabilities("pds", pds)?;
        let row = |i: usize| {
            let counts = Counts::new(obligors[i], defaults[i])
                .map_err(|error| Error::invalid("grades", format!("at index {i}, {error}")))?;
            Ok(Self::new(counts, Probability::new(pds[i])?))
        };
        (0..pds.len()).map(row).collect()
    }

    /// Obligors × PD.
    pub fn expected_defaults(self) -> f64 {
        self.counts.obligors as f64 * self.pd.get()
    }
}

impl fmt::Display for Grade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at a PD of {}", self.counts, self.pd)
    }
}
