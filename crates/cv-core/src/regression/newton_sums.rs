//! One pass over the rows of a logistic regression: its likelihood, gradient and information.

use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;

use super::Design;
use crate::moments;

/// Rows whose columns stay in the first-level cache.
const BLOCK: usize = 256;
/// Rows that one task takes. It is fixed, so that sums do not depend on the number of threads.
const TASK: usize = 32 * BLOCK;
/// Independent partial sums, which let a dot product use vector instructions.
const LANES: usize = 8;

/// The data of a fit. Each column is centred and scaled as it is read.
pub(super) struct Rows<'a> {
    pub design: &'a Design,
    pub target: &'a [f64],
    pub weights: Option<&'a [f64]>,
    pub offset: Option<&'a [f64]>,
    /// Each column's centre, and the reciprocal of its spread.
    pub standardise: Vec<(f64, f64)>,
    /// Above 1, only every so-many-th run of rows counts.
    pub stride: usize,
}

pub(super) struct Sums {
    pub ln_likelihood: f64,
    pub gradient: DVector<f64>,
    /// The lower triangle of X′WX.
    pub information: DMatrix<f64>,
}

impl Rows<'_> {
    pub fn sums(&self, beta: &DVector<f64>) -> Sums {
        let tasks = self.target.len().div_ceil(TASK);
        let parts: Vec<Sums> = (0..tasks)
            .into_par_iter()
            .step_by(self.stride)
            .map(|task| task_sums(self, task * TASK, beta))
            .collect();
        let k = beta.len();
        Sums {
            ln_likelihood: moments::sum(parts.iter().map(|part| part.ln_likelihood)),
            gradient: parts.iter().fold(DVector::zeros(k), |sum, part| sum + &part.gradient),
            information: parts.iter().fold(DMatrix::zeros(k, k), |sum, part| sum + &part.information),
        }
    }
}

#[inline]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let mut lanes = [0.0; LANES];
    for (a, b) in a.as_chunks::<LANES>().0.iter().zip(b.as_chunks::<LANES>().0) {
        for lane in 0..LANES {
            lanes[lane] += a[lane] * b[lane];
        }
    }
    lanes.iter().sum()
}

#[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn task_sums(data: &Rows, start: usize, beta: &DVector<f64>) -> Sums {
    let (k, end) = (beta.len(), (start + TASK).min(data.target.len()));
    let mut sums =
        Sums { ln_likelihood: 0.0, gradient: DVector::zeros(k), information: DMatrix::zeros(k, k) };
    let mut x = vec![[0.0; BLOCK]; k];
    for from in (start..end).step_by(BLOCK) {
        let rows = from..(from + BLOCK).min(end);
        let mut eta = [0.0; BLOCK];
        if let Some(offset) = data.offset {
            eta[..rows.len()].copy_from_slice(&offset[rows.clone()]);
        }
        for (j, column) in data.design.columns().iter().enumerate() {
            let ((centre, scale), beta) = (data.standardise[j], beta[j]);
            for ((x, eta), raw) in x[j].iter_mut().zip(&mut eta).zip(&column[rows.clone()]) {
                *x = (raw - centre) * scale;
                *eta += beta * *x;
            }
        }
        // Both stay 0 past the end of a short block, which blanks what `x` still holds there.
        let (mut residual, mut variance) = ([0.0; BLOCK], [0.0; BLOCK]);
        let mut ln_likelihood = 0.0;
        for (i, row) in rows.clone().enumerate() {
            let (y, weight) = (data.target[row], data.weights.map_or(1.0, |w| w[row]));
            let odds = (-eta[i].abs()).exp();
            let rarer = odds / (1.0 + odds);
            // The share of the row in the outcome that the model thinks the rarer.
            let (share, sign) = if eta[i] < 0.0 { (y, 1.0) } else { (1.0 - y, -1.0) };
            ln_likelihood -= weight * (share * eta[i].abs() + odds.ln_1p());
            residual[i] = weight * sign * (share - rarer);
            variance[i] = weight * rarer * (1.0 - rarer);
        }
        sums.ln_likelihood += ln_likelihood;
        let used = rows.len().next_multiple_of(LANES);
        let mut weighted = [0.0; BLOCK];
        for a in 0..k {
            sums.gradient[a] += dot(&x[a][..used], &residual);
            weighted[..used].iter_mut().zip(&x[a]).zip(&variance).for_each(|((w, x), v)| *w = x * v);
            for (b, other) in x[..=a].iter().enumerate() {
                sums.information[(a, b)] += dot(&weighted[..used], other);
            }
        }
    }
    sums
}
