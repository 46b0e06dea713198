//! The expected credit loss of one loan in one scenario.

use std::fmt;

use cv_core::moments::Sum;
use cv_core::{Error, Result, check, show};
use serde::{Deserialize, Serialize};

use super::Stage;
use crate::term_structure::check_marginal;

cv_core::worded_enum! {
    /// When within its period a loss is taken to occur.
    #[derive(Default)]
    Timing {
        /// At the end.
        #[default]
        End => "losses at the end of each period",
        /// In the middle.
        Middle => "losses in the middle of each period",
    }
}

/// A loan's effective interest rate, and the length of its periods.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Discounting {
    /// The logarithm of one period's growth.
    pub(super) force: f64,
    periods_per_year: u32,
    timing: Timing,
}

impl Discounting {
    /// For a yearly effective rate, such as 0.05, so that t years are discounted by (1 + `rate`)ᵗ.
    ///
    /// # Errors
    /// Unless `rate` is finite and above −1, and `periods_per_year` is from 1 to 366.
    pub fn new(rate: f64, periods_per_year: u32, timing: Timing) -> Result<Self> {
        check::that("rate", rate, rate > -1.0 && rate.is_finite(), "finite and above -1")?;
        let periods = f64::from(periods_per_year);
        check::that("periods_per_year", periods, (1..=366).contains(&periods_per_year), "from 1 to 366")?;
        Ok(Self { force: rate.ln_1p() / periods, periods_per_year, timing })
    }
}

/// A loan's expected credit loss under each stage's rule.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Ecl {
    /// The loss from defaults in the next twelve months.
    pub twelve_month: f64,
    /// The loss from defaults in all periods.
    pub lifetime: f64,
    /// The loss if it is in default now: the first period's LGD times its exposure.
    pub in_default: f64,
}

impl Ecl {
    /// The sum over periods of marginal PD × LGD × EAD/(1 + EIR)ᵗ, with t in years.
    ///
    /// `marginal` covers the loan's remaining life. `lgd` and `ead` have a value for each of its periods, or one for
    /// all. The LGD is taken as already discounted to the date of default.
    ///
    /// # Errors
    /// If there is no period, the marginal PDs are not probabilities that sum to at most 1, or an LGD or an exposure
    /// is negative, is not finite, or is lacking.
    ///
    /// ```
    /// use cv_lifetime::{Discounting, Ecl, Timing};
    ///
    /// let ecl = Ecl::new(&[0.022, 0.0363], &[0.5], &[1000.0, 600.0], Discounting::new(0.1, 1, Timing::End)?)?;
    /// assert!((ecl.twelve_month - 10.0).abs() < 1e-12 && (ecl.lifetime - 19.0).abs() < 1e-12);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn new(marginal: &[f64], lgd: &[f64], ead: &[f64], discounting: Discounting) -> Result<Self> {
        check_marginal(marginal)?;
        for (argument, values) in [("lgd", lgd), ("ead", ead)] {
            if values.len() != 1 && values.len() != marginal.len() {
                let (len, other_len) = (values.len(), marginal.len());
                return Err(Error::LengthMismatch { argument, len, other: "marginal", other_len });
            }
            check::all_non_negative(argument, values)?;
        }
        let loss = |i: usize| lgd[i.min(lgd.len() - 1)] * ead[i.min(ead.len() - 1)];
        let offset = if discounting.timing == Timing::End { 1.0 } else { 0.5 };
        let (mut sum, mut twelve_month) = (Sum::default(), 0.0);
        for (i, pd) in marginal.iter().enumerate() {
            sum.add(pd * loss(i) * (-discounting.force * (i as f64 + offset)).exp());
            if i < discounting.periods_per_year as usize {
                twelve_month = sum.total();
            }
        }
        Self::checked([twelve_month, sum.total(), loss(0)])
    }

    pub(super) fn checked(losses: [f64; 3]) -> Result<Self> {
        let [twelve_month, lifetime, in_default] =
            losses.map(|loss| check::computed("The expected credit loss", loss));
        Ok(Self { twelve_month: twelve_month?, lifetime: lifetime?, in_default: in_default? })
    }

    /// The allowance of a loan in this stage.
    pub fn for_stage(&self, stage: Stage) -> f64 {
        match stage {
            Stage::One => self.twelve_month,
            Stage::Two => self.lifetime,
            Stage::Three => self.in_default,
        }
    }
}

impl fmt::Display for Ecl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [year, life] = [self.twelve_month, self.lifetime].map(show::number);
        write!(f, "expected credit loss {year} over 12 months, and {life} over the lifetime")
    }
}
