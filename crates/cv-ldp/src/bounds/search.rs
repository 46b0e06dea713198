//! The search along the probit of the PD that every bound uses.

use cv_core::{Confidence, Error, Result, check, solve};

const MAX_DOUBLINGS: u64 = 64;
/// Φ has rounded to 0 and 1 beyond this.
const FARTHEST: f64 = 38.0;

/// The level, if its tail is large enough for probabilities that are right to about 10⁻¹⁰.
pub(super) fn level(confidence: Confidence) -> Result<f64> {
    let level = confidence.get();
    check::that("confidence", level, (0.001..=0.99999).contains(&level), "from 0.001 to 0.99999")
}

/// The probit at which `falling` passes 0, bracketed by steps from `start` that double from `step`.
pub(super) fn crossing(falling: impl Fn(f64) -> Result<f64>, start: f64, step: f64) -> Result<f64> {
    let mut near = (start, falling(start)?);
    let mut stride = step.copysign(near.1);
    for _ in 0..MAX_DOUBLINGS {
        let probit = (near.0 + stride).clamp(-FARTHEST, FARTHEST);
        let far = (probit, falling(probit)?);
        if near.1 == 0.0 || (far.1 > 0.0) != (near.1 > 0.0) {
            let known = |x: f64| [near, far].into_iter().find(|end| end.0 == x).map(|end| Ok(end.1));
            let f = |x: f64| known(x).unwrap_or_else(|| falling(x));
            return solve::root(f, near.0.min(far.0), near.0.max(far.0), 1e-10 * step);
        }
        (near, stride) = (far, 2.0 * stride);
    }
    Err(Error::NotConverged { method: "the search for the PD", iterations: MAX_DOUBLINGS })
}
