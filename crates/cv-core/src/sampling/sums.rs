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
    /// Σ Sᵢ·Sⱼ for j ≤ i.
    products: [[f64; K]; K],
}

impl<const K: usize> Sums<K> {
    const ZERO: Self = Self { obligors: 0.0, totals: [0.0; K], present: [0.0; K], products: [[0.0; K]; K] };

    #[inline]
    fn add(&mut self, sums: &[f64; K], obligors: f64) {
        self.obligors += obligors;
        for i in 0..K {
            let all = obligors * sums[i];
            self.totals[i] += all;
            self.present[i] += if all > 0.0 { obligors } else { 0.0 };
            for (product, sum) in self.products[i][..=i].iter_mut().zip(sums) {
                *product += all * sum;
            }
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
            let mut sums = vec![Sums::ZERO; groups];
            // One obligor's sums in the groups that it has rows in, and where each group is among them.
            let (mut own, mut places) = (Vec::<(usize, [f64; K])>::new(), vec![0; groups]);
            for rows in batches.iter().flat_map(Batch::each) {
                for &row in rows {
                    let (row, group) = (row as usize, group(row as usize));
                    let (Some(place), weight) = (places.get_mut(group), self.weight(row)) else { continue };
                    if weight > 0.0 {
                        let terms = terms(row).map(|term| weight * term);
                        match own.get_mut(*place).filter(|own| own.0 == group) {
                            Some((_, own)) => *own = from_fn(|i| own[i] + terms[i]),
                            None => (*place, ()) = (own.len(), own.push((group, terms))),
                        }
                    }
                }
                own.drain(..).for_each(|(group, own)| sums[group].add(&own, 1.0));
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
