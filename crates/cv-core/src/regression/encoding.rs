//! Categorical factors as columns.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Design, Factor};
use crate::woe::Evidence;
use crate::{Result, check};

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

/// A column that has one number for each level of a factor, and so needs no memory for its rows.
#[derive(Debug, Clone)]
pub struct Coded<'a> {
    pub(super) name: String,
    pub(super) factor: &'a Factor,
    pub(super) by_level: Vec<f64>,
}

impl<'a> Coded<'a> {
    /// The 0/1 columns of a factor.
    pub fn dummies(factor: &'a Factor, encoding: Encoding) -> impl Iterator<Item = Self> {
        let (sign, is_set): (_, fn(&usize, &usize) -> bool) = match encoding {
            Encoding::Dummy => ("=", usize::eq),
            Encoding::NestedDummy => (">=", usize::ge),
        };
        factor.levels().iter().enumerate().skip(1).map(move |(position, level)| Self {
            name: format!("{}{sign}{level}", factor.name()),
            factor,
            by_level: (0..factor.levels().len()).map(|code| is_set(&code, &position).into()).collect(),
        })
    }

    /// The column of a factor's weights of evidence.
    ///
    /// # Errors
    /// If `evidence` has not one bin a level.
    pub fn woe(factor: &'a Factor, evidence: &Evidence) -> Result<Self> {
        check::same_length("the factor's levels", factor.levels(), "evidence", &evidence.bins)?;
        Ok(Self {
            name: factor.name().to_owned(),
            factor,
            by_level: evidence.bins.iter().map(|bin| bin.woe).collect(),
        })
    }
}

impl Design {
    /// Adds the 0/1 columns of a factor.
    ///
    /// # Errors
    /// As [`Self::column`].
    pub fn factor(self, factor: &Factor, encoding: Encoding) -> Result<Self> {
        Coded::dummies(factor, encoding).try_fold(self, |design, column| design.coded(&column))
    }

    /// Adds one column, named as the factor, of each row's weight of evidence.
    ///
    /// # Errors
    /// If `evidence` has not one bin a level, and as [`Self::column`].
    pub fn woe(self, factor: &Factor, evidence: &Evidence) -> Result<Self> {
        self.coded(&Coded::woe(factor, evidence)?)
    }

    /// Adds a column with all its rows.
    #[doc(hidden)]
    pub fn coded(self, Coded { name, factor, by_level }: &Coded) -> Result<Self> {
        let mut column = crate::pages::zeroed(factor.rows());
        factor.zip(0, &mut column, |value, code| *value = by_level[code]);
        self.column(name, column)
    }
}
