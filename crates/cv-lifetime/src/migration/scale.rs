//! The states of a rating scale, and their codes.

use std::fmt;

use cv_core::{Error, Result, check, show};
use serde::{Deserialize, Serialize};

cv_core::worded_enum! {
    /// What a withdrawn rating means.
    #[derive(Default)]
    Withdrawals {
        /// The obligor is no longer observed, for a reason that says nothing of its risk.
        #[default]
        Censored => "withdrawn ratings censored",
        /// It is a state of its own, which follows default in every matrix.
        State => "withdrawn ratings kept as a state",
    }
}

/// A rating scale of K grades. The codes 0 to K − 1 are the grades, the best first, K is default, and K + 1 is a
/// withdrawn rating. Default is absorbing.
///
/// ```
/// use cv_lifetime::{Scale, Withdrawals};
///
/// let scale = Scale::new(7, Withdrawals::Censored)?;
/// assert_eq!((scale.default_state(), scale.withdrawn_state(), scale.states()), (7, 8, 8));
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Stored")]
pub struct Scale {
    grades: usize,
    withdrawals: Withdrawals,
}

impl Scale {
    /// The most grades that a scale may have.
    pub const MAX_GRADES: u64 = 100;

    /// A scale with this many grades besides default.
    ///
    /// # Errors
    /// Unless there are from 1 to [`Self::MAX_GRADES`] grades.
    pub fn new(grades: usize, withdrawals: Withdrawals) -> Result<Self> {
        check::at_least("grades", grades, 1)?;
        check::at_most("grades", grades, Self::MAX_GRADES)?;
        Ok(Self { grades, withdrawals })
    }

    /// The number of grades, K.
    pub const fn grades(self) -> usize {
        self.grades
    }

    /// What a withdrawn rating means.
    pub const fn withdrawals(self) -> Withdrawals {
        self.withdrawals
    }

    /// The code of default, K.
    pub const fn default_state(self) -> usize {
        self.grades
    }

    /// The code of a withdrawn rating, K + 1.
    pub const fn withdrawn_state(self) -> usize {
        self.grades + 1
    }

    /// The rows and columns of a matrix: K + 1, or K + 2 if withdrawn ratings are a state.
    pub const fn states(self) -> usize {
        match self.withdrawals {
            Withdrawals::Censored => self.grades + 1,
            Withdrawals::State => self.grades + 2,
        }
    }

    /// The number of codes, which include that of a withdrawn rating even where it is censored.
    pub(super) const fn codes(self) -> usize {
        self.grades + 2
    }

    /// Whether the moves out of `state` are estimated.
    pub(super) const fn is_live(self, state: usize) -> bool {
        state < self.states() && state != self.grades
    }

    pub(super) fn check_codes(self, argument: &'static str, codes: &[u16]) -> Result<()> {
        let Some(row) = codes.iter().position(|&code| usize::from(code) >= self.codes()) else {
            return Ok(());
        };
        let expected = "the code of a grade, of default or of a withdrawn rating";
        Err(Error::OutOfRange { argument, index: Some(row), value: codes[row].into(), expected })
    }

    pub(super) fn check_cell(self, from: usize, to: usize) -> Result<()> {
        check::that("from", from as f64, self.is_live(from), "a state of the matrix other than default")?;
        check::that("to", to as f64, to < self.states(), "a state of the matrix").map(drop)
    }

    /// The width of a table with a column for each grade, for default and perhaps for withdrawn ratings, and a
    /// row for each grade and perhaps for those.
    pub(super) fn check_table<T>(self, rows: &[impl AsRef<[T]>]) -> Result<usize> {
        let (grades, width) = (self.grades, rows.first().map_or(0, |row| row.as_ref().len()));
        let reason = if let Some(i) = rows.iter().position(|row| row.as_ref().len() != width) {
            format!("row {i} has {} cells, but row 0 has {width}", rows[i].as_ref().len())
        } else if !(grades + 1..=grades + 2).contains(&width) {
            format!("a row has {width} cells, but needs one for each of {grades} grades and one for default")
        } else if !(grades..=width).contains(&rows.len()) {
            format!("there are {} rows, but {grades} grades and {width} columns", rows.len())
        } else {
            return Ok(width);
        };
        Err(Error::invalid("rows", reason))
    }

    /// Checks the shape of a stored matrix, and its list of grades without data.
    pub(super) fn check_square(self, rows: &[Vec<f64>], unobserved: &[usize]) -> Result<()> {
        let states = self.states();
        if rows.len() != states || rows.iter().any(|row| row.len() != states) {
            return Err(Error::invalid(
                "rows",
                format!("the matrix must have {states} rows of {states} cells"),
            ));
        }
        if unobserved.iter().any(|&grade| grade >= self.grades) {
            return Err(Error::invalid("unobserved", "it lists a state that is no grade"));
        }
        Ok(())
    }
}

#[derive(Deserialize)]
struct Stored {
    grades: usize,
    withdrawals: Withdrawals,
}

impl TryFrom<Stored> for Scale {
    type Error = Error;

    fn try_from(stored: Stored) -> Result<Self> {
        Self::new(stored.grades, stored.withdrawals)
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} and default, {}", show::counted(self.grades as u64, "grade"), self.withdrawals)
    }
}
