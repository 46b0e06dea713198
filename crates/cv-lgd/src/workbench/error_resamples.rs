//! The statistics of the four classical tests in a resample, from errors that are sorted once.

use crate::classical::{Counted, FoldedRanks, SignedRanks, signed_ties};
use crate::rounding::{self, Rounded};
use crate::{Centring, Sample};

/// Errors to resample, ascending.
#[derive(Debug)]
pub(super) struct ErrorPool {
    errors: Vec<Rounded>,
    /// Each error's place in [`ErrorResample::ties`]: its tie group, then its sign.
    places: Vec<[u32; 2]>,
    /// The number of tie groups, and so the place of the errors that are 0.
    groups: usize,
}

/// One resample of a pool.
#[derive(Debug, Default)]
pub(super) struct ErrorResample {
    errors: Vec<Counted>,
    ties: Vec<[u32; 2]>,
}

impl ErrorPool {
    pub fn new(samples: &[Sample<'_>]) -> Self {
        let errors = rounding::sorted(samples.iter().flat_map(|sample| sample.errors()));
        let signed = signed_ties(errors.iter().copied());
        let groups = signed.last().map_or(0, |&[_, group, _]| group + 1);
        let mut places = vec![[groups, 0]; errors.len()];
        signed.iter().for_each(|&[row, group, sign]| places[row as usize] = [group, sign]);
        Self { errors, places, groups: groups as usize }
    }

    pub fn len(&self) -> usize {
        self.errors.len()
    }

    /// Fills `resample` with the ascending rows `drawn`, each with its count.
    pub fn gather(&self, drawn: &[[u32; 2]], resample: &mut ErrorResample) {
        resample.errors.clear();
        resample.errors.extend(drawn.iter().map(|&[row, count]| (self.errors[row as usize], count)));
    }

    /// Wilcoxon's z for the rows `drawn`; NaN if all their errors are 0.
    pub fn signed_rank(&self, drawn: &[[u32; 2]], resample: &mut ErrorResample) -> f64 {
        resample.ties.clear();
        resample.ties.resize(self.groups + 1, [0, 0]);
        for &[row, count] in drawn {
            let [group, sign] = self.places[row as usize];
            resample.ties[group as usize][sign as usize] += count;
        }
        SignedRanks::from_ties(resample.ties[..self.groups].iter().copied()).z()
    }
}

impl ErrorResample {
    /// The size, the mean and the variance.
    fn moments(&self) -> (f64, f64, f64) {
        let sum = |of: &dyn Fn(f64) -> f64| -> f64 {
            self.errors.iter().map(|&(error, count)| f64::from(count) * of(error.value)).sum()
        };
        let n = f64::from(self.errors.iter().map(|&(_, count)| count).sum::<u32>());
        let mean = sum(&|error| error) / n;
        let varies = rounding::vary(self.errors.iter().map(|&(error, _)| error));
        (n, mean, if varies { sum(&|error| (error - mean).powi(2)) / (n - 1.0) } else { 0.0 })
    }

    /// Student's t, F, and minus the Ansari-Bradley z. One that is undefined is not finite.
    pub fn statistics(&self, reference: Option<&Self>) -> [f64; 3] {
        let (n, mean, variance) = self.moments();
        let [f, wider] = reference.map_or([f64::NAN; 2], |reference| {
            let ranks = FoldedRanks::from_sorted([&self.errors, &reference.errors], Centring::Median);
            [variance / reference.moments().2, -ranks.z()]
        });
        [mean / (variance / n).sqrt(), f, wider]
    }
}
