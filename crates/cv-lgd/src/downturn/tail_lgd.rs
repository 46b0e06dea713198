//! The Frye-Jacobs function against linear regression, as predictors of the LGD in a bad year.

use std::fmt;

use cv_core::one_factor::OneFactor;
use cv_core::simulate::{Simulation, Stream};
use cv_core::{Counts, Error, Probability, Result, Simulated, check, show};
use serde::{Deserialize, Serialize};

use super::FryeJacobs;
use crate::rounding::values_vary;
use crate::straight_line::Line;

/// Two predictions of the LGD at a quantile of the default rate.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TailLgd {
    /// That quantile, from the fitted PD and ρ.
    pub default_rate: f64,
    /// The LGD there by the Frye-Jacobs function.
    pub frye_jacobs: f64,
    /// The LGD there by least squares on the default rate, which can leave [0, 1].
    pub regression: f64,
}

/// Fits both predictors to one history, and reads them at the `p` quantile of the default rate.
///
/// # Errors
/// As [`FryeJacobs::fit`], and if the default rates do not vary.
///
/// ```
/// let p = cv_core::Probability::new(0.98)?;
/// let tail = cv_lgd::downturn::tail_lgd(&[0.01, 0.02, 0.05], &[0.32, 0.34, 0.4], p)?;
/// assert!((tail.regression - (0.3 + 2.0 * tail.default_rate)).abs() < 1e-14);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn tail_lgd(default_rates: &[f64], lgds: &[f64], p: Probability) -> Result<TailLgd> {
    const NAME: &str = "the regression of LGD on the default rate";
    let model = FryeJacobs::fit(default_rates, lgds)?;
    if !values_vary(default_rates) {
        return Err(Error::undefined(NAME, "the default rates do not vary"));
    }
    let default_rate = model.defaults.rate_quantile(p);
    let regression = check::computed(NAME, Line::through(default_rates, lgds).at(default_rate))?;
    Ok(TailLgd { default_rate, frye_jacobs: model.lgd_quantile(p)?, regression })
}

/// A portfolio whose mean LGD is truly linear in the conditional PD, which favours regression
/// (Djurovic 2025, §2.1).
///
/// | Option | Default | Range |
/// |---|---|---|
/// | [`obligors`](Self::obligors) | 1,000 | 1 to 10¹² |
/// | [`periods`](Self::periods) | 10 | 2 to 100,000 |
/// | [`lgd_std_dev`](Self::lgd_std_dev) | 0.2 | finite and at least 0 |
#[derive(Debug, Clone, Copy, PartialEq)]
#[must_use]
pub struct LinearEconomy {
    defaults: OneFactor,
    intercept: f64,
    slope: f64,
    obligors: u64,
    periods: u64,
    lgd_std_dev: f64,
}

/// How far each predictor of [`tail_lgd`] falls from the truth, over simulated histories.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TailComparison {
    /// The true LGD at the true quantile of the default rate.
    pub true_lgd: f64,
    /// The root mean squared error of the Frye-Jacobs function.
    pub frye_jacobs_rmse: Simulated,
    /// That of the regression.
    pub regression_rmse: Simulated,
    /// The histories left out of both because they cannot be fitted, mostly for a period without defaults.
    pub undefined_replicates: u64,
}

impl LinearEconomy {
    /// The economy in which a period's mean LGD is `intercept` + `slope` × its conditional PD.
    pub const fn new(defaults: OneFactor, intercept: f64, slope: f64) -> Self {
        Self { defaults, intercept, slope, obligors: 1000, periods: 10, lgd_std_dev: 0.2 }
    }

    /// The number of obligors in each period.
    pub const fn obligors(self, obligors: u64) -> Self {
        Self { obligors, ..self }
    }

    /// The length of a history.
    pub const fn periods(self, periods: u64) -> Self {
        Self { periods, ..self }
    }

    /// The standard deviation σ of one facility's LGD. The mean of D defaults has σ/√D.
    pub const fn lgd_std_dev(self, lgd_std_dev: f64) -> Self {
        Self { lgd_std_dev, ..self }
    }

    /// Simulates histories of observed default rates and LGDs, and scores [`tail_lgd`] on each.
    ///
    /// # Errors
    /// If an option is out of range, the line is not finite, or fewer than two histories can be fitted.
    ///
    /// ```
    /// use cv_core::{Correlation, Probability, one_factor::OneFactor, simulate::Simulation};
    /// use cv_lgd::downturn::LinearEconomy;
    ///
    /// let defaults = OneFactor::new(Probability::new(0.03)?, Correlation::new(0.1)?);
    /// let economy = LinearEconomy::new(defaults, 0.5, 2.3);
    /// let errors = economy.compare(Probability::new(0.98)?, Simulation::new(10_000, 1)?)?;
    /// assert!(errors.frye_jacobs_rmse.value < errors.regression_rmse.value);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn compare(self, p: Probability, simulation: Simulation) -> Result<TailComparison> {
        check::at_least("obligors", self.obligors, 1)?;
        check::at_most("obligors", self.obligors, Counts::MAX_OBLIGORS)?;
        check_periods(self.periods, 2)?;
        check::non_negative("lgd_std_dev", self.lgd_std_dev)?;
        let (intercept, slope) =
            (check::finite("intercept", self.intercept)?, check::finite("slope", self.slope)?);
        let true_lgd = check::computed("the true LGD", intercept + slope * self.defaults.rate_quantile(p))?;
        let fits: Vec<TailLgd> =
            simulation.run(|stream| self.fit_one(p, stream).ok()).into_iter().flatten().collect();
        check::at_least("simulated histories that can be fitted", fits.len(), 2)?;
        let rmse = |of: fn(&TailLgd) -> f64| {
            let square =
                simulation.mean(&fits.iter().map(|fit| (of(fit) - true_lgd).powi(2)).collect::<Vec<_>>())?;
            let root = square.value.sqrt();
            Simulated::new(
                root,
                square.mc_error / (2.0 * root).max(f64::MIN_POSITIVE),
                square.draws,
                square.seed,
            )
        };
        Ok(TailComparison {
            true_lgd,
            frye_jacobs_rmse: rmse(|fit| fit.frye_jacobs)?,
            regression_rmse: rmse(|fit| fit.regression)?,
            undefined_replicates: simulation.draws() - fits.len() as u64,
        })
    }

    fn fit_one(self, p: Probability, stream: &mut Stream) -> Result<TailLgd> {
        let period = |_| {
            let pd = self.defaults.conditional_pd(stream.normal())?;
            let defaults = stream.binomial(self.obligors, Probability::new(pd)?)? as f64;
            let lgd = self.intercept + self.slope * pd + self.lgd_std_dev / defaults.sqrt() * stream.normal();
            Ok((defaults / self.obligors as f64, lgd))
        };
        let (rates, lgds): (Vec<f64>, Vec<f64>) = (0..self.periods).map(period).collect::<Result<_>>()?;
        tail_lgd(&rates, &lgds, p)
    }
}

/// Checks the length of a simulated history.
pub(super) fn check_periods(periods: u64, fewest: u64) -> Result<()> {
    check::at_least("periods", periods, fewest)?;
    check::at_most("periods", periods, 100_000)
}

impl fmt::Display for TailLgd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [rate, function, line] =
            [self.default_rate, self.frye_jacobs, self.regression].map(show::percent);
        write!(f, "LGD at a default rate of {rate}: {function} by Frye-Jacobs, {line} by regression")
    }
}

impl fmt::Display for TailComparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { frye_jacobs_rmse: function, regression_rmse: line, .. } = self;
        write!(
            f,
            "true LGD {}; RMSE {function} by Frye-Jacobs, {line} by regression",
            show::percent(self.true_lgd)
        )
    }
}
