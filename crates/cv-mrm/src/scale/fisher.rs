//! The hypergeometric tails of Fisher's exact test.

use cv_core::Counts;
use cv_core::dist::special::binomial_ln_pmf;

/// P(X ≤ d) and P(X ≥ d) for the defaults d of `part`, if those of `whole` fell at random.
///
/// `whole` includes `part`, and has both defaults and non-defaults.
pub(super) fn tails(part: Counts, whole: Counts) -> (f64, f64) {
    let (n, d) = (whole.obligors(), whole.defaults());
    let (p, q) = (d as f64 / n as f64, (n - d) as f64 / n as f64);
    let (rest, rest_defaults) = (n - part.obligors(), d - part.defaults());
    let at = (binomial_ln_pmf(part.obligors(), part.defaults(), p, q)
        + binomial_ln_pmf(rest, rest_defaults, p, q)
        - binomial_ln_pmf(n, d, p, q))
    .exp();

    // Only the tail that leads away from the mean is summed, as its terms fall.
    let (mut shrinking, mut growing) =
        ([part.non_defaults(), rest_defaults], [part.defaults(), rest - rest_defaults]);
    let is_high = part.defaults() as f64 >= part.obligors() as f64 * p;
    if !is_high {
        (shrinking, growing) = (growing, shrinking);
    }
    let (mut term, mut beyond) = (at, 0.0);
    for step in 0..shrinking[0].min(shrinking[1]) {
        term *= (shrinking[0] - step) as f64 * (shrinking[1] - step) as f64
            / ((growing[0] + step + 1) as f64 * (growing[1] + step + 1) as f64);
        beyond += term;
        if term <= 1e-20 * beyond.max(f64::MIN_POSITIVE * 1e20) {
            break;
        }
    }
    if is_high { (1.0 - beyond, at + beyond) } else { (at + beyond, 1.0 - beyond) }
}
