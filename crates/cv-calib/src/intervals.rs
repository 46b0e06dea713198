//! Intervals for a default rate.

use std::fmt;

use cv_core::dist::{Beta, Continuous, Normal};
use cv_core::{Confidence, Counts, Estimate, Interval, Result, check, moments};
use serde::{Deserialize, Serialize};

use crate::independent::posterior;

/// A two-sided interval for a binomial rate. Each assumes independent defaults.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum IntervalMethod {
    /// The inverted binomial test, which never covers less than it claims.
    #[default]
    ClopperPearson,
    /// Quantiles of Beta(D + ½, N − D + ½), reaching 0 with no defaults and 1 with all.
    Jeffreys,
    /// The inverted z-score test.
    Wilson,
    /// The rate ± z standard errors, cut to [0, 1]. It has no width without defaults.
    Normal,
}

impl fmt::Display for IntervalMethod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::ClopperPearson => "Clopper-Pearson",
            Self::Jeffreys => "Jeffreys",
            Self::Wilson => "Wilson",
            Self::Normal => "normal",
        })
    }
}

/// The default rate, its standard error √(rate·(1 − rate)/n), and an interval.
///
/// Source: Djurovic 2025, §9.2.
///
/// # Errors
/// If there are no obligors.
///
/// ```
/// # use cv_core::{Confidence, Counts};
/// let rate = cv_calib::rate_estimate(Counts::new(100, 0)?, Confidence::new(0.9)?, Default::default())?;
/// assert!((rate.interval.upper - (1.0 - 0.05_f64.powf(0.01))).abs() < 1e-12);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn rate_estimate(counts: Counts, confidence: Confidence, method: IntervalMethod) -> Result<Estimate> {
    let (rate, n, tail) = (counts.rate()?, counts.obligors() as f64, confidence.tail());
    let (bad, good) = (counts.defaults() as f64, counts.non_defaults() as f64);
    let (z, error) = (Normal.upper_quantile(tail)?, (rate * (1.0 - rate) / n).sqrt());
    let wilson = bad + z * z / 2.0 + z * (bad * good / n + z * z / 4.0).sqrt();
    let lower = match method {
        _ if bad == 0.0 => 0.0,
        IntervalMethod::ClopperPearson => Beta::new(bad, good + 1.0)?.quantile(tail)?,
        IntervalMethod::Jeffreys => posterior(counts)?.quantile(tail)?,
        // The product of the two roots gives the lower one without cancellation.
        IntervalMethod::Wilson => bad * rate / wilson,
        IntervalMethod::Normal => rate - z * error,
    };
    let upper = match method {
        _ if good == 0.0 => 1.0,
        IntervalMethod::ClopperPearson => Beta::new(bad + 1.0, good)?.upper_quantile(tail)?,
        IntervalMethod::Jeffreys => posterior(counts)?.upper_quantile(tail)?,
        IntervalMethod::Wilson => wilson / (n + z * z),
        IntervalMethod::Normal => rate + z * error,
    };
    let interval = Interval::new(lower, upper, confidence)?;
    Ok(Estimate::new("Default rate", rate, error, interval, &method.to_string())?.within(0.0, 1.0))
}

/// The central empirical quantiles of past default rates, interpolated as R and NumPy do by default.
///
/// It describes a single period's rate, not the uncertainty of their mean.
/// Source: Djurovic 2025, §9.2.
///
/// # Errors
/// If there are fewer than two rates, or one is not from 0 to 1.
///
/// ```
/// let interval = cv_calib::quantile_interval(&[0.05, 0.01, 0.03, 0.02, 0.04], cv_core::Confidence::new(0.5)?)?;
/// assert_eq!((interval.lower, interval.upper), (0.02, 0.04));
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn quantile_interval(rates: &[f64], confidence: Confidence) -> Result<Interval> {
    check::at_least("periods", rates.len(), 2)?;
    check::all_probabilities("rates", rates)?;
    let mut sorted = rates.to_vec();
    sorted.sort_by(f64::total_cmp);
    let at = |p| moments::quantile_of_sorted(&sorted, p);
    Interval::new(at(confidence.tail()), at(1.0 - confidence.tail()), confidence)
}
