//! Wilcoxon's signed-rank test.

use cv_core::classical::RankMethod;
use cv_core::{Alternative, Error, Result, TestResult, check};
use rayon::slice::ParallelSliceMut;

use super::tails_of_counts;
use crate::Sample;
use crate::rounding::Rounded;

const NAME: &str = "Wilcoxon signed-rank test";

/// Tests that the errors are symmetric about 0. [`Alternative::Greater`] looks for underestimation.
///
/// The statistic r₊ sums the mid-ranks of |e| over the positive errors, after errors of 0 are left
/// out (Loterman et al. 2014, §3.1). Over ranks r its mean is Σr/2 and its variance Σr²/4. Skewed
/// errors, which LGDs often have, are rejected even when their mean is 0.
///
/// # Errors
/// If every error is 0, or [`RankMethod::Exact`] is asked for more than 1,000 that are not.
///
/// ```
/// use cv_core::{Alternative, classical::RankMethod};
/// use cv_lgd::{Sample, wilcoxon};
///
/// // 0.3 − 0.2 and 0.3 − 0.4 differ in size as floats, and tie here.
/// let sample = Sample::new(&[0.2, 0.4, 0.1, 0.1, 0.1], &[0.3, 0.3, 0.3, 0.4, 0.5])?;
/// let test = wilcoxon(sample, Alternative::Greater, RankMethod::Auto)?;
/// assert_eq!((test.statistic, test.p_value), (13.5, 3.0 / 32.0));
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn wilcoxon(sample: Sample<'_>, alternative: Alternative, method: RankMethod) -> Result<TestResult> {
    let ties = count_ties(sample);
    let ranks = SignedRanks::from_ties(ties.iter().copied());
    if ranks.count == 0 {
        return Err(Error::undefined(NAME, "every error is 0"));
    }
    let method = method.resolve(ranks.count);
    let tails = if method == RankMethod::Exact {
        check::at_most("errors for an exact signed-rank test", ranks.count, 1000)?;
        tails_of_counts(&sums_of_doubled_ranks(&ties), ranks.twice_positive as usize)
    } else {
        method.normal_tails(ranks.excess(), ranks.variance)
    };
    let statistic = ranks.twice_positive as f64 / 2.0;
    Ok(TestResult::new(NAME, statistic, alternative.p_value(tails), alternative)?.described(
        alternative.null("the centre of realised minus predicted", 0),
        format!("{method}, on the {} errors that are not 0", ranks.count),
    ))
}

/// For each doubled rank sum, the number of ways to sign the errors that give it.
fn sums_of_doubled_ranks(ties: &[[u32; 2]]) -> Vec<f64> {
    let (mut ways, mut below) = (vec![1.0], 0);
    for size in ties.iter().map(|&[negative, positive]| (negative + positive) as usize) {
        let rank = 2 * below + size + 1;
        for _ in 0..size {
            ways.resize(ways.len() + rank, 0.0);
            (rank..ways.len()).rev().for_each(|sum| ways[sum] += ways[sum - rank]);
        }
        below += size;
    }
    ways
}

/// Each error that is not 0, as its row, its tie group by ascending size, and 1 if it is positive.
pub(crate) fn signed_ties(errors: impl Iterator<Item = Rounded>) -> Vec<[u32; 3]> {
    let mut by_size: Vec<(Rounded, u32)> = errors.zip(0..).filter(|(error, _)| error.value != 0.0).collect();
    by_size.par_sort_unstable_by_key(|(error, _)| error.abs().key());
    let groups = by_size.chunk_by(|(a, _), (b, _)| a.abs().ties(b.abs())).zip(0..);
    groups
        .flat_map(|(tied, group)| tied.iter().map(move |&(e, row)| [row, group, u32::from(e.value > 0.0)]))
        .collect()
}

/// The negative and positive errors of each size, ascending.
fn count_ties(sample: Sample<'_>) -> Vec<[u32; 2]> {
    let signed = signed_ties(sample.errors());
    let count = |tied: &[[u32; 3]]| {
        let positive = tied.iter().map(|&[_, _, sign]| sign).sum();
        [tied.len() as u32 - positive, positive]
    };
    signed.chunk_by(|a, b| a[1] == b[1]).map(count).collect()
}

/// The signed-rank statistic and its null variance.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct SignedRanks {
    count: u64,
    twice_positive: u64,
    variance: f64,
}

impl SignedRanks {
    pub fn of(sample: Sample<'_>) -> Self {
        Self::from_ties(count_ties(sample).into_iter())
    }

    /// From the number of negative and of positive errors of each size, ascending.
    pub fn from_ties(ties: impl Iterator<Item = [u32; 2]>) -> Self {
        let mut ranks = Self::default();
        for [negative, positive] in ties {
            let size = negative + positive;
            let twice_rank = 2 * ranks.count as u32 + size + 1;
            ranks.count += u64::from(size);
            ranks.twice_positive += u64::from(positive) * u64::from(twice_rank);
            ranks.variance += f64::from(size) * (f64::from(twice_rank) / 4.0).powi(2);
        }
        ranks
    }

    fn twice_total(self) -> u64 {
        self.count * (self.count + 1)
    }

    /// r₊ minus its null mean.
    fn excess(self) -> f64 {
        (self.twice_positive as i64 - (self.twice_total() / 2) as i64) as f64 / 2.0
    }

    /// The standardised statistic; NaN if every error is 0.
    pub fn z(self) -> f64 {
        self.excess() / self.variance.sqrt()
    }

    /// wᵣ = r₋/(r₊ + r₋).
    pub fn negative_share(self) -> Result<f64> {
        if self.count == 0 {
            return Err(Error::undefined("the Wilcoxon ratio", "every error is 0"));
        }
        Ok((self.twice_total() - self.twice_positive) as f64 / self.twice_total() as f64)
    }
}
