//! A seeded study of the size and power of the tests across periods.

use std::fmt;

use cv_core::one_factor::OneFactor;
use cv_core::simulate::{Simulation, Stream};
use cv_core::{
    Alternative, Autocorrelation, Counts, Error, Grade, Probability, Result, Significance, Simulated, check,
};
use serde::{Deserialize, Serialize};

use crate::{NormalTestForm, TrafficLights, normal_test};

/// A test across periods, against PDs that are too low.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum PeriodTest {
    /// [`normal_test`].
    Normal(NormalTestForm),
    /// [`TrafficLights::test`].
    TrafficLights(TrafficLights),
}

/// How often a test rejected in a [`Scenario`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Rejections {
    /// The share of rejections at each level: the size if the forecasts are right, else the power.
    pub rates: Vec<Simulated>,
    /// The replicates on which the test was undefined. They count as not rejected.
    pub undefined: u64,
}

impl fmt::Display for Rejections {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rates.iter().try_for_each(|rate| writeln!(f, "{rate}"))?;
        write!(f, "{} replicates undefined", self.undefined)
    }
}

/// Periods whose defaults follow the one-factor model, with an AR(1) factor.
///
/// Source: Basel Committee 2005, Tables 5 to 8.
///
/// ```
/// # use cv_calib::{PeriodTest, Scenario};
/// # use cv_core::{one_factor::OneFactor, simulate::Simulation, Autocorrelation, Correlation, Probability, Significance};
/// let truth = OneFactor::new(Probability::new(0.03)?, Correlation::new(0.05)?);
/// let mut scenario = Scenario::new(Autocorrelation::new(0.2)?);
/// for _ in 0..5 {
///     scenario = scenario.period(1000, Probability::new(0.01)?, truth);
/// }
/// let test = PeriodTest::Normal(Default::default());
/// assert!(scenario.rejections(test, &[Significance::default()], Simulation::new(1000, 1)?)?.rates[0].value > 0.8);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Scenario {
    theta: Autocorrelation,
    periods: Vec<(u64, Probability, OneFactor)>,
}

impl Scenario {
    /// A scenario without periods, whose factor has this correlation from one to the next.
    pub fn new(theta: Autocorrelation) -> Self {
        Self { theta, periods: Vec::new() }
    }

    /// Adds a period: its obligors, its forecast PD, and the model that its defaults follow.
    #[must_use]
    pub fn period(mut self, obligors: u64, pd: Probability, truth: OneFactor) -> Self {
        self.periods.push((obligors, pd, truth));
        self
    }

    /// Simulates the periods, and counts how often `test` rejects at each of `levels`.
    ///
    /// # Errors
    /// If there are too few periods for the test, or one has no obligors or more than 10¹².
    pub fn rejections(
        &self,
        test: PeriodTest,
        levels: &[Significance],
        simulation: Simulation,
    ) -> Result<Rejections> {
        check::at_least("periods", self.periods.len(), 1)?;
        let replicates = simulation.run(|stream| {
            let periods = self.draw(stream)?;
            let result = match test {
                PeriodTest::Normal(form) => normal_test(&periods, Alternative::Greater, form),
                PeriodTest::TrafficLights(lights) => lights.test(&periods),
            };
            match result {
                Err(Error::Undefined { .. }) => Ok(None),
                result => Ok(Some(result?.p_value)),
            }
        });
        let p_values = replicates.into_iter().collect::<Result<Vec<Option<f64>>>>()?;
        let rate = |level: &Significance| {
            simulation.share(p_values.iter().map(|p| p.is_some_and(|p| p <= level.get())))
        };
        Ok(Rejections {
            rates: levels.iter().map(rate).collect::<Result<_>>()?,
            undefined: p_values.iter().filter(|p| p.is_none()).count() as u64,
        })
    }

    fn draw(&self, stream: &mut Stream) -> Result<Vec<Grade>> {
        let mut factors = vec![0.0; self.periods.len()];
        stream.autoregressive(self.theta, &mut factors);
        let period = |(&(obligors, pd, truth), factor): (&(u64, Probability, OneFactor), f64)| {
            let defaults = stream.binomial(obligors, Probability::new(truth.conditional_pd(factor)?)?)?;
            Ok(Grade::new(Counts::new(obligors, defaults)?, pd))
        };
        self.periods.iter().zip(factors).map(period).collect()
    }
}
