//! The number of defaults in a finite portfolio, by integration over the factor.
//!
//! The binomial term narrows as 1/√n, so a fixed rule fails on large portfolios. Each integrand
//! here is log-concave, and panels that double in width are laid around its step or its mode.

use super::OneFactor;
use crate::dist::special::{
    binomial_ln_pmf, binomial_tails, ln_beta, normal_ln_cdf, normal_ln_pdf, normal_pdf, normal_quantile,
    normal_tails,
};
use crate::{Counts, Error, Result, solve};

/// The normal density underflows beyond this.
const REACH: f64 = 38.0;

#[derive(Clone, Copy, PartialEq)]
enum Side {
    AtMost,
    Above,
}

impl OneFactor {
    /// P(D ≥ defaults) for the number of defaults D among these obligors.
    ///
    /// # Errors
    /// If the integral does not converge.
    pub fn at_least(&self, counts: Counts) -> Result<f64> {
        match counts.defaults().checked_sub(1) {
            None => Ok(1.0),
            Some(below) => self.mixed_tail(counts.obligors(), below, Side::Above),
        }
    }

    /// P(D ≤ defaults).
    ///
    /// # Errors
    /// If the integral does not converge.
    pub fn at_most(&self, counts: Counts) -> Result<f64> {
        self.mixed_tail(counts.obligors(), counts.defaults(), Side::AtMost)
    }

    /// ln P(D = defaults).
    ///
    /// # Errors
    /// If the outcome is impossible, as a default is at a PD of 0.
    pub fn ln_probability(&self, counts: Counts) -> Result<f64> {
        let (n, k) = (counts.obligors(), counts.defaults());
        if self.is_independent() || n == 0 {
            let ln = binomial_ln_pmf(n, k, self.pd.get(), 1.0 - self.pd.get());
            let impossible =
                || Error::undefined("the log-probability", "the outcome is impossible at this PD");
            return ln.is_finite().then_some(ln).ok_or_else(impossible);
        }
        let (a, b) = self.probit_line();
        let (hits, misses) = (k as f64, (n - k) as f64);
        let ln_integrand = |z: f64| normal_ln_pdf(z) + ln_binomial_at_probit(n, k, a - b * z);

        let hazard = |x: f64| (normal_ln_pdf(x) - normal_ln_cdf(x)).exp();
        let slope = |z: f64| b * (misses * hazard(b * z - a) - hits * hazard(a - b * z)) - z;
        // The mode lies between the factor's own, 0, and the binomial term's.
        let far = (REACH + a.abs()) / b;
        let bound = slope(0.0).clamp(-far, far);
        let mode = solve::root(|z| Ok(slope(z)), 0.0, bound * 1.001 + 1e-9_f64.copysign(bound), 1e-12)?;
        let bend = |x: f64| (hazard(x) * (hazard(x) + x)).clamp(0.0, 1.0);
        let x = a - b * mode;
        let width = (1.0 + b * b * (hits * bend(x) + misses * bend(-x))).sqrt().recip();

        // The curvature is at least that of the normal density, so nothing lies beyond 10.
        let peak = ln_integrand(mode);
        if peak < -1e5 {
            // Rounding in a logarithm this large would stall the quadrature, and the integrand is
            // a normal curve to about the same precision.
            return Ok(peak + width.ln() - normal_ln_pdf(0.0));
        }
        let points = doubling_points(mode, width, mode - 10.0, mode + 10.0);
        Ok((peak + solve::integrate(|z| (ln_integrand(z) - peak).exp(), &points)?.ln()).min(0.0))
    }

    /// The mean over the factor of one of P(D ≤ k) and P(D > k).
    fn mixed_tail(&self, n: u64, k: u64, wanted: Side) -> Result<f64> {
        let side = |(at_most, above)| if wanted == Side::AtMost { at_most } else { above };
        if self.is_independent() || k >= n {
            return Ok(side(binomial_tails(n, k, self.pd.get(), 1.0 - self.pd.get())));
        }
        let (a, b) = self.probit_line();
        // The tail steps where the conditional PD passes the (k + 1)-th of n uniform draws.
        let rate = (k as f64 + 1.0) / (n as f64 + 1.0);
        let probit = normal_quantile(rate);
        let width = (rate * (1.0 - rate) / (n as f64 + 2.0)).sqrt() / (normal_pdf(probit) * b);
        if let Some(tail) =
            (width < 3.0).then(|| by_order_statistic((n, k), (a, b), wanted, (probit, width * b))).flatten()
        {
            return Ok(tail.min(1.0));
        }
        let mut points = doubling_points((a - probit) / b, width, -REACH, REACH);
        points.extend([-16.0, -8.0, -4.0, 0.0, 4.0, 8.0, 16.0]);
        points.sort_by(f64::total_cmp);
        let integrand = |z: f64| {
            let (p, q) = normal_tails(a - b * z);
            normal_pdf(z) * side(binomial_tails(n, k, p, q))
        };
        Ok(solve::integrate(integrand, &points)?.min(1.0))
    }
}

/// The same tail as a mean over the probit x of that draw, which lies about `centre`, give or take `spread`. More than k
/// default if the factor is below (a − x)/b. This integrand needs no incomplete beta function, and is so smooth that the
/// trapezoid rule gains digits exponentially. It is none if the rule does not settle at once, as in a far tail.
fn by_order_statistic(
    (n, k): (u64, u64),
    (a, b): (f64, f64),
    side: Side,
    (centre, spread): (f64, f64),
) -> Option<f64> {
    let sign = if side == Side::Above { 1.0 } else { -1.0 };
    let integrand = |x: f64| {
        n as f64
            * (ln_binomial_at_probit(n - 1, k, x) + normal_ln_pdf(x)).exp()
            * normal_tails(sign * (a - x) / b).0
    };
    let mut step = 0.8 * spread.recip().hypot(b.recip()).recip();
    // It is log-concave, so once it has faded on one side it stays so.
    let sum_from = |first: f64, step: f64| {
        let mut sum = 0.0;
        for (start, stride) in [(first, step), (first - step, -step)] {
            (0..100).map(|i| integrand(start + f64::from(i) * stride)).find(|&term| {
                sum += term;
                term < 1e-16 * sum
            })?;
        }
        Some(sum * step)
    };
    let mut integral = sum_from(centre, step).filter(|&integral| integral > 1e-12 && n < 1 << 30)?;
    for _ in 0..2 {
        let between = sum_from(centre + step / 2.0, step)?;
        if (between - integral).abs() < 2e-8 * integral {
            return Some(integral.midpoint(between));
        }
        (integral, step) = (integral.midpoint(between), step / 2.0);
    }
    None
}

/// ln P(k of n) at the PD Φ(x), also where Φ(x) underflows.
fn ln_binomial_at_probit(n: u64, k: u64, x: f64) -> f64 {
    if x.abs() < 30.0 {
        let (p, q) = normal_tails(x);
        return binomial_ln_pmf(n, k, p, q);
    }
    let (hits, misses) = (k as f64, (n - k) as f64);
    let ln_choose = -ln_beta(hits + 1.0, misses + 1.0) - (n as f64).ln_1p();
    ln_choose + hits * normal_ln_cdf(x) + misses * normal_ln_cdf(-x)
}

/// `from`, `to`, and between them `centre` and `centre` ± 3·`width`·2ʲ, ascending.
fn doubling_points(centre: f64, width: f64, from: f64, to: f64) -> Vec<f64> {
    let offsets = std::iter::successors(Some(3.0 * width), |offset| Some(2.0 * offset));
    let mut points: Vec<f64> = offsets
        .take(60)
        .take_while(|&offset| offset < to - from)
        .flat_map(|offset| [centre - offset, centre + offset])
        .chain([centre])
        .filter(|&z| z > from && z < to)
        .chain([from, to])
        .collect();
    points.sort_by(f64::total_cmp);
    points
}
