//! The interval and the tests of an AUC with a robust standard error.

use std::fmt;

use cv_core::dist::StudentT;
use cv_core::sampling::Mean;
use cv_core::{Alternative, Confidence, Error, Estimate, Interval, Result, TestResult, show};

use crate::{AucVariance, Roc};

const METHOD: &str = "variance by obligor, logit scale, Student's t";

/// An AUC whose interval and tests hold with few defaults.
///
/// They are formed on the logit scale, where the AUC is nearer to normal, with Student's t on one less
/// than the effective number of obligors in the rarer class.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RobustAuc(pub(super) Mean);

impl Roc {
    /// The AUC of these independent obligors, with DeLong's standard error.
    pub fn robust_auc(&self) -> RobustAuc {
        let (counts, error) = (self.counts(), self.auc_variance(AucVariance::DeLong).ok().map(f64::sqrt));
        RobustAuc(Mean::new(self.auc(), error, counts.defaults().min(counts.non_defaults()) as f64 - 1.0))
    }
}

impl RobustAuc {
    /// The AUC, its standard error and their degrees of freedom.
    pub fn mean(&self) -> Mean {
        self.0
    }

    /// The AUC's logit, with its error.
    fn logit(&self, name: &str) -> Result<Mean> {
        match self.0 {
            Mean { std_error: None, .. } => {
                Err(Error::undefined(name, "only one obligor has one of the two outcomes"))
            }
            Mean { value, std_error: Some(error), df, .. } if error > 0.0 && value > 0.0 && value < 1.0 => {
                Ok(Mean::new(logit(value), Some(error / (value * (1.0 - value))), df))
            }
            _ => Err(Error::undefined(
                name,
                "the standard error is 0, as when the ranking is perfect or all scores are equal",
            )),
        }
    }

    /// The AUC with its standard error and interval.
    ///
    /// # Errors
    /// [`Error::Undefined`] if only one obligor has one of the outcomes, or the standard error is 0.
    pub fn estimate(&self, confidence: Confidence) -> Result<Estimate> {
        let ends = self.logit("the AUC's interval")?.estimate("AUC", confidence)?.interval;
        let [lower, upper] = [ends.lower, ends.upper].map(|end| 1.0 / (1.0 + (-end).exp()));
        let error = self.0.std_error.unwrap_or_default();
        Estimate::new("AUC", self.0.value, error, Interval::new(lower, upper, confidence)?, METHOD)
    }

    /// Tests the AUC against a stated value; ½ is chance.
    ///
    /// A perfect ranking has no standard error, and takes the largest that Bamber's bound allows under the null.
    ///
    /// # Errors
    /// Unless `null` lies strictly between 0 and 1; otherwise as [`Self::estimate`].
    pub fn test(&self, null: f64, alternative: Alternative) -> Result<TestResult> {
        const NAME: &str = "Robust test of the AUC";
        cv_core::check::open_probability("null", null)?;
        let Mean { value, std_error, df, .. } = self.0;
        let test = if std_error.is_some() && (value == 0.0 || value == 1.0) {
            let t = (value - null) / (null * (1.0 - null) / (df + 1.0)).sqrt();
            TestResult::against(NAME, t, &StudentT::new(df)?, alternative)?
        } else {
            self.logit(NAME)?.test("", logit(null), alternative)?
        };
        Ok(test.described(alternative.null("the AUC", show::number(null)), METHOD))
    }

    /// Tests that this AUC equals that of an independent sample.
    ///
    /// # Errors
    /// As [`Self::estimate`], for either.
    pub fn compare(&self, other: &Self, alternative: Alternative) -> Result<TestResult> {
        const NAME: &str = "the change in AUC";
        let test = self.logit(NAME)?.minus(&other.logit(NAME)?).test("", 0.0, alternative)?;
        Ok(test.described(alternative.null("the first AUC", "the second"), METHOD))
    }

    /// Tests that AUCs of successive, independent samples have no trend, by the least-squares slope of their
    /// logits on their places in the list.
    ///
    /// # Errors
    /// With fewer than two samples; otherwise as [`Self::estimate`], for any.
    pub fn trend(samples: &[Self], alternative: Alternative) -> Result<TestResult> {
        cv_core::check::at_least("periods", samples.len(), 2)?;
        let mut slope = Mean::new(0.0, Some(0.0), 1.0);
        for (place, sample) in samples.iter().enumerate() {
            let (own, lever) =
                (sample.logit("the trend of the AUC")?, (samples.len() - 1) as f64 / 2.0 - place as f64);
            slope = slope.minus(&Mean::new(
                lever * own.value,
                own.std_error.map(|error| lever.abs() * error),
                own.df,
            ));
        }
        Ok(slope
            .test("", 0.0, alternative)?
            .described(alternative.null("the slope of the AUC's logit", 0), METHOD))
    }
}

fn logit(p: f64) -> f64 {
    (p / (1.0 - p)).ln()
}

impl fmt::Display for RobustAuc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "AUC {}", self.0)
    }
}
