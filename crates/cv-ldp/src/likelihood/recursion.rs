//! A cohort with few defaults: a recursion over the state (defaults so far, factor).

use cv_core::Counts;
use cv_core::dist::special::{normal_ln_cdf, normal_pdf};

use super::Probabilities;
use super::chain::{self, LANES, REACH, Step, Steps, weighted_lanes};
use crate::Dependence;

/// Dividing the chance of j defaults by n·(n − 1)···(n − j + 1)/nʲ turns a year's binomial draw
/// into a convolution with (n·p)ᵐ/m!, followed by the survival qⁿ⁻ʲ of those who are left.
pub(super) fn probabilities(
    counts: Counts,
    years: u64,
    dependence: Dependence,
    probit: f64,
) -> Probabilities {
    let (n, k) = (counts.obligors() as f64, counts.defaults() as usize);
    let ((a, b), theta) = (dependence.line(probit), dependence.theta.get());
    let width = chain::spacing(theta, b * b * chain::binomial_curvature(counts));
    let last = (REACH / width) as i64;
    // In a year so bad that even the survivors' chance underflows, the powers of n·p could overflow.
    let (nodes, ln_q): (Vec<f64>, Vec<f64>) = (-last..=last)
        .map(|i| i as f64 * width)
        .map(|z| (z, normal_ln_cdf(b * z - a)))
        .filter(|(_, ln_q)| (n - k as f64) * ln_q > -700.0)
        .unzip();

    let row = (k + 1).next_multiple_of(LANES);
    let (mut store, mut survival) = (Vec::new(), vec![0.0; nodes.len() * row]);
    let state = chain::aligned(&mut store, nodes.len() * row);
    let arrivals: Vec<Vec<f64>> = ln_q.iter().map(|ln_q| arrivals(-n * ln_q.exp_m1(), k)).collect();
    for (i, (&z, &ln_q)) in nodes.iter().zip(&ln_q).enumerate() {
        let (survival, q, mut power) =
            (&mut survival[i * row..][..=k], ln_q.exp(), ((n - k as f64) * ln_q).exp());
        survival.iter_mut().rev().for_each(|survival| (*survival, power) = (power, power * q));
        let mass = width * normal_pdf(z);
        state[i * row..]
            .iter_mut()
            .zip(&arrivals[i])
            .zip(survival)
            .for_each(|((state, arrivals), survival)| *state = mass * arrivals * *survival);
    }
    if years > 1 {
        let steps = Steps::new(&Step::new(theta, &nodes, nodes.iter().map(|&z| (z, width))));
        for _ in 1..years {
            steps.apply(state, row);
            draw(state, &arrivals, &survival, row);
        }
    }
    let mut sums = vec![0.0; row];
    state.chunks(row).for_each(|node| sums.iter_mut().zip(node).for_each(|(sum, mass)| *sum += mass));
    let mut result = Probabilities { at_most: 0.0, exactly: 0.0 };
    let mut divisor = 1.0;
    for (j, sum) in sums[..=k].iter().enumerate() {
        result.exactly = divisor * sum;
        result.at_most += result.exactly;
        divisor *= (n - j as f64) / n;
    }
    result
}

/// meanᵐ/m! from m = 0, up to k or until it is negligible. A binomial's tail is lighter than this Poisson's.
fn arrivals(mean: f64, k: usize) -> Vec<f64> {
    let (mut terms, mut term, least) = (Vec::with_capacity(k + 1), 1.0, 1e-20 * mean.exp());
    while terms.len() <= k && (term >= least || (terms.len() as f64) < mean) {
        terms.push(term);
        term *= mean / terms.len() as f64;
    }
    terms
}

/// Adds one year's defaults at each node.
#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn draw(state: &mut [f64], arrivals: &[Vec<f64>], survival: &[f64], row: usize) {
    // Zeros before the row stand for fewer than no defaults.
    let mut before = vec![0.0; LANES + row];
    for ((state, arrivals), survival) in state.chunks_mut(row).zip(arrivals).zip(survival.chunks(row)) {
        before[LANES..].copy_from_slice(state);
        for j in (0..row).step_by(LANES) {
            let sums = weighted_lanes(&arrivals[..arrivals.len().min(j + LANES)], &before, LANES + j, -1);
            state[j..j + LANES]
                .iter_mut()
                .zip(sums)
                .zip(&survival[j..j + LANES])
                .for_each(|((state, sum), survival)| *state = sum * survival);
        }
    }
}
