//! The test that one matrix serves every period.

use cv_core::{Result, check};

use super::{ChainTest, Grouping, Migration, NullDistribution, contingency};

/// Tests that the chances of each move are the same in every period (Anderson and Goodman 1957).
///
/// The statistic is Σ nᵢ(t)·(pᵢⱼ(t) − pᵢⱼ)²/pᵢⱼ over periods, grades and moves, where pᵢⱼ is pooled over the periods.
/// Moves from and to a withdrawn rating are left out. The periods must be equally long and must not overlap.
/// Obligors are taken as independent, so a credit cycle counts as a departure from homogeneity.
///
/// # Errors
/// If there are fewer than two periods, or as [`Migration::pooled`].
/// [`Error::Undefined`](cv_core::Error::Undefined) if no grade has two periods and two kinds of move.
///
/// ```
/// use cv_lifetime::{Grouping, Migration, NullDistribution, Scale, Withdrawals, homogeneity_test};
///
/// let scale = Scale::new(1, Withdrawals::Censored)?;
/// let years = [Migration::from_counts(&[[90, 10]], scale)?, Migration::from_counts(&[[70, 30]], scale)?];
/// let test = homogeneity_test(&years, Grouping::States, NullDistribution::Asymptotic)?;
/// assert_eq!(test.overall.statistic, 12.5);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn homogeneity_test(
    periods: &[Migration],
    grouping: Grouping,
    null: NullDistribution,
) -> Result<ChainTest> {
    check::at_least("periods", periods.len(), 2)?;
    let grades = Migration::pooled(periods)?.scale().grades();
    let table = |grade: usize| {
        let row = |period: &Migration| {
            let mut classes = vec![0; grouping.classes(grades)];
            (0..=grades).for_each(|to| classes[grouping.class(grade, to)] += period.rows()[grade][to]);
            classes
        };
        periods.iter().map(row).collect()
    };
    let words = [
        "Test of time homogeneity",
        "the chances of each move are the same in every period",
        "no grade has enough obligors in two periods and with two kinds of move",
    ];
    contingency::test(words, (0..grades).map(table), grouping, null)
}
