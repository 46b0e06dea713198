//! The exact distribution of the number of neighbouring pairs that miss a condition.
//!
//! Neighbouring pairs share a grade, so they are dependent, but only through that grade's
//! defaults. One pass along the scale carries P(misses so far, defaults in this grade).

use cv_core::{Grade, Result, check, moments};

/// Default counts less likely than this, against the likeliest, are left out.
const NEGLIGIBLE: f64 = 1e-20;
/// The limit on the probabilities computed, which bounds time and memory.
const MAX_STATES: u64 = 50_000_000;

/// Obligors and defaults.
pub(super) type Outcome = (u64, u64);

/// P(k pairs miss), for k from 0 to the number of pairs, when each grade's defaults are binomial.
///
/// `holds(earlier, later)` must stay true when the earlier grade loses a default or the later
/// one gains one. The counts for which it holds are then a prefix, and each step is linear.
pub(super) fn misses(grades: &[Grade], holds: impl Fn(Outcome, Outcome) -> bool) -> Result<Vec<f64>> {
    check::at_least("grades", grades.len(), 2)?;
    let (mut lowest, first) = likely_defaults(grades[0])?;
    let mut joint = vec![first];
    let mut states = 0;
    for pair in grades.windows(2) {
        let (next_lowest, chances) = likely_defaults(pair[1])?;
        states += (joint.len() + 1) * chances.len();
        check::at_most("states for the exact distribution", states, MAX_STATES)?;

        let earlier = |i: usize| (pair[0].counts.obligors(), lowest + i as u64);
        let later = |j: usize| (pair[1].counts.obligors(), next_lowest + j as u64);
        let mut end = 0;
        let prefix = |j: usize| {
            while end < joint[0].len() && holds(earlier(end), later(j)) {
                end += 1;
            }
            end
        };
        let prefixes: Vec<usize> = (0..chances.len()).map(prefix).collect();

        let mut next = vec![vec![0.0; chances.len()]; joint.len() + 1];
        for (missed, row) in joint.iter().enumerate() {
            let (below, above) = (running_sums(row.iter()), running_sums(row.iter().rev()));
            for (j, (&end, chance)) in prefixes.iter().zip(&chances).enumerate() {
                next[missed][j] += chance * below[end];
                next[missed + 1][j] += chance * above[row.len() - end];
            }
        }
        (lowest, joint) = (next_lowest, next);
    }
    Ok(joint.into_iter().map(|row| moments::sum(row).min(1.0)).collect())
}

/// The lowest default count that matters, and the binomial probabilities from there on.
fn likely_defaults(grade: Grade) -> Result<(u64, Vec<f64>)> {
    let (n, p) = (grade.counts.obligors(), grade.pd.get());
    check::at_least("obligors in a grade", n, 1)?;
    let mode = (((n + 1) as f64 * p) as u64).min(n);
    // P(k + 1)/P(k).
    let ratio = |k: u64| (n - k) as f64 * p / ((k + 1) as f64 * (1.0 - p));
    let step = |chance: &mut f64, ratio: f64| {
        *chance *= ratio;
        (*chance > NEGLIGIBLE).then_some(*chance)
    };
    let mut chances: Vec<f64> = (0..mode).rev().map(|k| ratio(k).recip()).scan(1.0, step).collect();
    let lowest = mode - chances.len() as u64;
    chances.reverse();
    chances.push(1.0);
    chances.extend((mode..n).map(ratio).scan(1.0, step));
    let total = moments::sum(chances.iter().copied());
    chances.iter_mut().for_each(|chance| *chance /= total);
    Ok((lowest, chances))
}

/// The sums of the first 0, 1, 2, … values.
fn running_sums<'a>(values: impl Iterator<Item = &'a f64>) -> Vec<f64> {
    let sums = values.scan(0.0, |sum, value| {
        *sum += value;
        Some(*sum)
    });
    std::iter::once(0.0).chain(sums).collect()
}
