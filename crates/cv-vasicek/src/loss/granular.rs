//! The loss of the granular names as a function of the factor.

use std::f64::consts::PI;

use rayon::prelude::*;

use super::loans::{Name, sum_over};

/// For each of the ascending `cuts`, adds the mean loss of `names[cut..]` at each of the ascending
/// `factors` to that cut's `losses`.
///
/// The sum is an entire function of the factor, so its values at a few dozen Chebyshev points give
/// it everywhere to about 10⁻¹² of its largest value.
pub(super) fn add(names: &[Name], cuts: &[usize], factors: &[f64], losses: &mut [Vec<f64>]) {
    let (from, to) = (factors[0], factors[factors.len() - 1]);
    let (middle, half) = ((from + to) / 2.0, (to - from) / 2.0);
    let steepest = names.iter().fold(0.0, |b, name| name.b.max(b));
    let degree = 16 + (8.0 * steepest * half) as usize;
    let nodes: Vec<f64> =
        (0..=degree).map(|j| middle + half * (PI * j as f64 / degree as f64).cos()).collect();

    let (mut values, mut done) = (vec![0.0; nodes.len()], names.len());
    for (&cut, losses) in cuts.iter().zip(losses).rev().filter(|&(&cut, _)| cut < names.len()) {
        for (value, &node) in values.iter_mut().zip(&nodes) {
            *value += sum_over(&names[cut..done], |name| name.mean_loss(node));
        }
        done = cut;
        let draws = losses.par_iter_mut().zip(factors).with_min_len(1024);
        draws.for_each(|(loss, &factor)| *loss += interpolate(&nodes, &values, factor).max(0.0));
    }
}

/// The barycentric formula for Chebyshev points of the second kind.
fn interpolate(nodes: &[f64], values: &[f64], x: f64) -> f64 {
    let (mut above, mut below) = (0.0, 0.0);
    for (j, (node, &value)) in nodes.iter().zip(values).enumerate() {
        if x == *node {
            return value;
        }
        let size = if j == 0 || j == nodes.len() - 1 { 0.5 } else { 1.0 };
        let weight = if j % 2 == 0 { size } else { -size } / (x - node);
        above += weight * value;
        below += weight;
    }
    above / below
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn interpolation_matches_the_direct_sum() {
        let factors: Vec<f64> = (-800..400).map(|i| f64::from(i) / 100.0).collect();
        for b in [0.0, 0.05, 0.23, 0.6, 2.0, 31.6] {
            let names = [-5.0, -2.0, 0.5].map(|c| Name {
                exposure: 1.0,
                severity: 1.0,
                a: c * f64::hypot(1.0, b),
                b,
            });
            let mut losses = vec![vec![0.0; factors.len()]; 2];
            add(&names, &[0, 1], &factors, &mut losses);
            for (cut, losses) in losses.iter().enumerate() {
                for (&loss, &z) in losses.iter().zip(&factors) {
                    cv_testkit::close(loss, names[cut..].iter().map(|name| name.mean_loss(z)).sum(), 1e-12);
                }
            }
        }
    }
}
