//! Special functions for inner loops. They do not check: bad input gives NaN, never a panic.
//!
//! Where a function takes both `p` and `q` = 1 − p, it uses the smaller, so that a probability
//! near 1 loses nothing.

use std::f64::consts::{FRAC_1_SQRT_2, PI, SQRT_2, TAU};

use cdflib::special as cdf;

use crate::{Result, solve};

const LN_SQRT_TAU: f64 = 0.918_938_533_204_672_8;

/// Φ(x) and 1 − Φ(x).
#[inline]
pub fn normal_tails(x: f64) -> (f64, f64) {
    // Both tails have rounded to 0 and 1 by 40; far beyond it the routine overflows.
    cdf::cumnor(x.clamp(-40.0, 40.0))
}

#[inline]
pub fn normal_cdf(x: f64) -> f64 {
    normal_tails(x).0
}

#[inline]
pub fn normal_pdf(x: f64) -> f64 {
    normal_ln_pdf(x).exp()
}

#[inline]
pub fn normal_ln_pdf(x: f64) -> f64 {
    -0.5 * x * x - LN_SQRT_TAU
}

/// ln Φ(x), finite long after Φ(x) has underflowed.
pub fn normal_ln_cdf(x: f64) -> f64 {
    if x < -20.0 {
        (0.5 * cdf::error_fc_scaled(-x * FRAC_1_SQRT_2)).ln() - 0.5 * x * x
    } else if x < 0.0 {
        normal_cdf(x).ln()
    } else {
        (-normal_tails(x).1).ln_1p()
    }
}

/// Φ⁻¹(p); infinite at 0 and 1.
#[inline]
pub fn normal_quantile(p: f64) -> f64 {
    if (0.0..=1.0).contains(&p) { -SQRT_2 * statrs::function::erf::erfc_inv(2.0 * p) + 0.0 } else { f64::NAN }
}

/// Φ₂(h, k; r) − Φ(h)·Φ(k), by Plackett's integral over the correlation, for |r| ≤ 1.
///
/// The difference is the covariance of two default indicators, and has no cancellation here.
pub fn bivariate_normal_excess(h: f64, k: f64, r: f64) -> Result<f64> {
    if r == 0.0 || h.is_infinite() || k.is_infinite() {
        return Ok(0.0);
    }
    // Mirroring k makes the correlation positive.
    let k = k * r.signum();
    let density = |angle: f64| {
        let (sin, cos) = angle.sin_cos();
        (-(h - k).powi(2) / (2.0 * cos * cos) - h * k / (1.0 + sin)).exp()
    };
    Ok(r.signum() * solve::integrate(density, &[0.0, r.abs().asin()])? / TAU)
}

pub fn ln_gamma(x: f64) -> f64 {
    if x > 0.0 && x.is_finite() { cdf::gamma_log(x) } else { f64::NAN }
}

pub fn digamma(x: f64) -> f64 {
    if x > 0.0 && x.is_finite() { cdf::try_psi(x).unwrap_or(f64::NAN) } else { f64::NAN }
}

pub fn ln_beta(a: f64, b: f64) -> f64 {
    if a > 0.0 && b > 0.0 && (a + b).is_finite() { cdf::beta_log(a, b) } else { f64::NAN }
}

/// The regularised incomplete beta function I_x(a, b) and its complement, with y = 1 − x.
pub fn beta_tails(a: f64, b: f64, x: f64, y: f64) -> (f64, f64) {
    if !(a + b + x + y).is_finite() {
        return (f64::NAN, f64::NAN);
    }
    let (x, y) = if x <= y { (x, 1.0 - x) } else { (1.0 - y, y) };
    cdf::try_beta_inc(a, b, x, y).unwrap_or((f64::NAN, f64::NAN))
}

/// The regularised incomplete gamma functions P(a, x) and Q(a, x).
pub fn gamma_tails(a: f64, x: f64) -> (f64, f64) {
    if !(a + x).is_finite() {
        return (f64::NAN, f64::NAN);
    }
    if x < 1e-100 {
        // The routine fails where a·x underflows; the first term of the series is exact here.
        let ln_lower = a * x.ln() - ln_gamma(a + 1.0);
        return (ln_lower.exp(), -ln_lower.exp_m1());
    }
    cdf::try_gamma_inc(a, x).unwrap_or((f64::NAN, f64::NAN))
}

/// P(X ≤ k) and P(X > k) for X ~ Binomial(n, p).
pub fn binomial_tails(n: u64, k: u64, p: f64, q: f64) -> (f64, f64) {
    if k >= n {
        return (1.0, 0.0);
    }
    let (above, at_most) = beta_tails(k as f64 + 1.0, (n - k) as f64, p, q);
    (at_most, above)
}

/// ln P(X = k) for X ~ Binomial(n, p).
///
/// Loader's saddle-point form: a difference of log-gammas would lose eight digits at n = 10⁷.
pub fn binomial_ln_pmf(n: u64, k: u64, p: f64, q: f64) -> f64 {
    let ln = |p: f64, q: f64| if p <= q { p.ln() } else { (-q).ln_1p() };
    let (all, hits) = (n as f64, k as f64);
    match n.checked_sub(k) {
        None => f64::NEG_INFINITY,
        Some(0) if k == 0 => 0.0,
        Some(0) => all * ln(p, q),
        Some(_) if k == 0 => all * ln(q, p),
        Some(misses) => {
            let misses = misses as f64;
            let surplus = if p <= q { hits - all * p } else { all * q - misses };
            stirling_error(all)
                - stirling_error(hits)
                - stirling_error(misses)
                - deviance(hits, all * p, surplus)
                - deviance(misses, all * q, -surplus)
                + 0.5 * (all / (2.0 * PI * hits * misses)).ln()
        }
    }
}

/// ln Γ(x) minus Stirling's approximation to it, for x ≥ 1.
fn stirling_error(x: f64) -> f64 {
    if x < 16.0 {
        return ln_gamma(x) - (LN_SQRT_TAU + (x - 0.5) * x.ln() - x);
    }
    let s = 1.0 / (x * x);
    (1.0 / 12.0 - s * (1.0 / 360.0 - s * (1.0 / 1260.0 - s * (1.0 / 1680.0 - s / 1188.0)))) / x
}

/// x·ln(x/mean) + mean − x, given `surplus` = x − mean.
fn deviance(x: f64, mean: f64, surplus: f64) -> f64 {
    if surplus.abs() < 0.5 * x {
        x * cdf::internal::rlog1(-surplus / x)
    } else {
        x * (x.ln() - mean.ln()) - surplus
    }
}

/// The chance that a Brownian bridge strays `x` from 0, on either side.
pub fn kolmogorov_tail(x: f64) -> f64 {
    use std::f64::consts::PI;
    let one_side = |k: f64| (-2.0 * (k * x).powi(2)).exp();
    if x == 0.0 {
        1.0
    } else if x >= 1.0 {
        2.0 * [1.0, 3.0, 5.0].into_iter().map(|k| one_side(k) - one_side(k + 1.0)).sum::<f64>()
    } else {
        // Jacobi's form of the same series converges quickly where the other does not.
        let terms = [1.0, 3.0, 5.0, 7.0].into_iter().map(|k| (-(k * PI / x).powi(2) / 8.0).exp());
        1.0 - (2.0 * PI).sqrt() / x * terms.sum::<f64>()
    }
}
