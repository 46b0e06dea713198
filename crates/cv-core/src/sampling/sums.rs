//! Weighted sums by obligor, from which every variance that allows for the sampling follows.

use std::array::from_fn;

use super::obligors::Batch;
use super::{Sampling, WeightKind};
use crate::moments::Sum;
use crate::threads;

const BLOCK: usize = 1 << 15;
/// Rows that stay in the first-level cache.
const PIECE: usize = 512;

/// With S an obligor's weighted sums of K terms within one group: their totals and products over the obligors.
#[derive(Debug, Clone, Copy, PartialEq)]
#[repr(C, align(64))]
pub struct Sums<const K: usize> {
    /// Σ Sᵢ.
    pub totals: [f64; K],
    /// How many obligors have a positive S.
    pub present: [f64; K],
    /// Σ Sᵢ².
    pub squares: [f64; K],
    /// Σ S₀·Sᵢ. Terms beyond the fourth are a set of their own, whose first is S₄.
    pub with_first: [f64; K],
    /// How many obligors have weight.
    pub obligors: f64,
}

/// The sums of the obligor at hand within one group, and 1 if it has a row there.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Open<const K: usize>([f64; K], f64);

impl<const K: usize> Sums<K> {
    const ZERO: Self =
        Self { obligors: 0.0, totals: [0.0; K], present: [0.0; K], squares: [0.0; K], with_first: [0.0; K] };

    #[inline(always)]
    fn add(&mut self, sums: [f64; K], obligors: f64) {
        let all: [f64; K] = from_fn(|i| obligors * sums[i]);
        self.obligors += obligors;
        self.totals = plus(self.totals, all);
        self.present = plus(self.present, from_fn(|i| if all[i] > 0.0 { obligors } else { 0.0 }));
        self.squares = plus(self.squares, from_fn(|i| all[i] * sums[i]));
        self.with_first = plus(self.with_first, from_fn(|i| all[i] * sums[i / 4 * 4]));
    }

    fn total<'a>(parts: impl Iterator<Item = &'a Self> + Clone) -> Self {
        let sum = |of: &dyn Fn(&Self) -> f64| crate::moments::sum(parts.clone().map(of));
        Self {
            obligors: sum(&|part| part.obligors),
            totals: from_fn(|i| sum(&|part| part.totals[i])),
            present: from_fn(|i| sum(&|part| part.present[i])),
            squares: from_fn(|i| sum(&|part| part.squares[i])),
            with_first: from_fn(|i| sum(&|part| part.with_first[i])),
        }
    }

    /// Kish's number of equal obligors that would give one term's total as precisely.
    pub fn effective(&self, term: usize) -> f64 {
        if self.totals[term] == 0.0 { 0.0 } else { self.totals[term].powi(2) / self.squares[term] }
    }

    /// The variance of the total of S₀ − r·Sᵢ, where r is the ratio of their totals; none with one obligor.
    pub fn residual_variance(&self, term: usize) -> Option<f64> {
        let ratio = self.totals[0] / self.totals[term];
        let (own, fitted) = (self.squares[0], ratio * ratio * self.squares[term]);
        let squares = own - 2.0 * ratio * self.with_first[term] + fitted;
        // What is left of equal sums is rounding.
        let squares = if squares > 1e-13 * (own + fitted) { squares } else { 0.0 };
        (self.obligors > 1.0 && ratio.is_finite()).then(|| squares * self.obligors / (self.obligors - 1.0))
    }
}

impl Sums<8> {
    /// The two sets of terms that one pass summed.
    pub fn halves(&self) -> [Sums<4>; 2] {
        [0, 4].map(|first| {
            let [totals, present, squares, with_first] =
                [self.totals, self.present, self.squares, self.with_first]
                    .map(|all| from_fn(|i| all[first + i]));
            Sums { obligors: self.obligors, totals, present, squares, with_first }
        })
    }
}

#[inline(always)]
fn plus<const K: usize>(a: [f64; K], b: [f64; K]) -> [f64; K] {
    from_fn(|i| a[i] + b[i])
}

/// A row as it is summed.
#[derive(Debug, Clone, Copy)]
pub struct Row<T> {
    /// What was read of it.
    pub value: T,
    /// Its weight.
    pub weight: f64,
    /// Its group.
    pub group: usize,
}

/// Adds rows that are each one obligor, or as many as their weight if they `are_copies`.
#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn add_rows<T: Copy, F: Fn(Row<T>) -> [f64; K] + Copy, const K: usize>(
    rows: &[Row<T>],
    are_copies: bool,
    terms: F,
    sums: &mut [Sums<K>],
) {
    let add = |sums: &mut Sums<K>, row: Row<T>| {
        let ((scale, obligors), terms) =
            (if are_copies { (1.0, row.weight) } else { (row.weight, 1.0) }, terms(row));
        sums.add(from_fn(|i| scale * terms[i]), obligors);
    };
    if let [only] = sums {
        // A copy stays in registers.
        let mut sums = *only;
        rows.iter().filter(|row| row.group == 0).for_each(|&row| add(&mut sums, row));
        *only = sums;
        return;
    }
    for &row in rows {
        if let Some(sums) = sums.get_mut(row.group) {
            add(sums, row);
        }
    }
}

/// Adds obligors of these sizes. `open` has a place for each group, and is all 0 before and after.
#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn add_obligors<T: Copy, F: Fn(Row<T>) -> [f64; K] + Copy, const K: usize>(
    mut rows: &[Row<T>],
    sizes: &[u32],
    terms: F,
    open: &mut [Open<K>],
    sums: &mut [Sums<K>],
) {
    let weighted = |&row: &Row<T>| {
        let terms = terms(row);
        from_fn(|i| row.weight * terms[i])
    };
    let open = &mut open[..sums.len()];
    for &size in sizes {
        let own;
        (own, rows) = rows.split_at(size as usize);
        let group = own[0].group;
        if own.iter().all(|row| row.group == group) {
            if let Some(sums) = sums.get_mut(group) {
                sums.add(own.iter().fold([0.0; K], |sum, row| plus(sum, weighted(row))), 1.0);
            }
            continue;
        }
        for row in own {
            if let Some(open) = open.get_mut(row.group) {
                *open = Open(plus(open.0, weighted(row)), 1.0);
            }
        }
        // A group's later rows add nothing, which is quicker than to ask whether they are later.
        for row in own {
            if let Some(open) = open.get_mut(row.group) {
                let Open(terms, obligors) = std::mem::replace(open, Open([0.0; K], 0.0));
                sums[row.group].add(terms, obligors);
            }
        }
    }
}

/// A function of its own, in which the compiler can keep all that `fill` holds in registers.
#[inline(never)]
fn fill_each<T>(fetched: &mut [T], rows: &[u32], fill: impl Fn(&mut T, usize)) {
    fetched.iter_mut().zip(rows).for_each(|(fetched, &row)| fill(fetched, row as usize));
}

/// For [`Sampling::sums`], reads one row at a time.
pub fn by_row<T>(read: impl Fn(usize) -> T + Sync + Copy) -> impl Fn(&[u32], &mut [Row<T>]) + Sync {
    move |rows, fetched| fill_each(fetched, rows, move |fetched, row| fetched.value = read(row))
}

impl Sampling<'_> {
    /// The sums of each group. A row whose group is not below `groups` is passed over.
    ///
    /// `read` fetches what `terms` needs of some rows, so that many reads from memory can be under way at once.
    /// The blocks are fixed, so that the number of threads changes no bit.
    #[doc(hidden)]
    pub fn sums<T: Copy + Default, const K: usize>(
        &self,
        groups: usize,
        group: impl Fn(usize) -> usize + Sync + Copy,
        read: impl Fn(&[u32], &mut [Row<T>]) + Sync,
        terms: impl Fn(Row<T>) -> [f64; K] + Sync + Copy,
    ) -> Vec<Sums<K>> {
        let fetch = |rows: &[u32], fetched: &mut Vec<Row<T>>| {
            fetched.resize(rows.len(), Row { value: T::default(), weight: 1.0, group: 0 });
            read(rows, fetched);
            match self.weights() {
                None => fill_each(fetched, rows, move |fetched, row| fetched.group = group(row)),
                Some(weights) => fill_each(fetched, rows, move |fetched, row| {
                    (fetched.weight, fetched.group) =
                        (weights[row], if weights[row] > 0.0 { group(row) } else { groups });
                }),
            }
        };
        let (block, are_copies) =
            (BLOCK.max(64 * groups), self.kind() == Some(WeightKind::Frequency) && !self.has_ids);
        let of_rows = |number: usize| {
            let (mut sums, mut fetched) = (vec![Sums::ZERO; groups], Vec::new());
            let end = self.rows.min((number + 1) * block);
            for first in (number * block..end).step_by(PIECE) {
                let rows: [u32; PIECE] = from_fn(|i| (first + i) as u32);
                fetch(&rows[..PIECE.min(end - first)], &mut fetched);
                add_rows(&fetched, are_copies, terms, &mut sums);
            }
            sums
        };
        let of_obligors = |batches: &[Batch]| {
            let (mut sums, mut open) = (vec![Sums::ZERO; groups], vec![Open([0.0; K], 0.0); groups]);
            let mut fetched = Vec::new();
            for (rows, sizes) in batches.iter().flat_map(Batch::pieces) {
                fetch(rows, &mut fetched);
                add_obligors(&fetched, sizes, terms, &mut open, &mut sums);
            }
            sums
        };
        let parts: Vec<Vec<Sums<K>>> = match &self.obligors {
            Some(obligors) => {
                threads::map(obligors.batches.chunks(groups.div_ceil(4096).max(1)), of_obligors)
            }
            None => threads::map(0..self.rows.div_ceil(block), of_rows),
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
        // Neighbouring rows are often of one group, and add to different copies so that none waits for the last.
        let copies = if groups <= 256 { 4 } else { 1 };
        let of_rows = |first: usize| {
            let mut totals = vec![[0.0; K]; copies * groups];
            for row in first * block..self.rows.min((first + 1) * block) {
                if let Some(totals) = totals.get_mut(group(row).min(groups) * copies + (row & (copies - 1))) {
                    *totals = plus(*totals, terms(row));
                }
            }
            totals
        };
        let parts: Vec<Vec<[f64; K]>> = threads::map(0..self.rows.div_ceil(block), of_rows);
        let total = |group: usize| {
            let mut sums = [Sum::default(); K];
            for totals in parts.iter().flat_map(|part| &part[group * copies..][..copies]) {
                sums.iter_mut().zip(totals).for_each(|(sum, &term)| sum.add(term));
            }
            sums.map(Sum::total)
        };
        (0..groups).map(total).collect()
    }
}
