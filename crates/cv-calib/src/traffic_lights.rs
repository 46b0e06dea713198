//! The four-colour traffic-lights test across periods.

use std::fmt;

use cv_core::dist::Binomial;
use cv_core::dist::special::normal_quantile;
use cv_core::{Alternative, Error, Grade, Probability, Result, Significance, TestResult, check, solve};
use serde::{Deserialize, Serialize};

use crate::independent::open_pd;

const NAME: &str = "Traffic-lights test";
/// Keeps the statistic V a whole number that a float holds.
const MAX_PERIODS: u64 = 9000;

/// A period's colour, from the best.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Colour {
    /// By default, fewer defaults than expected.
    Green,
    /// By default, up to the 80% quantile.
    Yellow,
    /// By default, up to the 95% quantile.
    Orange,
    /// Beyond.
    Red,
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["green", "yellow", "orange", "red"][*self as usize])
    }
}

/// The colour of a count that lies exactly on a threshold, such as 3 defaults where 3 are expected.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum TieRule {
    /// The worse of the two, as in Tables 7 and 8 of Basel Committee 2005.
    #[default]
    Worse,
    /// The better of the two, as in its text.
    Better,
}

impl fmt::Display for TieRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::Worse {
            "a tie takes the worse colour"
        } else {
            "a tie takes the better colour"
        })
    }
}

/// The number of periods of each colour. Outcomes rank by green, then yellow, then orange.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ColourCounts {
    /// Green periods.
    pub green: u64,
    /// Yellow periods.
    pub yellow: u64,
    /// Orange periods.
    pub orange: u64,
    /// Red periods.
    pub red: u64,
}

impl ColourCounts {
    /// V = 1000·green + 100·yellow + 10·orange + red. Beyond nine periods the counts are digits
    /// in base T + 1, which keeps their order.
    pub fn statistic(&self) -> f64 {
        let digits = [self.green, self.yellow, self.orange, self.red].map(|count| count as f64);
        let base = (digits.iter().sum::<f64>() + 1.0).max(10.0);
        digits.iter().fold(0.0, |value, digit| value * base + digit)
    }
}

impl fmt::Display for ColourCounts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} green, {} yellow, {} orange, {} red", self.green, self.yellow, self.orange, self.red)
    }
}

/// The test of Blochwitz, Hohl and Wehn: each period's z-score gets a colour, and the colours are
/// tested against their multinomial distribution.
///
/// It assumes independent defaults and periods, and enough expected defaults for a normal
/// z-score: at twenty a period its size is still above 6%.
/// Source: Basel Committee 2005, appendix to section III.
///
/// | Option | Default | Purpose |
/// |---|---|---|
/// | [`chances`](Self::chances) | 50%, 30%, 15%, 5% | the chance of each colour under a right PD |
/// | [`ties`](Self::ties) | [`TieRule::Worse`] | the colour of a count on a threshold |
///
/// ```
/// # use cv_calib::{Colour, TrafficLights};
/// # use cv_core::{Grade, Significance};
/// let years = Grade::from_columns(&[1000; 5], &[9, 13, 16, 17, 20], &[0.01; 5])?;
/// let lights = TrafficLights::default();
/// assert_eq!(lights.colour(years[1])?, Colour::Orange);
/// assert_eq!(lights.test(&years)?.statistic, 1013.0);
/// assert_eq!(lights.critical_counts(5, Significance::default())?.map(|c| c.statistic()), Some(1121.0));
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TrafficLights {
    chances: [f64; 4],
    ties: TieRule,
}

impl Default for TrafficLights {
    fn default() -> Self {
        Self { chances: [0.5, 0.3, 0.15, 0.05], ties: TieRule::default() }
    }
}

impl TrafficLights {
    /// Sets the chances of green, yellow, orange and red.
    ///
    /// # Errors
    /// Unless each is above 0 and they sum to 1.
    pub fn chances(self, chances: [f64; 4]) -> Result<Self> {
        check::all("chances", &chances, |chance| chance > 0.0 && chance < 1.0, "above 0 and below 1")?;
        if (chances.iter().sum::<f64>() - 1.0).abs() > 1e-12 {
            return Err(Error::invalid("chances", "they must sum to 1"));
        }
        Ok(Self { chances, ..self })
    }

    /// Sets the colour of a count on a threshold.
    #[must_use]
    pub fn ties(self, ties: TieRule) -> Self {
        Self { ties, ..self }
    }

    /// The colour of one period.
    ///
    /// # Errors
    /// If it has no obligors, or a PD of 0 or 1.
    pub fn colour(&self, period: Grade) -> Result<Colour> {
        period.counts.rate()?;
        let (expected, defaults) = (period.expected_defaults(), period.counts.defaults() as f64);
        let spread = (expected * (1.0 - open_pd(NAME, period.pd)?)).sqrt();
        // n·PD is rounded, so a count within its last bits is on the threshold.
        let slack = 1e-14 * if self.ties == TieRule::Worse { -expected } else { expected };
        let passes = |colours: &usize| {
            defaults
                > expected
                    + slack
                    + spread * normal_quantile(self.chances[..*colours].iter().sum::<f64>().min(1.0))
        };
        Ok([Colour::Green, Colour::Yellow, Colour::Orange, Colour::Red][(1..4).filter(passes).count()])
    }

    /// The number of periods of each colour.
    ///
    /// # Errors
    /// As [`Self::colour`].
    pub fn counts(&self, periods: &[Grade]) -> Result<ColourCounts> {
        let mut counts = [0; 4];
        for &period in periods {
            counts[self.colour(period)? as usize] += 1;
        }
        let [green, yellow, orange, red] = counts;
        Ok(ColourCounts { green, yellow, orange, red })
    }

    /// Tests that no period's PD is too low: p is the chance of these colours or worse.
    ///
    /// # Errors
    /// As [`Self::colour`], and unless there are from 1 to 9,000 periods.
    pub fn test(&self, periods: &[Grade]) -> Result<TestResult> {
        let (distribution, counts) = (self.distribution(periods.len() as u64)?, self.counts(periods)?);
        let p_value = distribution.at_most([counts.green, counts.yellow, counts.orange]);
        Ok(TestResult::new(NAME, counts.statistic(), p_value, Alternative::Greater)?
            .described("no period's PD is too low", format!("{counts}; {}", self.ties)))
    }

    /// The best colours at which the test rejects; none if even all red would not do.
    ///
    /// # Errors
    /// Unless there are from 1 to 9,000 periods.
    pub fn critical_counts(&self, periods: u64, significance: Significance) -> Result<Option<ColourCounts>> {
        let distribution = self.distribution(periods)?;
        let rejects = |counts| distribution.at_most(counts) <= significance.get();
        if !rejects([0; 3]) {
            return Ok(None);
        }
        let (mut counts, mut left) = ([0; 3], periods);
        for colour in 0..3 {
            let accepts =
                |count| !rejects(std::array::from_fn(|i| if i == colour { count } else { counts[i] }));
            counts[colour] = solve::first_integer(1, left + 1, accepts) - 1;
            left -= counts[colour];
        }
        Ok(Some(ColourCounts { green: counts[0], yellow: counts[1], orange: counts[2], red: left }))
    }

    fn distribution(&self, periods: u64) -> Result<Multinomial> {
        check::at_least("periods", periods, 1)?;
        check::at_most("periods", periods, MAX_PERIODS)?;
        let given = |i: usize| Probability::new(self.chances[i] / self.chances[i..].iter().sum::<f64>());
        Ok(Multinomial { periods, given: [given(0)?, given(1)?, given(2)?] })
    }
}

/// The colours' counts as a chain of binomials: each colour's chance given no better one.
struct Multinomial {
    periods: u64,
    given: [Probability; 3],
}

impl Multinomial {
    fn at_most(&self, counts: [u64; 3]) -> f64 {
        let (mut left, mut equal, mut worse) = (self.periods, 1.0, 0.0);
        for (count, chance) in counts.into_iter().zip(self.given) {
            let Ok(colour) = Binomial::new(left, chance) else { break };
            worse += equal * count.checked_sub(1).map_or(0.0, |fewer| colour.cdf(fewer));
            equal *= colour.pmf(count);
            left -= count;
        }
        worse + equal
    }
}
