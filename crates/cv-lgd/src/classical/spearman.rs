//! The test of Spearman's rank correlation.

use cv_core::dist::{Continuous, StudentT};
use cv_core::ranks::mid_ranks;
use cv_core::{Alternative, DegreesOfFreedom, Result, TestResult, check};

use super::tails_of_counts;
use crate::{Metric, Sample};
use cv_core::worded_enum;

worded_enum! {
    /// How [`spearman_test`] finds its p-value. The result records the method that ran.
    #[derive(Default)]
    SpearmanMethod {
        /// [`Self::Exact`] for up to 12 rows, else [`Self::StudentT`].
        #[default]
        Auto => "exact for small samples",
        /// All n! pairings of the ranks, for up to 15 rows; two-sided, twice the smaller tail.
        Exact => "exact permutation, given the ties",
        /// ρ·√((n − 2)/(1 − ρ²)) against Student's t with n − 2 degrees of freedom.
        StudentT => "Student's t approximation",
    }
}

/// Tests that predictions and outcomes are independent (Van Essche 2025).
///
/// The statistic is Spearman's ρ. [`Alternative::Greater`] looks for a model that ranks, so here a
/// small p-value is good news.
///
/// # Errors
/// With fewer than three rows, a constant column, or more than 15 rows for [`SpearmanMethod::Exact`].
///
/// ```
/// use cv_core::Alternative;
/// use cv_lgd::{Sample, SpearmanMethod, spearman_test};
///
/// let sample = Sample::new(&[0.1, 0.2, 0.3, 0.4], &[0.0, 0.3, 0.5, 1.0])?;
/// let test = spearman_test(sample, Alternative::Greater, SpearmanMethod::Auto)?;
/// assert_eq!((test.statistic, test.p_value), (1.0, 1.0 / 24.0));
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn spearman_test(
    sample: Sample<'_>,
    alternative: Alternative,
    method: SpearmanMethod,
) -> Result<TestResult> {
    let n = sample.len();
    check::at_least("observations", n, 3)?;
    let rho = Metric::Spearman.value(sample, None)?;
    let (method, tails, df) =
        if method == SpearmanMethod::Exact || (method == SpearmanMethod::Auto && n <= 12) {
            check::at_most("observations for an exact Spearman test", n, 15)?;
            (SpearmanMethod::Exact, exact_tails(sample)?, None)
        } else {
            let df = (n - 2) as f64;
            let t = rho * (df / ((1.0 - rho) * (1.0 + rho))).sqrt();
            (SpearmanMethod::StudentT, StudentT::new(df)?.tails(t)?, Some(DegreesOfFreedom::One(df)))
        };
    let mut test = TestResult::new("Spearman's test", rho, alternative.p_value(tails), alternative)?;
    test.df = df;
    Ok(test.described(alternative.null("the rank correlation", 0), method.to_string()))
}

/// The tails of Σ x·y over all pairings of the doubled ranks, in 2ⁿ steps instead of n!.
fn exact_tails(sample: Sample<'_>) -> Result<(f64, f64)> {
    let doubled = |values| -> Result<Vec<usize>> {
        Ok(mid_ranks(values)?.iter().map(|rank| (2.0 * rank) as usize - 2).collect())
    };
    let (mut x, y) = (doubled(sample.predicted())?, doubled(sample.realised())?);
    let observed = x.iter().zip(&y).map(|(x, y)| x * y).sum();
    // Small ranks first keep the lists of sums short.
    x.sort_unstable();
    // ways[set][s] counts the pairings of the first |set| x with the y in `set` that sum to s.
    let mut ways = vec![Vec::new(); 1 << x.len()];
    ways[0] = vec![1.0];
    let everything = ways.len() - 1;
    for set in 0..everything {
        let (from, next) = (std::mem::take(&mut ways[set]), x[set.count_ones() as usize]);
        for j in (0..y.len()).filter(|j| set >> j & 1 == 0) {
            let (to, shift) = (&mut ways[set | 1 << j], next * y[j]);
            to.resize(to.len().max(from.len() + shift), 0.0);
            to[shift..].iter_mut().zip(&from).for_each(|(to, from)| *to += from);
        }
    }
    Ok(tails_of_counts(&ways[everything], observed))
}
