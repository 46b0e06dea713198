//! The default rates of Stage 1 and Stage 2, and their ratio.

use std::fmt;

use cv_core::dist::{Binomial, Continuous, Normal};
use cv_core::{
    Alternative, Confidence, Counts, Error, Estimate, Interval, Probability, Result, TestResult, check, show,
};
use serde::{Deserialize, Serialize};

use super::{Stage, StagePanel};

const NAME: &str = "Ratio of the default rates of Stage 2 and Stage 1";

/// The loans in each performing stage at the start of a window, and their defaults within it.
///
/// ```
/// use cv_core::{Alternative, Confidence, Counts};
/// use cv_lifetime::StageRates;
///
/// let rates = StageRates::new(Counts::new(4000, 20)?, Counts::new(200, 16)?);
/// assert_eq!(rates.ratio(Confidence::default())?.value, 16.0);
/// assert!(rates.test(Alternative::Greater)?.p_value < 1e-9);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StageRates {
    /// Those in Stage 1.
    pub stage_1: Counts,
    /// Those in Stage 2.
    pub stage_2: Counts,
}

impl StagePanel {
    /// For each reporting date whose window has ended, its month and the defaults of the next `horizon` months.
    /// A loan that leaves stays in the denominator.
    ///
    /// # Errors
    /// If `horizon` is 0.
    ///
    /// ```
    /// use cv_lifetime::Stage::{One, Three, Two};
    /// use cv_lifetime::StagePanel;
    ///
    /// let panel = StagePanel::new(&[7, 7, 8, 8], &[0, 12, 0, 12], &[Two, Three, One, One], None)?;
    /// assert_eq!(panel.default_rates(12)?[0].1.stage_2.rate()?, 1.0);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn default_rates(&self, horizon: u32) -> Result<Vec<(u32, StageRates)>> {
        check::that("horizon", horizon.into(), horizon > 0, "at least 1")?;
        let months = self.months();
        let closed = months.partition_point(|&month| months[months.len() - 1] - month >= horizon);
        let mut counts = vec![[(0, 0); 2]; months.len()];
        for path in self.paths() {
            let mut next_default = None;
            for sighting in path.iter().rev() {
                let month = self.month(sighting);
                if sighting.stage == Stage::Three {
                    next_default = Some(month);
                } else {
                    let (loans, defaults) = &mut counts[usize::from(sighting.date)][sighting.stage as usize];
                    *loans += 1;
                    *defaults += u64::from(next_default.is_some_and(|default| default - month <= horizon));
                }
            }
        }
        let cohort = |(&month, [one, two]): (&u32, [(u64, u64); 2])| {
            Ok((month, StageRates::new(Counts::new(one.0, one.1)?, Counts::new(two.0, two.1)?)))
        };
        months[..closed].iter().zip(counts).map(cohort).collect()
    }

    /// The sum of the cohorts whose windows do not overlap, starting from the first date, and their months.
    /// Overlapping windows would count a default several times, and make every interval too narrow.
    ///
    /// # Errors
    /// If `horizon` is 0. [`Error::Undefined`] if no window has ended.
    pub fn pooled_rates(&self, horizon: u32) -> Result<(Vec<u32>, StageRates)> {
        let mut cohorts = self.default_rates(horizon)?;
        if cohorts.is_empty() {
            return Err(Error::undefined(
                NAME,
                format!("the data span less than the horizon of {horizon} months"),
            ));
        }
        cohorts.dedup_by(|later, kept| later.0 - kept.0 < horizon);
        let stage_1 = Counts::total(cohorts.iter().map(|cohort| cohort.1.stage_1))?;
        let stage_2 = Counts::total(cohorts.iter().map(|cohort| cohort.1.stage_2))?;
        Ok((cohorts.iter().map(|cohort| cohort.0).collect(), StageRates { stage_1, stage_2 }))
    }
}

impl StageRates {
    /// The counts of Stage 1 and of Stage 2.
    pub const fn new(stage_1: Counts, stage_2: Counts) -> Self {
        Self { stage_1, stage_2 }
    }

    /// Stage 2's default rate over Stage 1's. The interval is normal for the logarithm, whose variance is
    /// 1/d₂ − 1/n₂ + 1/d₁ − 1/n₁ (Katz and others 1978).
    ///
    /// # Errors
    /// [`Error::Undefined`] if a stage has no default, or every loan defaulted.
    pub fn ratio(&self, confidence: Confidence) -> Result<Estimate> {
        self.require("defaults", Counts::defaults)?;
        let part = |counts: Counts| {
            counts.non_defaults() as f64 / (counts.defaults() as f64 * counts.obligors() as f64)
        };
        let (value, error) =
            (self.stage_2.rate()? / self.stage_1.rate()?, (part(self.stage_1) + part(self.stage_2)).sqrt());
        if error == 0.0 {
            return Err(Error::undefined(NAME, "every loan defaulted"));
        }
        let factor = (Normal.upper_quantile(confidence.tail())? * error).exp();
        let interval = Interval::new(value / factor, value * factor, confidence)?;
        Estimate::new(NAME, value, value * error, interval, "normal interval for the logarithm")
    }

    /// Tests that the stages have the same default rate, where `Greater` means that Stage 2's is higher.
    ///
    /// The statistic is Stage 2's defaults, which are binomial given all defaults, with Stage 2's share of the loans.
    /// That is exact for Poisson counts, and cautious for default rates that are not small.
    ///
    /// # Errors
    /// [`Error::Undefined`] if a stage has no loans, or there are no defaults.
    pub fn test(&self, alternative: Alternative) -> Result<TestResult> {
        self.require("loans", Counts::obligors)?;
        let (all, defaults) = (Counts::total([self.stage_1, self.stage_2])?, self.stage_2.defaults());
        if all.defaults() == 0 {
            return Err(Error::undefined(NAME, "there are no defaults"));
        }
        let share = Probability::new(self.stage_2.obligors() as f64 / all.obligors() as f64)?;
        let law = Binomial::new(all.defaults(), share)?;
        let p_value = alternative.p_value((law.cdf(defaults), law.at_least(defaults)));
        let test =
            TestResult::new("Test of the stages' default rates", defaults as f64, p_value, alternative)?;
        Ok(test.described(
            alternative.null("Stage 2's default rate", "Stage 1's"),
            "binomial given all defaults",
        ))
    }

    fn require(&self, what: &str, count: fn(Counts) -> u64) -> Result<()> {
        let stages = [(Stage::One, self.stage_1), (Stage::Two, self.stage_2)];
        let lacking = stages.into_iter().find(|&(_, counts)| count(counts) == 0);
        lacking.map_or(Ok(()), |(stage, _)| Err(Error::undefined(NAME, format!("{stage} has no {what}"))))
    }
}

impl fmt::Display for StageRates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [one, two] = [self.stage_1, self.stage_2].map(|counts| {
            format!("{} of {}", show::count(counts.defaults()), show::count(counts.obligors()))
        });
        write!(f, "{one} defaulted in Stage 1, and {two} in Stage 2")
    }
}
