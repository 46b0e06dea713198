//! The exposure of each period under a plan of repayment.

use cv_core::{Result, check};

use super::Discounting;
use crate::Loans;

cv_core::worded_enum! {
    /// How a loan is repaid.
    #[derive(Default)]
    Repayment {
        /// All at maturity.
        #[default]
        Bullet => "bullet",
        /// In equal parts of the principal.
        Linear => "linear",
        /// In equal payments of principal and interest, at the effective rate.
        Annuity => "annuity",
    }
}

impl Repayment {
    /// The balance at the start of each of the remaining `periods`, with payments at the end of each.
    ///
    /// With m of n payments to come and v the discount factor of a period, it is `balance` times 1, m/n, or
    /// (1 − vᵐ)/(1 − vⁿ).
    ///
    /// # Errors
    /// Unless `balance` is finite and at least 0, and `periods` is from 1 to [`Loans::MAX_AGE`].
    ///
    /// ```
    /// use cv_lifetime::{Discounting, Repayment, Timing};
    ///
    /// let exposures = Repayment::Annuity.exposures(210.0, 2, Discounting::new(0.1, 1, Timing::End)?)?;
    /// assert!(exposures[0] == 210.0 && (exposures[1] - 110.0).abs() < 1e-12);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn exposures(self, balance: f64, periods: u32, discounting: Discounting) -> Result<Vec<f64>> {
        check::non_negative("balance", balance)?;
        check::at_least("periods", periods, 1)?;
        check::at_most("periods", periods, Loans::MAX_AGE.into())?;
        let owed = |payments: u32| match self {
            Self::Bullet => 1.0,
            Self::Annuity if discounting.force != 0.0 => (-discounting.force * f64::from(payments)).exp_m1(),
            Self::Linear | Self::Annuity => f64::from(payments),
        };
        let whole = owed(periods);
        (1..=periods)
            .rev()
            .map(|payments| check::computed("The exposure", balance * (owed(payments) / whole)))
            .collect()
    }
}
