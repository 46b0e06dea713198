//! Bins fitted to a continuous target.

use std::fmt;

use cv_core::{Error, Result, moments, show};
use serde::{Deserialize, Serialize};

use super::tally::Moments;
use super::{Partition, Values};
use crate::Unseen;
use crate::saved::{self, Version};
use crate::unseen::Stand;

/// Bins fitted by [`Binning::fit_continuous`](crate::Binning::fit_continuous), with their means.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Fields")]
pub struct MeanBins(Fields);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Fields {
    version: Version,
    method: String,
    partition: Partition,
    bins: Vec<MeanBin>,
}

/// One of [`MeanBins`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MeanBin {
    /// Its label, as in [`Partition::labels`].
    pub label: String,
    /// The fitted rows in it.
    pub rows: u64,
    /// Their mean target.
    pub mean: f64,
    /// Its standard deviation, over n − 1. A single row has none.
    pub std_dev: Option<f64>,
}

impl MeanBins {
    pub(super) fn new(method: String, partition: Partition, tallies: &[Moments]) -> Self {
        let bin = |(label, &Moments { rows, mean, squares })| MeanBin {
            label,
            rows,
            mean,
            std_dev: (rows > 1).then(|| (squares / (rows - 1) as f64).sqrt()),
        };
        let bins = partition.labels().into_iter().zip(tallies).map(bin).collect();
        Self(Fields { version: Version, method, partition, bins })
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
    pub fn bins(&self) -> &[MeanBin] {
        &self.0.bins
    }

    /// The fitted mean of each row of a sample. The riskiest bin is the one with the highest mean.
    ///
    /// # Errors
    /// For an unseen value under [`Unseen::Refuse`], and as [`Partition::count`].
    pub fn means(&self, values: Values, unseen: Unseen) -> Result<Vec<f64>> {
        let means: Vec<f64> = self.bins().iter().map(|bin| bin.mean).collect();
        let rows: f64 = self.bins().iter().map(|bin| bin.rows as f64).sum();
        let stand = Stand {
            neutral: moments::sum(self.bins().iter().map(|bin| bin.rows as f64 / rows * bin.mean)),
            riskiest: means.iter().copied().fold(f64::MIN, f64::max),
        };
        self.partition().apply(values, &means, unseen, &stand)
    }

    /// As [`Bins::to_json`](crate::Bins::to_json).
    ///
    /// # Errors
    /// If the JSON writer fails.
    pub fn to_json(&self) -> Result<String> {
        saved::write(self)
    }

    /// Opens what [`Self::to_json`] wrote.
    ///
    /// # Errors
    /// If the version is not 1, a field is absent or malformed, or the bins are not the partition's.
    pub fn from_json(json: &str) -> Result<Self> {
        saved::read(json)
    }
}

impl TryFrom<Fields> for MeanBins {
    type Error = Error;

    fn try_from(fields: Fields) -> Result<Self> {
        let filled = fields.bins.iter().all(|bin| bin.rows > 0 && bin.mean.is_finite());
        let labelled = fields.bins.iter().map(|bin| &bin.label).eq(&fields.partition.labels());
        if filled && labelled && !fields.bins.is_empty() {
            return Ok(Self(fields));
        }
        Err(Error::invalid("bins", "each of the partition's bins needs its label, rows and a mean"))
    }
}

impl fmt::Display for MeanBins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line =
            |bin: &MeanBin| format!("{}: {} rows, mean {}", bin.label, bin.rows, show::number(bin.mean));
        f.write_str(&self.bins().iter().map(line).collect::<Vec<_>>().join("\n"))
    }
}
