//! The staircase of a ROC curve, and how it is built from scores.

use cv_core::Direction;
use cv_core::ranks::{sort_keys, to_key};

/// Up to this many obligors every distinct score keeps its own step, as the exact tests need.
pub(crate) const EXACT_LIMIT: u64 = 1000;

/// Obligors that no cut-off of interest separates: they tie, or all have the same outcome.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Step {
    pub defaults: u64,
    pub others: u64,
}

/// The defaulters and non-defaulters caught after each step, from the riskiest.
pub(crate) fn caught(steps: &[Step]) -> impl Iterator<Item = Step> {
    steps.iter().scan(Step::default(), |sum, step| {
        *sum = Step { defaults: sum.defaults + step.defaults, others: sum.others + step.others };
        Some(*sum)
    })
}

/// Twice the number of pairs in which the defaulter is the riskier, a tie counting half.
pub(crate) fn twice_u(steps: &[Step]) -> u128 {
    let pairs = |(step, so_far): (&Step, Step)| {
        u128::from(step.others) * u128::from(2 * so_far.defaults - step.defaults)
    };
    steps.iter().zip(caught(steps)).map(pairs).sum()
}

/// The smallest and the largest hit rate minus false alarm rate, times the number of pairs.
pub(crate) fn gap_range(steps: &[Step], total: Step) -> (i128, i128) {
    caught(steps).fold((0, 0), |(low, high), so_far| {
        let gap = gap(so_far, total);
        (low.min(gap), high.max(gap))
    })
}

pub(crate) fn gap(so_far: Step, total: Step) -> i128 {
    i128::from(so_far.defaults) * i128::from(total.others)
        - i128::from(so_far.others) * i128::from(total.defaults)
}

/// The steps of checked scores, riskiest first, and Σ t³ over the sizes t of their ties.
pub(crate) fn from_scores(scores: &[f64], defaults: &[bool], direction: Direction) -> (Vec<Step>, u128) {
    let (mut bad, mut good) = keys_by_outcome(scores, defaults, direction);
    rayon::join(|| sort_keys(&mut bad), || sort_keys(&mut good));
    let merge = scores.len() as u64 > EXACT_LIMIT;
    let mut steps: Vec<Step> = Vec::new();
    let mut cubes = 0;
    let (mut bad, mut good) = (&bad[..], &good[..]);
    while let Some(&key) = bad.first().into_iter().chain(good.first()).min() {
        let step = Step { defaults: take_equal(&mut bad, key), others: take_equal(&mut good, key) };
        cubes += u128::from(step.defaults + step.others).pow(3);
        match steps.last_mut() {
            Some(last) if merge && last.defaults + step.defaults == 0 => last.others += step.others,
            Some(last) if merge && last.others + step.others == 0 => last.defaults += step.defaults,
            _ => steps.push(step),
        }
    }
    (steps, cubes)
}

/// Keys that ascend from the riskiest score: the defaulters', and the others'.
fn keys_by_outcome(scores: &[f64], defaults: &[bool], direction: Direction) -> (Vec<u64>, Vec<u64>) {
    let count = defaults.iter().filter(|&&default| default).count();
    let (mut bad, mut good) = (Vec::with_capacity(count), Vec::with_capacity(scores.len() - count));
    for (&score, &default) in scores.iter().zip(defaults) {
        if default { &mut bad } else { &mut good }.push(to_key(-direction.risk(score)));
    }
    (bad, good)
}

fn take_equal(keys: &mut &[u64], key: u64) -> u64 {
    let count = keys.iter().take_while(|&&k| k == key).count();
    *keys = &keys[count..];
    count as u64
}
