//! From scores to steps: sort each outcome's keys, and walk the two side by side.

use cv_core::Direction;
use cv_core::ranks::{sort_keys, to_key};
use rayon::prelude::*;

use crate::steps::{EXACT_LIMIT, Step};

/// For each group, the keys of its non-defaulters and of its defaulters, which ascend from the riskiest.
pub(crate) struct Sorted(Vec<[Vec<u64>; 2]>);

impl Sorted {
    /// The scores are finite, and `group` is below `groups`.
    pub fn new(
        scores: &[f64],
        defaults: &[bool],
        direction: Direction,
        groups: usize,
        group: impl Fn(usize) -> usize,
    ) -> Self {
        let mut sizes = vec![[0; 2]; groups];
        defaults.iter().enumerate().for_each(|(row, &default)| sizes[group(row)][usize::from(default)] += 1);
        let mut keys: Vec<[Vec<u64>; 2]> =
            sizes.into_iter().map(|sizes| sizes.map(Vec::with_capacity)).collect();
        for (row, (&score, &default)) in scores.iter().zip(defaults).enumerate() {
            keys[group(row)][usize::from(default)].push(to_key(-direction.risk(score)));
        }
        keys.par_iter_mut().flatten().for_each(|keys| sort_keys(keys));
        Self(keys)
    }

    /// Each group's steps, riskiest first, and Σ t³ over the sizes t of its ties.
    pub fn steps(&self) -> Vec<(Vec<Step>, u128)> {
        self.0.par_iter().map(|[good, bad]| walk(bad, good)).collect()
    }
}

fn walk(mut bad: &[u64], mut good: &[u64]) -> (Vec<Step>, u128) {
    let merge = (bad.len() + good.len()) as u64 > EXACT_LIMIT;
    let (mut steps, mut cubes): (Vec<Step>, u128) = (Vec::new(), 0);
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

fn take_equal(keys: &mut &[u64], key: u64) -> u64 {
    let count = keys.iter().take_while(|&&k| k == key).count();
    *keys = &keys[count..];
    count as u64
}
