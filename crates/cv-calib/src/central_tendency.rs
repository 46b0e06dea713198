//! The long-run default rate and its uncertainty.

use cv_core::dist::special::{bivariate_normal_excess, normal_quantile};
use cv_core::{
    Autocorrelation, Confidence, Correlation, Counts, Probability, Result, Weighting, check, moments,
};

/// The long-run default frequency (Basel Committee 2005, section II).
///
/// # Errors
/// If there is no period, or a period that counts has no obligors.
///
/// ```
/// # use {cv_calib::long_run_rate, cv_core::Weighting};
/// # use cv_core::Counts;
/// let years = [Counts::new(100, 4)?, Counts::new(300, 0)?];
/// assert_eq!(long_run_rate(&years, Weighting::Periods)?, 0.02);
/// assert_eq!(long_run_rate(&years, Weighting::Observations)?, 0.01);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn long_run_rate(periods: &[Counts], weighting: Weighting) -> Result<f64> {
    check::at_least("periods", periods.len(), 1)?;
    match weighting {
        Weighting::Periods => {
            Ok(moments::mean(&periods.iter().map(|c| c.rate()).collect::<Result<Vec<_>>>()?))
        }
        _ => Counts::total(periods.iter().copied())?.rate(),
    }
}

/// The uncertainty of a mean of default rates, when the systemic factor follows an AR(1) process.
///
/// Rates h periods apart have the covariance Φ₂(c, c; ρ·θʰ) − PD², with c = Φ⁻¹(PD), so nothing is
/// simulated. Source: Djurovic 2025, §9.6.
///
/// | Option | Default | Purpose |
/// |---|---|---|
/// | [`autocorrelation`](Self::autocorrelation) | 0 | the factor's θ |
/// | [`obligors`](Self::obligors) | infinite | adds the binomial noise of so many a period |
///
/// ```
/// # use cv_core::{Autocorrelation, Confidence, Correlation, Probability};
/// let mean = cv_calib::CentralTendency::new(Probability::new(0.05)?, Correlation::new(0.1)?, 10)
///     .autocorrelation(Autocorrelation::new(0.5)?);
/// assert!((mean.std_error()? - 0.0173193).abs() < 5e-8);
/// assert!(mean.margin_of_conservatism(Confidence::new(0.9)?)? > 0.022);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CentralTendency {
    pd: Probability,
    rho: Correlation,
    periods: u64,
    theta: Autocorrelation,
    obligors: Option<u64>,
}

impl CentralTendency {
    /// The mean of the default rates of so many `periods`.
    pub fn new(pd: Probability, rho: Correlation, periods: u64) -> Self {
        Self { pd, rho, periods, theta: Autocorrelation::ZERO, obligors: None }
    }

    /// Sets the correlation of the factor from one period to the next.
    #[must_use]
    pub fn autocorrelation(self, theta: Autocorrelation) -> Self {
        Self { theta, ..self }
    }

    /// Sets the number of obligors in each period.
    #[must_use]
    pub fn obligors(self, obligors: u64) -> Self {
        Self { obligors: Some(obligors), ..self }
    }

    /// The exact standard deviation of the mean.
    ///
    /// # Errors
    /// Unless there are from 1 to 10,000 periods, and at least one obligor.
    pub fn std_error(&self) -> Result<f64> {
        check::at_least("periods", self.periods, 1)?;
        check::at_most("periods", self.periods, 10_000)?;
        check::at_least("obligors", self.obligors.unwrap_or(1), 1)?;
        let (p, t) = (self.pd.get(), self.periods as f64);
        let c = normal_quantile(p);
        let covariance =
            |lag: u64| bivariate_normal_excess(c, c, self.rho.get() * self.theta.get().powi(lag as i32));
        let systemic = covariance(0)?;
        let mut variance = systemic + self.obligors.map_or(0.0, |n| (p * (1.0 - p) - systemic) / n as f64);
        for lag in 1..self.periods {
            variance += 2.0 * (1.0 - lag as f64 / t) * covariance(lag)?;
        }
        Ok((variance.max(0.0) / t).sqrt())
    }

    /// The margin for estimation error: Φ⁻¹(`confidence`) standard errors, one-sided.
    ///
    /// # Errors
    /// As [`Self::std_error`].
    pub fn margin_of_conservatism(&self, confidence: Confidence) -> Result<f64> {
        Ok(normal_quantile(confidence.get()) * self.std_error()?)
    }
}
