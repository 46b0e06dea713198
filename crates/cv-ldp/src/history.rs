//! The two kinds of default history. Taking one for the other changes a bound several times over.

use std::fmt;
use std::ops::Range;

use cv_core::{Counts, Result, check};
use serde::Serialize;

const MAX_YEARS: u64 = 100;

/// Obligors that were rated once and then followed for some years. Each is counted once.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Cohort {
    grades: Vec<Counts>,
    years: u64,
    /// How often `grades` counts an obligor: once, or once a year if they come from a panel.
    times_counted: u64,
}

impl Cohort {
    /// A cohort from each grade's obligors at the start and their defaults within `years`.
    ///
    /// The best grade comes first. A grade may be empty.
    ///
    /// # Errors
    /// If there is no obligor, there are more than 10¹², or `years` is not from 1 to 100.
    ///
    /// ```
    /// use cv_core::Counts;
    ///
    /// let cohort = cv_ldp::Cohort::new(&[Counts::new(80, 0)?, Counts::new(20, 4)?], 5)?;
    /// assert_eq!(cohort.portfolio(), Counts::new(100, 4)?);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn new(grades: &[Counts], years: u64) -> Result<Self> {
        check::at_least("years", years, 1)?;
        check::at_most("years", years, MAX_YEARS)?;
        check::at_least("obligors", Counts::total(grades.iter().copied())?.obligors(), 1)?;
        Ok(Self { grades: grades.to_vec(), years, times_counted: 1 })
    }

    /// The years for which the cohort was followed.
    pub fn years(&self) -> u64 {
        self.years
    }

    /// All grades together.
    pub fn portfolio(&self) -> Counts {
        self.pool(0..self.grades.len())
    }

    /// Each grade together with all worse ones: what its most prudent bound rests on.
    pub fn pools(&self) -> Vec<Counts> {
        (0..self.grades.len()).map(|grade| self.pool(grade..self.grades.len())).collect()
    }

    /// Each grade's weight in the portfolio's PD: its obligors, or a panel's obligor-years.
    pub fn weights(&self) -> Vec<u64> {
        self.grades.iter().map(|counts| counts.obligors()).collect()
    }

    pub(crate) fn pool(&self, grades: Range<usize>) -> Counts {
        let sum = part(self.grades[grades].iter().copied());
        let rounded = (2 * sum.obligors() + self.times_counted) / (2 * self.times_counted);
        Counts::new(rounded.max(sum.defaults()).max(sum.obligors().min(1)), sum.defaults()).unwrap_or(sum)
    }
}

impl fmt::Display for Cohort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-year cohort in which {}", self.years, self.portfolio())
    }
}

/// Obligors that are counted afresh at the start of each year, with that year's defaults.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Panel {
    grades: Vec<Vec<Counts>>,
    /// Each grade's obligor-years and defaults.
    #[serde(skip)]
    totals: Cohort,
}

impl Panel {
    /// A panel from one row for each grade, the best first, with the counts of consecutive years.
    ///
    /// A cell may be empty. Give a year without data as empty cells, to keep the years' spacing.
    ///
    /// # Errors
    /// If the rows differ in length, there are not 1 to 100 years, or there are not 1 to 10¹²
    /// obligor-years.
    pub fn new(grades: &[Vec<Counts>]) -> Result<Self> {
        check::at_least("grades", grades.len(), 1)?;
        let total = |row: &Vec<Counts>| {
            check::same_length("the first grade", &grades[0], "a later grade", row)?;
            Counts::total(row.iter().copied())
        };
        let totals: Vec<Counts> = grades.iter().map(total).collect::<Result<_>>()?;
        Ok(Self { grades: grades.to_vec(), totals: Cohort::new(&totals, grades[0].len() as u64)? })
    }

    /// All grades together, year by year.
    pub fn portfolio(&self) -> Vec<Counts> {
        self.pool(0..self.grades.len())
    }

    /// The cohort that stands in for the panel: its obligor-years over its years, with all its
    /// defaults (Benjamin, Cathcart and Ryan 2006).
    ///
    /// Grades are pooled first and rounded afterwards, halves upwards. A pool that has any
    /// obligor-year keeps at least one obligor, and at least one for each default.
    ///
    /// ```
    /// use cv_core::Counts;
    ///
    /// let years = vec![Counts::new(99, 1)?, Counts::new(103, 1)?, Counts::new(101, 0)?];
    /// let cohort = cv_ldp::Panel::new(&[years])?.to_cohort();
    /// assert_eq!((cohort.portfolio(), cohort.years()), (Counts::new(101, 2)?, 3));
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn to_cohort(&self) -> Cohort {
        Cohort { times_counted: self.totals.years, ..self.totals.clone() }
    }

    pub(crate) fn grade_count(&self) -> usize {
        self.grades.len()
    }

    pub(crate) fn pool(&self, grades: Range<usize>) -> Vec<Counts> {
        let rows = &self.grades[grades];
        (0..self.totals.years as usize).map(|year| part(rows.iter().map(|row| row[year]))).collect()
    }
}

impl fmt::Display for Panel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let total = self.totals.portfolio();
        let (years, obligor_years, defaults) = (self.totals.years, total.obligors(), total.defaults());
        write!(f, "{years}-year panel: obligor-years {obligor_years}, defaults {defaults}")
    }
}

/// The sum of some of a history's cells. It cannot fail, since the sum of them all was checked.
fn part(cells: impl Iterator<Item = Counts>) -> Counts {
    Counts::total(cells).unwrap_or_default()
}
