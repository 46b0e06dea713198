//! The Mann-Whitney test.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::dist::special::normal_cdf;
use crate::ranks::{Order, subset_sum_tails};
use crate::{Alternative, Error, Result, TestResult, check};

/// How a rank test finds its p-value. The result records the method that ran.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum RankMethod {
    /// [`Self::Exact`] for up to 100 observations in all, else [`Self::Normal`].
    #[default]
    Auto,
    /// The permutation distribution given the ties; two-sided, twice the smaller tail.
    Exact,
    /// The normal approximation, corrected for ties and for continuity.
    Normal,
    /// The normal approximation, corrected for ties only.
    NormalUncorrected,
}

impl RankMethod {
    /// The method that runs on `n` observations, which is never [`Self::Auto`].
    #[doc(hidden)]
    #[must_use]
    pub fn resolve(self, n: u64) -> Self {
        match self {
            Self::Auto if n <= 100 => Self::Exact,
            Self::Auto => Self::Normal,
            chosen => chosen,
        }
    }

    /// Both normal tails of a statistic that lies `excess` above its mean.
    #[doc(hidden)]
    pub fn normal_tails(self, excess: f64, variance: f64) -> (f64, f64) {
        let half = if self == Self::NormalUncorrected { 0.0 } else { 0.5 };
        let tail = |distance: f64| normal_cdf((distance + half) / variance.sqrt());
        (tail(excess), tail(-excess))
    }
}

impl fmt::Display for RankMethod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Auto => "exact for small samples",
            Self::Exact => "exact, given the ties",
            Self::Normal => "normal, with tie and continuity corrections",
            Self::NormalUncorrected => "normal, with tie correction",
        })
    }
}

/// Tests that two independent samples come from one distribution.
///
/// The statistic U counts the pairs in which the first sample's value is the greater, ties as ½.
/// Its variance is (n₁·n₂/12)·(n + 1 − Σ(t³ − t)/(n·(n − 1))), over tie groups of size t.
/// It is no test of means: samples with equal means and different shapes are rejected too often.
///
/// # Errors
/// If a sample is empty, a value is not finite, all values are equal, or the samples are too
/// large for [`RankMethod::Exact`] (about 300 values).
///
/// ```
/// use cv_core::Alternative;
/// use cv_core::classical::{RankMethod, mann_whitney};
///
/// let test = mann_whitney(&[4.0, 5.0, 6.0], &[1.0, 2.0, 3.0], Alternative::Greater, RankMethod::Auto)?;
/// assert_eq!((test.statistic, test.p_value), (9.0, 1.0 / 20.0));
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn mann_whitney(
    first: &[f64],
    second: &[f64],
    alternative: Alternative,
    method: RankMethod,
) -> Result<TestResult> {
    check::all_finite("first", first)?;
    check::all_finite("second", second)?;
    let order = Order::new("values", &[first, second].concat())?;
    let ties = order.groups().map(|rows| {
        let from_first = rows.partition_point(|&row| (row as usize) < first.len());
        (from_first as u64, (rows.len() - from_first) as u64)
    });
    mann_whitney_from_ties(ties, alternative, method)
}

/// [`mann_whitney`] from how often each distinct value, ascending, occurs in the two samples.
///
/// # Errors
/// As [`mann_whitney`].
pub fn mann_whitney_from_ties(
    ties: impl Iterator<Item = (u64, u64)> + Clone,
    alternative: Alternative,
    method: RankMethod,
) -> Result<TestResult> {
    let (mut n1, mut n2, mut twice_u, mut cubes) = (0, 0, 0, 0);
    for (a, b) in ties.clone() {
        twice_u += u128::from(a) * u128::from(2 * n2 + b);
        cubes += u128::from(a + b).pow(3);
        (n1, n2) = (n1 + a, n2 + b);
    }
    if method.resolve(n1 + n2) != RankMethod::Exact {
        return mann_whitney_from_sums((n1, n2), twice_u, cubes, alternative, method);
    }
    check_samples((n1, n2), cubes, RankMethod::Exact)?;
    let mut doubled_ranks = Vec::new();
    for (a, b) in ties {
        let rank = 2 * doubled_ranks.len() as u64 + a + b + 1;
        doubled_ranks.extend(std::iter::repeat_n(rank, (a + b) as usize));
    }
    let tails = subset_sum_tails(&doubled_ranks, n1 as usize, twice_u as u64 + n1 * (n1 + 1))?;
    result(twice_u, tails, alternative, RankMethod::Exact)
}

/// The normal form of [`mann_whitney`], from the samples' sizes, 2·U and Σ t³ over the ties.
///
/// # Errors
/// As [`mann_whitney`].
pub fn mann_whitney_from_sums(
    sizes: (u64, u64),
    twice_u: u128,
    cubes: u128,
    alternative: Alternative,
    method: RankMethod,
) -> Result<TestResult> {
    let method = method.resolve(sizes.0 + sizes.1);
    check_samples(sizes, cubes, method)?;
    let (n, pairs) = (u128::from(sizes.0 + sizes.1), u128::from(sizes.0) * u128::from(sizes.1));
    let variance = pairs as f64 / 12.0 * (n.pow(3) - cubes) as f64 / (n * (n - 1)) as f64;
    let tails = method.normal_tails((twice_u as i128 - pairs as i128) as f64 / 2.0, variance);
    result(twice_u, tails, alternative, method)
}

const NAME: &str = "Mann-Whitney test";

fn check_samples((n1, n2): (u64, u64), cubes: u128, method: RankMethod) -> Result<()> {
    check::at_least("observations in each sample", n1.min(n2), 1)?;
    if cubes == u128::from(n1 + n2).pow(3) {
        return Err(Error::undefined(NAME, "all values are equal"));
    }
    if method == RankMethod::Exact {
        check::at_most("values for an exact rank test", n1 + n2, 1000)?;
    }
    Ok(())
}

fn result(
    twice_u: u128,
    tails: (f64, f64),
    alternative: Alternative,
    method: RankMethod,
) -> Result<TestResult> {
    Ok(TestResult::new(NAME, twice_u as f64 / 2.0, alternative.p_value(tails), alternative)?
        .described("both samples come from one distribution", method.to_string()))
}
