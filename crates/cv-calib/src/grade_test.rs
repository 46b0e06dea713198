//! The one-grade tests as values, and their critical counts.

use std::fmt;

use cv_core::dist::Continuous;
use cv_core::{Alternative, Correlation, Counts, Probability, Result, Significance, TestResult, solve};
use serde::{Deserialize, Serialize};

use crate::independent::{posterior, tails};

/// A test of one grade, with the asset correlation that it assumes.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum GradeTest {
    /// [`binomial`](crate::binomial).
    Binomial,
    /// [`z_score`](crate::z_score).
    ZScore,
    /// [`jeffreys`](crate::jeffreys).
    Jeffreys,
    /// [`correlated_binomial`](crate::correlated_binomial).
    CorrelatedBinomial(Correlation),
    /// [`vasicek_asymptotic`](crate::vasicek_asymptotic).
    VasicekAsymptotic(Correlation),
    /// [`moment_matched`](crate::moment_matched).
    MomentMatched(Correlation),
}

impl GradeTest {
    /// Runs the test.
    ///
    /// # Errors
    /// As the function that it names.
    pub fn run(self, counts: Counts, pd: Probability, alternative: Alternative) -> Result<TestResult> {
        match self {
            Self::Binomial => crate::binomial(counts, pd, alternative),
            Self::ZScore => crate::z_score(counts, pd, alternative),
            Self::Jeffreys => crate::jeffreys(counts, pd, alternative),
            Self::CorrelatedBinomial(rho) => crate::correlated_binomial(counts, pd, rho, alternative),
            Self::VasicekAsymptotic(rho) => crate::vasicek_asymptotic(counts, pd, rho, alternative),
            Self::MomentMatched(rho) => crate::moment_matched(counts, pd, rho, alternative),
        }
    }

    /// The fewest defaults at which the test finds the PD too low; none if even all would not do.
    ///
    /// # Errors
    /// As [`Self::run`], and if there are more than 10¹² obligors.
    ///
    /// ```
    /// # use cv_core::{Probability, Significance};
    /// let critical = cv_calib::GradeTest::Binomial.critical_defaults(1000, Probability::new(0.01)?, Significance::new(0.01)?)?;
    /// assert_eq!(critical, Some(19));
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn critical_defaults(
        self,
        obligors: u64,
        pd: Probability,
        significance: Significance,
    ) -> Result<Option<u64>> {
        Counts::new(obligors, 0)?;
        first_from(0, obligors, |defaults| self.rejects(Counts::new(obligors, defaults)?, pd, significance))
    }

    pub(crate) fn rejects(self, counts: Counts, pd: Probability, significance: Significance) -> Result<bool> {
        // A search calls this often, and a test's words cost more than these two p-values.
        let p_value = match self {
            Self::Binomial => tails(counts, pd)?.1,
            Self::Jeffreys => counts.rate().and(posterior(counts))?.cdf(pd.get())?,
            _ => self.run(counts, pd, Alternative::Greater)?.p_value,
        };
        Ok(p_value <= significance.get())
    }

    pub(crate) fn correlation(self) -> Correlation {
        match self {
            Self::Binomial | Self::ZScore | Self::Jeffreys => Correlation::ZERO,
            Self::CorrelatedBinomial(rho) | Self::VasicekAsymptotic(rho) | Self::MomentMatched(rho) => rho,
        }
    }
}

impl fmt::Display for GradeTest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Binomial => f.pad("binomial test"),
            Self::ZScore => f.pad("z-score test"),
            Self::Jeffreys => f.pad("Jeffreys test"),
            Self::CorrelatedBinomial(rho) => write!(f, "correlated binomial test at correlation {rho}"),
            Self::VasicekAsymptotic(rho) => write!(f, "Vasicek test at correlation {rho}"),
            Self::MomentMatched(rho) => write!(f, "moment-matched test at correlation {rho}"),
        }
    }
}

/// The first number from `low` to `high` at which a monotone condition holds. Strides that
/// double make it cheap when that is near `low`.
pub(crate) fn first_from(
    mut low: u64,
    high: u64,
    mut holds: impl FnMut(u64) -> Result<bool>,
) -> Result<Option<u64>> {
    let (mut probe, mut stride) = (low, 1);
    while low <= high && !holds(probe)? {
        (low, probe, stride) = (probe + 1, (probe + stride).min(high), 2 * stride);
    }
    if low > high {
        return Ok(None);
    }
    let mut failure = None;
    let first =
        solve::first_integer(low, probe, |k| holds(k).map_err(|error| failure = Some(error)).unwrap_or(true));
    failure.map_or(Ok(Some(first)), Err)
}
