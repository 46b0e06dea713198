//! Migration between grades, and the ECB's measures of it.

use std::fmt;

use cv_core::dist::Normal;
use cv_core::{Alternative, Counts, Error, Result, TestResult, check};
use serde::{Deserialize, Serialize};

/// Where the obligors of each grade stood one period later (ECB 2019, §2.5.5).
///
/// Rows are the grade at the start and columns the grade at the end, safest first, so downgrades
/// lie above the diagonal. Those who default or leave count among their row's starters.
///
/// ```
/// let migration = cv_mrm::Migration::from_counts(&[[80, 10, 5], [8, 70, 12], [0, 9, 41]])?
///     .with_exits(&[1, 3, 10], &[4, 7, 0])?;
/// assert_eq!(migration.obligors(), [100, 100, 60]);
/// assert_eq!(migration.upper_bandwidth()?, 32.0 / 42.0);
/// assert!(migration.z_test(0, 2)?.p_value > 0.5);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct Migration {
    counts: Vec<Vec<u64>>,
    defaulted: Vec<u64>,
    left: Vec<u64>,
}

impl Migration {
    /// The migration in a K × K matrix of counts, with no one defaulting or leaving.
    ///
    /// # Errors
    /// Unless the matrix is square, with at least one grade and at most 10¹² obligors.
    pub fn from_counts(counts: &[impl AsRef<[u64]>]) -> Result<Self> {
        let none = vec![0; counts.len()];
        let counts = counts.iter().map(|row| row.as_ref().to_vec()).collect();
        Unchecked { counts, defaulted: none.clone(), left: none }.try_into()
    }

    /// Sets how many of each grade defaulted, and how many left the portfolio or the model.
    ///
    /// # Errors
    /// Unless each list has one count a grade, and there are at most 10¹² obligors.
    pub fn with_exits(self, defaulted: &[u64], left: &[u64]) -> Result<Self> {
        Unchecked { counts: self.counts, defaulted: defaulted.to_vec(), left: left.to_vec() }.try_into()
    }

    /// The K × K counts, by rows.
    pub fn counts(&self) -> &[Vec<u64>] {
        &self.counts
    }

    /// Those of each grade who defaulted.
    pub fn defaulted(&self) -> &[u64] {
        &self.defaulted
    }

    /// Those of each grade who left without defaulting.
    pub fn left(&self) -> &[u64] {
        &self.left
    }

    /// All who started in each grade.
    pub fn obligors(&self) -> Vec<u64> {
        (0..self.counts.len()).map(|from| self.row(from).sum()).collect()
    }

    /// The shares of grade `from` that ended in each of the K grades, then in default, then left.
    ///
    /// # Errors
    /// If there is no such grade, or no one started in it.
    ///
    /// ```
    /// let migration = cv_mrm::Migration::from_counts(&[[6, 1], [0, 0]])?.with_exits(&[1, 0], &[2, 0])?;
    /// assert_eq!(migration.shares(0)?, [0.6, 0.1, 0.1, 0.2]);
    /// assert!(migration.shares(1).is_err());
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn shares(&self, from: usize) -> Result<Vec<f64>> {
        let starters = self.starters("the migration rate", from)? as f64;
        Ok(self.row(from).map(|count| count as f64 / starters).collect())
    }

    /// The matrix weighted bandwidth of the downgrades (ECB 2019, §2.5.5.1).
    ///
    /// It is Σ |i − j|·Nᵢⱼ/Σ max(|i − K|, |i − 1|)·Nᵢⱼ over j > i: the notches moved, against
    /// the longest move in either direction that each grade allows.
    ///
    /// # Errors
    /// If there are no downgrades.
    pub fn upper_bandwidth(&self) -> Result<f64> {
        self.bandwidth(|from, to| to > from, "no downgrades")
    }

    /// As [`Self::upper_bandwidth`] for the upgrades, j < i.
    ///
    /// # Errors
    /// If there are no upgrades.
    pub fn lower_bandwidth(&self) -> Result<f64> {
        self.bandwidth(|from, to| to < from, "no upgrades")
    }

    /// The z-test that migration from `from` to `to` is no likelier than to the grade one step
    /// nearer the diagonal (ECB 2019, §2.5.5.2).
    ///
    /// With p the cell's share and q its neighbour's, z = (q − p)/√((p(1 − p) + q(1 − q) + 2pq)/Nᵢ)
    /// and the p-value is Φ(z). The approximation is rough when the two cells hold few obligors.
    ///
    /// # Errors
    /// If the cell is not off the diagonal of the matrix. The test is undefined, and the ECB's
    /// field stays empty, if both cells are empty or one holds the whole row.
    pub fn z_test(&self, from: usize, to: usize) -> Result<TestResult> {
        const NAME: &str = "Migration z-test";
        self.check_grade("to", to)?;
        if from == to {
            return Err(Error::invalid("to", "the diagonal has no test"));
        }
        let n = i128::from(self.starters(NAME, from)?);
        let nearer = if to > from { to - 1 } else { to + 1 };
        let [cell, neighbour] = [to, nearer].map(|column| i128::from(self.counts[from][column]));
        // In whole numbers, N³ times the variance is exactly 0 where the test does not exist.
        let spread = (cell + neighbour) * n - (neighbour - cell).pow(2);
        if spread == 0 {
            let empty = cell + neighbour == 0;
            let reason = if empty { "both cells are empty" } else { "one cell holds the whole row" };
            return Err(Error::undefined(NAME, reason));
        }
        let z = (neighbour - cell) as f64 / (spread as f64 / n as f64).sqrt();
        let null = Alternative::Less.null("the migration rate one step nearer the diagonal", "this one");
        Ok(TestResult::against(NAME, z, &Normal, Alternative::Less)?.described(null, "normal"))
    }

    fn bandwidth(&self, on_side: fn(usize, usize) -> bool, lacking: &str) -> Result<f64> {
        let (mut moved, mut longest) = (0, 0);
        for (from, row) in self.counts.iter().enumerate() {
            for (to, &count) in row.iter().enumerate().filter(|&(to, _)| on_side(from, to)) {
                moved += u128::from(count) * from.abs_diff(to) as u128;
                longest += u128::from(count) * from.max(row.len() - 1 - from) as u128;
            }
        }
        if longest == 0 {
            return Err(Error::undefined("the matrix weighted bandwidth", lacking));
        }
        Ok(moved as f64 / longest as f64)
    }

    fn row(&self, from: usize) -> impl Iterator<Item = u64> {
        self.counts[from].iter().copied().chain([self.defaulted[from], self.left[from]])
    }

    fn starters(&self, statistic: &str, from: usize) -> Result<u64> {
        self.check_grade("from", from)?;
        match self.row(from).sum() {
            0 => Err(Error::undefined(statistic, "no one started in the grade")),
            starters => Ok(starters),
        }
    }

    fn check_grade(&self, argument: &'static str, grade: usize) -> Result<f64> {
        check::that(argument, grade as f64, grade < self.counts.len(), "below the number of grades")
    }
}

/// The fields of a [`Migration`] before their check.
#[derive(Deserialize)]
struct Unchecked {
    counts: Vec<Vec<u64>>,
    defaulted: Vec<u64>,
    left: Vec<u64>,
}

impl TryFrom<Unchecked> for Migration {
    type Error = Error;

    fn try_from(Unchecked { counts, defaulted, left }: Unchecked) -> Result<Self> {
        let k = counts.len();
        check::at_least("grades", k, 1)?;
        if let Some(i) = counts.iter().position(|row| row.len() != k) {
            let reason = format!("the row at index {i} has {} cells for {k} grades", counts[i].len());
            return Err(Error::invalid("counts", reason));
        }
        check::same_length("counts", &counts, "defaulted", &defaulted)?;
        check::same_length("counts", &counts, "left", &left)?;
        let cells = counts.iter().chain([&defaulted, &left]).flatten();
        check::at_most("obligors", cells.map(|&c| u128::from(c)).sum::<u128>(), Counts::MAX_OBLIGORS)?;
        Ok(Self { counts, defaulted, left })
    }
}

impl fmt::Display for Migration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("from")?;
        (0..self.counts.len()).try_for_each(|to| write!(f, " {to:>9}"))?;
        write!(f, " {:>9} {:>9}", "defaulted", "left")?;
        for from in 0..self.counts.len() {
            write!(f, "\n{from:>4}")?;
            self.row(from).try_for_each(|count| write!(f, " {count:>9}"))?;
        }
        Ok(())
    }
}
