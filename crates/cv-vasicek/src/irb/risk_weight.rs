//! The risk weight of one exposure.

use cv_core::one_factor::OneFactor;
use cv_core::{Probability, Result, check};

use super::{AssetClass, Irb};

/// One exposure's risk parameters.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Exposure {
    pub(super) class: AssetClass,
    pub(super) pd: Probability,
    pub(super) lgd: f64,
    pub(super) amount: f64,
    pub(super) maturity: f64,
    pub(super) elbe: Option<f64>,
}

impl Exposure {
    /// An exposure of `amount` at default, with a maturity of 2.5 years.
    ///
    /// At a PD of 1 the whole LGD is expected loss and the weight is 0; see [`Self::defaulted`].
    ///
    /// # Errors
    /// If `lgd` or `amount` is negative or not finite.
    pub fn new(class: AssetClass, pd: Probability, lgd: f64, amount: f64) -> Result<Self> {
        let (lgd, amount) = (check::non_negative("lgd", lgd)?, check::non_negative("exposure", amount)?);
        Ok(Self { class, pd, lgd, amount, maturity: 2.5, elbe: None })
    }

    /// Sets the effective maturity in years. Retail classes ignore it.
    ///
    /// # Errors
    /// If `years` is negative or not finite.
    pub fn maturity(self, years: f64) -> Result<Self> {
        Ok(Self { maturity: check::non_negative("maturity", years)?, ..self })
    }

    /// Marks the exposure as in default, with the best estimate of its expected loss rate.
    ///
    /// # Errors
    /// If `elbe` is negative or not finite.
    pub fn defaulted(self, elbe: f64) -> Result<Self> {
        Ok(Self { pd: Probability::new(1.0)?, elbe: Some(check::non_negative("elbe", elbe)?), ..self })
    }
}

impl Irb {
    /// The risk weight 12.5·K as a fraction, so that 1 is 100%.
    ///
    /// K = LGD·\[Φ((Φ⁻¹(PD) + √R·Φ⁻¹(0.999))/√(1 − R)) − PD\]·MA. The maturity adjustment MA is 1
    /// for retail, and otherwise (1 + (M − 2.5)·b)/(1 − 1.5·b) with b = (0.11852 − 0.05478·ln PD)².
    /// In default, K = max(0, LGD − ELBE).
    ///
    /// # Errors
    /// Where MA applies: if the PD is between 0 and 10⁻⁵, since MA has a pole at 2.93·10⁻⁶, or if a
    /// maturity under one year makes MA negative.
    ///
    /// ```
    /// use cv_vasicek::{AssetClass, Exposure, Irb};
    ///
    /// let loan = Exposure::new(AssetClass::Corporate, cv_core::Probability::new(0.01)?, 0.45, 1e6)?;
    /// assert!((Irb::new().risk_weight(&loan)? - 0.9232).abs() < 1e-4);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn risk_weight(&self, exposure: &Exposure) -> Result<f64> {
        let capital = match exposure.elbe {
            Some(elbe) => (exposure.lgd - elbe).max(0.0),
            None => {
                let pd = Probability::new(self.pd_of(exposure))?;
                let model = OneFactor::new(pd, exposure.class.correlation(pd)?);
                let unexpected = (model.rate_quantile(Probability::new(0.999)?) - pd.get()).max(0.0);
                exposure.lgd
                    * unexpected
                    * self.maturity_adjustment(exposure, pd.get())?
                    * self.scaling.factor()
            }
        };
        check::computed("the risk weight", 12.5 * capital)
    }

    pub(super) fn pd_of(&self, exposure: &Exposure) -> f64 {
        exposure.pd.get().max(self.pd_floor.of(exposure.class))
    }

    pub(super) fn maturity_of(&self, exposure: &Exposure) -> f64 {
        let unused = exposure.class.is_retail() || exposure.elbe.is_some();
        if unused { exposure.maturity } else { exposure.maturity.clamp(self.maturity_floor.years(), 5.0) }
    }

    fn maturity_adjustment(&self, exposure: &Exposure, pd: f64) -> Result<f64> {
        if exposure.class.is_retail() || pd == 0.0 {
            return Ok(1.0);
        }
        let expected =
            "0 or at least 1e-5, since the maturity adjustment has a pole at 2.93e-6: apply a PD floor";
        check::that("pd", pd, pd >= 1e-5, expected)?;
        let (b, maturity) = ((0.11852 - 0.05478 * pd.ln()).powi(2), self.maturity_of(exposure));
        let adjustment = (1.0 + (maturity - 2.5) * b) / (1.0 - 1.5 * b);
        let expected = "long enough for a positive maturity adjustment at this PD: apply a PD floor";
        check::that("maturity", maturity, adjustment > 0.0, expected)?;
        Ok(adjustment)
    }
}
