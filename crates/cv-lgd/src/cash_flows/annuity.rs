//! Loans repaid in equal instalments.

use std::fmt;

use cv_core::{Result, check};
use serde::{Deserialize, Serialize};

use super::discount::check_rate;
use super::effective_interest_rate;

/// A loan repaid by equal payments at the end of each period (Djurovic 2025, §6.1).
///
/// ```
/// let loan = cv_lgd::cash_flows::Annuity::new(5000.0, 0.0649 / 12.0, 18)?;
/// assert!((loan.payment() - 292.267843).abs() < 1e-6);
/// assert!((loan.instalment(5)?.principal - 271.010618).abs() < 1e-6);
/// assert_eq!(loan.plan().len(), 18);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Annuity {
    principal: f64,
    rate: f64,
    periods: u64,
}

/// One line of a repayment plan. Nothing is rounded to cents.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Instalment {
    /// The period, from 1.
    pub period: u64,
    /// The principal outstanding at its start.
    pub opening_balance: f64,
    /// The part of the payment that repays principal.
    pub principal: f64,
    /// The part that is interest.
    pub interest: f64,
}

impl Annuity {
    /// A loan of `principal` at `rate` per period, which may be 0 or negative.
    ///
    /// # Errors
    /// Unless `principal` is above 0, `rate` above −1, `periods` from 1 to 100,000, and the
    /// payment finite.
    pub fn new(principal: f64, rate: f64, periods: u64) -> Result<Self> {
        check::at_least("periods", periods, 1)?;
        check::at_most("periods", periods, 100_000)?;
        let loan =
            Self { principal: check::positive("principal", principal)?, rate: check_rate(rate)?, periods };
        check::computed("the annuity factor", loan.factor(periods))?;
        check::computed("the payment", loan.payment())?;
        Ok(loan)
    }

    /// The payment P·r/(1 − (1 + r)⁻ⁿ), which is P/n at a rate of 0.
    pub fn payment(self) -> f64 {
        self.principal / self.factor(self.periods)
    }

    /// The instalment of one period, in closed form, so that no rounding builds up.
    ///
    /// # Errors
    /// Unless `period` is from 1 to the number of periods.
    pub fn instalment(self, period: u64) -> Result<Instalment> {
        check::that(
            "period",
            period as f64,
            (1..=self.periods).contains(&period),
            "from 1 to the loan's term",
        )?;
        Ok(self.line(period))
    }

    /// Every instalment, in order.
    pub fn plan(self) -> Vec<Instalment> {
        (1..=self.periods).map(|period| self.line(period)).collect()
    }

    /// The [`effective_interest_rate`] per period when `cost` is withheld from the amount paid out.
    ///
    /// # Errors
    /// Unless `cost` is finite and below the principal.
    ///
    /// ```
    /// let loan = cv_lgd::cash_flows::Annuity::new(10_000.0, 0.0599 / 12.0, 60)?;
    /// assert!((loan.effective_interest_rate(150.0)? - 0.0055168163).abs() < 1e-10);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn effective_interest_rate(self, cost: f64) -> Result<f64> {
        check::that(
            "cost",
            cost,
            cost.is_finite() && cost < self.principal,
            "finite and below the principal",
        )?;
        let times: Vec<f64> = (0..=self.periods).map(|period| period as f64).collect();
        let mut amounts = vec![self.payment(); times.len()];
        amounts[0] = cost - self.principal;
        effective_interest_rate(&times, &amounts)
    }

    fn line(self, period: u64) -> Instalment {
        let left = self.periods - period + 1;
        let opening_balance = self.principal * (self.factor(left) / self.factor(self.periods));
        let principal = self.payment() * (-(left as f64) * self.rate.ln_1p()).exp();
        Instalment { period, opening_balance, principal, interest: opening_balance * self.rate }
    }

    /// The present value of 1 a period for `periods` periods.
    fn factor(self, periods: u64) -> f64 {
        if self.rate == 0.0 {
            periods as f64
        } else {
            -(-(periods as f64) * self.rate.ln_1p()).exp_m1() / self.rate
        }
    }
}

impl fmt::Display for Instalment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { period, opening_balance, principal, interest } = self;
        write!(
            f,
            "period {period}: balance {opening_balance:.2}, principal {principal:.2}, interest {interest:.2}"
        )
    }
}
