//! Neighbouring grades or pools whose outcomes are in the wrong order.

use std::fmt;

use cv_core::{Alternative, Counts, Result, TestResult, check, moments, show};
use serde::{Deserialize, Serialize};

use super::heterogeneity::{HeterogeneityTest, PoolTest, compare_grades, compare_pools};

/// A grade or pool that did better than the safer one before it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reversal {
    /// The position of the one that should be safer.
    pub earlier: usize,
    /// The position of the next one that is not empty.
    pub later: usize,
    /// By how much the default rate or the mean falls.
    pub fall: f64,
    /// The one-sided test of the fall, by Fisher's or Welch's test; `None` where pools are too
    /// small or constant. It makes no allowance for the pair having been picked among several.
    pub test: Option<TestResult>,
}

/// The breaks in monotonicity: where the default rate falls from one grade to the next.
///
/// Equal rates are no break, and empty grades are passed over. [`reversed_pairs`](crate::reversed_pairs)
/// says how many breaks chance alone would give.
///
/// # Errors
/// With fewer than two grades that have obligors, or more than 10¹² obligors in a reversed pair.
///
/// ```
/// use cv_core::Counts;
///
/// let found = cv_mrm::reversals(&[Counts::new(100, 1)?, Counts::new(100, 5)?, Counts::new(50, 2)?])?;
/// assert_eq!((found.len(), found[0].earlier, found[0].later), (1, 1, 2));
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn reversals(grades: &[Counts]) -> Result<Vec<Reversal>> {
    let rates = grades.iter().enumerate().filter_map(|(i, grade)| Some((i, grade.rate().ok()?)));
    falls("grades with obligors", &rates.collect::<Vec<_>>(), |i, j| {
        compare_grades(grades[i], grades[j], Alternative::Less, HeterogeneityTest::Fisher).map(Some)
    })
}

/// Where the mean realised value falls from one pool to the next, as [`reversals`] for grades.
///
/// # Errors
/// With fewer than two pools that have values, or a value that is not finite.
///
/// ```
/// let found = cv_mrm::pool_reversals(&[vec![0.25, 0.75], vec![], vec![0.0, 0.5]])?;
/// assert_eq!((found[0].later, found[0].fall), (2, 0.25));
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn pool_reversals(pools: &[impl AsRef<[f64]>]) -> Result<Vec<Reversal>> {
    let mut means = Vec::new();
    for (i, pool) in pools.iter().map(AsRef::as_ref).enumerate().filter(|(_, pool)| !pool.is_empty()) {
        check::all_finite("a pool", pool)?;
        means.push((i, check::computed("a pool's mean", moments::mean(pool))?));
    }
    falls("pools with values", &means, |i, j| {
        Ok(compare_pools(pools[i].as_ref(), pools[j].as_ref(), Alternative::Less, PoolTest::Welch).ok())
    })
}

fn falls(
    what: &'static str,
    means: &[(usize, f64)],
    test: impl Fn(usize, usize) -> Result<Option<TestResult>>,
) -> Result<Vec<Reversal>> {
    check::at_least(what, means.len(), 2)?;
    // Means that are equal on paper, such as those of (0.1, 0.2) and (0.15), may differ in the last bit.
    let fallen = means.windows(2).filter(|pair| pair[0].1 - pair[1].1 > 4.0 * f64::EPSILON * pair[0].1.abs());
    let reversal = |pair: &[(usize, f64)]| {
        let ((earlier, higher), (later, lower)) = (pair[0], pair[1]);
        let fall = check::computed("the fall", higher - lower)?;
        Ok(Reversal { earlier, later, fall, test: test(earlier, later)? })
    };
    fallen.map(reversal).collect()
}

impl fmt::Display for Reversal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a fall of {} from index {} to {}", show::number(self.fall), self.earlier, self.later)?;
        self.test.iter().try_for_each(|test| write!(f, ", p = {}", show::number(test.p_value)))
    }
}
