//! Weighted sums by obligor, from which every variance that allows for the sampling follows.

use std::array::from_fn;

use rayon::prelude::*;

use super::obligors::Batch;
use super::{Sampling, WeightKind};
use crate::moments::Sum;

const BLOCK: usize = 1 << 15;

/// With S an obligor's weighted sums of K terms within one group: their totals and products over the obligors.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sums<const K: usize> {
    /// How many obligors have weight.
    pub obligors: f64,
    /// Σ Sᵢ.
    pub totals: [f64; K],
    /// How many obligors have a positive S.
    pub present: [f64; K],
    /// Σ Sᵢ·Sⱼ, of which only j ≤ i is used.
    products: [[f64; K]; K],
}

impl<const K: usize> Sums<K> {
    const ZERO: Self = Self { obligors: 0.0, totals: [0.0; K], present: [0.0; K], products: [[0.0; K]; K] };

    #[inline(always)]
    fn add(&mut self, sums: &[f64; K], obligors: f64) {
        let all = sums.map(|sum| obligors * sum);
        self.obligors += obligors;
        self.totals = from_fn(|i| self.totals[i] + all[i]);
        self.present = from_fn(|i| self.present[i] + if all[i] > 0.0 { obligors } else { 0.0 });
        for (products, all) in self.products.iter_mut().zip(all) {
            *products = from_fn(|j| products[j] + all * sums[j]);
        }
    }

    fn total<'a>(parts: impl Iterator<Item = &'a Self> + Clone) -> Self {
        let sum = |of: &dyn Fn(&Self) -> f64| crate::moments::sum(parts.clone().map(of));
        Self {
            obligors: sum(&|part| part.obligors),
            totals: from_fn(|i| sum(&|part| part.totals[i])),
            present: from_fn(|i| sum(&|part| part.present[i])),
            products: from_fn(|i| from_fn(|j| if j <= i { sum(&|part| part.products[i][j]) } else { 0.0 })),
        }
    }

    /// Σ Sᵢ·Sⱼ.
    pub fn product(&self, i: usize, j: usize) -> f64 {
        self.products[i.max(j)][i.min(j)]
    }

    /// Kish's number of equal obligors that would give one term's total as precisely.
    pub fn effective(&self, term: usize) -> f64 {
        if self.totals[term] == 0.0 { 0.0 } else { self.totals[term].powi(2) / self.product(term, term) }
    }

    /// The variance of the total of Sᵢ − r·Sⱼ, where r is the ratio of their totals; none with one obligor.
    pub fn residual_variance(&self, i: usize, j: usize) -> Option<f64> {
        let ratio = self.totals[i] / self.totals[j];
        let (own, fitted) = (self.product(i, i), ratio * ratio * self.product(j, j));
        let squares = own - 2.0 * ratio * self.product(i, j) + fitted;
        // What is left of equal sums is rounding.
        let squares = if squares > 1e-13 * (own + fitted) { squares } else { 0.0 };
        (self.obligors > 1.0 && ratio.is_finite()).then(|| squares * self.obligors / (self.obligors - 1.0))
    }
}

/// Adds obligors of these sizes, given each row's weighted terms and group. `open` is all 0, before and after.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn add_obligors<const K: usize>(
    mut rows: &[([f64; K], usize)],
    sizes: &[u32],
    open: &mut [([f64; K], f64)],
    sums: &mut [Sums<K>],
) {
    let plus = |a: [f64; K], b: &[f64; K]| from_fn(|i| a[i] + b[i]);
    for &size in sizes {
        let own;
        (own, rows) = rows.split_at(size as usize);
        if own.iter().fold(true, |is_one, row| is_one & (row.1 == own[0].1)) {
            sums[own[0].1].add(&own.iter().fold([0.0; K], |sum, row| plus(sum, &row.0)), 1.0);
            continue;
        }
        for (terms, group) in own {
            open[*group] = (plus(open[*group].0, terms), 1.0);
        }
        // A group's later rows add nothing, which is quicker than to ask whether they are later.
        for (_, group) in own {
            let (terms, obligors) = std::mem::replace(&mut open[*group], ([0.0; K], 0.0));
            sums[*group].add(&terms, obligors);
        }
    }
}

impl Sampling<'_> {
    /// The sums of each group. A row whose group is not below `groups` is passed over.
    ///
    /// The blocks are fixed, so that the number of threads changes no bit.
    #[doc(hidden)]
    pub fn sums<const K: usize>(
        &self,
        groups: usize,
        group: impl Fn(usize) -> usize + Sync,
        terms: impl Fn(usize) -> [f64; K] + Sync,
    ) -> Vec<Sums<K>> {
        let are_apart = self.kind() == Some(WeightKind::Frequency) && !self.has_ids;
        let block = BLOCK.max(64 * groups);
        let of_rows = |first: usize| {
            let mut sums = vec![Sums::ZERO; groups];
            for row in first * block..self.rows.min((first + 1) * block) {
                if let (Some(sums), weight) = (sums.get_mut(group(row)), self.weight(row))
                    && weight > 0.0
                {
                    let (scale, obligors) = if are_apart { (1.0, weight) } else { (weight, 1.0) };
                    sums.add(&terms(row).map(|term| scale * term), obligors);
                }
            }
            sums
        };
        let of_obligors = |batches: &[Batch]| {
            // The last group takes the rows that are passed over.
            let (mut sums, mut open) = (vec![Sums::ZERO; groups + 1], vec![([0.0; K], 0.0); groups + 1]);
            let mut weighed = Vec::new();
            for (rows, sizes) in batches.iter().flat_map(Batch::pieces) {
                // A loop of its own, so that many reads from memory are under way at once.
                weighed.clear();
                weighed.extend(rows.iter().map(|&row| {
                    let (group, weight) = (group(row as usize), self.weight(row as usize));
                    match group < groups && weight > 0.0 {
                        true => (terms(row as usize).map(|term| weight * term), group),
                        false => ([0.0; K], groups),
                    }
                }));
                add_obligors(&weighed, sizes, &mut open, &mut sums);
            }
            sums
        };
        let parts: Vec<Vec<Sums<K>>> = match &self.obligors {
            Some(obligors) => {
                obligors.batches.par_chunks(groups.div_ceil(4096).max(1)).map(of_obligors).collect()
            }
            None => (0..self.rows.div_ceil(block)).into_par_iter().map(of_rows).collect(),
        };
        (0..groups).map(|group| Sums::total(parts.iter().map(|part| &part[group]))).collect()
    }

    /// The totals of each group alone, unweighted, which need no order by obligor.
    #[doc(hidden)]
    pub fn totals<const K: usize>(
        &self,
        groups: usize,
        group: impl Fn(usize) -> usize + Sync,
        terms: impl Fn(usize) -> [f64; K] + Sync,
    ) -> Vec<[f64; K]> {
        let block = BLOCK.max(64 * groups);
        let of_rows = |first: usize| {
            let mut totals = vec![[0.0; K]; groups];
            for row in first * block..self.rows.min((first + 1) * block) {
                if let Some(totals) = totals.get_mut(group(row)) {
                    totals.iter_mut().zip(terms(row)).for_each(|(total, term)| *total += term);
                }
            }
            totals
        };
        let parts: Vec<Vec<[f64; K]>> = (0..self.rows.div_ceil(block)).into_par_iter().map(of_rows).collect();
        let total = |group: usize| {
            let mut sums = [Sum::default(); K];
            parts
                .iter()
                .for_each(|part| sums.iter_mut().zip(part[group]).for_each(|(sum, term)| sum.add(term)));
            sums.map(Sum::total)
        };
        (0..groups).map(total).collect()
    }
}
