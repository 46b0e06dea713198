//! The Bayesian error rate of smoothed distributions of scores.

use cv_core::dist::special::normal_cdf;
use cv_core::{Direction, Error, Probability, Result, check, moments, solve};

const NAME: &str = "the Bayesian error rate";
/// The search for the best cut-off starts on this many, with at most this many scores of each class.
const GRID: usize = 1000;

cv_core::worded_enum! {
    /// How the distribution of each class's scores is estimated.
    Density {
        /// A normal distribution with the class's mean and variance. Check that the scores suit it.
        Normal => "normal",
        /// Normal kernels of width 0.9·min(s, IQR/1.34)·n^(−1/5), by Silverman's rule. It needs many defaults.
        Kernel => "kernel",
    }
}

/// The smallest share of wrong decisions that a cut-off can reach, min p·(1 − hit rate) + (1 − p)·false alarm
/// rate, with the rates taken from estimated distributions (Basel Committee 2005, section III).
///
/// [`Roc::bayesian_error_rate`](crate::Roc::bayesian_error_rate) takes them from the sample itself, and so
/// flatters a small one. Unlike that, this one depends on the scale of the scores: give PDs as log-odds.
///
/// # Errors
/// If lengths differ, a score is not finite, or a class has fewer than two distinct scores.
///
/// ```
/// use cv_core::{Direction, Probability};
/// use cv_discrim::{Density, smoothed_error_rate};
///
/// // The means are two standard deviations apart, so the error rate is Φ(−1).
/// let (scores, defaults) = ([-1.0, 0.0, 1.0, 1.0, 2.0, 3.0], [false, false, false, true, true, true]);
/// let rate = smoothed_error_rate(&scores, &defaults, Direction::HigherIsRiskier, Probability::new(0.5)?, Density::Normal)?;
/// assert!((rate - 0.15865525393145707).abs() < 1e-12);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn smoothed_error_rate(
    scores: &[f64],
    defaults: &[bool],
    direction: Direction,
    default_rate: Probability,
    density: Density,
) -> Result<f64> {
    check::same_length("scores", scores, "defaults", defaults)?;
    check::all_finite("scores", scores)?;
    let (sign, p) = (if direction == Direction::HigherIsSafer { -1.0 } else { 1.0 }, default_rate.get());
    let class = |outcome: bool| {
        Mixture::new(
            scores.iter().zip(defaults).filter(|row| *row.1 == outcome).map(|row| sign * row.0).collect(),
            density,
        )
    };
    let (bad, good) = (class(true)?, class(false)?);
    let error = |cut: f64, most: usize| p * bad.below(cut, most) + (1.0 - p) * (1.0 - good.below(cut, most));

    let mut cuts: Vec<f64> = bad.landmarks().chain(good.landmarks()).collect();
    cuts.sort_by(f64::total_cmp);
    cuts.dedup();
    let rough: Vec<f64> = cuts.iter().map(|&cut| error(cut, GRID)).collect();
    let is_dip = |&i: &usize| rough[i] < rough[i - 1] && rough[i] <= rough[i + 1];
    let mut dips: Vec<usize> = (1..cuts.len().saturating_sub(1)).filter(is_dip).collect();
    dips.sort_by(|&a, &b| rough[a].total_cmp(&rough[b]));
    // Approving everyone errs by p, and no one by 1 − p.
    let mut least = p.min(1.0 - p);
    for &i in dips.iter().take(5) {
        let (low, high) = (cuts[i.saturating_sub(10)], cuts[(i + 10).min(cuts.len() - 1)]);
        // The search may settle in a shallower dip beside this one.
        least = least.min(error(cuts[i], usize::MAX)).min(
            solve::minimise(|share| Ok(error(low + share * (high - low), usize::MAX)), 0.0, 1.0, 1e-9)?.1,
        );
    }
    check::computed(NAME, least)
}

/// Normal distributions of one width, in equal shares.
struct Mixture {
    /// From the lowest.
    centres: Vec<f64>,
    width: f64,
}

impl Mixture {
    fn new(mut scores: Vec<f64>, density: Density) -> Result<Self> {
        scores.sort_by(f64::total_cmp);
        if scores.first() == scores.last() {
            return Err(Error::undefined(
                NAME,
                "defaulters and non-defaulters each need two distinct scores",
            ));
        }
        let (mean, variance) = moments::mean_and_variance(&scores);
        let deviation = check::positive("the standard deviation of the scores", variance.sqrt())?;
        if density == Density::Normal {
            return Ok(Self { centres: vec![mean], width: deviation });
        }
        let range =
            (moments::quantile_of_sorted(&scores, 0.75) - moments::quantile_of_sorted(&scores, 0.25)) / 1.34;
        let spread = if range > 0.0 { range.min(deviation) } else { deviation };
        Ok(Self { width: 0.9 * spread * (scores.len() as f64).powf(-0.2), centres: scores })
    }

    /// Up to `most` centres, evenly spread by rank.
    fn thinned(&self, most: usize) -> impl ExactSizeIterator<Item = f64> {
        let (all, count) = (self.centres.len(), self.centres.len().min(most));
        (0..count).map(move |i| self.centres[((i as f64 + 0.5) * all as f64 / count as f64) as usize])
    }

    fn below(&self, cut: f64, most: usize) -> f64 {
        let centres = self.thinned(most);
        let count = centres.len() as f64;
        moments::sum(centres.map(|centre| normal_cdf((cut - centre) / self.width))) / count
    }

    /// Cut-offs that cover its range evenly, and more where it is dense.
    fn landmarks(&self) -> impl Iterator<Item = f64> {
        let (low, high) =
            (self.centres[0] - 8.0 * self.width, self.centres[self.centres.len() - 1] + 8.0 * self.width);
        let count = GRID / 4;
        (0..=count).map(move |i| low + (high - low) * i as f64 / count as f64).chain(self.thinned(count))
    }
}
