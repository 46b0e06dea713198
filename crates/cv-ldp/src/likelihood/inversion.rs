//! A cohort with many defaults: inversion of a Laplace transform, whose work hardly grows with them.
//!
//! Let H = −Σ ln(1 − pₜ) be the hazard that the years add up, and B the (k + 1)-th smallest of n
//! unit exponentials. At most k obligors default exactly when H < B. E e^(−sH) takes one pass along
//! the factor's chain and E e^(sB) is a ratio of gamma functions, so P(B − H > 0) is a Fourier
//! series, and P(D = k) is the density of B − H at 0, over n − k.

use std::f64::consts::TAU;

use cv_core::dist::special::{digamma, normal_cdf, normal_ln_cdf, normal_ln_pdf, normal_pdf};
use cv_core::{Counts, Error, Result, solve, threads};
use num_complex::Complex64;

use super::Probabilities;
use super::chain::{self, LANES, REACH, Step, Steps};
use crate::Dependence;

/// The damping over one period of the series. The next period leaks in by e⁻²⁸ = 7·10⁻¹³.
const DAMPING: f64 = 28.0;
/// How well the series must agree with its first three quarters.
const TOLERANCE: f64 = 1e-9;
const FEWEST_TERMS: usize = 128;
/// The most terms × nodes × years: some seconds.
const MAX_WORK: f64 = 4e8;

pub(super) fn probabilities(
    counts: Counts,
    years: u64,
    dependence: Dependence,
    probit: f64,
) -> Result<Probabilities> {
    let (n, survivors) = (counts.obligors() as f64, counts.non_defaults() as f64);
    let mean = if survivors > 1e3 {
        ((counts.defaults() + 1) as f64 / survivors).ln_1p()
    } else {
        digamma(n + 1.0) - digamma(survivors)
    };
    // B's tail must have faded, against the damping, within one period.
    let period = (4.0 * mean).max(2.0 * mean + 60.0 / survivors);
    let mut terms = FEWEST_TERMS;
    loop {
        let hazard = Hazard::new(n, years, dependence, probit, period, terms)?;
        if (terms * hazard.values.len().max(16)) as f64 * years as f64 > MAX_WORK {
            let method = "the inversion for a cohort with many defaults";
            return Err(Error::NotConverged { method, iterations: terms as u64 });
        }
        let point = |j: usize| Complex64::new(DAMPING, TAU * j as f64) / period;
        let some_terms = |first: usize| {
            let transforms = hazard.transforms(point(first));
            Vec::from_iter((first..).zip(transforms).map(|(j, transform)| {
                let value =
                    order_statistic_transform(counts, point(j)) * transform * if j == 0 { 1.0 } else { 2.0 }
                        / period;
                ((value / point(j)).re, value.re)
            }))
        };
        let series = threads::map((0..terms).step_by(LANES), some_terms).concat();
        let (fine, coarse) = (tapered_sum(&series), tapered_sum(&series[..terms * 3 / 4]));
        let density_error = (fine.1 - coarse.1).abs() / fine.1.max(1.0 / mean);
        if (fine.0 - coarse.0).abs() <= TOLERANCE && density_error <= 10.0 * TOLERANCE {
            return Ok(Probabilities { at_most: fine.0, exactly: fine.1 / survivors });
        }
        terms *= 2;
    }
}

/// The sum under a smooth taper, which converges fast wherever the distribution is smooth near 0.
fn tapered_sum(series: &[(f64, f64)]) -> (f64, f64) {
    let len = series.len() as f64;
    series.iter().enumerate().fold((0.0, 0.0), |sum, (j, term)| {
        let taper = normal_cdf(7.5 - 14.0 * j as f64 / len);
        (sum.0 + taper * term.0, sum.1 + taper * term.1)
    })
}

/// One year's hazard on nodes that are close enough for the fastest wave of the series.
struct Hazard {
    values: Vec<f64>,
    first_year: Vec<f64>,
    /// By how much each node's wave turns from one term to the next.
    turns: Vec<Complex64>,
    steps: Steps,
    years: u64,
}

impl Hazard {
    fn new(
        n: f64,
        years: u64,
        dependence: Dependence,
        probit: f64,
        period: f64,
        terms: usize,
    ) -> Result<Self> {
        let ((a, b), theta) = (dependence.line(probit), dependence.theta.get());
        let hazard = |z: f64| -normal_ln_cdf(b * z - a);
        // ln(hazard) is no steeper than this wherever the hazard can cause a default.
        let slope = b * (2.0 * (n * years as f64).ln()).sqrt();
        let (per_factor, per_hazard) =
            (chain::spacing(theta, 8.0 * slope * slope).recip(), 1.5 * terms as f64 / period);
        // The nodes are the whole values of this smooth map: even in the factor in good years, and
        // even in the hazard in bad ones. A hazard beyond one period is damped away.
        let index = |z: f64| per_factor * z - per_hazard * hazard(z);
        let (mut nodes, mut widths, mut values) = (Vec::new(), Vec::new(), Vec::new());
        let (mut z, mut target) = (REACH, index(REACH));
        while z >= -REACH && hazard(z) <= period {
            let hazard_slope = b * (normal_ln_pdf(b * z - a) + hazard(z)).exp();
            nodes.push(z);
            widths.push((per_factor + per_hazard * hazard_slope).recip());
            values.push(hazard(z));
            target -= 1.0;
            z = solve::root(|z| Ok(index(z) - target), z - 1.01 / per_factor, z, 0.0)?;
        }
        let cells = || nodes.iter().copied().zip(widths.iter().copied());
        let first_year = cells().map(|(z, width)| width * normal_pdf(z)).collect();
        let turns = values.iter().map(|hazard| Complex64::cis(-TAU * hazard / period)).collect();
        Ok(Self { values, first_year, turns, steps: Steps::new(&Step::new(theta, &nodes, cells())), years })
    }

    /// E e^(−sH), at `s` and at the next points of the series.
    fn transforms(&self, s: Complex64) -> [Complex64; LANES] {
        // A node's row has the real parts, and then the imaginary ones.
        let mut waves = vec![[[0.0; LANES]; 2]; self.values.len()];
        for (([re, im], hazard), turn) in waves.iter_mut().zip(&self.values).zip(&self.turns) {
            let mut wave = (-s * hazard).exp();
            (0..LANES).for_each(|lane| (re[lane], im[lane], wave) = (wave.re, wave.im, wave * turn));
        }
        let mut state: Vec<_> = waves
            .iter()
            .zip(&self.first_year)
            .map(|(wave, mass)| wave.map(|part| part.map(|value| value * mass)))
            .collect();
        for _ in 1..self.years {
            self.steps.apply(state.as_flattened_mut().as_flattened_mut(), 2 * LANES);
            for ([re, im], [a, b]) in state.iter_mut().zip(&waves) {
                (0..LANES).for_each(|i| {
                    (re[i], im[i]) = (a[i] * re[i] - b[i] * im[i], a[i] * im[i] + b[i] * re[i])
                });
            }
        }
        std::array::from_fn(|lane| state.iter().map(|[re, im]| Complex64::new(re[lane], im[lane])).sum())
    }
}

/// E e^(sB) = Π j/(j − s), for j from n − k to n.
fn order_statistic_transform(counts: Counts, s: Complex64) -> Complex64 {
    // Stirling's series serves once the first factors are taken out.
    let first = counts.non_defaults();
    let head: Complex64 = (first..first + 40).map(|j| j as f64 / (j as f64 - s)).product();
    let (low, high) = ((first + 40) as f64, counts.obligors() as f64 + 1.0);
    let factors = high - low;
    let series = |x: Complex64| {
        let (x, square) = (x.inv(), x.inv().powi(2));
        x * (1.0 / 12.0 - square * (1.0 / 360.0 - square / 1260.0))
    };
    let correction = |x: f64| series(x - s) - series(x.into());
    // The two forms are equal. Rounding grows with |s| in one and with the factors in the other.
    let main = if s.norm() < factors {
        let part = |x: f64| (x - s - 0.5) * ln_1p(-s / x);
        s * (factors / low).ln_1p() + part(low) - part(high)
    } else {
        let part = |x: Complex64| (x - 0.5) * ln_1p(factors / x);
        part(low.into()) - part(low - s) - factors * ln_1p(-s / high)
    };
    head * (main + correction(low) - correction(high)).exp()
}

fn ln_1p(x: Complex64) -> Complex64 {
    Complex64::new(0.5 * (2.0 * x.re + x.norm_sqr()).ln_1p(), x.im.atan2(1.0 + x.re))
}
