//! The numbers of obligors on which a test is run.

use std::collections::BTreeMap;

use cv_core::{Counts, Result, check};

const MAX_PERIODS: u64 = 1000;

/// The obligors in each period and grade, over 1 to 1,000 periods.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Portfolio {
    pub(super) periods: usize,
    /// By period, then grade; none if the portfolio is infinite.
    pub(super) obligors: Option<Vec<Vec<u64>>>,
}

impl Portfolio {
    /// One grade with the same size in every period.
    ///
    /// # Errors
    /// As [`Self::graded`].
    pub fn constant(obligors: u64, periods: usize) -> Result<Self> {
        Self::by_period(&vec![obligors; checked_periods(periods)?])
    }

    /// One grade with a size for each period.
    ///
    /// # Errors
    /// As [`Self::graded`].
    pub fn by_period(obligors: &[u64]) -> Result<Self> {
        Self::graded(obligors.as_chunks::<1>().0)
    }

    /// For each period, the size of each grade.
    ///
    /// # Errors
    /// Unless there are 1 to 1,000 periods with the same number of grades, at least one, and no size
    /// exceeds [`Counts::MAX_OBLIGORS`].
    pub fn graded(obligors: &[impl AsRef<[u64]>]) -> Result<Self> {
        let periods = checked_periods(obligors.len())?;
        let rows: Vec<Vec<u64>> = obligors.iter().map(|row| row.as_ref().to_vec()).collect();
        check::at_least("grades", rows[0].len(), 1)?;
        for row in &rows {
            check::same_length("the first period", &rows[0], "a later period", row)?;
            row.iter().try_for_each(|&n| Counts::new(n, 0).map(drop))?;
        }
        Ok(Self { periods, obligors: Some(rows) })
    }

    /// One grade so large that its default rate is the conditional PD.
    ///
    /// # Errors
    /// Unless there are 1 to 1,000 periods.
    pub fn infinite(periods: usize) -> Result<Self> {
        Ok(Self { periods: checked_periods(periods)?, obligors: None })
    }
}

/// Each distinct row of sizes, with the number of periods that have it.
pub(super) fn distinct(rows: &[Vec<u64>]) -> BTreeMap<&[u64], usize> {
    let mut repeats = BTreeMap::new();
    rows.iter().for_each(|row| *repeats.entry(&row[..]).or_default() += 1);
    repeats
}

fn checked_periods(periods: usize) -> Result<usize> {
    check::at_least("periods", periods, 1)?;
    check::at_most("periods", periods, MAX_PERIODS)?;
    Ok(periods)
}
