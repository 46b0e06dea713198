//! The numbers of obligors on which a test is run.

use std::collections::BTreeMap;

use cv_core::{Counts, Error, Result, check};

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

    /// The same obligors as one period, whose grades are those of each period in turn.
    ///
    /// A [`PortfolioModel`](crate::PortfolioModel) then sees the whole history at once, and so can state any
    /// joint law, such as one whose systemic factor persists (Wehrspohn 2004, theorem 1). The outcomes are
    /// soon too many to list, so most such tests are [simulated](crate::OptimalTest::simulated).
    ///
    /// ```
    /// use cv_core::{Correlation, Probability, Significance};
    /// use cv_vasicek::{AssetValueModel, OptimalTest, Portfolio};
    ///
    /// // Both years have one factor, as if they were two grades of one year.
    /// let model = |pd| AssetValueModel::gaussian(&[Probability::new(pd)?; 2], Correlation::new(0.1)?);
    /// let (hypothesis, alternative) = (model(0.02)?, model(0.06)?);
    /// let years = Portfolio::by_period(&[50, 40])?.joint()?;
    /// let test = OptimalTest::new(&hypothesis, &alternative, &years, Significance::default())?;
    /// assert_eq!(test.on_defaults(&[6, 5])?.rejection, 1.0);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the portfolio is infinite.
    pub fn joint(&self) -> Result<Self> {
        let rows = self
            .obligors
            .as_ref()
            .ok_or_else(|| Error::invalid("portfolio", "an infinite one has no joint law"))?;
        Self::graded(&[rows.concat()])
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
