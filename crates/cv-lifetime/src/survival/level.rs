//! Tests of the level of a predicted term structure, at each age and overall.

use std::fmt;

use cv_core::dist::Normal;
use cv_core::{Alternative, Error, Result, TestResult, check, moments, show};
use serde::{Deserialize, Serialize};

use super::loans::check_ages;
use super::poisson_binomial::{self, Block};
use super::{Exit, LifeTable, Loans};
use crate::TermStructure;

const NAME: &str = "Test of the term structure's level";

cv_core::worded_enum! {
    /// How the p-value of a number of defaults is found.
    #[derive(Default)]
    LevelMethod {
        /// From its distribution given the loans at risk. That is exact with one PD, or at most 50 defaults, and
        /// otherwise the saddlepoint approximation. The statistic is the number of defaults.
        #[default]
        PoissonBinomial => "Poisson-binomial",
        /// From z = Σ(y − h)/√Σh(1 − h), which rejects too often when few defaults are expected.
        Normal => "normal approximation",
    }
}

/// The loans at risk in each period of age, with their predicted conditional PDs h and their defaults.
///
/// A loan that is prepaid in a period is at risk in it, and does not default. Conditional PDs need no model of
/// prepayment or censoring, since only loans at risk count.
///
/// ```
/// use cv_core::Alternative::Greater;
/// use cv_lifetime::{Exit, LevelBacktest, LevelMethod, Loans, TermStructure};
///
/// let table = Loans::new(&[1, 2, 2], &[Exit::Default, Exit::Default, Exit::Open])?.life_table();
/// let backtest = LevelBacktest::from_curves([(&table, &TermStructure::from_conditional(&[0.1, 0.2])?)])?;
/// assert!((backtest.test_at(2, Greater, LevelMethod::PoissonBinomial)?.p_value - 0.36).abs() < 1e-15);
/// assert!((backtest.overall().expected - 0.7).abs() < 1e-15);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct LevelBacktest {
    /// The periods that end at ages 1, 2 and so on.
    periods: Vec<Period>,
    unpredicted: u64,
}

#[derive(Debug, Clone, Default)]
struct Period {
    blocks: Vec<Block>,
    defaults: u64,
}

impl LevelBacktest {
    /// From groups of loans, such as grades, each with its own curve from age 1.
    /// Periods beyond the end of a curve are left out, and counted by [`Self::unpredicted`].
    ///
    /// # Errors
    /// If a conditional PD is not from 0 to 1.
    pub fn from_curves<'a>(
        groups: impl IntoIterator<Item = (&'a LifeTable, &'a TermStructure)>,
    ) -> Result<Self> {
        let mut backtest = Self::default();
        for (table, curve) in groups {
            table.check()?;
            check::all_probabilities("conditional", &curve.conditional)?;
            for counts in table.ages.iter().filter(|counts| counts.at_risk > 0) {
                match curve.conditional.get(counts.age as usize - 1) {
                    Some(&pd) => {
                        backtest.add(counts.age, Block { pd, loans: counts.at_risk }, counts.defaults)
                    }
                    None => backtest.unpredicted += counts.at_risk,
                }
            }
        }
        Ok(backtest)
    }

    /// From one row for each loan and period at risk. [`LoanPanel::backtest`](super::LoanPanel::backtest) also
    /// checks that the rows are such.
    ///
    /// # Errors
    /// If the lengths differ, an age is not from 1 to [`Loans::MAX_AGE`], or a PD is not from 0 to 1.
    pub fn from_rows(ages: &[u32], conditional: &[f64], defaulted: &[bool]) -> Result<Self> {
        check::same_length("ages", ages, "conditional", conditional)?;
        check::same_length("ages", ages, "defaulted", defaulted)?;
        check_ages(ages, 1)?;
        check::all_probabilities("conditional", conditional)?;
        Ok(Self::gather((0..ages.len()).map(|row| (ages[row], conditional[row], defaulted[row]))))
    }

    /// From one row a loan, with `conditional(row, age)` as its PD in each period at risk.
    ///
    /// # Errors
    /// If a PD is not from 0 to 1.
    pub fn from_loans(loans: &Loans, conditional: impl Fn(usize, u32) -> f64) -> Result<Self> {
        let mut backtest = Self::default();
        for (row, (&last, &exit)) in loans.ages.iter().zip(loans.exits).enumerate() {
            for age in loans.entry(row) + 1..=last {
                let pd = conditional(row, age);
                if !(0.0..=1.0).contains(&pd) {
                    let (argument, expected) = ("conditional", "from 0 to 1");
                    return Err(Error::OutOfRange { argument, index: Some(row), value: pd, expected });
                }
                backtest.add(age, Block { pd, loans: 1 }, (age == last && exit == Exit::Default).into());
            }
        }
        Ok(backtest)
    }

    /// From checked rows of age, PD and default.
    pub(super) fn gather(rows: impl Iterator<Item = (u32, f64, bool)>) -> Self {
        let mut backtest = Self::default();
        rows.for_each(|(age, pd, defaulted)| backtest.add(age, Block { pd, loans: 1 }, defaulted.into()));
        backtest
    }

    fn add(&mut self, age: u32, block: Block, defaults: u64) {
        if self.periods.len() < age as usize {
            self.periods.resize_with(age as usize, Period::default);
        }
        let period = &mut self.periods[age as usize - 1];
        period.defaults += defaults;
        match period.blocks.last_mut() {
            Some(last) if last.pd == block.pd => last.loans += block.loans,
            _ => period.blocks.push(block),
        }
    }

    /// The loan-periods at risk that lie beyond the end of their curve.
    pub fn unpredicted(&self) -> u64 {
        self.unpredicted
    }

    /// The level at ages 1, 2 and so on, up to the last with a prediction for a loan at risk.
    pub fn by_age(&self) -> Vec<Level> {
        self.periods.chunks(1).map(Level::of).collect()
    }

    /// The level over all loan-periods.
    pub fn overall(&self) -> Level {
        Level::of(&self.periods)
    }

    /// The mean conditional PD of the loans at risk at ages 1, 2 and so on; 0 where there are none.
    /// [`DefaultCurve::predicted`](super::DefaultCurve::predicted) turns these into a cumulative curve.
    pub fn mean_pds(&self) -> Vec<f64> {
        self.by_age().iter().map(|level| (level.expected / level.at_risk.max(1) as f64).min(1.0)).collect()
    }

    /// Tests the defaults of the period that ends at `age`. The tests of different ages are nearly independent.
    ///
    /// # Errors
    /// [`Error::Undefined`] if no loan is at risk, or for the normal approximation if every PD is 0 or 1.
    pub fn test_at(&self, age: u32, alternative: Alternative, method: LevelMethod) -> Result<TestResult> {
        let period = (age as usize).checked_sub(1).and_then(|i| self.periods.get(i..=i));
        test(period.unwrap_or_default(), &format!("the default rate at age {age}"), alternative, method)
    }

    /// Tests the defaults of all ages together. It takes the loan-periods as given, although a default removes a
    /// loan's later ones, so it is never quite exact. Errors of opposite signs at different ages cancel.
    ///
    /// # Errors
    /// As [`Self::test_at`].
    pub fn test(&self, alternative: Alternative, method: LevelMethod) -> Result<TestResult> {
        test(&self.periods, "the default rate over all ages", alternative, method)
    }
}

fn test(
    periods: &[Period],
    subject: &str,
    alternative: Alternative,
    method: LevelMethod,
) -> Result<TestResult> {
    let level = Level::of(periods);
    if level.at_risk == 0 {
        return Err(Error::undefined(NAME, "no loan with a prediction is at risk"));
    }
    let (defaults, null) = (level.defaults as f64, alternative.null(subject, "the predicted one"));
    match method {
        LevelMethod::Normal if level.variance == 0.0 => Err(Error::undefined(NAME, "every PD is 0 or 1")),
        LevelMethod::Normal => {
            let z = (defaults - level.expected) / level.variance.sqrt();
            Ok(TestResult::against(NAME, z, &Normal, alternative)?.described(null, method.to_string()))
        }
        LevelMethod::PoissonBinomial => {
            let blocks = periods.iter().flat_map(|period| &period.blocks);
            let (tails, words) = poisson_binomial::tails(blocks, level.defaults)?;
            Ok(TestResult::new(NAME, defaults, alternative.p_value(tails), alternative)?
                .described(null, words))
        }
    }
}

/// Observed and expected defaults.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Level {
    /// The loan-periods at risk.
    pub at_risk: u64,
    /// The defaults in them.
    pub defaults: u64,
    /// The defaults that the PDs predict, Σh.
    pub expected: f64,
    /// Their variance, Σh(1 − h).
    pub variance: f64,
}

impl Level {
    fn of(periods: &[Period]) -> Self {
        let blocks = || periods.iter().flat_map(|period| &period.blocks);
        Self {
            at_risk: blocks().map(|block| block.loans).sum(),
            defaults: periods.iter().map(|period| period.defaults).sum(),
            expected: moments::sum(blocks().map(|block| block.loans as f64 * block.pd)),
            variance: moments::sum(blocks().map(|block| block.loans as f64 * block.pd * (1.0 - block.pd))),
        }
    }

    /// Observed over expected defaults.
    ///
    /// # Errors
    /// [`Error::Undefined`] if none are expected.
    pub fn ratio(&self) -> Result<f64> {
        const NAME: &str = "The ratio of observed to expected defaults";
        if self.expected == 0.0 {
            return Err(Error::undefined(NAME, "no defaults are expected"));
        }
        check::computed(NAME, self.defaults as f64 / self.expected)
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (defaults, periods) =
            (show::counted(self.defaults, "default"), show::counted(self.at_risk, "loan-period"));
        write!(f, "{defaults} in {periods}, where {} were expected", show::number(self.expected))
    }
}
