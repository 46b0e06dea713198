//! The Frye-Jacobs LGD function.

use std::fmt;

use cv_core::dist::special::{normal_ln_cdf, normal_quantile};
use cv_core::one_factor::{OneFactor, fit_likelihood};
use cv_core::{Probability, Result, check, moments};
use serde::{Deserialize, Serialize};

use crate::sample::check_moderate;

/// LGD as a function of the default rate, with no parameter beyond PD, ρ and the expected LGD
/// (Djurovic 2025, §2.1).
///
/// It assumes that the loss rate and the default rate rise together, and that both have a Vasicek
/// distribution with the same ρ.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FryeJacobs {
    /// The model of the default rate.
    pub defaults: OneFactor,
    /// The expected loss over the PD: the default-weighted mean LGD.
    pub expected_lgd: Probability,
}

impl FryeJacobs {
    /// The function with these parameters.
    pub const fn new(defaults: OneFactor, expected_lgd: Probability) -> Self {
        Self { defaults, expected_lgd }
    }

    /// Takes the PD and ρ from [`fit_likelihood`], and the expected loss as the mean of rate × LGD.
    ///
    /// # Errors
    /// Unless there are two periods or more, each with a rate above 0 and below 1 and a finite
    /// LGD, and the default-weighted mean LGD is from 0 to 1.
    pub fn fit(default_rates: &[f64], lgds: &[f64]) -> Result<Self> {
        check::same_length("default_rates", default_rates, "lgds", lgds)?;
        check_moderate("lgds", lgds)?;
        let defaults = fit_likelihood(default_rates)?;
        let loss = moments::sum(default_rates.iter().zip(lgds).map(|(rate, lgd)| rate * lgd));
        let mean = loss / moments::sum(default_rates.iter().copied());
        Ok(Self::new(
            defaults,
            Probability::new(check::probability("the default-weighted mean of lgds", mean)?)?,
        ))
    }

    /// The risk index k = (Φ⁻¹(PD) − Φ⁻¹(EL))/√(1 − ρ).
    ///
    /// # Errors
    /// If the PD is 0 or 1, or the expected LGD is 0.
    pub fn risk_index(&self) -> Result<f64> {
        let pd = check::open_probability("pd", self.defaults.pd.get())?;
        let loss = check::positive("the expected loss", pd * self.expected_lgd.get())?;
        Ok((normal_quantile(pd) - normal_quantile(loss)) / (1.0 - self.defaults.rho.get()).sqrt())
    }

    /// The LGD in a period with this default rate: Φ(Φ⁻¹(rate) − k)/rate.
    ///
    /// # Errors
    /// As [`Self::risk_index`], and if the rate is 0.
    ///
    /// ```
    /// use cv_core::{Correlation, Probability, one_factor::OneFactor};
    /// use cv_lgd::downturn::FryeJacobs;
    ///
    /// let pd = Probability::new(0.03)?;
    /// let model = FryeJacobs::new(OneFactor::new(pd, Correlation::ZERO), Probability::new(0.4)?);
    /// assert!((model.conditional_lgd(pd)? - 0.4).abs() < 1e-14);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn conditional_lgd(&self, default_rate: Probability) -> Result<f64> {
        let rate = check::positive("default_rate", default_rate.get())?;
        let ln_loss = normal_ln_cdf(normal_quantile(rate) - self.risk_index()?);
        check::computed("the conditional LGD", (ln_loss - rate.ln()).exp()).map(|lgd| lgd.min(1.0))
    }

    /// The quantile of the conditional LGD, which is the LGD at that quantile of the default rate.
    ///
    /// # Errors
    /// As [`Self::conditional_lgd`].
    pub fn lgd_quantile(&self, p: Probability) -> Result<f64> {
        self.conditional_lgd(Probability::new(self.defaults.rate_quantile(p))?)
    }
}

impl fmt::Display for FryeJacobs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, expected LGD {}", self.defaults, self.expected_lgd)
    }
}
