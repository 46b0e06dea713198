//! Loans by the ages at which they were observed, and how that ended.

use cv_core::{Error, Result, check};

use crate::rows;

cv_core::worded_enum! {
    /// How the observation of a loan ended.
    Exit {
        /// It was still open at the end of its last period, so it is censored.
        Open => "open",
        /// It defaulted in its last period.
        Default => "default",
        /// It was repaid in its last period, early or at maturity.
        Prepaid => "prepaid",
    }
}

/// One row a loan: its age in whole periods when it was last observed, and its exit.
///
/// A loan of age a is at risk in periods 1 to a. One that enters late, with e periods behind it, is at risk in
/// periods e + 1 to a. Entry and censoring must be independent of a loan's risk.
///
/// ```
/// use cv_lifetime::{Exit, Loans};
///
/// let loans = Loans::new(&[3, 2], &[Exit::Open, Exit::Default])?;
/// assert_eq!(loans.entering(&[2, 0])?.life_table().ages[1].at_risk, 1);
/// assert!(loans.entering(&[4, 0]).is_err());
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Loans<'a> {
    pub(super) ages: &'a [u32],
    pub(super) exits: &'a [Exit],
    pub(super) entries: Option<&'a [u32]>,
    pub(super) oldest: u32,
}

impl<'a> Loans<'a> {
    /// The highest age, which allows a century in days.
    pub const MAX_AGE: u32 = 40_000;

    /// Loans observed from their origination.
    ///
    /// # Errors
    /// If the lengths differ, there are no loans, an age exceeds [`Self::MAX_AGE`], or a loan defaults or is prepaid
    /// at age 0.
    pub fn new(ages: &'a [u32], exits: &'a [Exit]) -> Result<Self> {
        check::same_length("ages", ages, "exits", exits)?;
        rows::check_count("loans", ages.len())?;
        let (youngest, oldest) =
            ages.iter().fold((u32::MAX, 0), |(low, high), &age| (low.min(age), high.max(age)));
        if oldest > Self::MAX_AGE {
            check_ages(ages, 0)?;
        }
        let loans = Self { ages, exits, entries: None, oldest };
        if youngest == 0 { loans.checked("ages") } else { Ok(loans) }
    }

    /// The same loans, each first observed with `entries` periods already behind it.
    ///
    /// # Errors
    /// If the lengths differ, a loan exits before it enters, or it defaults or is prepaid without a period at risk.
    /// The error names the row, from 0.
    pub fn entering(self, entries: &'a [u32]) -> Result<Self> {
        check::same_length("ages", self.ages, "entries", entries)?;
        Self { entries: Some(entries), ..self }.checked("entries")
    }

    /// Each loan's age at entry, its last age, and its exit.
    pub fn iter(&self) -> impl Iterator<Item = (u32, u32, Exit)> {
        (0..self.ages.len()).map(|row| (self.entry(row), self.ages[row], self.exits[row]))
    }

    fn checked(self, argument: &'static str) -> Result<Self> {
        let is_faulty = |&row: &usize| {
            self.entry(row) > self.ages[row] || {
                self.entry(row) == self.ages[row] && self.exits[row] != Exit::Open
            }
        };
        let Some(row) = (0..self.ages.len()).find(is_faulty) else { return Ok(self) };
        let (entry, age) = (self.entry(row), self.ages[row]);
        let reason = if age < entry {
            format!("the loan in row {row} exits at age {age}, before it enters at age {entry}")
        } else {
            let exit = self.exits[row];
            format!(
                "the loan in row {row} enters and exits ({exit}) at age {age}, so it has no period at risk"
            )
        };
        Err(Error::invalid(argument, reason))
    }

    #[inline]
    pub(super) fn entry(&self, row: usize) -> u32 {
        self.entries.map_or(0, |entries| entries[row])
    }

    /// Checks a column of group codes. Each group gets a table as long as the oldest loan, which limits them.
    pub(super) fn check_groups(&self, groups: &[u16], count: usize) -> Result<()> {
        check::same_length("ages", self.ages, "groups", groups)?;
        check::at_most("groups times ages", count.saturating_mul(self.oldest as usize + 1), 20_000_000)?;
        let Some(row) = groups.iter().position(|&group| usize::from(group) >= count) else { return Ok(()) };
        let (value, expected) = (groups[row].into(), "below the number of groups");
        Err(Error::OutOfRange { argument: "groups", index: Some(row), value, expected })
    }
}

/// Names the first age that is below `lowest`, which is 0 or 1, or above the limit.
pub(super) fn check_ages(ages: &[u32], lowest: u32) -> Result<()> {
    let Some(row) = ages.iter().position(|age| !(lowest..=Loans::MAX_AGE).contains(age)) else {
        return Ok(());
    };
    let expected = if lowest == 0 { "at most 40,000" } else { "from 1 to 40,000" };
    Err(Error::OutOfRange { argument: "ages", index: Some(row), value: ages[row].into(), expected })
}
