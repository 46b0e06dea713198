//! Sums over loan rows and over grades, which the tests of whole portfolios share.

use cv_core::moments::{self, Sum};
use cv_core::{Counts, Grade, Probability, Result, check, threads};

/// All grades as one, at their mean PD weighted by obligors.
///
/// # Errors
/// Unless there are from 1 to 10¹² obligors.
///
/// ```
/// let grades = cv_core::Grade::from_columns(&[300, 100], &[2, 9], &[0.01, 0.05])?;
/// assert_eq!(cv_calib::portfolio(&grades)?.pd.get(), 0.02);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn portfolio(grades: &[Grade]) -> Result<Grade> {
    let counts = Counts::total(grades.iter().map(|grade| grade.counts))?;
    counts.rate()?;
    let expected = moments::sum(grades.iter().map(|grade| grade.expected_defaults()));
    Ok(Grade::new(counts, Probability::new((expected / counts.obligors() as f64).min(1.0))?))
}

pub(crate) fn check_loans(argument: &'static str, pds: &[f64], defaults: &[bool]) -> Result<()> {
    check::same_length(argument, pds, "defaults", defaults)?;
    check::at_least("obligors", pds.len(), 1)?;
    check::all_probabilities(argument, pds)
}

/// Sums `terms` over the rows in fixed blocks, so that the bits do not depend on the threads.
pub(crate) fn sums<const N: usize>(rows: usize, terms: impl Fn(usize) -> [f64; N] + Sync) -> [f64; N] {
    const BLOCK: usize = 1 << 14;
    let block = |block: usize| {
        let mut sums = [Sum::default(); N];
        for row in block * BLOCK..rows.min((block + 1) * BLOCK) {
            sums.iter_mut().zip(terms(row)).for_each(|(sum, term)| sum.add(term));
        }
        sums.map(Sum::total)
    };
    let blocks: Vec<[f64; N]> = threads::map(0..rows.div_ceil(BLOCK), block);
    std::array::from_fn(|i| moments::sum(blocks.iter().map(|sums| sums[i])))
}
