//! A risk factor's column.

use cv_core::{Error, Result, check};

/// A risk factor's values, one a row.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Values<'a> {
    /// Numbers. NaN is a missing value, and an infinity is an error.
    Numbers(&'a [f64]),
    /// The names of the categories, and each row's position among them. `""` is a missing value.
    Categories(&'a [String], &'a [u16]),
}

impl Values<'_> {
    pub(super) fn rows(self) -> usize {
        match self {
            Self::Numbers(numbers) => numbers.len(),
            Self::Categories(_, codes) => codes.len(),
        }
    }

    pub(super) fn check(self) -> Result<()> {
        match self {
            Self::Numbers(numbers) => {
                check::all("values", numbers, |x| !x.is_infinite(), "finite, or NaN if missing")
            }
            Self::Categories(names, codes) => {
                crate::unseen::check_distinct("categories", names.iter().map(String::as_str))?;
                codes.iter().position(|&code| usize::from(code) >= names.len()).map_or(Ok(()), |row| {
                    let reason =
                        format!("{} at index {row} is none of {} categories", codes[row], names.len());
                    Err(Error::invalid("codes", reason))
                })
            }
        }
    }

    /// Checks the values, and that `outcomes` has as many.
    pub(super) fn check_with<T>(self, argument: &'static str, outcomes: &[T]) -> Result<()> {
        match self {
            Self::Numbers(numbers) => check::same_length("values", numbers, argument, outcomes)?,
            Self::Categories(_, codes) => check::same_length("values", codes, argument, outcomes)?,
        }
        self.check()
    }
}
