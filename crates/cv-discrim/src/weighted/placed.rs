//! Each row's place among the defaulters of its group. Only the defaulters, who are few, are sorted.

use std::ops::Range;

use cv_core::moments::Sum;
use cv_core::ranks::{Index, flagged, sort_keys, to_key};
use cv_core::sampling::{Row, Sampling};
use cv_core::{Direction, Error, Result, check, pages, threads};

use crate::Roc;

const BLOCK: usize = 1 << 16;
const PIECE: usize = Index::PIECE;

/// Each place has three slots: for the non-defaulters just below a defaulter's score, for those at it, and for the
/// defaulters. Slots of one kind lie together, as nearly all rows are of the first, which may then fit the cache.
///
/// A row's slot is found anew when it is needed, which is no slower than to keep it.
pub(super) struct Placed<'a> {
    scores: &'a [f64],
    /// It makes a score rise with the risk.
    sign: f64,
    defaults: &'a [bool],
    groups: Groups<'a>,
    index: Index,
    /// Each group's places from the safest. The last is above all its defaulters.
    ranges: Vec<Range<usize>>,
    /// The weight in each slot.
    weights: Vec<f64>,
    /// Each group's weight of non-defaulters and of defaulters, and its AUC.
    pub totals: Vec<[f64; 2]>,
    pub aucs: Vec<f64>,
    /// By slot: a row's share of rightly ranked pairs less the AUC.
    gains: Vec<f64>,
}

/// A row's gain, and whether it defaulted.
pub(super) type Gain = Row<(f64, bool)>;

/// The rows' groups, if there are several.
#[derive(Clone, Copy)]
pub(super) struct Groups<'a> {
    codes: Option<&'a [u16]>,
    pub count: usize,
}

impl<'a> Groups<'a> {
    pub fn new(codes: Option<&'a [u16]>, sampling: &Sampling) -> Result<Self> {
        codes.iter().try_for_each(|codes| sampling.check_rows("groups", codes))?;
        let count =
            codes.map_or(1, |codes| codes.iter().copied().max().map_or(0, |last| usize::from(last) + 1));
        Ok(Self { codes, count })
    }

    #[inline]
    pub fn of(self, row: usize) -> usize {
        self.codes.map_or(0, |codes| codes[row].into())
    }
}

impl<'a> Placed<'a> {
    /// `rocs` may give each group's ranking of the same rows without weights, which saves counting them.
    pub fn new(
        (name, scores, direction): (&'static str, &'a [f64], Direction),
        defaults: &'a [bool],
        sampling: &Sampling,
        groups: Groups<'a>,
        rocs: Option<&[Result<Roc>]>,
    ) -> Result<Self> {
        check::same_length(name, scores, "defaults", defaults)?;
        sampling.check_rows(name, scores)?;
        check::at_most("rows", scores.len(), 1 << 30)?;
        check::all_finite(name, scores)?;
        let (sign, mut index) = (direction.risk(1.0), Index::default());
        let keys = keys_of_defaulters(|row| to_key(sign * scores[row]), defaults, groups);
        let distinct = |keys: &[u64]| keys.chunk_by(|a, b| a == b).map(|equal| equal[0]).collect::<Vec<_>>();
        let ranges = keys.iter().map(|keys| index.push(&distinct(keys))).collect();
        let (weights, totals, aucs, gains) = Default::default();
        let mut placed = Self { scores, sign, defaults, groups, index, ranges, weights, totals, aucs, gains };
        placed.weights = match (rocs, sampling.weights()) {
            (Some(rocs), None) => placed.counted(rocs, &keys),
            (_, weights) => placed.weighed(weights),
        };
        placed.gains = pages::zeroed(placed.weights.len());
        (placed.totals, placed.aucs) =
            placed.ranges.iter().map(|range| rank(&placed.weights, range, &mut placed.gains)).unzip();
        Ok(placed)
    }

    /// The slots of up to [`PIECE`] rows.
    #[inline]
    fn find(&self, rows: impl ExactSizeIterator<Item = usize>, slots: &mut [u32; PIECE]) {
        let Self { scores, sign, .. } = *self;
        let (count, defaults, codes) =
            (rows.len().min(PIECE), &self.defaults[..scores.len()], self.groups.codes);
        let (mut own, mut outcomes, mut groups) = ([0.0; PIECE], [false; PIECE], [0; PIECE]);
        for (i, row) in (0..count).zip(rows) {
            (own[i], outcomes[i], groups[i]) =
                (scores[row], defaults[row], codes.map_or(0, |codes| codes[row]));
        }
        let (keys, places) = (own.map(|score| to_key(sign * score)), self.index.places() as u32);
        self.index.find(&keys[..count], codes.and(Some(&groups)), &mut slots[..count]);
        for (slot, defaulted) in slots[..count].iter_mut().zip(outcomes) {
            *slot = *slot / 2 + (*slot % 2 + u32::from(defaulted)) * places;
        }
    }

    /// The weight in each slot, from the rows.
    fn weighed(&self, weights: Option<&[f64]>) -> Vec<f64> {
        let (rows, places) = (self.scores.len(), self.index.places());
        // The parts depend on the data alone, so that the number of threads changes no bit.
        let part = rows.div_ceil(if places > 1 << 15 { 4 } else { 64 }).max(BLOCK).max(places);
        let weigh = |start: usize| {
            let (mut sums, mut slots, end) =
                (pages::zeroed::<f64>(3 * places), [0; PIECE], rows.min(start + part));
            for rows in (start..end).step_by(PIECE).map(|first| first..end.min(first + PIECE)) {
                self.find(rows.clone(), &mut slots);
                match weights {
                    Some(all) => {
                        slots.iter().zip(&all[rows]).for_each(|(&slot, weight)| sums[slot as usize] += weight)
                    }
                    None => slots[..rows.len()].iter().for_each(|&slot| sums[slot as usize] += 1.0),
                }
            }
            sums
        };
        let mut parts = threads::map((0..rows).step_by(part), weigh).into_iter();
        let mut sums = parts.next().unwrap_or_else(|| vec![0.0; 3 * places]);
        parts.for_each(|part| sums.iter_mut().zip(part).for_each(|(sum, weight)| *sum += weight));
        sums
    }

    /// The rows in each slot, from each group's staircase and its defaulters' keys. A step may span several keys.
    fn counted(&self, rocs: &[Result<Roc>], keys: &[Vec<u64>]) -> Vec<f64> {
        let mut counts = pages::zeroed::<f64>(3 * self.index.places());
        for ((roc, keys), range) in rocs.iter().zip(keys).zip(&self.ranges) {
            let (mut ties, mut place) = (keys.chunk_by(|a, b| a == b), range.start);
            for step in roc.iter().flat_map(|roc| roc.steps.iter().rev()) {
                let slot = slots_of(place, &counts)[usize::from(step.defaults > 0)];
                counts[slot] += step.others as f64;
                let mut passed = 0;
                while let Some(tied) = (passed < step.defaults).then(|| ties.next()).flatten() {
                    let [.., slot] = slots_of(place, &counts);
                    (counts[slot], passed, place) =
                        (tied.len() as f64, passed + tied.len() as u64, place + 1);
                }
            }
        }
        counts
    }

    /// Notes some rows' outcomes, and updates their figures with their gains.
    pub fn read(&self, rows: &[u32], fetched: &mut [Gain], update: impl Fn(f64, f64) -> f64) {
        let (mut slots, gains, others) = ([0; PIECE], &self.gains[..], 2 * self.index.places() as u32);
        for (rows, fetched) in rows.chunks(PIECE).zip(fetched.chunks_mut(PIECE)) {
            self.find(rows.iter().map(|&row| row as usize), &mut slots);
            for (row, &slot) in fetched.iter_mut().zip(&slots) {
                row.value = (update(row.value.0, gains[slot as usize]), slot >= others);
            }
        }
    }

    /// The weights of a group's non-defaulters and defaulters, in steps from the safest.
    pub fn steps(&self, group: usize) -> Vec<[f64; 2]> {
        let mut steps = pages::with_capacity(2 * self.ranges[group].len());
        for place in self.ranges[group].clone() {
            let [below, tied, defaults] = slots_of(place, &self.weights).map(|slot| self.weights[slot]);
            steps.extend([[below, 0.0], [tied, defaults]]);
        }
        steps
    }

    pub fn check_outcomes(&self, group: usize) -> Result<()> {
        match self.totals[group] {
            [_, 0.0] => Err(Error::undefined("discrimination", "no defaults")),
            [0.0, _] => Err(Error::undefined("discrimination", "no non-defaults")),
            _ => Ok(()),
        }
    }
}

/// Each group's keys, ascending.
fn keys_of_defaulters(key: impl Fn(usize) -> u64 + Sync, defaults: &[bool], groups: Groups) -> Vec<Vec<u64>> {
    let of_block = |(block, defaults): (usize, &[bool])| {
        let rows = flagged(defaults).into_iter().map(|row| block * BLOCK + row);
        rows.map(|row| (groups.of(row), key(row))).collect::<Vec<_>>()
    };
    let mut keys = vec![Vec::new(); groups.count];
    let found = threads::map(defaults.chunks(BLOCK).enumerate(), of_block);
    found.into_iter().flatten().for_each(|(group, key)| keys[group].push(key));
    threads::map(&mut keys, |keys| sort_keys(keys));
    keys
}

fn slots_of(place: usize, by_slot: &[f64]) -> [usize; 3] {
    [0, 1, 2].map(|kind| kind * (by_slot.len() / 3) + place)
}

/// Fills in one group's gains, and returns its totals and its AUC.
fn rank(weights: &[f64], places: &Range<usize>, gains: &mut [f64]) -> ([f64; 2], f64) {
    let [mut others, mut defaults, mut pairs] = [Sum::default(); 3];
    for [below, tied, own] in places.clone().map(|place| slots_of(place, weights)) {
        others.add(weights[below]);
        gains[below] = defaults.total();
        gains[tied] = defaults.total() + weights[own] / 2.0;
        gains[own] = others.total() + weights[tied] / 2.0;
        pairs.add(gains[own] * weights[own]);
        others.add(weights[tied]);
        defaults.add(weights[own]);
    }
    let [others, defaults] = [others, defaults].map(Sum::total);
    let auc = (pairs.total() / (others * defaults)).min(1.0);
    for [below, tied, own] in places.clone().map(|place| slots_of(place, weights)) {
        [below, tied].into_iter().for_each(|slot| gains[slot] = 1.0 - gains[slot] / defaults - auc);
        gains[own] = gains[own] / others - auc;
    }
    ([others, defaults], auc)
}
