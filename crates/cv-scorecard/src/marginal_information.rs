//! What a factor would add to a model.

use std::fmt;

use cv_core::dist::ChiSquared;
use cv_core::moments::{self, Sum};
use cv_core::regression::Factor;
use cv_core::woe::{EmptyBins, Evidence};
use cv_core::{Alternative, Counts, Error, Result, TestResult, check, show};
use serde::{Deserialize, Serialize};

use crate::lookup::check_factors;
use crate::sample::{self, Sample};

const NAME: &str = "the marginal information value";

/// A factor's marginal information value (MIV) and its test.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MarginalInformation {
    /// The MIV. It is negative where the model overstates the factor's effect.
    pub value: f64,
    /// The marginal χ² test.
    pub test: TestResult,
    /// The levels that have rows.
    pub bins: Vec<MarginalBin>,
    /// The rule for empty bins that was in force. It changes the MIV and not the test.
    pub empty_bins: EmptyBins,
}

/// One level of a [`MarginalInformation`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MarginalBin {
    /// Its label.
    pub label: String,
    /// Its rows and their defaults.
    pub counts: Counts,
    /// The sum of its rows' PDs.
    pub expected_defaults: f64,
    /// The weight of evidence of the observed counts.
    pub woe: f64,
    /// That of the expected counts.
    pub expected_woe: f64,
}

/// The information in a factor that a model's PDs miss (Djurovic 2025, §9.23).
///
/// MIV = Σ (share of non-defaults − share of defaults)·(observed WoE − expected WoE). With equal
/// PDs it is the information value. A factor is usually worth adding from 0.02.
///
/// The test refers 2·Σ O·ln(O/E), over the defaults and non-defaults of k levels, to χ² with k − 1
/// degrees of freedom. It assumes PDs that were fitted to these rows, so that they sum to the
/// defaults; other PDs can fail it on their level alone. It is conservative where PDs vary widely
/// or the factor resembles those in the model.
///
/// # Errors
/// If lengths differ, a PD is not above 0 and below 1, all outcomes are the same, or the factor has
/// one level or repeats one. If a level has one outcome only, unless `empty_bins` allows it.
///
/// ```
/// use cv_core::regression::Factor;
/// use cv_core::woe::EmptyBins;
///
/// let home = Factor::from_labels("home", &["own", "own", "own", "rent", "rent"]);
/// let defaulted = [true, false, false, true, false];
/// let marginal = cv_scorecard::marginal_information(&home, &[0.4; 5], &defaulted, EmptyBins::Refuse)?;
/// assert!((marginal.value - 2_f64.ln() / 6.0).abs() < 1e-15);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn marginal_information(
    factor: &Factor,
    pds: &[f64],
    defaulted: &[bool],
    empty_bins: EmptyBins,
) -> Result<MarginalInformation> {
    check_factors([factor], defaulted.len())?;
    check::same_length("defaulted", defaulted, "pds", pds)?;
    check::all("pds", pds, |pd| pd > 0.0 && pd < 1.0, "above 0 and below 1")?;
    check::at_most("rows", defaulted.len(), u32::MAX.into())?;
    sample::check_outcomes(NAME, defaulted)?;
    let rows = Sample {
        factors: vec![sample::subset(factor, &(0..pds.len()).collect::<Vec<_>>())],
        tallies: defaulted.iter().map(|&flag| [1, flag.into()]).collect(),
    };
    of_sample(&rows, &rows.factors[0], pds, empty_bins)
}

/// For one of a sample's factors, given the PD of each pattern.
pub(crate) fn of_sample(
    sample: &Sample,
    factor: &Factor,
    pds: &[f64],
    empty_bins: EmptyBins,
) -> Result<MarginalInformation> {
    sample::check_varies(NAME, factor)?;
    let counts = sample.counts(factor)?;
    let observed = sample::evidence(factor, &counts, empty_bins)?;
    let mut sums = vec![[Sum::default(); 2]; counts.len()];
    factor.zip(0, sample.tallies.iter().zip(pds), |(&[rows, _], pd), code| {
        sums[code][0].add(f64::from(rows) * (1.0 - pd));
        sums[code][1].add(f64::from(rows) * pd);
    });
    let (good, bad): (Vec<f64>, Vec<f64>) =
        sums.iter().map(|[good, bad]| (good.total(), bad.total())).unzip();
    let expected = Evidence::new(&good, &bad, EmptyBins::Refuse).map_err(|_| {
        Error::undefined(NAME, format!("the PDs at a level of {} are too extreme", factor.name()))
    })?;

    let pairs = observed.bins.iter().zip(&expected.bins);
    let value = moments::sum(pairs.map(|(o, e)| (o.first_share - o.second_share) * (o.woe - e.woe)));
    let part =
        |count: u64, mean: f64| if count == 0 { 0.0 } else { count as f64 * (count as f64 / mean).ln() };
    let parts = (0..counts.len())
        .map(|i| part(counts[i].non_defaults(), good[i]) + part(counts[i].defaults(), bad[i]));
    let statistic = check::computed(NAME, 2.0 * moments::sum(parts))?.max(0.0);
    let distribution = ChiSquared::new((counts.len() - 1) as f64)?;
    let test =
        TestResult::against("Marginal chi-squared test", statistic, &distribution, Alternative::Greater)?
            .described(
                format!("the PDs are right at every level of {}", factor.name()),
                "likelihood ratio of the counts",
            );
    let bin = |(i, label): (usize, &String)| MarginalBin {
        label: label.clone(),
        counts: counts[i],
        expected_defaults: bad[i],
        woe: observed.bins[i].woe,
        expected_woe: expected.bins[i].woe,
    };
    Ok(MarginalInformation {
        value,
        test,
        bins: factor.levels().iter().enumerate().map(bin).collect(),
        empty_bins,
    })
}

impl fmt::Display for MarginalInformation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "marginal information value {} ({})\n{}",
            show::number(self.value),
            self.empty_bins,
            self.test
        )
    }
}
