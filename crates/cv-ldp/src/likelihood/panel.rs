//! A panel's likelihood: a forward pass over grids that are centred on the most likely path.
//!
//! A year's binomial term narrows as its counts grow, and may lie far out in the factor's tail.
//! Shifting the path by its mode m is exact, and leaves a standard AR(1) series δ with the weights
//! gₜ(mₜ + δₜ)/gₜ(mₜ)·exp(−(Qm)ₜ·δₜ), where Q is the series' precision matrix. These peak at 1.

use cv_core::dist::special::{
    binomial_ln_pmf, ln_beta, normal_ln_cdf, normal_ln_pdf, normal_pdf, normal_tails,
};
use cv_core::{Counts, Error, Result};

use super::chain::{self, REACH, Step};
use crate::Dependence;

const MAX_NEWTON_STEPS: u64 = 500;
/// Below this logarithm rounding swamps the weights, and the peak stands for the integral.
const HOPELESS: f64 = -1e11;

pub(super) fn ln_probability(years: &[Counts], dependence: Dependence, probit: f64) -> Result<f64> {
    let (a, b) = dependence.line(probit);
    if b == 0.0 {
        return Ok(years.iter().map(|&counts| ln_binomial(counts, a)).sum());
    }
    let theta = if years.len() == 1 { 0.0 } else { dependence.theta.get() };
    let path = Path { years, a, b, theta };
    let mode = path.mode()?;
    let mut ln_total = path.ln_density(&mode);
    if ln_total < HOPELESS {
        return Ok(ln_total);
    }
    let (mut nodes, mut masses) = (Vec::new(), Vec::new());
    for (t, &counts) in years.iter().enumerate() {
        let (x, pull) = (a - b * mode[t], path.pull(&mode, t));
        let curvature = chain::binomial_curvature(counts).max(2.0 * slope_and_bend(counts, x).1);
        let (width, peak) = (chain::spacing(theta, b * b * curvature), ln_binomial(counts, x));
        let outwards = |start: u32, sign: f64| {
            (start..)
                .map(move |i| sign * width * f64::from(i))
                .map(move |shift| (shift, ln_binomial(counts, x - b * shift) - peak - pull * shift))
                .take_while(|(shift, ln_weight)| shift * shift - 2.0 * ln_weight.min(0.0) <= REACH * REACH)
        };
        let (shifts, ln_weights): (Vec<f64>, Vec<f64>) = outwards(0, 1.0).chain(outwards(1, -1.0)).unzip();
        masses = if t == 0 {
            shifts.iter().map(|&shift| width * normal_pdf(shift)).collect()
        } else {
            Step::new(theta, &nodes, shifts.iter().map(|&shift| (shift, width))).apply(masses)
        };
        masses.iter_mut().zip(ln_weights).for_each(|(mass, ln_weight)| *mass *= ln_weight.exp());
        let total: f64 = masses.iter().sum();
        masses.iter_mut().for_each(|mass| *mass /= total);
        ln_total += total.ln();
        nodes = shifts;
    }
    Ok(ln_total)
}

/// The joint density of the data and the factor's path, which is log-concave.
struct Path<'a> {
    years: &'a [Counts],
    a: f64,
    b: f64,
    theta: f64,
}

impl Path<'_> {
    /// The diagonal entry of Q in row t, and the entries beside it.
    fn precision(&self, t: usize) -> (f64, f64) {
        let square = self.theta * self.theta;
        let inner = if t == 0 || t + 1 == self.years.len() { 0.0 } else { square };
        ((1.0 + inner) / (1.0 - square), -self.theta / (1.0 - square))
    }

    /// (Q·path)ₜ.
    fn pull(&self, path: &[f64], t: usize) -> f64 {
        let (diagonal, beside) = self.precision(t);
        let before = t.checked_sub(1).map_or(0.0, |t| path[t]);
        diagonal * path[t] + beside * (before + path.get(t + 1).unwrap_or(&0.0))
    }

    /// The logarithm of the density, without the normal's constant.
    fn ln_density(&self, path: &[f64]) -> f64 {
        let shocks: f64 = path.windows(2).map(|pair| (pair[1] - self.theta * pair[0]).powi(2)).sum();
        let data: f64 = self.years.iter().zip(path).map(|(&c, z)| ln_binomial(c, self.a - self.b * z)).sum();
        data - 0.5 * (path[0] * path[0] + shocks / (1.0 - self.theta * self.theta))
    }

    /// Newton's step from `path`, by tridiagonal elimination, and twice the gain that it promises.
    fn newton_step(&self, path: &[f64]) -> (Vec<f64>, f64) {
        let beside = self.precision(0).1;
        let (mut step, mut pivots, mut gain) = (Vec::new(), Vec::new(), 0.0);
        let (mut right, mut pivot) = (0.0, f64::INFINITY);
        for (t, &counts) in self.years.iter().enumerate() {
            let (slope, bend) = slope_and_bend(counts, self.a - self.b * path[t]);
            right = -self.b * slope - self.pull(path, t) - beside * right / pivot;
            pivot = self.precision(t).0 + self.b * self.b * bend - beside * beside / pivot;
            gain += right * right / pivot;
            step.push(right / pivot);
            pivots.push(pivot);
        }
        for t in (1..step.len()).rev() {
            step[t - 1] -= beside * step[t] / pivots[t - 1];
        }
        (step, gain)
    }

    fn mode(&self) -> Result<Vec<f64>> {
        let mut path = vec![0.0; self.years.len()];
        let mut height = self.ln_density(&path);
        for _ in 0..MAX_NEWTON_STEPS {
            let (step, gain) = self.newton_step(&path);
            if gain <= 1e-6 + 1e-13 * height.abs() {
                return Ok(path);
            }
            let moved = |halvings: i32| {
                let moved: Vec<f64> =
                    path.iter().zip(&step).map(|(z, dz)| z + dz * 0.5_f64.powi(halvings)).collect();
                (self.ln_density(&moved), moved)
            };
            let Some(higher) = (0..60).map(moved).find(|(new, _)| *new > height) else { break };
            (height, path) = higher;
        }
        Err(Error::NotConverged {
            method: "the search for the likeliest years",
            iterations: MAX_NEWTON_STEPS,
        })
    }
}

/// ln P(these counts) at the PD Φ(x).
fn ln_binomial(counts: Counts, x: f64) -> f64 {
    let (defaults, survivors) = (counts.defaults() as f64, counts.non_defaults() as f64);
    let (p, q) = normal_tails(x);
    if p.min(q) > 1e-200 {
        return binomial_ln_pmf(counts.obligors(), counts.defaults(), p, q);
    }
    ln_choose(counts) + defaults * normal_ln_cdf(x) + survivors * normal_ln_cdf(-x)
}

/// The logarithm of the binomial coefficient.
pub(super) fn ln_choose(counts: Counts) -> f64 {
    let (defaults, survivors) = (counts.defaults() as f64, counts.non_defaults() as f64);
    if defaults == 0.0 || survivors == 0.0 {
        return 0.0;
    }
    -ln_beta(defaults + 1.0, survivors + 1.0) - (defaults + survivors).ln_1p()
}

/// The first derivative of [`ln_binomial`] in x, and minus its second.
fn slope_and_bend(counts: Counts, x: f64) -> (f64, f64) {
    let side = |count: u64, x: f64| {
        let mills = (normal_ln_pdf(x) - normal_ln_cdf(x)).exp();
        (count as f64 * mills, count as f64 * (mills * (mills + x)).clamp(0.0, 1.0))
    };
    let (defaults, survivors) = (side(counts.defaults(), x), side(counts.non_defaults(), -x));
    (defaults.0 - survivors.0, defaults.1 + survivors.1)
}
