//! The exact null distribution of a two-sample rank statistic, ties included.

use crate::{Result, check};

/// The most additions that an exact test may take: about a second.
const MAX_STEPS: u64 = 2_000_000_000;

/// P(S ≤ `observed`) and P(S ≥ `observed`) for the sum S of `size` of the `scores`, drawn
/// without replacement. Mid-ranks become integers when doubled.
///
/// # Errors
/// If there are too many scores to count the subsets in about a second.
pub fn subset_sum_tails(scores: &[u64], size: usize, observed: u64) -> Result<(f64, f64)> {
    // Beyond this the number of subsets can overflow a float.
    check::at_most("values for an exact rank test", scores.len(), 1000)?;
    check::at_least("scores", scores.len(), size as u64)?;
    if 2 * size > scores.len() {
        let rest = scores.iter().sum::<u64>().saturating_sub(observed);
        let (lower, upper) = subset_sum_tails(scores, scores.len() - size, rest)?;
        return Ok((upper, lower));
    }
    let mut scores = scores.to_vec();
    scores.sort_unstable();
    let highest: u64 = scores.iter().rev().take(size).sum();
    check::at_most("steps for an exact rank test", highest * (size * scores.len()) as u64, MAX_STEPS)?;

    // ways[j][s] counts the subsets of j scores so far that sum to s.
    let mut ways = vec![vec![0.0_f64; highest as usize + 1]; size + 1];
    ways[0][0] = 1.0;
    for (seen, &score) in scores.iter().enumerate() {
        for j in (0..size.min(seen + 1)).rev() {
            let (smaller, larger) = ways.split_at_mut(j + 1);
            let reached = smaller[j].iter().take(j * score as usize + 1);
            larger[0][score as usize..].iter_mut().zip(reached).for_each(|(to, from)| *to += from);
        }
    }
    let count = |keep: &dyn Fn(u64) -> bool| -> f64 {
        ways[size].iter().zip(0..).filter(|&(_, sum)| keep(sum)).map(|(ways, _)| ways).sum()
    };
    let all = count(&|_| true);
    Ok((count(&|sum| sum <= observed) / all, count(&|sum| sum >= observed) / all))
}
