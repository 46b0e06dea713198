//! Outliers in a peer group.

use std::fmt;

use cv_core::dist::{Continuous, StudentT};
use cv_core::ranks::{Association, Concordance};
use cv_core::{Confidence, Error, Estimate, Interval, Result, check, moments, show};
use serde::{Deserialize, Serialize};

/// Iglewicz and Hoaglin's limit on the modified z-score.
const OUTLYING: f64 = 3.5;
/// With fewer raters their median absolute deviation says little.
const FEWEST: usize = 5;

/// One rater against the consensus of the others.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Peer {
    /// Its code.
    pub rater: u16,
    /// How many of its obligors another has rated too.
    pub shared: u64,
    /// The mean of its estimate less the consensus, with Student's interval; none with fewer than two obligors.
    pub deviation: Option<Estimate>,
    /// Kendall's τ-b between its estimates and the consensus; none if either is constant.
    pub kendall: Option<f64>,
    /// Its deviation's distance from the raters' median one, in their median absolute deviation over 0.6745.
    /// There is none with fewer than five raters, or if most of them have the same deviation.
    pub robust_z: Option<f64>,
    /// Whether that distance exceeds 3.5.
    pub is_outlier: bool,
}

/// Compares each rater of a panel with the others, on the obligors that they share (Basel Committee 2005,
/// section VI). Each row is one rater's estimate of one obligor's risk, on a common scale on which
/// differences count alike, such as notches or the log-odds of the PD.
///
/// The paper asks for an analysis of variance or a robust regression, and gives no formula. Here an obligor's
/// consensus is the median of the other raters' estimates, so that one outlier does not move it. An outlier
/// differs from its peers, which does not make it wrong, and the limit of 3.5 is a convention, not a test.
///
/// # Errors
/// If lengths differ, an estimate is not finite, a rater has two for one obligor, or no obligor is shared.
///
/// ```
/// let peers = cv_ldp::peer_group(&[0, 1, 2, 0, 1, 2], &[7, 7, 7, 8, 8, 8], &[3.0, 3.0, 5.0, 6.0, 6.0, 9.0], Default::default())?;
/// assert_eq!(peers[2].deviation.as_ref().map(|deviation| deviation.value), Some(2.5));
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn peer_group(
    raters: &[u16],
    obligors: &[u64],
    estimates: &[f64],
    confidence: Confidence,
) -> Result<Vec<Peer>> {
    check::same_length("raters", raters, "obligors", obligors)?;
    check::same_length("raters", raters, "estimates", estimates)?;
    check::all_finite("estimates", estimates)?;
    let mut rows: Vec<usize> = (0..raters.len()).collect();
    rows.sort_by_key(|&row| (obligors[row], raters[row]));
    if let Some(pair) = rows
        .windows(2)
        .find(|pair| (obligors[pair[0]], raters[pair[0]]) == (obligors[pair[1]], raters[pair[1]]))
    {
        return Err(Error::invalid(
            "raters",
            format!("the rows at index {} and {} have the same rater and obligor", pair[0], pair[1]),
        ));
    }
    let mut pairs = std::collections::BTreeMap::<u16, (Vec<f64>, Vec<f64>)>::new();
    for group in rows.chunk_by_mut(|&a, &b| obligors[a] == obligors[b]) {
        group.sort_by(|&a, &b| estimates[a].total_cmp(&estimates[b]));
        for (place, &row) in group.iter().enumerate() {
            let (own, consensus) = pairs.entry(raters[row]).or_default();
            if let others @ 1.. = group.len() - 1 {
                let other = |rank: usize| estimates[group[rank + usize::from(rank >= place)]];
                own.push(estimates[row]);
                consensus.push(other((others - 1) / 2).midpoint(other(others / 2)));
            }
        }
    }
    let mut peers = pairs
        .iter()
        .map(|(&rater, (own, consensus))| Peer::new(rater, own, consensus, confidence))
        .collect::<Result<Vec<_>>>()?;
    if peers.iter().all(|peer| peer.shared == 0) {
        return Err(Error::undefined("the peer group", "no obligor has two raters"));
    }
    let deviations: Vec<f64> = peers.iter().filter_map(|peer| Some(peer.deviation.as_ref()?.value)).collect();
    if deviations.len() >= FEWEST {
        let centre = median(deviations.clone());
        let scale = median(deviations.iter().map(|deviation| (deviation - centre).abs()).collect()) / 0.6745;
        // Deviations that differ only by rounding are the same, and give no scale.
        let noise = 1e-12 * estimates.iter().fold(0.0, |most, estimate| estimate.abs().max(most));
        for peer in peers.iter_mut().filter(|_| scale > noise) {
            peer.robust_z = peer
                .deviation
                .as_ref()
                .map(|deviation| (deviation.value - centre) / scale)
                .filter(|z| z.is_finite());
            peer.is_outlier = peer.robust_z.is_some_and(|z| z.abs() > OUTLYING);
        }
    }
    Ok(peers)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    moments::quantile_of_sorted(&values, 0.5)
}

impl Peer {
    fn new(rater: u16, own: &[f64], consensus: &[f64], confidence: Confidence) -> Result<Self> {
        let gaps: Vec<f64> = own.iter().zip(consensus).map(|(own, consensus)| own - consensus).collect();
        let estimate = || {
            let ((mean, variance), n) = (moments::mean_and_variance(&gaps), gaps.len() as f64);
            let error = (variance / n).sqrt();
            let half_width = StudentT::new(n - 1.0)?.upper_quantile(confidence.tail())? * error;
            Estimate::new(
                "Mean deviation",
                mean,
                error,
                Interval::new(mean - half_width, mean + half_width, confidence)?,
                "Student's t",
            )
        };
        let kendall =
            Concordance::new(own, consensus).and_then(|pairs| pairs.value(Association::KendallTauB)).ok();
        let deviation = (gaps.len() > 1).then(estimate).transpose()?;
        Ok(Self { rater, shared: gaps.len() as u64, deviation, kendall, robust_z: None, is_outlier: false })
    }
}

impl fmt::Display for Peer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "rater {}, {} shared obligors", self.rater, self.shared)?;
        self.deviation
            .iter()
            .try_for_each(|deviation| write!(f, ", mean deviation {}", show::number(deviation.value)))?;
        f.write_str(if self.is_outlier { ", an outlier" } else { "" })
    }
}
