//! From scores to steps: sort each outcome's keys, and walk the two side by side.

use std::ops::Range;

use cv_core::Direction;
use cv_core::ranks::{Labelled, map_sorted, to_key};
use cv_core::threads;
use rayon::prelude::*;

use crate::steps::{EXACT_LIMIT, Step};

/// A ranking from the riskiest, with Σ t³ over its ties.
#[derive(Debug, Default)]
pub(crate) struct Staircase {
    pub steps: Vec<Step>,
    pub cubes: u128,
}

/// Each group's staircase. Beyond [`EXACT_LIMIT`] rows, a run of one outcome is one step.
pub(crate) fn staircases(
    scores: &[f64],
    defaults: &[bool],
    direction: Direction,
    groups: usize,
    group: impl Fn(usize) -> usize + Sync + Copy,
) -> Vec<Staircase> {
    let item = item(scores, defaults, direction, group);
    let parts = count_ties(scores.len(), groups, item)
        .unwrap_or_else(|| map_sorted(scores.len(), groups, item, |[good, bad]| walk(good, bad)));
    threads::map(parts, join)
}

/// The staircases of the whole sample, and of the groups of each of two splits, from one sort.
pub(crate) fn split_staircases(
    scores: &[f64],
    defaults: &[bool],
    direction: Direction,
    splits: [&[u16]; 2],
) -> [Vec<Staircase>; 3] {
    let counts = splits.map(group_count);
    let (whole, label) = (item(scores, defaults, direction, |_| 0), |split: usize, row: usize| {
        splits[split].get(row).copied().unwrap_or(0)
    });
    // Sorting is worth sharing only if there is any, and ranges of keys are not split too fine.
    if !(1..=256).contains(&(counts[0] + counts[1]))
        || count_ties(scores.len().min(1 << 13), 1, whole).is_some()
    {
        let by = |split: usize| match counts[split] {
            0 => Vec::new(),
            count => staircases(scores, defaults, direction, count, move |row| splits[split][row].into()),
        };
        return [staircases(scores, defaults, direction, 1, |_| 0), by(0), by(1)];
    }
    let labelled = |row: usize| {
        let (_, outcome, key) = whole(row);
        (0, outcome, Labelled { key, labels: [label(0, row), label(1, row)] })
    };
    let walk_all = |lanes: [&[Labelled]; 2]| {
        let mut keys = lanes.map(|lane| lane.iter().map(|item| item.key).collect::<Vec<u64>>());
        let mut parts = vec![walk(&keys[0], &keys[1])];
        for split in (0..2).filter(|&split| counts[split] > 0) {
            let [good, bad] = [0, 1].map(|lane| regroup(lanes[lane], split, counts[split], &mut keys[lane]));
            parts.extend(good.into_iter().zip(bad).map(|(good, bad)| walk(&keys[0][good], &keys[1][bad])));
        }
        parts
    };
    let mut parts: Vec<Vec<Staircase>> = (0..=counts[0] + counts[1]).map(|_| Vec::new()).collect();
    for range in map_sorted(scores.len(), 1, labelled, walk_all).swap_remove(0) {
        parts.iter_mut().zip(range).for_each(|(parts, part)| parts.push(part));
    }
    let mut joined = threads::map(parts, join).into_iter();
    [1, counts[0], counts[1]].map(|count| joined.by_ref().take(count).collect())
}

pub(crate) fn group_count(groups: &[u16]) -> usize {
    groups.iter().copied().max().map_or(0, |last| usize::from(last) + 1)
}

/// A row's group, its outcome and its key, which is lowest for the riskiest.
fn item(
    scores: &[f64],
    defaults: &[bool],
    direction: Direction,
    group: impl Fn(usize) -> usize + Sync + Copy,
) -> impl Fn(usize) -> (usize, usize, u64) + Sync + Copy {
    let sign = -direction.risk(1.0);
    move |row| (group(row), usize::from(defaults[row]), to_key(sign * scores[row]))
}

/// Fills `keys` group by group, each still in order, and returns where the groups lie.
fn regroup(items: &[Labelled], split: usize, groups: usize, keys: &mut [u64]) -> Vec<Range<usize>> {
    let group = |item: &Labelled| usize::from({ item.labels }[split]);
    let mut ranges = vec![0..0; groups];
    items.iter().for_each(|item| ranges[group(item)].end += 1);
    ranges.iter_mut().fold(0, |start, range| start + std::mem::replace(range, start..start).end);
    for item in items {
        let end = &mut ranges[group(item)].end;
        (keys[*end], *end) = (item.key, *end + 1);
    }
    ranges
}

fn join(parts: Vec<Staircase>) -> Staircase {
    let steps = || parts.iter().flat_map(|part| &part.steps);
    let merges = steps().map(|step| step.defaults + step.others).sum::<u64>() > EXACT_LIMIT;
    let mut whole: Vec<Step> = Vec::with_capacity(steps().count());
    for &step in steps() {
        match whole.last_mut() {
            Some(last) if merges && last.defaults + step.defaults == 0 => last.others += step.others,
            Some(last) if merges && last.others + step.others == 0 => last.defaults += step.defaults,
            _ => whole.push(step),
        }
    }
    Staircase { steps: whole, cubes: parts.iter().map(|part| part.cubes).sum() }
}

fn cube(count: usize) -> u128 {
    (count as u128).pow(3)
}

/// The staircase of the sorted keys of one range.
fn walk(mut good: &[u64], bad: &[u64]) -> Staircase {
    let is_small = (good.len() + bad.len()) as u64 <= EXACT_LIMIT;
    // The k-th repeat of a key adds (k + 1)³ − k³ = 6·(1 + … + k) + 1, which needs no branch.
    let (mut triangles, mut repeats, mut triangle) = (0_u128, 0_u64, 0_u64);
    for pair in good.windows(2) {
        let is_equal = u64::from(pair[0] == pair[1]).wrapping_neg();
        repeats = (repeats + 1) & is_equal;
        triangle = (triangle + repeats) & is_equal;
        triangles += u128::from(triangle);
    }
    let mut cubes = 6 * triangles + good.len() as u128;
    let mut steps = Vec::with_capacity(2 * bad.len() + 1);
    let others = |keys: &[u64]| Step { defaults: 0, others: keys.len() as u64 };
    let add_run = |steps: &mut Vec<Step>, run: &[u64]| match is_small {
        true => steps.extend(run.chunk_by(|a, b| a == b).map(others)),
        false => steps.extend((!run.is_empty()).then(|| others(run))),
    };
    for tied in bad.chunk_by(|a, b| a == b) {
        add_run(&mut steps, take_below(&mut good, tied[0]));
        let equal = take_below(&mut good, tied[0] + 1).len();
        steps.push(Step { defaults: tied.len() as u64, others: equal as u64 });
        cubes += cube(tied.len() + equal) - cube(equal);
    }
    add_run(&mut steps, good);
    steps.shrink_to_fit();
    Staircase { steps, cubes }
}

/// Takes the leading keys that are below `end`. It strides at first, as there are many between two defaulters.
fn take_below<'a>(keys: &mut &'a [u64], end: u64) -> &'a [u64] {
    const STRIDE: usize = 16;
    let mut count = 0;
    while keys.get(count + STRIDE - 1).is_some_and(|&key| key < end) {
        count += STRIDE;
    }
    count += match keys[count..].first_chunk::<STRIDE>() {
        Some(near) => near.partition_point(|&key| key < end),
        None => keys[count..].partition_point(|&key| key < end),
    };
    let taken;
    (taken, *keys) = keys.split_at(count);
    taken
}

/// Counts the rows of each key without sorting them, unless there are many keys, as there are not
/// where PDs come from a master scale.
fn count_ties(
    rows: usize,
    groups: usize,
    item: impl Fn(usize) -> (usize, usize, u64) + Sync,
) -> Option<Vec<Vec<Staircase>>> {
    const BLOCK: usize = 1 << 18;
    const SLOTS: usize = 1 << 12;
    let count = |block: usize| {
        let (mut slots, mut filled) = (vec![((0, 0), [0_u64; 2]); SLOTS], 0);
        for (group, outcome, key) in (block * BLOCK..rows.min((block + 1) * BLOCK)).map(&item) {
            let mut at = (key.wrapping_add(group as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 52) as usize;
            // No finite score has the key 0, which marks a free slot.
            while slots[at].0 != (group, key) {
                if slots[at].0.1 == 0 {
                    (slots[at].0, filled) =
                        ((group, key), Some(filled + 1).filter(|&filled| filled <= SLOTS / 4)?);
                } else {
                    at = (at + 1) % SLOTS;
                }
            }
            slots[at].1[outcome] += 1;
        }
        Some(slots.into_iter().filter(|slot| slot.0.1 != 0).collect::<Vec<_>>())
    };
    let blocks = rows.div_ceil(BLOCK) * usize::from(rows > SLOTS);
    let mut tallies = (0..blocks).into_par_iter().map(count).collect::<Option<Vec<_>>>()?.concat();
    tallies.first()?;
    tallies.sort_unstable();
    let mut staircases: Vec<Vec<Staircase>> = (0..groups).map(|_| vec![Staircase::default()]).collect();
    for tied in tallies.chunk_by(|a, b| a.0 == b.0) {
        let [others, defaults] = [0, 1].map(|outcome| tied.iter().map(|tally| tally.1[outcome]).sum());
        let staircase = &mut staircases[tied[0].0.0][0];
        staircase.steps.push(Step { defaults, others });
        staircase.cubes += cube((defaults + others) as usize);
    }
    Some(staircases)
}
