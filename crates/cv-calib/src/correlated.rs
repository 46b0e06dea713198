//! Tests of one grade whose defaults share a systemic factor.

use cv_core::dist::special::{binomial_tails, normal_cdf, normal_pdf};
use cv_core::dist::{Beta, Continuous, Normal};
use cv_core::one_factor::OneFactor;
use cv_core::{
    Alternative, Correlation, Counts, Error, Grade, Probability, Result, Significance, TestResult, check,
    solve,
};

use crate::independent::{null, open_pd};

/// The binomial test in the one-factor model, by exact integration over the factor.
///
/// It suits a through-the-cycle PD, which does not claim to know the year. The two-sided p-value
/// is twice the smaller tail. Source: Basel Committee 2005, section III; Djurovic 2025, §9.9.
///
/// # Errors
/// If there are no obligors.
///
/// ```
/// # use cv_core::{Alternative, Correlation, Counts, Probability};
/// let (pd, rho) = (Probability::new(0.01)?, Correlation::new(0.05)?);
/// let test = cv_calib::correlated_binomial(Counts::new(1000, 19)?, pd, rho, Alternative::Greater)?;
/// assert!(test.p_value > 0.1); // 0.007 if defaults were independent
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn correlated_binomial(
    counts: Counts,
    pd: Probability,
    rho: Correlation,
    alternative: Alternative,
) -> Result<TestResult> {
    counts.rate()?;
    let model = OneFactor::new(pd, rho);
    let lower = if alternative == Alternative::Greater { 1.0 } else { model.at_most(counts)? };
    let upper = if alternative == Alternative::Less { 1.0 } else { model.at_least(counts)? };
    let p_value = alternative.p_value((lower, upper));
    Ok(TestResult::new("Correlated binomial test", counts.defaults() as f64, p_value, alternative)?
        .described(null(pd, alternative), format!("exact, asset correlation {rho}")))
}

/// The correlated binomial test of the defaults of several grades that share one factor.
///
/// Given the factor, the total is taken as binomial at the grades' mean conditional PD. That is
/// exact for one PD; otherwise it slightly overstates the binomial noise, and so the p-value in
/// the tail.
///
/// # Errors
/// Unless there are from 1 to 10¹² obligors.
///
/// ```
/// # use cv_core::{Alternative, Correlation, Grade};
/// let grades = Grade::from_columns(&[5000, 5000], &[20, 330], &[0.002, 0.05])?;
/// assert!(cv_calib::correlated_portfolio(&grades, Correlation::new(0.12)?, Alternative::Greater)?.p_value > 0.2);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn correlated_portfolio(
    grades: &[Grade],
    rho: Correlation,
    alternative: Alternative,
) -> Result<TestResult> {
    const REACH: f64 = 38.0;
    let whole = crate::portfolio(grades)?;
    let (n, k) = (whole.counts.obligors(), whole.counts.defaults());
    let line = |grade: &Grade| {
        (grade.counts.obligors() as f64 / n as f64, OneFactor::new(grade.pd, rho).probit_line())
    };
    let lines: Vec<_> = grades.iter().map(line).collect();
    let pd_at =
        |z: f64| lines.iter().map(|(share, (a, b))| share * normal_cdf(a - b * z)).sum::<f64>().min(1.0);
    // The tails step where the conditional PD passes the observed rate; panels double from there.
    let step = solve::first_float(-REACH, REACH, |z| pd_at(z) * (n as f64 + 1.0) <= k as f64 + 0.5);
    let slope: f64 = lines
        .iter()
        .map(|(share, (a, b))| share * b * normal_pdf(a - b * step))
        .filter(|slope| slope.is_finite())
        .sum();
    let width = ((k.min(n - k) as f64 + 1.0).sqrt() / (n as f64 * slope)).min(1.0);
    let around = (width.log2().max(-20.0).floor() as i32 + 1..7)
        .flat_map(|power| [step - 2_f64.powi(power), step + 2_f64.powi(power)])
        .chain([step]);
    let mut points: Vec<f64> =
        around.chain([-REACH, -8.0, -4.0, 0.0, 4.0, 8.0, REACH]).filter(|z| z.abs() <= REACH).collect();
    points.sort_by(f64::total_cmp);
    let tails = |z: f64, k: u64| {
        let pd = pd_at(z);
        binomial_tails(n, k, pd, 1.0 - pd)
    };
    let upper = if k == 0 || alternative == Alternative::Less {
        1.0
    } else {
        solve::integrate(|z| normal_pdf(z) * tails(z, k - 1).1, &points)?
    };
    let lower = if alternative == Alternative::Greater {
        1.0
    } else {
        solve::integrate(|z| normal_pdf(z) * tails(z, k).0, &points)?
    };
    Ok(TestResult::new(
        "Correlated portfolio test",
        k as f64,
        alternative.p_value((lower, upper)),
        alternative,
    )?
    .described(null(whole.pd, alternative), format!("one factor, asset correlation {rho}")))
}

/// The test of the default rate against Vasicek's distribution for an infinite portfolio.
///
/// It leaves out binomial noise, so it rejects too often on a small grade: 10% for 5% at 50
/// obligors, a PD of 1% and ρ = 0.05. Source: Van Essche 2025, Table 4.
///
/// # Errors
/// If there are no obligors, ρ is 0, or the PD is 0 or 1.
///
/// ```
/// # use cv_core::{Alternative, Correlation, Counts, Probability};
/// let (pd, rho) = (Probability::new(0.01)?, Correlation::new(0.05)?);
/// assert!(cv_calib::vasicek_asymptotic(Counts::new(1000, 32)?, pd, rho, Alternative::Greater)?.p_value < 0.01);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn vasicek_asymptotic(
    counts: Counts,
    pd: Probability,
    rho: Correlation,
    alternative: Alternative,
) -> Result<TestResult> {
    const NAME: &str = "Vasicek test";
    let rate = Probability::new(counts.rate()?)?;
    let tails = varying(NAME, pd, rho)?.rate_tails(rate);
    Ok(TestResult::new(NAME, rate.get(), alternative.p_value(tails), alternative)?
        .described(null(pd, alternative), format!("infinite portfolio, asset correlation {rho}")))
}

/// The test of the default rate against the Beta distribution with its mean and variance,
/// PD·(1 − PD)·(1 + (n − 1)·δ)/n, where δ is the [`default_correlation`].
///
/// Source: Van Essche 2025, Table 4.
///
/// # Errors
/// If there are fewer than two obligors, or the PD is 0 or 1.
///
/// ```
/// # use cv_core::{Alternative, Correlation, Counts, Probability};
/// let (pd, rho) = (Probability::new(0.01)?, Correlation::new(0.05)?);
/// assert!(cv_calib::moment_matched(Counts::new(1000, 35)?, pd, rho, Alternative::Greater)?.p_value < 0.01);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn moment_matched(
    counts: Counts,
    pd: Probability,
    rho: Correlation,
    alternative: Alternative,
) -> Result<TestResult> {
    check::at_least("obligors", counts.obligors(), 2)?;
    let (others, delta) = ((counts.obligors() - 1) as f64, default_correlation(pd, rho)?);
    let size = others * (1.0 - delta) / (1.0 + others * delta);
    let beta = Beta::new(pd.get() * size, (1.0 - pd.get()) * size)?;
    Ok(TestResult::against("Moment-matched test", counts.rate()?, &beta, alternative)?
        .described(null(pd, alternative), format!("Beta distribution, asset correlation {rho}")))
}

/// The correlation of two default indicators, (Φ₂(c, c; ρ) − PD²)/(PD·(1 − PD)) with c = Φ⁻¹(PD).
///
/// # Errors
/// If the PD is 0 or 1.
///
/// ```
/// # use cv_core::{Correlation, Probability};
/// let delta = cv_calib::default_correlation(Probability::new(0.01)?, Correlation::new(0.2)?)?;
/// assert!((delta - 0.0241).abs() < 5e-5);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn default_correlation(pd: Probability, rho: Correlation) -> Result<f64> {
    let p = open_pd("the default correlation", pd)?;
    Ok(OneFactor::new(pd, rho).rate_variance()? / (p * (1.0 - p)))
}

/// The approximate critical count of Basel Committee 2005, Examples 1 to 5: the first whole
/// number above obligors × Vasicek's quantile. It is of no use at ρ = 0.
///
/// # Errors
/// Unless there are from 1 to 10¹² obligors.
///
/// ```
/// # use cv_core::{Correlation, Probability, Significance};
/// let (pd, rho) = (Probability::new(0.01)?, Correlation::new(0.1)?);
/// assert_eq!(cv_calib::approximate_critical_defaults(1000, pd, rho, Significance::new(0.01)?)?, 47);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn approximate_critical_defaults(
    obligors: u64,
    pd: Probability,
    rho: Correlation,
    significance: Significance,
) -> Result<u64> {
    Counts::new(obligors, 0)?.rate()?;
    let rate = OneFactor::new(pd, rho).rate_quantile(Probability::new(1.0 - significance.get())?);
    // 100 × 0.29 falls just short of 29.
    Ok((obligors as f64 * rate * (1.0 + 4.0 * f64::EPSILON)) as u64 + 1)
}

/// The true size of the z-score test under correlation, as Basel Committee 2005 approximates it
/// for Figure 9, with an infinite portfolio. [`Power::size`](crate::Power::size) is exact.
///
/// # Errors
/// Unless there are from 1 to 10¹² obligors; if ρ is 0, or the PD is 0 or 1.
///
/// ```
/// # use cv_core::{Correlation, Probability, Significance};
/// let (pd, rho) = (Probability::new(0.01)?, Correlation::new(0.12)?);
/// assert!(cv_calib::approximate_true_size(1000, pd, rho, Significance::new(0.001)?)? > 0.1);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn approximate_true_size(
    obligors: u64,
    pd: Probability,
    rho: Correlation,
    significance: Significance,
) -> Result<f64> {
    Counts::new(obligors, 0)?.rate()?;
    let (model, p) = (varying("the approximate size", pd, rho)?, pd.get());
    let critical = p + Normal.upper_quantile(significance.get())? * (p * (1.0 - p) / obligors as f64).sqrt();
    Ok(model.rate_tails(Probability::new(critical.clamp(0.0, 1.0))?).1)
}

/// The model, if the default rate of its infinite portfolio varies.
fn varying(statistic: &str, pd: Probability, rho: Correlation) -> Result<OneFactor> {
    open_pd(statistic, pd)?;
    if rho == Correlation::ZERO {
        return Err(Error::undefined(
            statistic,
            "without correlation an infinite portfolio's rate is constant",
        ));
    }
    Ok(OneFactor::new(pd, rho))
}
