//! The population stability index as the ECB's template computes it.

use cv_core::{Error, Result, check, moments};

/// Σ (p − q) ln(p/q) over the groups that have facilities at both dates, where p and q are shares of all facilities
/// (ECB 2019, §2.6.4.2).
///
/// A group that is empty at one date adds nothing, so the index misses a pool that appears or vanishes.
///
/// # Errors
/// If the lengths differ; [`Error::Undefined`] if no group has facilities at both dates.
///
/// ```
/// let psi = cv_lgd::ecb::stability_index(&[50, 25, 25], &[50, 50, 0])?;
/// assert!((psi - 0.25 * 2_f64.ln()).abs() < 1e-15);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn stability_index(end: &[u64], start: &[u64]) -> Result<f64> {
    check::same_length("end", end, "start", start)?;
    let [n, m] = [end, start].map(|counts| moments::sum(counts.iter().map(|&count| count as f64)));
    let shares: Vec<(f64, f64)> = end
        .iter()
        .zip(start)
        .filter(|(a, b)| **a > 0 && **b > 0)
        .map(|(&a, &b)| (a as f64 / n, b as f64 / m))
        .collect();
    if shares.is_empty() {
        return Err(Error::undefined("the stability index", "no pool or band has facilities at both dates"));
    }
    Ok(moments::sum(shares.iter().map(|(p, q)| (p - q) * (p / q).ln())))
}
