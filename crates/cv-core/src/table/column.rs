//! The values of one column.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::{Kind, Role};
use crate::{Counts, Date, Error, Result, check};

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
    /// Days, some of which may be missing.
    Dates(Vec<Option<Date>>),
}

impl Column {
    /// The values of some rows, in that order. Labels that none of them has are forgotten.
    ///
    /// # Errors
    /// If a row lies beyond the column.
    pub fn select(&self, rows: &[u32]) -> Result<Self> {
        check_rows(rows, self.len())?;
        Ok(match self {
            Self::Numbers(values) => Self::Numbers(gather(values, rows)),
            Self::Flags(values) => Self::Flags(gather(values, rows)),
            Self::Integers(values) => Self::Integers(gather(values, rows)),
            Self::Labels(labels) => Self::Labels(labels.with_codes(gather(&labels.codes, rows))),
            Self::Dates(values) => Self::Dates(gather(values, rows)),
        })
    }

    /// Whether a row holds a gap: NaN, an empty label, the id 0 or no date. False beyond the column.
    #[inline]
    pub fn is_gap(&self, row: usize, kind: Kind) -> bool {
        match self {
            Self::Numbers(values) => values.get(row).is_some_and(|value| value.is_nan()),
            Self::Integers(values) => kind == Kind::Id && values.get(row) == Some(&0),
            Self::Labels(labels) => {
                labels.codes.get(row).is_some_and(|&code| labels.names[usize::from(code)].is_empty())
            }
            Self::Dates(values) => values.get(row) == Some(&None),
            Self::Flags(_) => false,
        }
    }

    pub(super) fn len(&self) -> usize {
        match self {
            Self::Numbers(values) => values.len(),
            Self::Flags(values) => values.len(),
            Self::Integers(values) => values.len(),
            Self::Labels(labels) => labels.codes.len(),
            Self::Dates(values) => values.len(),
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
            | (Self::Dates(_), Kind::Date)
            | (Self::Labels(_), Kind::Label | Kind::Period) => Ok(()),
            (_, kind) => Err(Error::invalid(role.name(), format!("each value must be {}", kind.expected()))),
        }
    }
}

fn check_rows(rows: &[u32], len: usize) -> Result<()> {
    let beyond = rows.iter().copied().max().filter(|&row| row as usize >= len);
    beyond.map_or(Ok(()), |row| {
        Err(Error::invalid("rows", format!("{row} lies beyond the {len} of the column")))
    })
}

fn gather<T: Copy + Send + Sync>(values: &[T], rows: &[u32]) -> Vec<T> {
    let mut gathered = crate::pages::with_capacity(rows.len());
    gathered.par_extend(rows.par_iter().with_min_len(1 << 16).map(|&row| values[row as usize]));
    gathered
}

/// A column of few distinct names, two bytes a row.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Labels {
    names: Vec<String>,
    codes: Vec<u16>,
    days: Option<Vec<Date>>,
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
        Ok(Self { names, codes, days: None })
    }

    /// Says that the names are periods of the calendar, and gives the last day of each.
    ///
    /// # Errors
    /// If there is not one day for each name, or the days do not ascend.
    pub fn with_days(self, days: Vec<Date>) -> Result<Self> {
        if days.len() != self.names.len() || !days.is_sorted_by(|a, b| a < b) {
            return Err(Error::invalid("days", "there must be one for each name, in ascending order"));
        }
        Ok(Self { days: Some(days), ..self })
    }

    /// The last day of each name, if they are periods of the calendar.
    pub fn days(&self) -> Option<&[Date]> {
        self.days.as_deref()
    }

    /// The labels of some rows, as [`Column::select`] gives them.
    ///
    /// # Errors
    /// If a row lies beyond the column.
    pub fn select(&self, rows: &[u32]) -> Result<Self> {
        check_rows(rows, self.codes.len()).map(|()| self.with_codes(gather(&self.codes, rows)))
    }

    /// These names on other rows, without those that no row has.
    fn with_codes(&self, mut codes: Vec<u16>) -> Self {
        let mut is_used = vec![false; self.names.len()];
        codes.iter().for_each(|&code| is_used[usize::from(code)] = true);
        let kept: Vec<usize> = (0..is_used.len()).filter(|&code| is_used[code]).collect();
        if kept.len() < is_used.len() {
            let mut new = vec![0; is_used.len()];
            kept.iter().zip(0..).for_each(|(&old, code)| new[old] = code);
            codes.iter_mut().for_each(|code| *code = new[usize::from(*code)]);
        }
        Self {
            names: kept.iter().map(|&code| self.names[code].clone()).collect(),
            days: self.days.as_ref().map(|days| kept.iter().map(|&code| days[code]).collect()),
            codes,
        }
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
