//! The tests of the slotting approach for specialised lending.

use std::fmt;

use cv_core::dist::Normal;
use cv_core::{Alternative, Counts, Error, Probability, Result, TestResult, check, moments, show};
use serde::{Deserialize, Serialize};

use crate::rounding::exceeds;

/// The remaining maturity in years below which a slot has a lower risk weight.
const SHORT: f64 = 2.5;

/// What is reported for a slot or the portfolio.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SlotTest {
    /// μ₁, the mean of the yearly default rates.
    pub default_rate: f64,
    /// Its variance.
    pub default_rate_variance: f64,
    /// μ₂, the mean loss rate of the closed recoveries.
    pub loss_rate: f64,
    /// Its variance.
    pub loss_rate_variance: f64,
    /// μ₁μ₂, the realised loss as a share of the exposure.
    pub realised_loss: f64,
    /// Its variance.
    pub variance: f64,
    /// The test that it is not above the expected loss.
    pub test: TestResult,
}

/// Tests that a slot's realised loss is not above its expected loss (ECB 2019, §2.10.1).
///
/// Z = (μ₁μ₂ − EL)/s, with s² = ab + μ₁²b + μ₂²a, where a = μ₁(1 − μ₁) Σ 1/Nⱼ ÷ T² over T years, and b is the
/// variance of the mean loss rate. The ECB asks for five years. It takes defaults and losses as independent, and Z
/// as normal.
///
/// # Errors
/// Unless there are a year, obligors in each year, and two finite loss rates; [`Error::Undefined`] if s is 0.
///
/// ```
/// use cv_core::{Counts, Probability};
///
/// let years = [Counts::new(100, 4)?; 5];
/// let slot = cv_lgd::ecb::slot_test(&years, &[0.2, 0.4], Probability::new(0.008)?)?;
/// let (a, b) = (0.04 * 0.96 / 500.0, 0.01);
/// assert!((slot.variance - (a * b + 0.0016 * b + 0.09 * a)).abs() < 1e-18);
/// assert!((slot.test.statistic - 0.004 / slot.variance.sqrt()).abs() < 1e-12);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn slot_test(years: &[Counts], loss_rates: &[f64], expected_loss: Probability) -> Result<SlotTest> {
    const NAME: &str = "Slot back-test";
    check::at_least("years", years.len(), 1)?;
    check::at_least("closed recoveries", loss_rates.len(), 2)?;
    loss_rates.iter().try_for_each(|&rate| check::finite("loss_rates", rate).map(drop))?;
    let default_rate = moments::mean(&years.iter().map(|year| year.rate()).collect::<Result<Vec<_>>>()?);
    let reciprocals = moments::sum(years.iter().map(|year| 1.0 / year.obligors() as f64));
    let a = default_rate * (1.0 - default_rate) * reciprocals / (years.len() as f64).powi(2);
    let (loss_rate, spread) = moments::mean_and_variance(loss_rates);
    let b = spread / loss_rates.len() as f64;
    let (realised_loss, variance) =
        (default_rate * loss_rate, a * b + default_rate.powi(2) * b + loss_rate.powi(2) * a);
    if check::computed(NAME, variance)? <= 0.0 {
        return Err(Error::undefined(NAME, "the realised loss has a variance of 0"));
    }
    let test = TestResult::against(
        NAME,
        (realised_loss - expected_loss.get()) / variance.sqrt(),
        &Normal,
        Alternative::Greater,
    )?;
    let test = test.described(
        Alternative::Greater.null("the realised loss", show::number(expected_loss.get())),
        "ECB z-test",
    );
    Ok(SlotTest {
        default_rate,
        default_rate_variance: a,
        loss_rate,
        loss_rate_variance: b,
        realised_loss,
        variance,
        test,
    })
}

impl fmt::Display for SlotTest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "realised loss {}, p = {}",
            show::number(self.realised_loss),
            show::number(self.test.p_value)
        )
    }
}

/// How many short loans were extended.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tenors {
    /// N, the customers with less than 2.5 years to go at the start.
    pub short: u64,
    /// M₁, those of them with more to go at the end than at the start.
    pub extended: u64,
    /// M₂, those of these who still have less than 2.5 years.
    pub still_short: u64,
}

/// The loan tenor check (ECB 2019, §2.10.2), from each customer's remaining maturity in years at the start and, unless
/// the customer has left, at the end.
///
/// # Errors
/// If a maturity is not finite.
///
/// ```
/// let tenors = cv_lgd::ecb::tenor_check(&[(1.0, Some(2.0)), (2.0, Some(4.0)), (2.0, None), (3.0, Some(5.0))])?;
/// assert_eq!((tenors.short, tenors.extended, tenors.still_short), (3, 2, 1));
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn tenor_check(maturities: &[(f64, Option<f64>)]) -> Result<Tenors> {
    let mut tenors = Tenors::default();
    for &(start, end) in maturities {
        let (start, end) =
            (check::finite("maturities", start)?, check::finite("maturities", end.unwrap_or(0.0))?);
        let is_extended = start < SHORT && exceeds(end, start);
        tenors.short += u64::from(start < SHORT);
        tenors.extended += u64::from(is_extended);
        tenors.still_short += u64::from(is_extended && end < SHORT);
    }
    Ok(tenors)
}

impl fmt::Display for Tenors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} of {} short loans extended, {} still short",
            self.extended, self.short, self.still_short
        )
    }
}
