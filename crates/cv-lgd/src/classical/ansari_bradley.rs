//! The Ansari-Bradley test of dispersion.

use cv_core::dist::special::normal_tails;
use cv_core::ranks::subset_sum_tails;
use cv_core::{Alternative, Error, Result, TestResult, check};

use crate::Sample;
use crate::rounding::{self, Rounded};
use cv_core::worded_enum;

const NAME: &str = "Ansari-Bradley test";

worded_enum! {
    /// How [`ansari_bradley`] aligns the two samples' errors before it ranks them.
    #[derive(Default)]
    Centring {
        /// Subtracts each sample's median, so that a bias is not mistaken for dispersion.
        #[default]
        Median => "centred on medians",
        /// Takes the medians as equal already.
        None => "not centred",
    }
}

worded_enum! {
    /// How [`ansari_bradley`] finds its p-value. The result records the method that ran.
    #[derive(Default)]
    AnsariMethod {
        /// [`Self::Exact`] for up to 100 observations in all, else [`Self::Normal`].
        #[default]
        Auto => "exact for small samples",
        /// The permutation distribution given the ties; two-sided, twice the smaller tail.
        Exact => "exact, given the ties",
        /// The normal approximation with the permutation mean and variance given the ties.
        Normal => "normal, with the mean and variance given the ties",
        /// As R and SciPy, which centre the scores on their mean without ties. It equals
        /// [`Self::Normal`] unless a tie spans the middle rank, and is biased if one does.
        NormalUntiedMean => "normal, about the mean without ties",
    }
}

/// Tests that the errors are as dispersed as the reference's. [`Alternative::Greater`] looks for more.
///
/// Of m errors in all, one of mid-rank r scores min(r, m + 1 − r). The statistic sums the sample's
/// scores, so a small one means wide errors (Loterman et al. 2014, §3.2). It assumes distributions
/// that differ in scale alone. Centring on estimated medians makes even the exact p-value approximate.
///
/// # Errors
/// If all scores are equal, or the samples are too large for [`AnsariMethod::Exact`] (about 350 rows).
///
/// ```
/// use cv_core::Alternative;
/// use cv_lgd::{AnsariMethod, Centring, Sample, ansari_bradley};
///
/// let wide = Sample::new(&[0.5; 2], &[0.0, 1.0])?;
/// let narrow = Sample::new(&[0.5; 4], &[0.3, 0.4, 0.6, 0.7])?;
/// let test = ansari_bradley(wide, narrow, Alternative::Greater, Centring::Median, AnsariMethod::Auto)?;
/// assert_eq!((test.statistic, test.p_value), (2.0, 1.0 / 15.0));
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn ansari_bradley(
    sample: Sample<'_>,
    reference: Sample<'_>,
    alternative: Alternative,
    centring: Centring,
    method: AnsariMethod,
) -> Result<TestResult> {
    let errors = [counted(sample), counted(reference)];
    let errors = [errors[0].as_slice(), &errors[1]];
    let ranks = FoldedRanks::from_sorted(errors, centring);
    if !ranks.vary {
        return Err(Error::undefined(NAME, "all errors have the same score"));
    }
    let method = match method {
        AnsariMethod::Auto if ranks.all <= 100 => AnsariMethod::Exact,
        AnsariMethod::Auto => AnsariMethod::Normal,
        chosen => chosen,
    };
    let (wider, narrower) = match method {
        AnsariMethod::Exact => {
            check::at_most("values for an exact rank test", ranks.all, 1000)?;
            let mut scores = Vec::new();
            for_each_tie(errors, centring, |score, [a, b]| scores.extend((0..a + b).map(|_| score)));
            subset_sum_tails(&scores, sample.len(), ranks.own_sum)?
        }
        AnsariMethod::NormalUntiedMean => normal_tails(check::computed(NAME, ranks.z_about_untied_mean())?),
        _ => normal_tails(ranks.z()),
    };
    let p_value = alternative.p_value((narrower, wider));
    Ok(TestResult::new(NAME, ranks.own_sum as f64 / 2.0, p_value, alternative)?.described(
        alternative.null("the dispersion of the errors", "the reference's"),
        format!("{method}; {centring}"),
    ))
}

/// An error and how often it occurs, which is at least once.
pub(crate) type Counted = (Rounded, u32);

fn counted(sample: Sample<'_>) -> Vec<Counted> {
    rounding::sorted(sample.errors()).into_iter().map(|error| (error, 1)).collect()
}

fn size(errors: &[Counted]) -> u64 {
    errors.iter().map(|&(_, count)| u64::from(count)).sum()
}

fn median(sorted: &[Counted], size: u64) -> Rounded {
    let at = |position: u64| {
        let mut seen = 0;
        let reached = sorted.iter().find(|&&(_, count)| {
            seen += u64::from(count);
            seen > position
        });
        reached.map(|&(error, _)| error).unwrap_or_default()
    };
    let (low, high) = (at((size - 1) / 2), at(size / 2));
    Rounded { value: low.value.midpoint(high.value), slack: low.slack.max(high.slack) }
}

/// Merges two sorted samples, and visits each tie with its doubled score and its count in each.
fn for_each_tie(samples: [&[Counted]; 2], centring: Centring, mut visit: impl FnMut(u64, [u64; 2])) {
    let sizes = samples.map(size);
    let centres = [0, 1].map(|side| match centring {
        Centring::Median => median(samples[side], sizes[side]),
        Centring::None => Rounded::default(),
    });
    let mut below = 0;
    let mut close = |counts: [u64; 2]| {
        let rank = 2 * below + counts[0] + counts[1] + 1;
        visit(rank.min(2 * (sizes[0] + sizes[1] + 1) - rank), counts);
        below += counts[0] + counts[1];
    };
    let head = |side: usize, at: usize| {
        samples[side].get(at).map_or(f64::INFINITY, |(error, _)| error.value - centres[side].value)
    };
    let (mut i, mut j, mut counts, mut last) = (0, 0, [0, 0], None);
    for _ in 0..samples[0].len() + samples[1].len() {
        // Arithmetic on the side, where a branch would be mispredicted half the time.
        let side = usize::from(head(1, j) < head(0, i));
        let (error, count) = samples[side][[i, j][side]];
        let (error, count) = (error.minus(centres[side]), u64::from(count));
        if last.replace(error).is_some_and(|last| !error.ties(last)) {
            close(std::mem::take(&mut counts));
        }
        counts = [counts[0] + count * (1 - side as u64), counts[1] + count * side as u64];
        (i, j) = (i + 1 - side, j + side);
    }
    close(counts);
}

/// Sums of doubled scores, which are whole numbers.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct FoldedRanks {
    own: u64,
    all: u64,
    own_sum: u64,
    sum: u64,
    squares: u128,
    vary: bool,
}

impl FoldedRanks {
    pub fn of(sample: Sample<'_>, reference: Sample<'_>, centring: Centring) -> Self {
        Self::from_sorted([&counted(sample), &counted(reference)], centring)
    }

    /// From the ascending errors of the sample and of the reference.
    pub fn from_sorted(samples: [&[Counted]; 2], centring: Centring) -> Self {
        let mut ranks = Self::default();
        for_each_tie(samples, centring, |score, [own, other]| {
            ranks.own += own;
            ranks.all += own + other;
            ranks.own_sum += own * score;
            ranks.sum += (own + other) * score;
            ranks.squares += u128::from((own + other) * score) * u128::from(score);
        });
        Self { vary: ranks.squares * u128::from(ranks.all) > u128::from(ranks.sum).pow(2), ..ranks }
    }

    /// ab_w: the sample's share of all scores.
    pub fn share(self) -> f64 {
        self.own_sum as f64 / self.sum as f64
    }

    /// The standardised statistic, low for wide errors; NaN if all scores are equal.
    pub fn z(self) -> f64 {
        self.z_if_scores_sum_to(self.sum)
    }

    fn z_about_untied_mean(self) -> f64 {
        self.z_if_scores_sum_to(2 * ((self.all + 1).pow(2) / 4))
    }

    fn z_if_scores_sum_to(self, sum: u64) -> f64 {
        let [own, all, own_sum, sum] = [self.own, self.all, self.own_sum, sum].map(i128::from);
        let spread = (all * self.squares as i128 - sum * sum) as f64;
        (all * own_sum - own * sum) as f64 / ((own * (all - own)) as f64 * spread / (all - 1) as f64).sqrt()
    }
}
