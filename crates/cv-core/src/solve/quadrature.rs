//! Gauss-Legendre quadrature, fixed and adaptive.

use std::f64::consts::PI;
use std::sync::LazyLock;

use crate::{Error, Result, check, moments};

/// The relative error estimate at which to stop. It is that of the rule before its last
/// halving, so the result is several digits better.
const TOLERANCE: f64 = 1e-10;
const MAX_HALVINGS: u64 = 2000;

static RULE: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| gauss_legendre(10));

/// The nodes, ascending, and weights of the `n`-point rule on (−1, 1).
pub fn gauss_legendre(n: usize) -> Vec<(f64, f64)> {
    let order = n as f64;
    let value_and_slope = |x: f64| {
        let (before, value) = (1..n).fold((1.0, x), |(before, value), degree| {
            let k = degree as f64;
            (value, ((2.0 * k + 1.0) * x * value - k * before) / (k + 1.0))
        });
        (value, order * (x * value - before) / (x * x - 1.0))
    };
    let node = |i: usize| {
        let mut x = -(PI * (i as f64 + 0.75) / (order + 0.5)).cos();
        // From this start Newton's method reaches rounding in four steps.
        for _ in 0..6 {
            let (value, slope) = value_and_slope(x);
            x -= value / slope;
        }
        (x, 2.0 / ((1.0 - x * x) * value_and_slope(x).1.powi(2)))
    };
    (0..n).map(node).collect()
}

/// A panel, with the rule applied to each of its halves.
struct Panel {
    from: f64,
    to: f64,
    halves: [f64; 2],
    error: f64,
}

/// The integral of `f` from the first to the last of the ascending `points`.
///
/// The error is well below 10⁻¹⁰ of the integral of |f|. Give a point at, and a few around,
/// each peak or step that is narrow against its panel: the rule cannot refine what it never sees.
pub fn integrate(mut f: impl FnMut(f64) -> f64, points: &[f64]) -> Result<f64> {
    let mut rule = |from: f64, to: f64| {
        let (middle, half) = ((from + to) / 2.0, (to - from) / 2.0);
        half * RULE.iter().map(|&(x, weight)| weight * f(middle + half * x)).sum::<f64>()
    };
    let mut panel = |from: f64, to: f64, whole: Option<f64>| {
        let whole = whole.unwrap_or_else(|| rule(from, to));
        let middle = (from + to) / 2.0;
        let halves = [rule(from, middle), rule(middle, to)];
        Panel { from, to, halves, error: (whole - halves[0] - halves[1]).abs() }
    };
    let mut panels: Vec<Panel> = points.windows(2).map(|ends| panel(ends[0], ends[1], None)).collect();
    for _ in 0..MAX_HALVINGS {
        let error = check::computed("the integral", panels.iter().map(|p| p.error).sum())?;
        let size: f64 = panels.iter().flat_map(|p| p.halves).map(f64::abs).sum();
        if error <= TOLERANCE * size + 1e-305 {
            return Ok(moments::sum(panels.iter().flat_map(|p| p.halves)));
        }
        let worst = (0..panels.len()).max_by(|&a, &b| panels[a].error.total_cmp(&panels[b].error));
        let Panel { from, to, halves, .. } = panels.swap_remove(worst.unwrap_or(0));
        let middle = (from + to) / 2.0;
        panels.push(panel(from, middle, Some(halves[0])));
        panels.push(panel(middle, to, Some(halves[1])));
    }
    Err(Error::NotConverged { method: "the integration", iterations: MAX_HALVINGS })
}
