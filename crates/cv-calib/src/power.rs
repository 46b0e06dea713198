//! What a one-grade test can detect, computed exactly.

use cv_core::dist::{Beta, Continuous};
use cv_core::one_factor::OneFactor;
use cv_core::{Correlation, Counts, Error, Probability, Result, Significance, check, solve};

use crate::GradeTest;
use crate::grade_test::first_from;

/// The size and power of a one-grade test against a PD that is too low.
///
/// Each is a tail of the true distribution of defaults at the test's critical count.
///
/// | Option | Default | Purpose |
/// |---|---|---|
/// | [`significance`](Self::significance) | 5% | the level at which the test rejects |
/// | [`true_correlation`](Self::true_correlation) | the test's own | the asset correlation of the defaults |
///
/// ```
/// # use cv_calib::{GradeTest, Power};
/// # use cv_core::{Correlation, Probability};
/// let power = Power::new(GradeTest::Binomial, Probability::new(0.01)?);
/// let (doubled, sure) = (Probability::new(0.02)?, Probability::new(0.8)?);
/// assert!(power.size(1000)? <= 0.05);
/// assert!(power.true_correlation(Correlation::new(0.05)?).size(1000)? > 0.17);
///
/// let needed = power.sample_size(doubled, sure)?;
/// assert!(power.at(needed, doubled)? >= 0.8 && power.at(needed - 1, doubled)? < 0.8);
/// assert!(power.detectable_pd(needed, sure)? <= doubled);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Power {
    test: GradeTest,
    pd: Probability,
    significance: Significance,
    rho: Correlation,
}

impl Power {
    /// Studies `test` of the forecast `pd`.
    pub fn new(test: GradeTest, pd: Probability) -> Self {
        Self { test, pd, significance: Significance::default(), rho: test.correlation() }
    }

    /// Sets the level at which the test rejects.
    #[must_use]
    pub fn significance(self, significance: Significance) -> Self {
        Self { significance, ..self }
    }

    /// Sets the asset correlation of the defaults, whatever the test assumes.
    #[must_use]
    pub fn true_correlation(self, rho: Correlation) -> Self {
        Self { rho, ..self }
    }

    /// The chance of rejecting a right PD.
    ///
    /// # Errors
    /// As [`GradeTest::critical_defaults`].
    pub fn size(&self, obligors: u64) -> Result<f64> {
        self.at(obligors, self.pd)
    }

    /// The chance of rejecting when the PD is in truth `true_pd`.
    ///
    /// # Errors
    /// As [`GradeTest::critical_defaults`].
    pub fn at(&self, obligors: u64, true_pd: Probability) -> Result<f64> {
        let critical = self.test.critical_defaults(obligors, self.pd, self.significance)?;
        critical.map_or(Ok(0.0), |critical| self.reach(obligors, critical, true_pd))
    }

    /// The smallest true PD, from the forecast up, that the test detects with the given `power`.
    ///
    /// # Errors
    /// As [`GradeTest::critical_defaults`]; if `power` is 0 or 1, or no count of defaults rejects.
    pub fn detectable_pd(&self, obligors: u64, power: Probability) -> Result<Probability> {
        let power = check::open_probability("power", power.get())?;
        let never = || Error::undefined("the detectable PD", "the test cannot reject on so few obligors");
        let critical =
            self.test.critical_defaults(obligors, self.pd, self.significance)?.ok_or_else(never)?;
        let surplus = |pd: f64| Ok(self.reach(obligors, critical, Probability::new(pd)?)? - power);
        if surplus(self.pd.get())? >= 0.0 {
            return Ok(self.pd);
        }
        if self.rho == Correlation::ZERO && self.test.correlation() == Correlation::ZERO {
            // The chance of reaching the critical count is then a Beta distribution in the PD.
            return Probability::new(
                Beta::new(critical as f64, (obligors - critical + 1) as f64)?.quantile(power)?,
            );
        }
        Probability::new(solve::root(surplus, self.pd.get(), 1.0, 1e-13 / obligors as f64)?)
    }

    /// The fewest obligors with which the test detects `true_pd` with the given `power`.
    ///
    /// Power is saw-toothed in the number of obligors, so a slightly larger sample may fall short
    /// again. Samples on which a test rejects without any default do not count.
    ///
    /// # Errors
    /// Unless `true_pd` is above the forecast and `power` is above 0 and below 1;
    /// [`Error::Undefined`] if 10¹² obligors are too few, as under correlation they often are;
    /// [`Error::NotConverged`] if the power is barely within reach.
    pub fn sample_size(&self, true_pd: Probability, power: Probability) -> Result<u64> {
        check::that("true_pd", true_pd.get(), true_pd > self.pd, "above the forecast PD")?;
        let power = check::open_probability("power", power.get())?;
        let unreachable = || Error::undefined("the sample size", "no number of obligors gives this power");
        let rejects = |n, defaults| self.test.rejects(Counts::new(n, defaults)?, self.pd, self.significance);
        let fewest = if matches!(self.test, GradeTest::MomentMatched(_)) { 2 } else { 1 };
        let mut n =
            first_from(fewest, Counts::MAX_OBLIGORS, |n| Ok(!rejects(n, 0)?))?.ok_or_else(unreachable)?;

        // The critical count never falls as n grows. So no n will do before the first at which
        // the present count is likely enough, and each round can jump there.
        let independent = self.rho == Correlation::ZERO && self.test.correlation() == Correlation::ZERO;
        let rounds = if independent { 50_000 } else { 500 };
        let mut critical = 0;
        for _ in 0..rounds {
            critical = first_from(critical, n, |defaults| rejects(n, defaults))?.unwrap_or(n + 1);
            let enough = |n| Ok(self.reach(n, critical, true_pd)? >= power);
            let next = first_from(n.max(critical), Counts::MAX_OBLIGORS, enough)?.ok_or_else(unreachable)?;
            if next == n {
                return Ok(n);
            }
            n = next;
        }
        Err(Error::NotConverged { method: "the search for the sample size", iterations: rounds })
    }

    fn reach(&self, obligors: u64, defaults: u64, true_pd: Probability) -> Result<f64> {
        OneFactor::new(true_pd, self.rho).at_least(Counts::new(obligors, defaults)?)
    }
}
