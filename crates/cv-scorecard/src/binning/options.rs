//! The rules by which bins are fitted.

use cv_core::woe::EmptyBins;
use cv_core::{Probability, Significance};

cv_core::worded_enum! {
    /// How the target must move as a numeric factor rises.
    #[derive(Default)]
    Trend {
        /// One way only: that of the target's covariance with the factor's ranks, and up if it is 0.
        #[default]
        Monotonic => "monotonic",
        /// Up.
        Increasing => "increasing",
        /// Down.
        Decreasing => "decreasing",
        /// Down, then up.
        UShaped => "U-shaped",
        /// Up, then down.
        InvertedU => "inverted U",
    }
}

cv_core::worded_enum! {
    /// Which neighbouring bins are merged.
    #[derive(Default)]
    Merging {
        /// Those that break the trend or a limit on size or number.
        #[default]
        Isotonic => "isotonic",
        /// Those, and then the pair with the largest one-sided p-value until all pairs differ: by
        /// the two-proportion test for defaults, and by Welch's for a continuous target.
        Significant => "isotonic, then by significance",
    }
}

/// The rules for binning a risk factor (Djurovic 2025, §9.18 and §9.19).
///
/// Numbers start as the steps of the isotonic regression of the target on the factor, and
/// categories singly, in the order of their mean target. From the lowest mean up, a bin that is too
/// small then joins the next. Missing values and each special value keep a bin of their own,
/// whatever its size, which does not count towards `max_bins`.
///
/// | Option | Default | Purpose |
/// |---|---|---|
/// | [`merging`](Self::merging) | isotonic | whether neighbours must differ significantly |
/// | [`significance`](Self::significance) | 5% | the level of those tests |
/// | [`trend`](Self::trend) | monotonic | the shape, for numbers |
/// | [`turning_point`](Self::turning_point) | searched for | where a U turns |
/// | [`min_share`](Self::min_share), [`min_rows`](Self::min_rows) | 5%, 30 | a bin's least size |
/// | [`min_default_share`](Self::min_default_share), [`min_defaults`](Self::min_defaults) | 1%, 1 | its least defaults |
/// | [`max_bins`](Self::max_bins) | 10 | the most bins |
/// | [`cuts`](Self::cuts) | searched for | the ranges of a model under review |
/// | [`special_values`](Self::special_values) | none | numbers that are codes |
/// | [`empty_bins`](Self::empty_bins) | refuse | a missing or special bin with one outcome only |
#[derive(Debug, Clone, PartialEq)]
#[must_use]
pub struct Binning {
    pub(super) merging: Merging,
    pub(super) significance: Significance,
    pub(super) trend: Trend,
    pub(super) turning_point: Option<f64>,
    pub(super) size: Minimum,
    pub(super) defaults: Minimum,
    pub(super) max_bins: usize,
    pub(super) cuts: Option<Vec<f64>>,
    pub(super) special_values: Vec<f64>,
    pub(super) empty_bins: EmptyBins,
}

/// A lower limit, as a share of a total and as a count.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Minimum {
    share: f64,
    count: u64,
}

impl Minimum {
    pub fn of(self, total: u64) -> u64 {
        // 7% of 100 is 7, though the product rounds to a little more.
        let by_share = (self.share * total as f64 * (1.0 - 4.0 * f64::EPSILON)).ceil();
        self.count.max(by_share as u64).max(1)
    }
}

impl Default for Binning {
    fn default() -> Self {
        Self {
            merging: Merging::default(),
            significance: Significance::default(),
            trend: Trend::default(),
            turning_point: None,
            size: Minimum { share: 0.05, count: 30 },
            defaults: Minimum { share: 0.01, count: 1 },
            max_bins: 10,
            cuts: None,
            special_values: Vec::new(),
            empty_bins: EmptyBins::default(),
        }
    }
}

impl Binning {
    /// Which neighbours are merged.
    pub fn merging(self, merging: Merging) -> Self {
        Self { merging, ..self }
    }

    /// The level at which neighbours must differ under [`Merging::Significant`].
    pub fn significance(self, significance: Significance) -> Self {
        Self { significance, ..self }
    }

    /// How the target must move with a numeric factor. Categories have no trend.
    pub fn trend(self, trend: Trend) -> Self {
        Self { trend, ..self }
    }

    /// The first value of a U's second arm. Without it, [`Self::u_shape_test`] finds one.
    pub fn turning_point(self, value: f64) -> Self {
        Self { turning_point: Some(value), ..self }
    }

    /// A bin's least share of all rows, missing and special ones included.
    pub fn min_share(self, share: Probability) -> Self {
        Self { size: Minimum { share: share.get(), ..self.size }, ..self }
    }

    /// A bin's least number of rows.
    pub fn min_rows(self, count: u64) -> Self {
        Self { size: Minimum { count, ..self.size }, ..self }
    }

    /// A bin's least share of all defaults.
    pub fn min_default_share(self, share: Probability) -> Self {
        Self { defaults: Minimum { share: share.get(), ..self.defaults }, ..self }
    }

    /// A bin's least number of defaults. It always needs one, and one non-default.
    pub fn min_defaults(self, count: u64) -> Self {
        Self { defaults: Minimum { count, ..self.defaults }, ..self }
    }

    /// The most bins. The neighbours that differ least significantly are merged to meet it.
    pub fn max_bins(self, max_bins: usize) -> Self {
        Self { max_bins, ..self }
    }

    /// The lower ends of all ranges but the first, rising. Nothing is then merged, and no trend or
    /// limit applies.
    ///
    /// ```
    /// use cv_scorecard::{Binning, Values};
    ///
    /// let months = Values::Numbers(&[6.0, 9.0, 12.0, 24.0]);
    /// let bins = Binning::default().cuts(&[12.0]).fit(months, &[true, false, false, true])?;
    /// assert_eq!(bins.partition().labels(), ["< 12", ">= 12"]);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn cuts(self, cuts: &[f64]) -> Self {
        Self { cuts: Some(cuts.iter().map(|cut| cut + 0.0).collect()), ..self }
    }

    /// Numbers that are codes, such as −999, and lie in no range.
    pub fn special_values(self, values: &[f64]) -> Self {
        Self { special_values: values.to_vec(), ..self }
    }

    /// The weight of evidence of a bin with only defaults, or none, that no merge can mend.
    pub fn empty_bins(self, empty_bins: EmptyBins) -> Self {
        Self { empty_bins, ..self }
    }
}
