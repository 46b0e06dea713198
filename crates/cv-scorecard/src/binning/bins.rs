//! Bins fitted to defaults.

use std::fmt;

use cv_core::woe::{EmptyBins, Evidence};
use cv_core::{Counts, Error, Result, check, show};
use serde::{Deserialize, Serialize};

use super::{Partition, Values};
use crate::Unseen;
use crate::saved::{self, Version};
use crate::unseen::Stand;

/// Bins fitted to defaults by [`Binning::fit`](crate::Binning::fit), with their weights of evidence.
///
/// ```
/// use cv_scorecard::{Binning, Bins, Unseen, Values};
///
/// let arrears = Values::Numbers(&[0.0, 0.0, 0.0, 0.0, 2.0, 2.0]);
/// let bins = Binning::default().min_rows(2).fit(arrears, &[false, false, false, true, false, true])?;
/// let reopened = Bins::from_json(&bins.to_json()?)?;
/// let woe = reopened.woe(Values::Numbers(&[1.0, 5.0, f64::NAN]), Unseen::Neutral)?;
/// assert_eq!(woe, [1.5_f64.ln(), 0.5_f64.ln(), 0.0]);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Fields")]
pub struct Bins(Fields);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Fields {
    version: Version,
    method: String,
    partition: Partition,
    empty_bins: EmptyBins,
    information_value: f64,
    bins: Vec<Bin>,
}

/// One of [`Bins`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bin {
    /// Its label, as in [`Partition::labels`].
    pub label: String,
    /// The fitted rows in it, and their defaults.
    pub counts: Counts,
    /// ln(share of non-defaults/share of defaults): positive in a safe bin.
    pub woe: f64,
    /// Its part of the information value.
    pub contribution: f64,
    /// Whether the rule for empty bins changed its weight.
    pub smoothed: bool,
}

impl Bins {
    pub(super) fn new(
        method: String,
        partition: Partition,
        counts: &[Counts],
        empty_bins: EmptyBins,
    ) -> Result<Self> {
        let labels = partition.labels();
        check::same_length("the partition", &labels, "bins", counts)?;
        let one_sided = labels.iter().zip(counts).find(|(_, c)| c.defaults().min(c.non_defaults()) == 0);
        if let (Some((label, counts)), EmptyBins::Refuse) = (one_sided, empty_bins) {
            let lacking = if counts.defaults() == 0 { "defaults" } else { "non-defaults" };
            return Err(Error::undefined(
                "the weight of evidence",
                format!("the bin {label} has no {lacking}"),
            ));
        }
        let (good, bad): (Vec<f64>, Vec<f64>) =
            counts.iter().map(|c| (c.non_defaults() as f64, c.defaults() as f64)).unzip();
        let evidence = Evidence::new(&good, &bad, empty_bins)?;
        let bins = (labels.into_iter().zip(counts).zip(evidence.bins))
            .map(|((label, &counts), e)| Bin {
                label,
                counts,
                woe: e.woe,
                contribution: e.contribution,
                smoothed: e.smoothed,
            })
            .collect();
        Ok(Self(Fields {
            version: Version,
            method,
            partition,
            empty_bins,
            information_value: evidence.divergence,
            bins,
        }))
    }

    /// How the bins were found: the trend that was imposed, and the rule for merging.
    pub fn method(&self) -> &str {
        &self.0.method
    }

    /// The rule that puts values in these bins, and counts new samples over them.
    pub fn partition(&self) -> &Partition {
        &self.0.partition
    }

    /// The bins, in the partition's order.
    pub fn bins(&self) -> &[Bin] {
        &self.0.bins
    }

    /// Σ (share of non-defaults − share of defaults)·WoE, on the fitted rows.
    pub fn information_value(&self) -> f64 {
        self.0.information_value
    }

    /// The rule for empty bins that was in force.
    pub fn empty_bins(&self) -> EmptyBins {
        self.0.empty_bins
    }

    /// The fitted weight of evidence of each row of a sample.
    ///
    /// # Errors
    /// For an unseen value under [`Unseen::Refuse`], and as [`Partition::count`].
    pub fn woe(&self, values: Values, unseen: Unseen) -> Result<Vec<f64>> {
        let weights: Vec<f64> = self.bins().iter().map(|bin| bin.woe).collect();
        let stand = Stand { neutral: 0.0, riskiest: weights.iter().copied().fold(f64::MAX, f64::min) };
        self.partition().apply(values, &weights, unseen, &stand)
    }

    /// The bins as JSON with a `version` field. Every number reads back exactly.
    ///
    /// # Errors
    /// If the JSON writer fails.
    pub fn to_json(&self) -> Result<String> {
        saved::write(self)
    }

    /// Opens what [`Self::to_json`] wrote.
    ///
    /// # Errors
    /// If the version is not 1, a field is absent or malformed, or the labels and weights are not
    /// those of the partition and the counts.
    pub fn from_json(json: &str) -> Result<Self> {
        saved::read(json)
    }
}

impl TryFrom<Fields> for Bins {
    type Error = Error;

    fn try_from(fields: Fields) -> Result<Self> {
        let counts: Vec<Counts> = fields.bins.iter().map(|bin| bin.counts).collect();
        let right = Self::new(fields.method.clone(), fields.partition.clone(), &counts, fields.empty_bins)?;
        // The logarithm's last digit depends on the platform.
        let near = |a: f64, b: f64| (a - b).abs() <= 1e-12;
        let agree = |(a, b): (&Bin, &Bin)| {
            (&a.label, a.smoothed) == (&b.label, b.smoothed)
                && near(a.woe, b.woe)
                && near(a.contribution, b.contribution)
        };
        if fields.bins.iter().zip(right.bins()).all(agree)
            && near(fields.information_value, right.information_value())
        {
            return Ok(Self(fields));
        }
        Err(Error::invalid("bins", "their labels or weights do not follow from the partition and the counts"))
    }
}

impl fmt::Display for Bins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Bin { label, counts, woe, .. } in self.bins() {
            writeln!(f, "{label}: {counts}, WoE {}", show::number(*woe))?;
        }
        write!(
            f,
            "information value {} ({}; {})",
            show::number(self.information_value()),
            self.method(),
            self.empty_bins()
        )
    }
}
