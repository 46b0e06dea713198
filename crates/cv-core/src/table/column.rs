//! The values of one column.

use std::cmp::Ordering;

use super::{Kind, Role};
use crate::{Counts, Error, Result, check};

/// A column's values.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Column {
    /// Numbers.
    Numbers(Vec<f64>),
    /// Default flags.
    Flags(Vec<bool>),
    /// Counts or ids.
    Integers(Vec<u64>),
    /// Labels or periods.
    Labels(Labels),
}

impl Column {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Numbers(values) => values.len(),
            Self::Flags(values) => values.len(),
            Self::Integers(values) => values.len(),
            Self::Labels(labels) => labels.codes.len(),
        }
    }

    pub(super) fn check(&self, role: Role) -> Result<()> {
        match (self, role.kind()) {
            (Self::Numbers(values), Kind::Number) => check::all_finite(role.name(), values),
            (Self::Numbers(values), Kind::NonNegative) => check::all_non_negative(role.name(), values),
            (Self::Numbers(values), Kind::Probability) => check::all_probabilities(role.name(), values),
            (Self::Integers(values), Kind::Count) => {
                check::at_most(role.name(), values.iter().copied().max().unwrap_or(0), Counts::MAX_OBLIGORS)
            }
            (Self::Integers(_), Kind::Id)
            | (Self::Flags(_), Kind::Flag)
            | (Self::Labels(_), Kind::Label | Kind::Period) => Ok(()),
            (_, kind) => Err(Error::invalid(role.name(), format!("each value must be {}", kind.expected()))),
        }
    }
}

/// A column of few distinct names, two bytes a row.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Labels {
    names: Vec<String>,
    codes: Vec<u16>,
}

impl Labels {
    /// The most distinct names.
    pub const MAX_NAMES: usize = 10_000;

    /// From the names in order, and each row's index among them.
    ///
    /// # Errors
    /// If a name is repeated, there are more than [`Self::MAX_NAMES`], or a code has no name.
    pub fn new(names: Vec<String>, codes: Vec<u16>) -> Result<Self> {
        check::at_most("distinct labels", names.len(), Self::MAX_NAMES as u64)?;
        if names.iter().collect::<std::collections::BTreeSet<_>>().len() < names.len() {
            return Err(Error::invalid("names", "one is repeated"));
        }
        if let Some(code) = codes.iter().copied().max().filter(|&code| usize::from(code) >= names.len()) {
            return Err(Error::invalid("codes", format!("{code} has no name")));
        }
        Ok(Self { names, codes })
    }

    /// From each row's name. The names are put in [`Self::natural_order`].
    ///
    /// # Errors
    /// If there are more than [`Self::MAX_NAMES`].
    pub fn from_values(values: &[impl AsRef<str>]) -> Result<Self> {
        let distinct: std::collections::BTreeSet<&str> = values.iter().map(AsRef::as_ref).collect();
        let mut names: Vec<String> = distinct.into_iter().map(str::to_owned).collect();
        names.sort_by(|a, b| Self::natural_order(a, b));
        let code =
            |value: &str| names.partition_point(|name| Self::natural_order(name, value).is_lt()) as u16;
        let codes = values.iter().map(|value| code(value.as_ref())).collect();
        Self::new(names, codes)
    }

    /// The distinct names.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Each row's index in [`Self::names`].
    pub fn codes(&self) -> &[u16] {
        &self.codes
    }

    /// The order in which people list names: numbers by value, and `R2` before `R10`.
    pub fn natural_order(a: &str, b: &str) -> Ordering {
        let number = |name: &str| name.parse::<f64>().ok().filter(|value| value.is_finite());
        let parts = |name: &str| -> Vec<(usize, Vec<u8>)> {
            let part = |run: &[u8]| match run[0].is_ascii_digit() {
                true => {
                    let digits: Vec<u8> = run.iter().copied().skip_while(|&digit| digit == b'0').collect();
                    (digits.len(), digits)
                }
                false => (usize::MAX, run.to_ascii_lowercase()),
            };
            name.as_bytes().chunk_by(|x, y| x.is_ascii_digit() == y.is_ascii_digit()).map(part).collect()
        };
        match (number(a), number(b)) {
            (Some(x), Some(y)) => x.total_cmp(&y),
            (Some(_), None) => Ordering::Less,
            (None, Some(_)) => Ordering::Greater,
            (None, None) => parts(a).cmp(&parts(b)),
        }
        .then_with(|| a.cmp(b))
    }
}
