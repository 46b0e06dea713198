//! The rows of each obligor.

use crate::ranks::fold_by_id;

#[derive(Debug)]
pub(super) struct Obligors {
    pub batches: Vec<Batch>,
}

/// Some obligors: their rows one obligor after another, and how many each has.
#[derive(Debug)]
pub(super) struct Batch {
    rows: Vec<u32>,
    sizes: Vec<u32>,
}

impl Obligors {
    /// None if no id repeats.
    pub fn new(ids: &[u64]) -> Option<Self> {
        if ids.is_sorted_by(|a, b| a < b) {
            return None;
        }
        // Enough for a usual batch. What stays unused is never touched.
        let room = ids.len().min(200_000);
        let batches = fold_by_id(
            ids,
            |row| row as u32,
            || Batch { rows: Vec::with_capacity(room), sizes: Vec::with_capacity(room) },
            |batch, visits| {
                batch.rows.extend(visits.iter().map(|visit| visit.1));
                batch.sizes.push(visits.len() as u32);
            },
        );
        batches.iter().any(|batch| batch.sizes.len() < batch.rows.len()).then_some(Self { batches })
    }
}

impl Batch {
    /// The rows and the sizes of some obligors at a time.
    pub fn pieces(&self) -> impl Iterator<Item = (&[u32], &[u32])> {
        self.sizes.chunks(200).scan(&self.rows[..], |rest, sizes| {
            Some((rest.split_off(..sizes.iter().sum::<u32>() as usize)?, sizes))
        })
    }

    #[inline]
    pub fn each(&self) -> impl Iterator<Item = &[u32]> {
        self.sizes.iter().scan(&self.rows[..], |rest, &size| rest.split_off(..size as usize))
    }
}
