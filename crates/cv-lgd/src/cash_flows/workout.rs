//! Workout LGD.

use std::fmt;

use cv_core::{Error, Probability, Result, check, moments, show};
use serde::{Deserialize, Serialize};

use super::{Discount, net_present_value};
use cv_core::worded_enum;

const NAME: &str = "the workout LGD";

/// One defaulted facility's exposure, recoveries and costs, at times since its default.
///
/// Amounts are not negative; [`WorkoutRules::lgd`] checks them.
#[derive(Debug, Clone, PartialEq)]
#[must_use]
pub struct Workout {
    exposure: f64,
    recoveries: Flows,
    costs: Flows,
    open_at: Option<f64>,
}

#[derive(Debug, Clone, Default, PartialEq)]
struct Flows {
    times: Vec<f64>,
    amounts: Vec<f64>,
}

impl Flows {
    fn push(&mut self, time: f64, amount: f64) {
        self.times.push(time);
        self.amounts.push(amount);
    }

    /// The present value, with the names that errors give to the times and the amounts.
    fn value(&self, discount: &Discount, [times, amounts]: [&'static str; 2]) -> Result<f64> {
        check::all_non_negative(times, &self.times)?;
        check::all_non_negative(amounts, &self.amounts)?;
        net_present_value(&self.times, &self.amounts, discount)
    }
}

impl Workout {
    /// A closed workout of this exposure at default, with no flows yet.
    pub fn new(exposure: f64) -> Self {
        Self { exposure, recoveries: Flows::default(), costs: Flows::default(), open_at: None }
    }

    /// Adds a cash recovery.
    pub fn recovery(mut self, time: f64, amount: f64) -> Self {
        self.recoveries.push(time, amount);
        self
    }

    /// Adds an asset taken over at `time`, which counts as cash of `book_value`·(1 − `haircut`).
    pub fn non_cash_recovery(self, time: f64, book_value: f64, haircut: Probability) -> Self {
        // A negative value is passed on whole, so that no haircut can hide it from the check.
        self.recovery(time, if book_value < 0.0 { book_value } else { book_value * (1.0 - haircut.get()) })
    }

    /// Adds a direct cost, an allocated indirect one, or a further drawing.
    pub fn cost(mut self, time: f64, amount: f64) -> Self {
        self.costs.push(time, amount);
        self
    }

    /// Marks the workout as still running at `time`, the end of observation.
    pub fn open_at(self, time: f64) -> Self {
        Self { open_at: Some(time), ..self }
    }
}

worded_enum! {
    /// The limits put on a realised LGD. No facility is dropped: that would redefine default.
    #[derive(Default)]
    Censoring {
        /// Gains give an LGD below 0, and costs can give one above 1.
        #[default]
        None => "not censored",
        /// A negative LGD becomes 0.
        AtZero => "censored at 0",
        /// The LGD is held within 0 and 1.
        AtZeroAndOne => "censored at 0 and 1",
    }
}

/// What is assumed of a workout that is [still open](Workout::open_at).
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Incomplete {
    /// Its LGD is undefined. Leaving such workouts out favours the quick ones, which lose less.
    #[default]
    Undefined,
    /// Nothing more is recovered or spent.
    NoFurtherRecovery,
    /// A share of the exposure that is not yet recovered comes in later, net of costs.
    ExpectedRecovery {
        /// That share, of the exposure less the undiscounted recoveries.
        share: Probability,
        /// The time from the end of observation to that recovery.
        delay: f64,
    },
}

impl fmt::Display for Incomplete {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Undefined => f.pad("undefined"),
            Self::NoFurtherRecovery => f.pad("no further recovery"),
            Self::ExpectedRecovery { share, delay } => {
                write!(f, "{share} of the rest is recovered after {}", show::number(*delay))
            }
        }
    }
}

/// How workouts become LGDs (Basel Committee 2005, §IV).
///
/// | Option | Default |
/// |---|---|
/// | [`censoring`](Self::censoring) | [`Censoring::None`] |
/// | [`incomplete`](Self::incomplete) | [`Incomplete::Undefined`] |
#[derive(Debug, Clone, PartialEq)]
#[must_use]
pub struct WorkoutRules {
    discount: Discount,
    censoring: Censoring,
    incomplete: Incomplete,
}

impl WorkoutRules {
    /// The rules that discount to the date of default with `discount`.
    pub fn new(discount: Discount) -> Self {
        Self { discount, censoring: Censoring::default(), incomplete: Incomplete::default() }
    }

    /// The limits on the LGD.
    pub fn censoring(self, censoring: Censoring) -> Self {
        Self { censoring, ..self }
    }

    /// The rule for open workouts.
    pub fn incomplete(self, incomplete: Incomplete) -> Self {
        Self { incomplete, ..self }
    }

    /// LGD = 1 − (discounted recoveries − discounted costs)/exposure.
    ///
    /// # Errors
    /// If the exposure is not above 0, a time or amount is negative or not finite, or the workout
    /// is open and either has later flows or the rules leave it undefined.
    ///
    /// ```
    /// use cv_core::Probability;
    /// use cv_lgd::cash_flows::{Discount, Incomplete, Workout, WorkoutRules};
    ///
    /// let workout = Workout::new(100.0).non_cash_recovery(1.0, 80.0, Probability::new(0.25)?).open_at(2.0);
    /// let rules = WorkoutRules::new(Discount::flat(0.0)?);
    /// assert!(rules.lgd(&workout).is_err());
    /// assert_eq!(rules.incomplete(Incomplete::NoFurtherRecovery).lgd(&workout)?, 0.4);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn lgd(&self, workout: &Workout) -> Result<f64> {
        let exposure = check::positive("exposure", workout.exposure)?;
        let recovered = workout.recoveries.value(&self.discount, ["recovery times", "recoveries"])?;
        let spent = workout.costs.value(&self.discount, ["cost times", "costs"])?;
        let to_come = workout.open_at.map_or(Ok(0.0), |time| self.still_to_come(workout, time))?;
        let lgd = check::computed(NAME, moments::sum([exposure, -recovered, spent, -to_come]) / exposure)?;
        Ok(match self.censoring {
            Censoring::None => lgd,
            Censoring::AtZero => lgd.max(0.0),
            Censoring::AtZeroAndOne => lgd.clamp(0.0, 1.0),
        })
    }

    fn still_to_come(&self, workout: &Workout, open_at: f64) -> Result<f64> {
        check::non_negative("open_at", open_at)?;
        let observed =
            workout.recoveries.times.iter().chain(&workout.costs.times).all(|&time| time <= open_at);
        check::that("open_at", open_at, observed, "no earlier than the last flow")?;
        match self.incomplete {
            Incomplete::Undefined => {
                Err(Error::undefined(NAME, "the workout is open, and no rule completes it"))
            }
            Incomplete::NoFurtherRecovery => Ok(0.0),
            Incomplete::ExpectedRecovery { share, delay } => {
                let rest = workout.exposure - moments::sum(workout.recoveries.amounts.iter().copied());
                let factor = self.discount.factor(open_at + check::non_negative("delay", delay)?)?;
                Ok(share.get() * rest.max(0.0) * factor)
            }
        }
    }
}
