//! Measures of performance (Loterman et al. 2014, §2 and §3).

use cv_core::ranks::{Association, Concordance, mid_ranks};
use cv_core::{Error, Result, check, moments};

use crate::classical::{FoldedRanks, SignedRanks, error_variance};
use crate::rounding::{exceeds, values_vary};
use crate::straight_line::Line;
use crate::{Centring, Sample};
use cv_core::worded_enum;

worded_enum! {
    /// A measure of how well predictions ŷ match outcomes y, with errors e = y − ŷ.
    ///
    /// ȳₜ is the mean outcome of the reference sample.
    Metric {
        /// The mean of e.
        MeanError => "mean error",
        /// wᵣ: the negative errors' share of the ranks of |e|. Below ½ the model underestimates.
        WilcoxonRatio => "Wilcoxon ratio",
        /// The variance of e, over n − 1.
        ErrorVariance => "error variance",
        /// ab_w: the sample's share of the Ansari-Bradley scores of both samples' median-centred
        /// errors. Below n/(n + nₜ), its errors are the more dispersed.
        AnsariBradleyRatio => "Ansari-Bradley ratio",
        /// √(Σe²/n).
        Rmse => "RMSE",
        /// Σ|e|/n.
        Mae => "MAE",
        /// The area under the ROC curve for telling y > ȳₜ from the rest; ties count ½.
        Auroc => "AUROC",
        /// The area over the [REC curve](crate::rec_curve) of squared errors, which is Σe²/n.
        Aorec => "AOREC",
        /// 1 − Σe²/Σ(y − ȳ)², negative for a model that is worse than the sample's own mean.
        RSquared => "R squared",
        /// Pearson's r.
        Pearson => "Pearson's r",
        /// Spearman's ρ: Pearson's r of the mid-ranks.
        Spearman => "Spearman's rho",
        /// Kendall's τ-b.
        Kendall => "Kendall's tau-b",
        /// Σe²/Σ(y − ȳₜ)²: below 1 the model beats the historical mean.
        RelativeSquaredError => "relative squared error",
        /// Σ|e|/Σ|y − ȳₜ|.
        RelativeAbsoluteError => "relative absolute error",
        /// R², with 0 in the place of a negative one, as in Loterman's Table 2.
        FlooredRSquared => "R squared floored at 0",
    }
}

impl Metric {
    /// The twelve metrics of Loterman's Table 3 in its order, then the relative errors.
    pub const ALL: &[Self] = &[
        Self::MeanError,
        Self::WilcoxonRatio,
        Self::ErrorVariance,
        Self::AnsariBradleyRatio,
        Self::Rmse,
        Self::Mae,
        Self::Auroc,
        Self::Aorec,
        Self::RSquared,
        Self::Pearson,
        Self::Spearman,
        Self::Kendall,
        Self::RelativeSquaredError,
        Self::RelativeAbsoluteError,
    ];

    /// Whether [`Self::value`] needs a reference sample.
    pub fn needs_reference(self) -> bool {
        use Metric::{AnsariBradleyRatio, Auroc, RelativeAbsoluteError, RelativeSquaredError};
        matches!(self, AnsariBradleyRatio | Auroc | RelativeSquaredError | RelativeAbsoluteError)
    }

    /// The metric on `sample`, in O(n log n) at most. A sample can be its own reference.
    ///
    /// # Errors
    /// If the metric needs a reference and has none, or is undefined: a correlation of a constant,
    /// an AUROC with one class, a variance of one error.
    ///
    /// ```
    /// use cv_lgd::{Metric, Sample};
    ///
    /// let sample = Sample::new(&[0.25, 0.5, 0.75], &[0.0, 1.0, 0.75])?;
    /// assert_eq!(Metric::Mae.value(sample, None)?, 0.25);
    /// assert_eq!(Metric::Auroc.value(sample, Some(sample))?, 1.0);
    /// assert!(Metric::Auroc.value(sample, None).is_err());
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn value(self, sample: Sample<'_>, reference: Option<Sample<'_>>) -> Result<f64> {
        let reference = || reference.ok_or_else(|| Error::invalid("reference", format!("{self} needs one")));
        let (predicted, realised, n) = (sample.predicted(), sample.realised(), sample.len() as f64);
        let total = |size: fn(f64) -> f64| moments::sum(sample.errors().map(|error| size(error.value)));
        let relative = |size: fn(f64) -> f64, mean: f64| {
            if !realised.iter().any(|&y| exceeds(y, mean) || exceeds(mean, y)) {
                return Err(self.undefined("every realised value equals the mean"));
            }
            Ok(total(size) / moments::sum(realised.iter().map(|y| size(y - mean))))
        };
        let square = |error: f64| error * error;
        let value = match self {
            Self::MeanError => moments::mean(&sample.error_values()),
            Self::WilcoxonRatio => SignedRanks::of(sample).negative_share()?,
            Self::ErrorVariance => error_variance(sample)?,
            Self::AnsariBradleyRatio => FoldedRanks::of(sample, reference()?, Centring::Median).share(),
            Self::Rmse => (total(square) / n).sqrt(),
            Self::Mae => total(f64::abs) / n,
            Self::Auroc => auroc(sample, reference()?.mean_realised())?,
            Self::Aorec => total(square) / n,
            Self::RSquared => 1.0 - relative(square, sample.mean_realised())?,
            Self::FlooredRSquared => (1.0 - relative(square, sample.mean_realised())?).max(0.0),
            Self::Pearson | Self::Spearman | Self::Kendall if !values_vary(predicted) => {
                return Err(self.undefined("the predictions do not vary"));
            }
            Self::Pearson | Self::Spearman | Self::Kendall if !values_vary(realised) => {
                return Err(self.undefined("the realised values do not vary"));
            }
            Self::Pearson => Line::through(predicted, realised).correlation(),
            Self::Spearman => Line::through(&mid_ranks(predicted)?, &mid_ranks(realised)?).correlation(),
            Self::Kendall => Concordance::new(predicted, realised)?.value(Association::KendallTauB)?,
            Self::RelativeSquaredError => relative(square, reference()?.mean_realised())?,
            Self::RelativeAbsoluteError => relative(f64::abs, reference()?.mean_realised())?,
        };
        check::computed(&self.to_string(), value)
    }

    fn undefined(self, reason: &str) -> Error {
        Error::undefined(self.to_string(), reason)
    }
}

fn auroc(sample: Sample<'_>, cut: f64) -> Result<f64> {
    let ranks = mid_ranks(sample.predicted())?;
    let of_high = ranks.iter().zip(sample.realised()).filter(|&(_, &y)| exceeds(y, cut));
    let high = of_high.clone().count() as f64;
    let low = ranks.len() as f64 - high;
    if high == 0.0 || low == 0.0 {
        return Err(Metric::Auroc.undefined("all realised values lie on one side of the reference mean"));
    }
    Ok((moments::sum(of_high.map(|(&rank, _)| rank)) - high * (high + 1.0) / 2.0) / (high * low))
}
