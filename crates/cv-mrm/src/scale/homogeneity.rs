//! Tests that the segments within one grade or pool are alike.

use cv_core::classical::welch;
use cv_core::dist::{ChiSquared, FisherF};
use cv_core::{Alternative, Counts, Error, Result, TestResult, check, moments};

use super::fisher;

cv_core::worded_enum! {
    /// How segments' default rates are compared. The result records the method that ran.
    #[derive(Default)]
    SegmentTest {
        /// [`Self::ChiSquared`] if each segment expects five defaults and five non-defaults,
        /// else [`Self::Fisher`].
        #[default]
        Auto => "chosen by the expected counts",
        /// Pearson's χ², with one degree of freedom fewer than segments. It rejects far too
        /// often when a segment expects few defaults.
        ChiSquared => "Pearson's chi-squared",
        /// Fisher's exact test of each segment against the rest, doubling the smaller tail. The
        /// statistic is the smallest p-value, which Bonferroni's rule then multiplies by the
        /// number of distinct tests. It is conservative at any size.
        Fisher => "Fisher's exact test of each segment against the rest, with Bonferroni's correction",
    }
}

/// Tests that all segments of one grade have the same default rate.
///
/// A **small** p-value is the bad outcome: the segmentation holds risk that the grade misses.
/// Defaults are taken as independent, and empty segments are passed over.
///
/// # Errors
/// With fewer than two segments that have obligors, no defaults, or no non-defaults.
///
/// ```
/// use cv_core::Counts;
/// use cv_mrm::{SegmentTest, homogeneity};
///
/// let test = homogeneity(&[Counts::new(100, 10)?, Counts::new(100, 30)?], SegmentTest::Auto)?;
/// assert!((test.statistic - 12.5).abs() < 1e-12);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn homogeneity(segments: &[Counts], method: SegmentTest) -> Result<TestResult> {
    const NAME: &str = "Homogeneity test";
    const NULL: &str = "all segments have the same default rate";
    let segments: Vec<Counts> = segments.iter().copied().filter(|segment| segment.obligors() > 0).collect();
    check::at_least("segments with obligors", segments.len(), 2)?;
    let whole = Counts::total(segments.iter().copied())?;
    let rarer = whole.defaults().min(whole.non_defaults());
    if rarer == 0 {
        return Err(Error::undefined(
            NAME,
            if whole.defaults() == 0 { "no defaults" } else { "no non-defaults" },
        ));
    }
    let product = |a: u64, b: u64| i128::from(a) * i128::from(b);
    let sparse = segments.iter().any(|s| product(s.obligors(), rarer) < product(5, whole.obligors()));
    if method == SegmentTest::Fisher || (method == SegmentTest::Auto && sparse) {
        let p_values = segments.iter().map(|&s| Alternative::TwoSided.p_value(fisher::tails(s, whole)));
        let smallest = p_values.fold(1.0, f64::min);
        let tests = if segments.len() == 2 { 1.0 } else { segments.len() as f64 };
        return Ok(TestResult::new(NAME, smallest, tests * smallest, Alternative::TwoSided)?
            .described(NULL, SegmentTest::Fisher.to_string()));
    }
    let terms = segments.iter().map(|s| {
        let excess = product(s.defaults(), whole.obligors()) - product(s.obligors(), whole.defaults());
        (excess as f64).powi(2) / s.obligors() as f64
    });
    let statistic = moments::sum(terms) / product(whole.defaults(), whole.non_defaults()) as f64;
    let null = ChiSquared::new(segments.len() as f64 - 1.0)?;
    Ok(TestResult::against(NAME, statistic, &null, Alternative::Greater)?
        .described(NULL, SegmentTest::ChiSquared.to_string()))
}

/// Tests that all segments of one pool have the same mean realised value, whatever their variances.
///
/// Two segments get the two-sided Welch test, and more get Welch's analysis of variance. Facilities
/// are taken as independent, and empty segments are passed over.
///
/// # Errors
/// With fewer than two segments that have values, a value that is not finite, or a segment of one
/// value; and if both of two segments, or any of more, are constant.
///
/// ```
/// let segments = [[0.1, 0.2, 0.3], [0.2, 0.3, 0.4], [0.7, 0.8, 0.9]];
/// assert!(cv_mrm::pool_homogeneity(&segments)?.p_value < 0.01);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn pool_homogeneity(segments: &[impl AsRef<[f64]>]) -> Result<TestResult> {
    const NAME: &str = "Welch's analysis of variance";
    const NULL: &str = "all segments have the same mean";
    let segments: Vec<&[f64]> = segments.iter().map(AsRef::as_ref).filter(|s| !s.is_empty()).collect();
    check::at_least("segments with values", segments.len(), 2)?;
    for segment in &segments {
        check::all_finite("a segment", segment)?;
        check::at_least("values in a segment", segment.len(), 2)?;
    }
    if let [first, second] = segments[..] {
        let mut test = welch(first, second, Alternative::TwoSided)?;
        test.null = NULL.to_owned();
        return Ok(test);
    }
    let summary = |segment: &&[f64]| {
        let ((mean, variance), n) = (moments::mean_and_variance(segment), segment.len() as f64);
        if check::computed(NAME, variance)?.sqrt() <= 10.0 * f64::EPSILON * mean.abs() {
            return Err(Error::undefined(NAME, "the values of a segment do not vary"));
        }
        Ok((mean, n / variance, n - 1.0))
    };
    let groups = segments.iter().map(summary).collect::<Result<Vec<_>>>()?;
    let k = groups.len() as f64;
    let weight = check::computed(NAME, moments::sum(groups.iter().map(|&(_, w, _)| w)))?;
    let centre = moments::sum(groups.iter().map(|(mean, w, _)| mean * (w / weight)));
    let between = moments::sum(groups.iter().map(|(mean, w, _)| w * (mean - centre).powi(2))) / (k - 1.0);
    let imbalance =
        moments::sum(groups.iter().map(|(_, w, df)| (1.0 - w / weight).powi(2) / df)) / (k * k - 1.0);
    let statistic = between / (1.0 + 2.0 * (k - 2.0) * imbalance);
    let null = FisherF::new(k - 1.0, 1.0 / (3.0 * imbalance))?;
    Ok(TestResult::against(NAME, statistic, &null, Alternative::Greater)?
        .described(NULL, "F, unequal variances"))
}
