//! Counting migrations in loan histories.

use cv_core::{Error, Result, check};
use rayon::prelude::*;

use super::Migration;

impl Migration {
    /// The one-period migrations in a panel, pooled over its periods. Rows may come in any order.
    ///
    /// A row gives an obligor's grade at the start of a period, as a position below `scale`, and
    /// whether it defaulted during that period. A defaulter counts as such whatever follows.
    /// Anyone else moves to their grade in the next period that the panel holds, or has left if
    /// they have no row in it. Rows of the last period are only ends of moves.
    ///
    /// # Errors
    /// If the columns differ in length, `scale` exceeds 1,000, a grade is not below it, an obligor
    /// has two rows in a period, or there are fewer than two periods.
    ///
    /// ```
    /// let ids = ["a", "b", "c", "a"];
    /// let (periods, grades) = ([2023, 2023, 2023, 2024], [0_u8, 1, 1, 1]);
    /// let defaulted = [false, true, false, false];
    /// let migration = cv_mrm::Migration::from_histories(&ids, &periods, &grades, &defaulted, 2)?;
    /// assert_eq!(migration.counts(), [[0, 1], [0, 0]]);
    /// assert_eq!((migration.defaulted()[1], migration.left()[1]), (1, 1));
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn from_histories(
        ids: &[impl Ord + Copy + Send + Sync],
        periods: &[impl Ord + Copy + Send + Sync],
        grades: &[impl Into<usize> + Copy],
        defaulted: &[bool],
        scale: usize,
    ) -> Result<Self> {
        check::same_length("ids", ids, "periods", periods)?;
        check::same_length("ids", ids, "grades", grades)?;
        check::same_length("ids", ids, "defaulted", defaulted)?;
        check::at_most("grades", scale, 1000)?;
        let grade = |row: usize| grades[row].into();
        if let Some(row) = (0..ids.len()).find(|&row| grade(row) >= scale) {
            let reason = format!("{} at index {row} is none of {scale} grades", grade(row));
            return Err(Error::invalid("grades", reason));
        }
        let mut rows: Vec<_> = (0..ids.len()).map(|row| (periods[row], ids[row], row)).collect();
        rows.par_sort_unstable();
        if let Some(pair) = rows.windows(2).find(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1)) {
            let (a, b) = (pair[0].2, pair[1].2);
            let reason = format!("the rows at index {a} and {b} have the same obligor and period");
            return Err(Error::invalid("ids", reason));
        }
        let snapshots: Vec<_> = rows.chunk_by(|a, b| a.0 == b.0).collect();
        check::at_least("periods", snapshots.len(), 2)?;

        let mut counts = vec![vec![0; scale]; scale];
        let (mut defaults, mut left) = (vec![0; scale], vec![0; scale]);
        for pair in snapshots.windows(2) {
            let mut later = pair[1].iter().peekable();
            for &(_, id, row) in pair[0] {
                while later.next_if(|end| end.1 < id).is_some() {}
                match later.next_if(|end| end.1 == id) {
                    _ if defaulted[row] => defaults[grade(row)] += 1,
                    Some(end) => counts[grade(row)][grade(end.2)] += 1,
                    None => left[grade(row)] += 1,
                }
            }
        }
        Self::from_counts(&counts)?.with_exits(&defaults, &left)
    }
}
