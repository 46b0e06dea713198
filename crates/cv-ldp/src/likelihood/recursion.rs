//! A cohort with few defaults: a recursion over the state (defaults so far, factor).

use cv_core::Counts;
use cv_core::dist::special::{normal_ln_cdf, normal_pdf};

use super::Probabilities;
use super::chain::{self, REACH, Step};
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

    let expected: Vec<f64> = ln_q.iter().map(|ln_q| -n * ln_q.exp_m1()).collect();
    let mut arrivals = vec![vec![1.0; nodes.len()]];
    for m in 1..=k {
        arrivals.push(arrivals[m - 1].iter().zip(&expected).map(|(last, np)| last * np / m as f64).collect());
    }
    let survival: Vec<Vec<f64>> =
        (0..=k).map(|j| ln_q.iter().map(|ln_q| ((n - j as f64) * ln_q).exp()).collect()).collect();
    let draw = |state: &[Vec<f64>], j: usize| {
        let mut sums = vec![0.0; nodes.len()];
        for (before, arrivals) in state.iter().zip(arrivals[..=j].iter().rev()) {
            sums.iter_mut().zip(before).zip(arrivals).for_each(|((sum, x), y)| *sum += x * y);
        }
        sums.iter_mut().zip(&survival[j]).for_each(|(sum, survival)| *sum *= survival);
        sums
    };

    let step = Step::new(theta, &nodes, nodes.iter().map(|&z| (z, width)));
    let mut state = vec![nodes.iter().map(|&z| width * normal_pdf(z)).collect::<Vec<f64>>()];
    for _ in 1..years {
        state = (0..=k).map(|j| step.apply(draw(&state, j))).collect();
    }
    let mut result = Probabilities { at_most: 0.0, exactly: 0.0 };
    let mut divisor = 1.0;
    for j in 0..=k {
        result.exactly = divisor * draw(&state, j).iter().sum::<f64>();
        result.at_most += result.exactly;
        divisor *= (n - j as f64) / n;
    }
    result
}
