//! Booked against realised loss.

use std::fmt;

use cv_core::dist::Normal;
use cv_core::{Alternative, Confidence, Error, Estimate, Result, TestResult, check, moments, show};
use serde::{Deserialize, Serialize};

use crate::intervals::Gamma;

const NAME: &str = "Realised over expected loss";
/// Squares of amounts up to this can be summed.
const MAX_AMOUNT: f64 = 1e100;

cv_core::worded_enum! {
    /// The distribution from which the p-value and the interval of a total loss come.
    #[derive(Default)]
    LossMethod {
        /// A gamma distribution with the total's mean and variance. For the upper end, one more large loss is added
        /// first (Fay and Feuer 1997). The statistic is the ratio.
        #[default]
        Gamma => "gamma distribution",
        /// z = Σ(L − ECL)/√Σ(L − ECL)². With few or uneven losses it too often finds the allowance too high.
        Normal => "normal approximation",
    }
}

/// The expected and the realised loss of a fixed cohort of independent loans, over the same horizon.
///
/// ```
/// use cv_core::{Alternative, Confidence};
/// use cv_lifetime::{LossBacktest, LossMethod};
///
/// let backtest = LossBacktest::new(&[5.0; 4], &[0.0, 0.0, 30.0, 0.0])?;
/// assert_eq!(backtest.ratio(Confidence::default(), LossMethod::Gamma)?.value, 1.5);
/// assert!(backtest.test(Alternative::Greater, LossMethod::Gamma)?.p_value > 0.05);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LossBacktest {
    /// The loans.
    pub loans: u64,
    /// Those with a loss.
    pub losses: u64,
    /// The total expected loss.
    pub expected: f64,
    /// The total realised loss.
    pub realised: f64,
    /// The estimated variance of that total, Σ(L − ECL)².
    pub variance: f64,
    /// The size of the one more loss that the upper end allows for.
    pub large_loss: f64,
}

impl LossBacktest {
    /// From each loan's allowance at the start, without overlays, and the loss that followed, discounted alike.
    ///
    /// The large loss is the largest one realised. With few losses and uneven exposures the upper end is then
    /// too low, and only the test for too low an allowance holds its size. Prefer [`Self::with_exposures`].
    ///
    /// # Errors
    /// If the lengths differ, there are fewer than two loans, or an amount is not from 0 to 10¹⁰⁰.
    pub fn new(expected: &[f64], realised: &[f64]) -> Result<Self> {
        check::same_length("expected", expected, "realised", realised)?;
        check::at_least("loans", expected.len(), 2)?;
        check_amounts("expected", expected)?;
        check_amounts("realised", realised)?;
        Ok(Self {
            loans: expected.len() as u64,
            losses: realised.iter().filter(|&&loss| loss > 0.0).count() as u64,
            expected: moments::sum(expected.iter().copied()),
            realised: moments::sum(realised.iter().copied()),
            variance: moments::sum(expected.iter().zip(realised).map(|(ecl, loss)| (loss - ecl).powi(2))),
            large_loss: realised.iter().copied().fold(0.0, f64::max),
        })
    }

    /// As [`Self::new`], but the large loss is at least the mean exposure, weighted by expected loss.
    /// That allows for large loans that happened not to default, and gives an interval when there is no loss.
    ///
    /// # Errors
    /// As [`Self::new`], for the exposures too.
    pub fn with_exposures(expected: &[f64], realised: &[f64], exposures: &[f64]) -> Result<Self> {
        let backtest = Self::new(expected, realised)?;
        check::same_length("expected", expected, "exposures", exposures)?;
        check_amounts("exposures", exposures)?;
        let weighted = moments::sum(expected.iter().zip(exposures).map(|(ecl, exposure)| ecl * exposure));
        let typical = if backtest.expected > 0.0 { weighted / backtest.expected } else { 0.0 };
        Ok(Self { large_loss: backtest.large_loss.max(typical), ..backtest })
    }

    /// Σ realised/Σ expected, with its interval.
    ///
    /// # Errors
    /// [`Error::Undefined`] if no loss is expected, every loss equals its allowance, or there is no loss and either
    /// the exposures are unknown or the method is the normal one.
    pub fn ratio(&self, confidence: Confidence, method: LossMethod) -> Result<Estimate> {
        let (low, high) = self.laws(method)?;
        let (error, words) = (low.variance.sqrt(), method.to_string());
        if method == LossMethod::Normal {
            return Ok(Estimate::normal(NAME, low.mean, error, confidence, &words)?.within(0.0, f64::MAX));
        }
        let interval = low.interval_to(high, confidence)?;
        Estimate::new(NAME, low.mean, error, interval, &words)
    }

    /// Tests that the mean loss is the expected one, where `Greater` means that the allowance was too low.
    /// It rejects on two sides where the interval of [`Self::ratio`] misses 1.
    ///
    /// # Errors
    /// As [`Self::ratio`].
    pub fn test(&self, alternative: Alternative, method: LossMethod) -> Result<TestResult> {
        const NAME: &str = "Test of realised against expected loss";
        let (low, high) = self.laws(method)?;
        let test = match method {
            LossMethod::Normal => {
                TestResult::against(NAME, (low.mean - 1.0) / low.variance.sqrt(), &Normal, alternative)?
            }
            LossMethod::Gamma => {
                let p_value = alternative.p_value((high.tails(1.0)?.1, low.tails(1.0)?.0));
                TestResult::new(NAME, low.mean, p_value, alternative)?
            }
        };
        Ok(test.described(alternative.null("the mean loss", "the expected loss"), method.to_string()))
    }

    /// The distributions that give the lower and the upper end of the ratio.
    fn laws(&self, method: LossMethod) -> Result<(Gamma, Gamma)> {
        let reason = if self.expected == 0.0 {
            "no loss is expected"
        } else if self.variance == 0.0 {
            "every loss equals its allowance"
        } else if self.losses == 0 && (self.large_loss == 0.0 || method == LossMethod::Normal) {
            "no loss was realised, so the size of one is unknown"
        } else {
            let [mean, error, large] =
                [self.realised, self.variance.sqrt(), self.large_loss].map(|x| x / self.expected);
            let high =
                Gamma { mean: mean + large, variance: check::computed(NAME, error * error + large * large)? };
            return Ok((Gamma { mean, variance: error * error }, high));
        };
        Err(Error::undefined(NAME, reason))
    }
}

fn check_amounts(argument: &'static str, amounts: &[f64]) -> Result<()> {
    check::all(argument, amounts, |amount| (0.0..=MAX_AMOUNT).contains(&amount), "from 0 to 1e100")
}

impl fmt::Display for LossBacktest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [realised, expected] = [self.realised, self.expected].map(show::number);
        write!(
            f,
            "{realised} lost on {} of {}, where {expected} was expected",
            show::count(self.losses),
            show::counted(self.loans, "loan")
        )
    }
}
