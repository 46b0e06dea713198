//! The effect of better ranking on risk-weighted assets.

use cv_core::{Counts, Probability, Result, check};

use super::RwaImpact;

cv_core::worded_enum! {
    /// Which of the misranked obligors a better model puts right.
    #[derive(Default)]
    Corrections {
        /// Near misses first: each group's part is in proportion to its size over the gap in default
        /// rate that it must cross (Djurovic 2025, §7.3), until the group is used up.
        #[default]
        NearestFirst => "near misses first",
        /// The same share of every group.
        Proportional => "in proportion",
    }
}

/// Obligors of one outcome who belong in another grade.
struct Misranked {
    from: usize,
    to: usize,
    defaulted: bool,
    count: f64,
}

/// The RWA if a `share` of the misranked obligors moved to their perfect grade (Djurovic 2025, §7.3).
///
/// The perfect ranking keeps the grades' sizes and the order within each outcome, and puts all
/// non-defaulters before all defaulters. Each obligor carries the mean exposure of its grade.
/// PDs are the default rates, before and after, so that the change owes nothing to calibration.
/// `risk_weight` is as in [`rwa_impact`](crate::rwa_impact).
///
/// # Errors
/// If a grade is empty, there are more than 10¹² obligors, and as [`rwa_impact`](crate::rwa_impact).
///
/// ```
/// use cv_core::{Counts, Probability};
/// use cv_mrm::{Corrections, ranking_impact};
///
/// let grades = [Counts::new(80, 8)?, Counts::new(20, 12)?];
/// let weight = |_, pd: Probability| Ok(pd.get() * (1.0 - pd.get()));
/// let impact = ranking_impact(&grades, &[80.0, 20.0], Probability::new(0.5)?, Corrections::Proportional, weight)?;
/// assert_eq!((impact.grades[0].adjusted_pd, impact.grades[1].adjusted_pd), (0.05, 0.8));
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn ranking_impact(
    grades: &[Counts],
    exposures: &[f64],
    share: Probability,
    corrections: Corrections,
    risk_weight: impl Fn(usize, Probability) -> Result<f64>,
) -> Result<RwaImpact> {
    check::same_length("grades", grades, "exposures", exposures)?;
    check::all_non_negative("exposures", exposures)?;
    Counts::total(grades.iter().copied())?;
    let rates = grades.iter().map(|grade| grade.rate()).collect::<Result<Vec<_>>>()?;
    let groups = misranked(grades);
    // Groups that cross no gap at all go first, in proportion among themselves.
    let gap = |group: &Misranked| match corrections {
        Corrections::NearestFirst => (rates[group.from] - rates[group.to]).abs().max(1e-100),
        Corrections::Proportional => 1.0,
    };
    let level = level(groups.iter().map(|group| (gap(group), group.count)).collect(), share.get());

    let mut outcomes: Vec<_> =
        grades.iter().map(|g| [g.non_defaults() as f64, g.defaults() as f64]).collect();
    let mut moved_exposures = exposures.to_vec();
    for group in &groups {
        let moved = group.count * (level / gap(group)).min(1.0);
        let exposure = exposures[group.from] * (moved / grades[group.from].obligors() as f64);
        for (grade, sign) in [(group.from, -1.0), (group.to, 1.0)] {
            outcomes[grade][usize::from(group.defaulted)] += sign * moved;
            moved_exposures[grade] += sign * exposure;
        }
    }
    let grade = |i: usize| {
        let [good, bad] = outcomes[i].map(|count| count.max(0.0));
        let pd = if good + bad > 0.0 { bad / (good + bad) } else { rates[i] };
        [(rates[i], exposures[i]), (pd, moved_exposures[i].max(0.0))]
    };
    RwaImpact::weigh((0..grades.len()).map(grade), risk_weight)
}

/// Deals the non-defaulters and then the defaulters, in order, into the grades' places.
fn misranked(grades: &[Counts]) -> Vec<Misranked> {
    let mut groups = Vec::new();
    let (mut to, mut taken) = (0, 0);
    for defaulted in [false, true] {
        for (from, grade) in grades.iter().enumerate() {
            let mut waiting = if defaulted { grade.defaults() } else { grade.non_defaults() };
            while waiting > 0 {
                if taken == grades[to].obligors() {
                    (to, taken) = (to + 1, 0);
                }
                let count = waiting.min(grades[to].obligors() - taken);
                if to != from {
                    groups.push(Misranked { from, to, defaulted, count: count as f64 });
                }
                (waiting, taken) = (waiting - count, taken + count);
            }
        }
    }
    groups
}

/// The λ for which Σ count·min(1, λ/gap) is `share` of Σ count, over groups of (gap, count).
fn level(mut groups: Vec<(f64, f64)>, share: f64) -> f64 {
    groups.sort_by(|a, b| b.0.total_cmp(&a.0));
    // From the widest gap down, with every narrower group used up.
    let total: f64 = groups.iter().map(|group| group.1).sum();
    let (mut used_up, mut weight, mut level) = (total, 0.0, 0.0);
    for (gap, count) in groups {
        if level >= gap {
            break;
        }
        (used_up, weight) = (used_up - count, weight + count / gap);
        level = (share * total - used_up) / weight;
    }
    level
}
