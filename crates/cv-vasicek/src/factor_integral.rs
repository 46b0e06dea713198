//! The probability of one period's defaults in several grades that share the factor.

use cv_core::dist::special::{binomial_ln_pmf, normal_ln_cdf, normal_ln_pdf, normal_tails};
use cv_core::{Counts, Error, Result, solve};

/// The highest ρ of the methods whose work grows as 1/√(1 − ρ).
pub(crate) const MAX_RHO: f64 = 0.999;

/// ln ∫ φ(z)·Π Binomial(defaults; obligors, Φ(a − `b`·z)) dz, with each grade's a in `probits`.
pub(crate) fn ln_probability(period: &[Counts], probits: &[f64], b: f64) -> Result<f64> {
    let grades = || period.iter().zip(probits);
    let ln_given = |z: f64| grades().map(|(&counts, a)| ln_binomial(counts, a - b * z)).sum::<f64>();
    if b == 0.0 {
        return Ok(ln_given(0.0));
    }
    let slope_and_bend = |z: f64| {
        grades().fold((-z, 1.0), |(slope, bend), (counts, a)| {
            let (hits, misses) = (counts.defaults() as f64, counts.non_defaults() as f64);
            let (down, up) = (ln_cdf_derivatives(a - b * z), ln_cdf_derivatives(b * z - a));
            (slope + b * (misses * up.0 - hits * down.0), bend + b * b * (hits * down.1 + misses * up.1))
        })
    };
    // The curvature is at least 1, so the mode is no further from 0 than the slope there.
    let far = (40.0 + probits.iter().fold(0.0, |far, a| a.abs().max(far))) / b;
    let bound = slope_and_bend(0.0).0.clamp(-far, far);
    let mode = solve::root(|z| Ok(slope_and_bend(z).0), 0.0, 1.001 * bound + 1e-6_f64.copysign(bound), 1e-8)?;
    ln_integral(|z| Ok(normal_ln_pdf(z) + ln_given(z)), mode, slope_and_bend(mode).1.sqrt().recip())
}

/// ln ∫ exp(`ln_f`) for a smooth function with one peak, at `mode` and about `width` wide.
///
/// The trapezoidal rule converges geometrically here: each halving of the step at least squares
/// the error, so two sums that agree to 10⁻⁷ leave the second right to rounding.
pub(crate) fn ln_integral(ln_f: impl Fn(f64) -> Result<f64>, mode: f64, width: f64) -> Result<f64> {
    const MAX_NODES: u32 = 1 << 20;
    let failed = || Error::NotConverged { method: "the integration", iterations: MAX_NODES.into() };
    let peak = ln_f(mode)?;
    if peak < -1e6 {
        // Rounding swamps the differences of so large a logarithm; Laplace's formula is as good.
        return Ok(peak + width.ln() - normal_ln_pdf(0.0));
    }
    let height = |x: f64| ln_f(x).map(|ln| (ln - peak).exp());
    let (mut sum, mut reach) = (1.0, [0_u32; 2]);
    for (side, nodes) in [-width, width].into_iter().zip(&mut reach) {
        let mut last = 1.0;
        while last > 1e-15 {
            *nodes += 1;
            if *nodes > MAX_NODES {
                return Err(failed());
            }
            last = height(mode + side * f64::from(*nodes))?;
            sum += last;
        }
    }
    let (from, mut step, mut gaps) = (mode - width * f64::from(reach[0]), width, reach[0] + reach[1]);
    while gaps <= MAX_NODES {
        let between = (0..gaps).map(|i| height(from + step * (f64::from(i) + 0.5))).sum::<Result<f64>>()?;
        let agreed = (between - sum).abs() <= 1e-7 * sum;
        (sum, step, gaps) = (sum + between, step / 2.0, gaps * 2);
        if agreed {
            return Ok(peak + (sum * step).ln());
        }
    }
    Err(failed())
}

/// The first derivative of ln Φ(x), and minus the second.
fn ln_cdf_derivatives(x: f64) -> (f64, f64) {
    let hazard = if x < -1e3 { -x - 1.0 / x } else { (normal_ln_pdf(x) - normal_ln_cdf(x)).exp() };
    (hazard, if x < -1e3 { 1.0 } else { (hazard * (hazard + x)).clamp(0.0, 1.0) })
}

/// ln P(`counts`) at the PD Φ(x), also where Φ(x) underflows.
fn ln_binomial(counts: Counts, x: f64) -> f64 {
    let near = x.clamp(-30.0, 30.0);
    let (p, q) = normal_tails(near);
    let ln = binomial_ln_pmf(counts.obligors(), counts.defaults(), p, q);
    if x == near {
        return ln;
    }
    let unlikely = if x < 0.0 { counts.defaults() } else { counts.non_defaults() };
    ln + unlikely as f64 * (normal_ln_cdf(-x.abs()) - normal_ln_cdf(-30.0))
}
