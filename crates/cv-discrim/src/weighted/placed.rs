//! Each row's place among the defaulters of its group. Only the defaulters, who are few, are sorted.

use std::ops::Range;

use cv_core::ranks::{sort_keys, to_key};
use cv_core::sampling::{Mean, Sampling, Sums};
use cv_core::{Direction, Error, Result, check, pages};
use rayon::prelude::*;

use super::index::Index;

const BLOCK: usize = 1 << 16;

/// A group's slots alternate from the safest: below a defaulter's score, at it, and at last above all.
pub(super) struct Placed {
    pub slots: Vec<u32>,
    pub ranges: Vec<Range<usize>>,
    /// The weight of each slot's non-defaulters, and of its defaulters.
    pub weights: Vec<[f64; 2]>,
    /// Each group's total of those, and its AUC.
    pub totals: Vec<[f64; 2]>,
    pub aucs: Vec<f64>,
    /// By slot, for a non-defaulter and a defaulter: its share of rightly ranked pairs less the AUC.
    pub gains: Vec<[f64; 2]>,
}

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

impl Placed {
    pub fn new(
        (name, scores, direction): (&'static str, &[f64], Direction),
        defaults: &[bool],
        sampling: &Sampling,
        groups: Groups,
    ) -> Result<Self> {
        check::same_length(name, scores, "defaults", defaults)?;
        sampling.check_rows(name, scores)?;
        check::at_most("rows", scores.len(), 1 << 30)?;
        check::all_finite(name, scores)?;
        let sign = direction.risk(1.0);
        let key = |row: usize| to_key(sign * scores[row]);
        let of_block = |(block, defaults): (usize, &[bool])| {
            let rows = (block * BLOCK..).zip(defaults).filter(|(_, defaulted)| **defaulted);
            rows.map(|(row, _)| (groups.of(row), key(row))).collect::<Vec<_>>()
        };
        let mut keys = vec![Vec::new(); groups.count];
        let found: Vec<_> = defaults.par_chunks(BLOCK).enumerate().map(of_block).collect();
        found.into_iter().flatten().for_each(|(group, key)| keys[group].push(key));
        let index = |mut keys: Vec<u64>| {
            sort_keys(&mut keys);
            keys.dedup();
            Index::new(keys)
        };
        let indices: Vec<Index> = keys.into_par_iter().map(index).collect();
        let range =
            |end: &mut usize, index: &Index| Some(std::mem::replace(end, *end + 2 * index.len() + 1)..*end);
        let ranges: Vec<Range<usize>> = indices.iter().scan(0, range).collect();
        let count = ranges.last().map_or(0, |last| last.end);

        // The parts depend on the data alone, so that the number of threads changes no bit.
        let part = scores.len().div_ceil(if count > 1 << 16 { 4 } else { 64 }).max(BLOCK).max(count);
        let mut slots = pages::filled(0, scores.len());
        let place = |(number, slots): (usize, &mut [u32])| {
            let mut weights = pages::filled([0.0; 2], count);
            for (first, slots) in (number * part..).step_by(1024).zip(slots.chunks_mut(1024)) {
                // Three loops, so that many reads from memory are under way at once.
                for (row, slot) in (first..).zip(slots.iter_mut()) {
                    *slot = indices[groups.of(row)].start(key(row));
                }
                for (row, slot) in (first..).zip(slots.iter_mut()) {
                    let group = groups.of(row);
                    *slot = (ranges[group].start + indices[group].slot(key(row), *slot)) as u32;
                }
                for (row, &slot) in (first..).zip(slots.iter()) {
                    weights[slot as usize][usize::from(defaults[row])] += sampling.weight(row);
                }
            }
            weights
        };
        let mut parts = slots.par_chunks_mut(part).enumerate().map(place).collect::<Vec<_>>().into_iter();
        let mut weights = parts.next().unwrap_or_else(|| vec![[0.0; 2]; count]);
        for part in parts {
            weights
                .as_flattened_mut()
                .iter_mut()
                .zip(part.as_flattened())
                .for_each(|(sum, weight)| *sum += weight);
        }
        let mut gains = pages::filled([0.0; 2], count);
        let (totals, aucs) =
            ranges.iter().map(|range| rank(&weights[range.clone()], &mut gains[range.clone()])).unzip();
        Ok(Self { slots, ranges, weights, totals, aucs, gains })
    }

    #[inline]
    pub fn gain(&self, row: usize, defaulted: bool) -> f64 {
        self.gains[self.slots[row] as usize][usize::from(defaulted)]
    }

    pub fn check_outcomes(&self, group: usize) -> Result<()> {
        match self.totals[group] {
            [_, 0.0] => Err(Error::undefined("discrimination", "no defaults")),
            [0.0, _] => Err(Error::undefined("discrimination", "no non-defaults")),
            _ => Ok(()),
        }
    }
}

/// Fills in one group's gains, and returns its totals and its AUC.
fn rank(weights: &[[f64; 2]], gains: &mut [[f64; 2]]) -> ([f64; 2], f64) {
    use cv_core::moments::{Sum, sum};
    let mut below = [Sum::default(); 2];
    for (gain, weight) in gains.iter_mut().zip(weights) {
        *gain = [below[1].total() + weight[1] / 2.0, below[0].total() + weight[0] / 2.0];
        below.iter_mut().zip(weight).for_each(|(below, &weight)| below.add(weight));
    }
    let [others, defaults] = below.map(Sum::total);
    let auc = (sum(gains.iter().zip(weights).map(|(gain, weight)| gain[1] * weight[1]))
        / (others * defaults))
        .min(1.0);
    gains.iter_mut().for_each(|gain| *gain = [1.0 - gain[0] / defaults - auc, gain[1] / others - auc]);
    ([others, defaults], auc)
}

/// Each group's figure with Obuchowski's variance, from its rows' gains.
pub(super) fn with_errors(
    values: &[f64],
    gain: impl Fn(usize) -> f64 + Sync,
    defaults: &[bool],
    sampling: &Sampling,
    groups: Groups,
) -> Vec<Mean> {
    let terms = |row: usize| {
        let (gain, is_default) = (gain(row), f64::from(defaults[row]));
        [gain * is_default, gain * (1.0 - is_default), is_default, 1.0 - is_default]
    };
    let mean = |(&value, sums): (&f64, Sums<4>)| {
        let ([.., m, n], [.., with_default, with_other]) = (sums.totals, sums.present);
        let raised = |obligors: f64| obligors / (obligors - 1.0);
        let variance = raised(with_default) * sums.product(0, 0) / (m * m)
            + raised(with_other) * sums.product(1, 1) / (n * n)
            + raised(sums.obligors) * 2.0 * sums.product(0, 1) / (m * n);
        // Where every gain is 0, rounding leaves about 10⁻¹⁶ of each.
        let error = if variance > 1e-28 { variance.sqrt() } else { 0.0 };
        Mean::new(
            value,
            (with_default.min(with_other) > 1.0).then_some(error),
            sums.effective(2).min(sums.effective(3)) - 1.0,
        )
    };
    values.iter().zip(sampling.sums(groups.count, |row| groups.of(row), terms)).map(mean).collect()
}
