//! Facilities grouped by pool, or by the twelve standard segments.

use std::collections::BTreeMap;

use cv_core::{Error, Result, check, moments};

use crate::Sample;
use crate::rounding::exceeds;

/// The lower ends of the second to the twelfth segment, in percent.
const CUTS: [u8; 11] = [5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100];
/// With more pools than this, the ECB uses the twelve segments.
const MAX_POOLS: usize = 20;

/// A sample's facilities in groups, ascending by prediction.
#[derive(Debug, Clone)]
pub struct Segmentation {
    pub(super) segments: Vec<Segment>,
    pub(super) by_pool: bool,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Segment {
    pub label: String,
    /// A pool's mean prediction.
    pub estimate: f64,
    pub predicted: Vec<f64>,
    pub realised: Vec<f64>,
}

impl Segment {
    fn push(&mut self, (predicted, realised): (f64, f64)) {
        self.predicted.push(predicted);
        self.realised.push(realised);
    }
}

impl Segmentation {
    /// The ECB's choice: the pools if there are any and at most 20, else the twelve segments.
    ///
    /// # Errors
    /// As [`Self::by_pool`].
    ///
    /// ```
    /// use cv_lgd::{Sample, ecb::Segmentation};
    ///
    /// let sample = Sample::new(&[0.2, 0.6], &[0.1, 0.9])?;
    /// assert!(Segmentation::prescribed(sample, Some(&["A", "B"]))?.is_by_pool());
    /// assert!(!Segmentation::prescribed(sample, None::<&[&str]>)?.is_by_pool());
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn prescribed(sample: Sample<'_>, pools: Option<&[impl AsRef<str>]>) -> Result<Self> {
        let by_pool = pools.map(|pools| Self::by_pool(sample, pools)).transpose()?;
        Ok(by_pool
            .filter(|pools| pools.segments.len() <= MAX_POOLS)
            .unwrap_or_else(|| Self::standard(sample)))
    }

    /// The twelve segments of the prediction, cut at 5%, 10%, 20%, …, 100% and closed on the left.
    ///
    /// Negative values go in the first, and a value within rounding of a cut counts as on it.
    pub fn standard(sample: Sample<'_>) -> Self {
        let mut segments: Vec<Segment> = Self::standard_labels()
            .into_iter()
            .map(|label| Segment { label, ..Segment::default() })
            .collect();
        sample.rows().for_each(|row| segments[Self::standard_segment(row.0)].push(row));
        Self { segments, by_pool: false }
    }

    /// The names of the twelve segments.
    pub fn standard_labels() -> Vec<String> {
        let label = |i: usize| match (i.checked_sub(1).map(|below| CUTS[below]), CUTS.get(i)) {
            (Some(from), Some(to)) => format!("{from}% to {to}%"),
            (Some(from), None) => format!("{from}% and above"),
            (None, _) => format!("below {}%", CUTS[0]),
        };
        (0..=CUTS.len()).map(label).collect()
    }

    /// Which of the twelve a value falls in, from 0.
    pub fn standard_segment(value: f64) -> usize {
        CUTS.iter().filter(|&&cut| !exceeds(f64::from(cut) / 100.0, value)).count()
    }

    /// One group for each label in `pools`. A pool's estimate is its mean prediction.
    ///
    /// # Errors
    /// Unless there is one label a row.
    pub fn by_pool(sample: Sample<'_>, pools: &[impl AsRef<str>]) -> Result<Self> {
        check::same_length("predicted", sample.predicted(), "pools", pools)?;
        let mut named = BTreeMap::<&str, Segment>::new();
        pools
            .iter()
            .zip(sample.rows())
            .for_each(|(pool, row)| named.entry(pool.as_ref()).or_default().push(row));
        let mut segments: Vec<Segment> = named
            .into_iter()
            .map(|(label, segment)| Segment {
                label: label.to_owned(),
                estimate: moments::mean(&segment.predicted),
                ..segment
            })
            .collect();
        segments.sort_by_cached_key(|segment| cv_core::ranks::to_key(segment.estimate));
        Ok(Self { segments, by_pool: true })
    }

    /// Adds a pool that has no facility in the sample. Its estimate still bounds a class of realised values.
    ///
    /// # Errors
    /// If the groups are not pools, one has this label, or the estimate is not finite.
    pub fn with_empty_pool(mut self, label: &str, estimate: f64) -> Result<Self> {
        if !self.by_pool || self.groups().any(|group| group.0 == label) {
            return Err(Error::invalid("label", format!("{label:?} is no further pool")));
        }
        let estimate = check::finite("estimate", estimate)?;
        let place = self.segments.partition_point(|segment| segment.estimate <= estimate);
        self.segments.insert(place, Segment { label: label.to_owned(), estimate, ..Segment::default() });
        Ok(self)
    }

    /// Each group's label and, if it is a pool, its estimate. Empty groups are included.
    pub fn groups(&self) -> impl ExactSizeIterator<Item = (&str, Option<f64>)> {
        self.segments.iter().map(|segment| (segment.label.as_str(), self.by_pool.then_some(segment.estimate)))
    }

    /// Whether the groups are pools, as against the twelve segments.
    pub fn is_by_pool(&self) -> bool {
        self.by_pool
    }

    /// The counts by predicted class (rows) and realised class (columns), both ascending.
    ///
    /// Twelve segments give 12 × 12. Pools cut the realised values at their estimates, closed on
    /// the right, with one more class above; pools with equal estimates share a row.
    ///
    /// # Errors
    /// With more than 1,000 pools.
    ///
    /// ```
    /// let sample = cv_lgd::Sample::new(&[0.2, 0.2, 0.6], &[0.2, 0.3, 0.7])?;
    /// let pools = cv_lgd::ecb::Segmentation::by_pool(sample, &["A", "A", "B"])?;
    /// assert_eq!(pools.table()?, [[1, 1, 0], [0, 0, 1]]);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn table(&self) -> Result<Vec<Vec<u64>>> {
        check::at_most("pools for a contingency table", self.segments.len(), 1000)?;
        let (mut estimates, mut rows) = (Vec::new(), Vec::new());
        for (i, segment) in self.segments.iter().enumerate() {
            if self.by_pool {
                let estimate = segment.estimate;
                if estimates.last().is_none_or(|&last| exceeds(estimate, last)) {
                    estimates.push(estimate);
                }
            }
            rows.push(if self.by_pool { estimates.len() - 1 } else { i });
        }
        let height = if self.by_pool { estimates.len() } else { self.segments.len() };
        let mut table = vec![vec![0; height + usize::from(self.by_pool)]; height];
        for (segment, row) in self.segments.iter().zip(rows) {
            for &realised in &segment.realised {
                let column = match self.by_pool {
                    true => estimates.partition_point(|&estimate| exceeds(realised, estimate)),
                    false => Self::standard_segment(realised),
                };
                table[row][column] += 1;
            }
        }
        Ok(table)
    }
}
