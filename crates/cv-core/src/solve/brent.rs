//! Brent's (1973) searches for a root and for a minimum of one variable.

use crate::{Error, Result, check};

const MAX_STEPS: u64 = 500;

/// The x between `low` and `high` with f(x) = 0, to `tolerance` plus rounding.
///
/// `f` must change sign, and may be infinite.
pub fn root(mut f: impl FnMut(f64) -> Result<f64>, low: f64, high: f64, tolerance: f64) -> Result<f64> {
    let mut f = |x: f64| f(x).and_then(|y| check::that("the function", y, !y.is_nan(), "a number"));
    // `best` and `across` bracket the root; `last` is the previous best.
    let (mut last, mut best) = ((low, f(low)?), (high, f(high)?));
    if last.1 == 0.0 {
        return Ok(low);
    }
    if best.1 != 0.0 && (last.1 > 0.0) == (best.1 > 0.0) {
        return Err(Error::undefined("the root", format!("there is none from {low} to {high}")));
    }
    let mut across = last;
    let (mut step, mut step_before) = (high - low, high - low);
    for _ in 0..MAX_STEPS {
        if across.1.abs() < best.1.abs() {
            (last, best, across) = (best, across, best);
        }
        let precision = 2.0 * f64::EPSILON * best.0.abs() + tolerance / 2.0 + f64::MIN_POSITIVE;
        let half = (across.0 - best.0) / 2.0;
        if half.abs() <= precision || best.1 == 0.0 {
            return Ok(best.0);
        }
        let guess = interpolated_step(last, best, across);
        let trusted = step_before.abs() >= precision
            && best.1.abs() < last.1.abs()
            && guess / half > 0.0
            && guess.abs() < (1.5 * half.abs() - precision / 2.0).min(step_before.abs() / 2.0);
        (step_before, step) = if trusted { (step, guess) } else { (half, half) };
        last = best;
        let x = best.0 + if step.abs() > precision { step } else { precision.copysign(half) };
        best = (x, f(x)?);
        if (best.1 > 0.0) == (across.1 > 0.0) {
            across = last;
            (step, step_before) = (best.0 - last.0, best.0 - last.0);
        }
    }
    Err(Error::NotConverged { method: "the root search", iterations: MAX_STEPS })
}

/// The step from `b` by the secant, or by inverse quadratic interpolation given three points.
fn interpolated_step(a: (f64, f64), b: (f64, f64), c: (f64, f64)) -> f64 {
    if a.0 == c.0 {
        return (a.0 - b.0) * b.1 / (b.1 - a.1);
    }
    (a.0 - b.0) * (b.1 / (a.1 - b.1)) * (c.1 / (a.1 - c.1))
        + (c.0 - b.0) * (b.1 / (c.1 - b.1)) * (a.1 / (c.1 - a.1))
}

/// The x and f(x) of a local minimum between `low` and `high`, whose ends are not evaluated.
///
/// x is right to `tolerance` plus 10⁻⁸ relative, which is all that values of `f` can tell.
pub fn minimise(
    mut f: impl FnMut(f64) -> Result<f64>,
    mut low: f64,
    mut high: f64,
    tolerance: f64,
) -> Result<(f64, f64)> {
    const GOLDEN: f64 = 0.381_966_011_250_105_1;
    let mut f = |x: f64| f(x).and_then(|y| check::that("the function", y, !y.is_nan(), "a number"));
    let start = low + GOLDEN * (high - low);
    let mut best = (start, f(start)?);
    let (mut second, mut third) = (best, best);
    let (mut step, mut step_before) = (0.0_f64, 0.0_f64);
    for _ in 0..MAX_STEPS {
        let middle = (low + high) / 2.0;
        let precision = f64::EPSILON.sqrt() * best.0.abs() + tolerance / 3.0 + f64::MIN_POSITIVE;
        if (best.0 - middle).abs() <= 2.0 * precision - (high - low) / 2.0 {
            return Ok(best);
        }
        let (u, v) = (best.0 - second.0, best.0 - third.0);
        let (r, q) = (u * (best.1 - third.1), v * (best.1 - second.1));
        let vertex = (u * r - v * q) / (2.0 * (q - r));
        let target = best.0 + vertex;
        if step_before.abs() > precision
            && vertex.abs() < step_before.abs() / 2.0
            && target > low
            && target < high
        {
            let near_end = (target - low).min(high - target) < 2.0 * precision;
            (step_before, step) = (step, if near_end { precision.copysign(middle - best.0) } else { vertex });
        } else {
            step_before = if best.0 < middle { high } else { low } - best.0;
            step = GOLDEN * step_before;
        }
        let x = best.0 + if step.abs() >= precision { step } else { precision.copysign(step) };
        let new = (x, f(x)?);
        if new.1 <= best.1 {
            *(if x < best.0 { &mut high } else { &mut low }) = best.0;
            (third, second, best) = (second, best, new);
        } else {
            *(if x < best.0 { &mut low } else { &mut high }) = x;
            if new.1 <= second.1 || second.0 == best.0 {
                (third, second) = (second, new);
            } else if new.1 <= third.1 || third.0 == best.0 || third.0 == second.0 {
                third = new;
            }
        }
    }
    Err(Error::NotConverged { method: "the minimum search", iterations: MAX_STEPS })
}
