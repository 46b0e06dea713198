//! The area under the ROC curve, the accuracy ratio, and their sampling error.

use std::fmt;

use cv_core::dist::{Continuous, Normal};
use cv_core::moments::Sum;
use cv_core::{Alternative, Confidence, Counts, Error, Estimate, Probability, Result, TestResult, show};
use serde::{Deserialize, Serialize};

use crate::Roc;
use crate::roc::both_outcomes;
use crate::steps::caught;

/// An estimator of the variance of the AUC. Each assumes independent obligors.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum AucVariance {
    /// DeLong's, with n − 1 denominators, as the ECB and pROC use it.
    #[default]
    #[serde(rename = "delong")]
    DeLong,
    /// The unbiased estimator (Basel Committee 2005, section III), with ties allowed for.
    Unbiased,
    /// Hanley and McNeil's, which needs only the AUC and assumes exponential scores.
    HanleyMcNeil,
}

impl fmt::Display for AucVariance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::DeLong => "DeLong",
            Self::Unbiased => "unbiased variance",
            Self::HanleyMcNeil => "Hanley-McNeil",
        })
    }
}

impl Roc {
    /// The chance that a defaulter ranks as riskier than a non-defaulter, a tie counting half.
    pub fn auc(&self) -> f64 {
        self.twice_u as f64 / (2.0 * self.pairs())
    }

    /// The accuracy ratio or Gini coefficient, 2·AUC − 1.
    pub fn accuracy_ratio(&self) -> f64 {
        let pairs = i128::from(self.total.defaults) * i128::from(self.total.others);
        (self.twice_u as i128 - pairs) as f64 / self.pairs()
    }

    /// The share of the pairs of a defaulter and a non-defaulter that tie. Whatever rounding made them tie has
    /// changed the AUC by at most half of it.
    pub fn tied_share(&self) -> f64 {
        cv_core::moments::sum(self.steps.iter().map(|step| step.defaults as f64 * step.others as f64))
            / self.pairs()
    }

    /// The AUC with its standard error, and a normal interval cut to [0, 1].
    ///
    /// The interval is too narrow with fewer than about 50 defaults.
    ///
    /// # Errors
    /// [`Error::Undefined`] with only one defaulter or one non-defaulter.
    ///
    /// ```
    /// # use cv_core::{Confidence, Counts, Direction};
    /// # use cv_discrim::{AucVariance, Roc};
    /// let roc = Roc::from_grades(&[Counts::new(500, 5)?, Counts::new(500, 45)?], Direction::HigherIsRiskier)?;
    /// assert!(roc.auc_estimate(Confidence::default(), AucVariance::DeLong)?.interval.lower > 0.5);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn auc_estimate(&self, confidence: Confidence, variance: AucVariance) -> Result<Estimate> {
        let error = self.auc_variance(variance)?.sqrt();
        Ok(Estimate::normal("AUC", self.auc(), error, confidence, &variance.to_string())?.within(0.0, 1.0))
    }

    /// The accuracy ratio with twice the AUC's standard error, and an interval cut to [−1, 1].
    ///
    /// # Errors
    /// As [`Self::auc_estimate`].
    pub fn accuracy_ratio_estimate(&self, confidence: Confidence, variance: AucVariance) -> Result<Estimate> {
        let (error, method) = (2.0 * self.auc_variance(variance)?.sqrt(), variance.to_string());
        Ok(Estimate::normal("Accuracy ratio", self.accuracy_ratio(), error, confidence, &method)?
            .within(-1.0, 1.0))
    }

    /// The ECB's test that the AUC has not fallen below its initial value (2019, §2.5.4).
    ///
    /// S = (initial − AUC)/s with DeLong's s, and p = 1 − Φ(S). The ECB ranks by grade. It takes
    /// the initial AUC as free of error, so it rejects too often if that came from a small sample;
    /// [`delong_independent`](crate::delong_independent) allows for both errors.
    ///
    /// # Errors
    /// As [`Self::auc_estimate`], and if the standard error is 0.
    ///
    /// ```
    /// # use cv_core::{Counts, Direction, Probability};
    /// let grades = [Counts::new(500, 5)?, Counts::new(500, 45)?];
    /// let roc = cv_discrim::Roc::from_grades(&grades, Direction::HigherIsRiskier)?;
    /// assert!(roc.ecb_test(Probability::new(0.8)?)?.p_value < 0.01);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn ecb_test(&self, initial: Probability) -> Result<TestResult> {
        const NAME: &str = "ECB test of the AUC";
        let error = self.auc_variance(AucVariance::DeLong)?.sqrt();
        if error == 0.0 {
            return Err(Error::undefined(NAME, "the standard error is 0"));
        }
        let fall = (initial.get() - self.auc()) / error;
        let null = Alternative::Less.null("the AUC", show::number(initial.get()));
        Ok(TestResult::new(NAME, fall, Normal.sf(fall)?, Alternative::Less)?
            .described(null, "DeLong's variance, initial AUC fixed"))
    }

    pub(crate) fn auc_variance(&self, variance: AucVariance) -> Result<f64> {
        two_of_each(self.counts())?;
        let (m, n, auc) = (self.total.defaults as f64, self.total.others as f64, self.auc());
        // Squares of each obligor's share of correctly ranked pairs, about their mean, the AUC.
        let (mut of_defaults, mut of_others, mut tied) = (Sum::default(), Sum::default(), 0.0);
        for (step, so_far) in self.steps.iter().zip(caught(&self.steps)) {
            let (defaults, others) = (step.defaults as f64, step.others as f64);
            of_defaults.add(defaults * ((n - so_far.others as f64 + others / 2.0) / n - auc).powi(2));
            of_others.add(others * ((so_far.defaults as f64 - defaults / 2.0) / m - auc).powi(2));
            tied += defaults * others;
        }
        let (of_defaults, of_others) = (of_defaults.total(), of_others.total());
        Ok(match variance {
            AucVariance::DeLong => of_defaults / (m * (m - 1.0)) + of_others / (n * (n - 1.0)),
            AucVariance::Unbiased => {
                let of_pairs = (1.0 - tied / (m * n) - self.accuracy_ratio().powi(2)) / 4.0;
                (n / m * of_defaults + m / n * of_others - of_pairs).max(0.0) / ((m - 1.0) * (n - 1.0))
            }
            AucVariance::HanleyMcNeil => {
                let shared = (m - 1.0) * (1.0 - auc) / (2.0 - auc) + (n - 1.0) * auc / (1.0 + auc);
                auc * (1.0 - auc) * (1.0 + shared) / (m * n)
            }
        })
    }
}

/// Refuses a sample on which the AUC has no variance estimate.
pub(crate) fn two_of_each(counts: Counts) -> Result<()> {
    const NAME: &str = "the variance of the AUC";
    both_outcomes(NAME, counts)?;
    match (counts.defaults(), counts.non_defaults()) {
        (1, _) => Err(Error::undefined(NAME, "only one default")),
        (_, 1) => Err(Error::undefined(NAME, "only one non-default")),
        _ => Ok(()),
    }
}

/// Bamber's bound on the width of the AUC's normal interval, whatever the scores' distribution:
/// 2·z·√(A(1 − A)/min(defaults, non-defaults)).
///
/// Source: Basel Committee 2005, Table 2, whose printed widths lack the root of A(1 − A).
///
/// # Errors
/// Unless there are both defaulters and non-defaulters.
///
/// ```
/// # use cv_core::{Confidence, Counts, Probability};
/// let (sample, auc) = (Counts::new(10_000, 500)?, Probability::new(0.75)?);
/// let width = cv_discrim::auc_interval_width_bound(sample, auc, Confidence::default())?;
/// assert!((width - 0.075909).abs() < 1e-6);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn auc_interval_width_bound(counts: Counts, auc: Probability, confidence: Confidence) -> Result<f64> {
    both_outcomes("the AUC", counts)?;
    let rarer = counts.defaults().min(counts.non_defaults()) as f64;
    Ok(2.0 * Normal.upper_quantile(confidence.tail())? * (auc.get() * (1.0 - auc.get()) / rarer).sqrt())
}
