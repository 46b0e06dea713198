//! Transformations of a rate.

use cv_core::dist::special::{normal_cdf, normal_quantile};
use cv_core::regression::{logistic, logit};
use cv_core::{Result, check};

cv_core::worded_enum! {
    /// The scale on which a rate is modelled. Logit and probit keep forecasts between 0 and 1.
    ///
    /// ```
    /// use cv_fli::Link;
    ///
    /// let scores = Link::Logit.apply(&[0.2, 0.5])?;
    /// assert!((scores[0] - 0.25_f64.ln()).abs() < 1e-12);
    /// assert!((Link::Logit.invert(&scores)?[0] - 0.2).abs() < 1e-12);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    #[derive(Default)]
    Link {
        /// The rate itself.
        #[default]
        Identity => "identity",
        /// ln(p/(1 − p)).
        Logit => "logit",
        /// Φ⁻¹(p).
        Probit => "probit",
    }
}

impl Link {
    /// The target on the model's scale.
    ///
    /// # Errors
    /// If a value is not finite or, for logit and probit, not above 0 and below 1.
    pub fn apply(self, target: &[f64]) -> Result<Vec<f64>> {
        let transform = match self {
            Self::Identity => return check::all_finite("target", target).map(|()| target.to_vec()),
            Self::Logit => logit,
            Self::Probit => normal_quantile,
        };
        check::all("target", target, |p| p > 0.0 && p < 1.0, "above 0 and below 1 for a logit or probit")?;
        Ok(target.iter().copied().map(transform).collect())
    }

    /// Predictions on the target's scale. With symmetric errors these are medians, not means.
    ///
    /// # Errors
    /// If a value is not finite.
    pub fn invert(self, scores: &[f64]) -> Result<Vec<f64>> {
        check::all_finite("scores", scores)?;
        let transform = match self {
            Self::Identity => std::convert::identity,
            Self::Logit => logistic,
            Self::Probit => normal_cdf,
        };
        Ok(scores.iter().copied().map(transform).collect())
    }
}
