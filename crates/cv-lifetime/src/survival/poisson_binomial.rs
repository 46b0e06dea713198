//! The tails of the number of defaults among independent loans with unequal PDs.

use cv_core::dist::special::{binomial_ln_pmf, binomial_tails, normal_pdf, normal_tails};
use cv_core::{Result, moments, solve};

/// Up to this many defaults, or survivors, the tails are exact. The time grows with it.
const MAX_EXACT: u64 = 50;
const EXACT: &str = "exact Poisson-binomial";
const SADDLEPOINT: &str = "Poisson-binomial by the saddlepoint approximation";

/// Loans with one PD.
#[derive(Debug, Clone, Copy)]
pub(super) struct Block {
    pub pd: f64,
    pub loans: u64,
}

/// P(X ≤ defaults) and P(X ≥ defaults), and the words for how they were found.
pub(super) fn tails<'a>(
    blocks: impl Iterator<Item = &'a Block> + Clone,
    defaults: u64,
) -> Result<((f64, f64), &'static str)> {
    let certain: u64 = blocks.clone().filter(|block| block.pd == 1.0).map(|block| block.loans).sum();
    let open = blocks.filter(|block| block.pd > 0.0 && block.pd < 1.0);
    let loans: u64 = open.clone().map(|block| block.loans).sum();
    let Some(defaults) = defaults.checked_sub(certain) else { return Ok(((0.0, 1.0), EXACT)) };
    let Some(survivors) = loans.checked_sub(defaults) else { return Ok(((1.0, 0.0), EXACT)) };
    let Some(&Block { pd, .. }) = open.clone().next() else { return Ok(((1.0, 1.0), EXACT)) };
    if open.clone().all(|block| block.pd == pd) {
        let tails = |k| binomial_tails(loans, k, pd, 1.0 - pd);
        Ok(((tails(defaults).0, defaults.checked_sub(1).map_or(1.0, |below| tails(below).1)), EXACT))
    } else if defaults <= MAX_EXACT {
        Ok((convolved(open.map(|block| (block.loans, block.pd, 1.0 - block.pd)), defaults as usize), EXACT))
    } else if survivors <= MAX_EXACT {
        let (fewer, more) =
            convolved(open.map(|block| (block.loans, 1.0 - block.pd, block.pd)), survivors as usize);
        Ok(((more, fewer), EXACT))
    } else {
        let count = defaults as f64;
        Ok(((saddlepoint(open.clone(), count + 0.5)?.0, saddlepoint(open, count - 0.5)?.1), SADDLEPOINT))
    }
}

/// Both tails at `count` of a sum of binomials (n, p, 1 − p). Every term is positive, so small tails keep their digits.
fn convolved(binomials: impl Iterator<Item = (u64, f64, f64)>, count: usize) -> (f64, f64) {
    let (mut chances, mut beyond) = (vec![0.0; count + 1], 0.0);
    chances[0] = 1.0;
    let mut own = chances.clone();
    for (n, p, q) in binomials {
        if n <= count as u64 {
            for _ in 0..n {
                beyond += chances[count] * p;
                (1..=count).rev().for_each(|k| chances[k] = chances[k] * q + chances[k - 1] * p);
                chances[0] *= q;
            }
        } else {
            own.iter_mut().zip(0..).for_each(|(chance, k)| *chance = binomial_ln_pmf(n, k, p, q).exp());
            let mut above = binomial_tails(n, count as u64, p, q).1;
            for (k, chance) in chances.iter().enumerate() {
                beyond += chance * above;
                above += own[count - k];
            }
            (0..=count).rev().for_each(|k| chances[k] = (0..=k).map(|j| chances[j] * own[k - j]).sum());
        }
    }
    (chances.iter().sum(), beyond + chances[count])
}

/// The chances below and above `x`, which lies halfway between two counts: the formula of Lugannani and Rice with
/// Daniels's second correction for continuity.
fn saddlepoint<'a>(blocks: impl Iterator<Item = &'a Block> + Clone, x: f64) -> Result<(f64, f64)> {
    // The sum over the loans of a function of their PDs, with the odds multiplied by eˢ.
    let tilted = |s: f64, term: fn(f64) -> f64| {
        let factor = s.exp();
        let pd = |block: &Block| block.pd * factor / (1.0 - block.pd + block.pd * factor);
        moments::sum(blocks.clone().map(|block| block.loans as f64 * term(pd(block))))
    };
    let (mean, variance) = (tilted(0.0, |p| p), tilted(0.0, |p| p * (1.0 - p)));
    let z = (x - mean) / variance.sqrt();
    let (w, correction) = if z.abs() < 1e-3 {
        // The formula is 0/0 at the mean, where Edgeworth's expansion is its limit.
        (z, -tilted(0.0, |p| p * (1.0 - p) * (1.0 - 2.0 * p)) / (6.0 * variance.powf(1.5)))
    } else {
        let excess = |s: f64| (tilted(s, |p| p) / x).ln();
        let mut reach = 2.0 * (x.ln() - mean.ln()).clamp(-350.0, 350.0);
        while excess(reach) * reach < 0.0 {
            if reach.abs() >= 700.0 {
                return Ok(if reach > 0.0 { (1.0, 0.0) } else { (0.0, 1.0) });
            }
            reach = (2.0 * reach).clamp(-700.0, 700.0);
        }
        let s = solve::root(|s| Ok(excess(s)), reach.min(0.0), reach.max(0.0), 1e-15)?;
        let growth = s.exp_m1();
        let cumulant =
            moments::sum(blocks.clone().map(|block| block.loans as f64 * (block.pd * growth).ln_1p()));
        let w = (2.0 * (s * x - cumulant)).sqrt().copysign(s);
        (w, 1.0 / (2.0 * (s / 2.0).sinh() * tilted(s, |p| p * (1.0 - p)).sqrt()) - 1.0 / w)
    };
    let ((lower, upper), density) = (normal_tails(w), normal_pdf(w));
    let shift = if density > 0.0 { density * correction } else { 0.0 };
    Ok((lower - shift, upper + shift))
}
