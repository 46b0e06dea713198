//! Tests of one grade whose defaults are independent.

use std::fmt;

use cv_core::dist::special::binomial_ln_pmf;
use cv_core::dist::{Beta, Binomial, Continuous, Normal};
use cv_core::{Alternative, Counts, Error, Probability, Result, TestResult, solve};
use serde::{Deserialize, Serialize};

const BINOMIAL: &str = "Binomial test";

/// How the two tails of the skewed binomial distribution make one p-value.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum TwoSided {
    /// The chance of all counts that are no likelier than the observed one, as in R and SciPy.
    #[default]
    LeastLikelihood,
    /// Twice the smaller tail, which agrees with the Clopper-Pearson interval.
    Doubling,
}

impl fmt::Display for TwoSided {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::LeastLikelihood => "least likelihood",
            Self::Doubling => "doubling",
        })
    }
}

/// The exact binomial test: for `Greater`, p = P(D ≥ defaults) with D ~ Binomial(obligors, PD).
///
/// Two-sided it uses [`TwoSided::LeastLikelihood`]. Source: Basel Committee 2005, section III.
///
/// # Errors
/// If there are no obligors.
///
/// ```
/// # use cv_core::{Alternative, Counts, Probability};
/// let test = cv_calib::binomial(Counts::new(99, 15)?, Probability::new(0.09656014)?, Alternative::Greater)?;
/// assert!((test.p_value - 0.0530).abs() < 5e-5);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn binomial(counts: Counts, pd: Probability, alternative: Alternative) -> Result<TestResult> {
    if alternative == Alternative::TwoSided {
        return binomial_two_sided(counts, pd, TwoSided::default());
    }
    let p_value = alternative.p_value(tails(counts, pd)?);
    Ok(TestResult::new(BINOMIAL, counts.defaults() as f64, p_value, alternative)?
        .described(null(pd, alternative), "exact"))
}

/// The two-sided exact binomial test, by a named method.
///
/// # Errors
/// If there are no obligors.
///
/// ```
/// # use cv_core::{Counts, Probability};
/// let test = cv_calib::binomial_two_sided(Counts::new(200, 1)?, Probability::new(0.03)?, cv_calib::TwoSided::Doubling)?;
/// assert!((test.p_value - 0.03250).abs() < 5e-6);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn binomial_two_sided(counts: Counts, pd: Probability, method: TwoSided) -> Result<TestResult> {
    let (side, tails) = (Alternative::TwoSided, tails(counts, pd)?);
    let p_value = match method {
        TwoSided::Doubling => side.p_value(tails),
        TwoSided::LeastLikelihood => least_likelihood(counts, pd)?,
    };
    Ok(TestResult::new(BINOMIAL, counts.defaults() as f64, p_value, side)?
        .described(null(pd, side), format!("exact, by {method}")))
}

pub(crate) fn tails(counts: Counts, pd: Probability) -> Result<(f64, f64)> {
    counts.rate()?;
    let defaults = Binomial::new(counts.obligors(), pd)?;
    Ok((defaults.cdf(counts.defaults()), defaults.at_least(counts.defaults())))
}

fn least_likelihood(counts: Counts, pd: Probability) -> Result<f64> {
    let (n, defaults) = (counts.obligors(), Binomial::new(counts.obligors(), pd)?);
    let ln_pmf = |k| binomial_ln_pmf(n, k, pd.get(), 1.0 - pd.get());
    // R's and SciPy's allowance for counts that are equally likely but for rounding.
    let limit = ln_pmf(counts.defaults()) + 1e-7;
    let mode = (((n + 1) as f64 * pd.get()) as u64).min(n);
    if ln_pmf(mode) <= limit {
        return Ok(1.0);
    }
    let first_likelier = solve::first_integer(0, mode, |k| ln_pmf(k) > limit);
    let past_likelier = solve::first_integer(mode, n + 1, |k| ln_pmf(k) <= limit);
    Ok(first_likelier.checked_sub(1).map_or(0.0, |k| defaults.cdf(k)) + defaults.at_least(past_likelier))
}

/// The normal approximation to the binomial test: z = (rate − PD)/√(PD·(1 − PD)/obligors).
///
/// It rejects too often when few defaults are expected. Source: Djurovic 2025, §9.21.
///
/// # Errors
/// If there are no obligors, or the PD is 0 or 1.
///
/// ```
/// # use cv_core::{Alternative, Counts, Probability};
/// let test = cv_calib::z_score(Counts::new(100, 60)?, Probability::new(0.5)?, Alternative::Greater)?;
/// assert!((test.statistic - 2.0).abs() < 1e-12);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn z_score(counts: Counts, pd: Probability, alternative: Alternative) -> Result<TestResult> {
    const NAME: &str = "z-score test";
    let p = open_pd(NAME, pd)?;
    let z = (counts.rate()? - p) / (p * (1.0 - p) / counts.obligors() as f64).sqrt();
    Ok(TestResult::against(NAME, z, &Normal, alternative)?
        .described(null(pd, alternative), "normal approximation"))
}

/// The Jeffreys test: for `Greater`, p is the Beta(D + ½, N − D + ½) distribution function at the PD.
///
/// The statistic is the default rate. With fewer than about 0.002 expected defaults, p is below
/// 5% even with no default at all, and at 0.1 the size is near 10%. It assumes independent
/// defaults. Source: ECB 2019, §2.5.3.1.
///
/// # Errors
/// If there are no obligors.
///
/// ```
/// # use cv_core::{Alternative, Counts, Probability};
/// let test = cv_calib::jeffreys(Counts::new(99, 15)?, Probability::new(0.09656014)?, Alternative::Greater)?;
/// assert!((test.p_value - 0.0387).abs() < 5e-5);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn jeffreys(counts: Counts, pd: Probability, alternative: Alternative) -> Result<TestResult> {
    let rate = counts.rate()?;
    let (below, above) = posterior(counts)?.tails(pd.get())?;
    Ok(TestResult::new("Jeffreys test", rate, alternative.p_value((above, below)), alternative)?
        .described(null(pd, alternative), "Jeffreys prior"))
}

pub(crate) fn posterior(counts: Counts) -> Result<Beta> {
    Beta::new(counts.defaults() as f64 + 0.5, counts.non_defaults() as f64 + 0.5)
}

pub(crate) fn null(pd: Probability, alternative: Alternative) -> String {
    alternative.null("the true PD", pd)
}

/// The PD, for a statistic that divides by its variance.
pub(crate) fn open_pd(statistic: &str, pd: Probability) -> Result<f64> {
    match pd.get() {
        0.0 | 1.0 => Err(Error::undefined(statistic, format!("a PD of {pd} has no variance"))),
        p => Ok(p),
    }
}
