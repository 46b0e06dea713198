//! Whether internal ratings lean to one side of the external ones.

use std::fmt;

use cv_core::dist::special::binomial_tails;
use cv_core::dist::{Continuous, Normal};
use cv_core::{Alternative, Confidence, Error, Interval, Result, TestResult, show};
use serde::{Deserialize, Serialize};

use super::RatingPairs;

/// The shares of obligors that the bank rates better than, as, and worse than the benchmark.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tendency {
    /// The internal rating is the safer one.
    pub optimistic: Share,
    /// The ratings agree.
    pub neutral: Share,
    /// The internal rating is the riskier one.
    pub pessimistic: Share,
}

/// One class of a [`Tendency`].
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Share {
    /// Its obligors.
    pub count: u64,
    /// Their share of all obligors.
    pub value: f64,
    /// Goodman's interval, whose level holds for the three classes at once.
    pub interval: Interval,
}

/// How the optimistic share is tested against the pessimistic one.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum TendencyTest {
    /// The exact sign test: among ratings that differ, the optimistic count is binomial with chance ½.
    #[default]
    Sign,
    /// Its normal approximation, z = (N₊ − N₋)/√(N₊ + N₋), without continuity correction.
    Normal,
    /// The pooled z-test of two proportions, as Djurovic 2025, §4.4 suggests. It ignores that both
    /// come from one sample, and so rejects too often.
    TwoProportions,
}

impl RatingPairs {
    /// The three shares, with Goodman's simultaneous intervals.
    ///
    /// Each is (c + 2Nᵢ ± √(c·(c + 4Nᵢ(N − Nᵢ)/N)))/(2(N + c)), where c is the χ²₁ quantile at
    /// 1 − α/3. There are three classes even if one is empty. Coverage is asymptotic.
    ///
    /// # Errors
    /// If the quantile cannot be found.
    ///
    /// ```
    /// use cv_core::{Confidence, Direction};
    ///
    /// let pairs = cv_ldp::RatingPairs::new(&[1, 1, 2, 3], &[2, 2, 2, 2], Direction::HigherIsRiskier)?;
    /// assert_eq!(pairs.tendency(Confidence::default())?.optimistic.value, 0.5);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn tendency(&self, confidence: Confidence) -> Result<Tendency> {
        let (n, c) = (self.obligors() as f64, Normal.upper_quantile(confidence.tail() / 3.0)?.powi(2));
        let share = |count: u64| {
            let hits = count as f64;
            // The product of the two roots gives the lower one without cancellation.
            let lower = |hits: f64| {
                2.0 * hits * hits / (n * (c + 2.0 * hits + (c * (c + 4.0 * hits * (n - hits) / n)).sqrt()))
            };
            let interval = Interval::new(lower(hits), 1.0 - lower(n - hits), confidence)?;
            Ok(Share { count, value: hits / n, interval })
        };
        let [optimistic, neutral, pessimistic] = self.signs().map(share);
        Ok(Tendency { optimistic: optimistic?, neutral: neutral?, pessimistic: pessimistic? })
    }

    /// Tests the optimistic share against the pessimistic one. `Greater` looks for optimism.
    ///
    /// # Errors
    /// [`Error::Undefined`] if all ratings agree.
    ///
    /// ```
    /// use cv_core::{Alternative, Direction};
    /// use cv_ldp::{RatingPairs, TendencyTest};
    ///
    /// let pairs = RatingPairs::new(&[1, 1, 1, 2], &[2, 2, 2, 2], Direction::HigherIsRiskier)?;
    /// assert!((pairs.tendency_test(Alternative::Greater, TendencyTest::Sign)?.p_value - 0.125).abs() < 1e-15);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn tendency_test(&self, alternative: Alternative, method: TendencyTest) -> Result<TestResult> {
        const NAME: &str = "Tendency test";
        let [optimistic, _, pessimistic] = self.signs();
        let differing = optimistic + pessimistic;
        if differing == 0 {
            return Err(Error::undefined(NAME, "all ratings agree"));
        }
        let z = (optimistic as f64 - pessimistic as f64) / (differing as f64).sqrt();
        let result = match method {
            TendencyTest::Sign => {
                let at_most = |count: u64| binomial_tails(differing, count, 0.5, 0.5).0;
                let p_value = alternative.p_value((at_most(optimistic), at_most(pessimistic)));
                TestResult::new(NAME, optimistic as f64, p_value, alternative)?
            }
            TendencyTest::Normal => TestResult::against(NAME, z, &Normal, alternative)?,
            TendencyTest::TwoProportions => {
                let pooled = differing as f64 / (2.0 * self.obligors() as f64);
                TestResult::against(NAME, z / (1.0 - pooled).sqrt(), &Normal, alternative)?
            }
        };
        Ok(result
            .described(alternative.null("the optimistic share", "the pessimistic one"), method.to_string()))
    }

    /// The optimistic, neutral and pessimistic counts.
    fn signs(&self) -> [u64; 3] {
        let mut counts = [0; 3];
        self.tally(i64::signum).into_iter().for_each(|(sign, count)| counts[(sign + 1) as usize] = count);
        counts
    }
}

impl fmt::Display for Tendency {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "optimistic {}\nneutral {}\npessimistic {}",
            self.optimistic, self.neutral, self.pessimistic
        )
    }
}

impl fmt::Display for Share {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", show::number(self.value), self.interval)
    }
}

impl fmt::Display for TendencyTest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Sign => "exact sign test",
            Self::Normal => "normal approximation to the sign test",
            Self::TwoProportions => "two proportions taken as independent",
        })
    }
}
