//! Draws of the names' defaults, at a cost that follows the defaults and not the names.

use cv_core::dist::special::normal_ln_cdf;
use cv_core::simulate::Stream;
use rayon::prelude::*;

use super::loans::Name;

/// Draws in a block share a random stream, and have nearly the same factor.
const BLOCK: usize = 256;

/// For each of the ascending `cuts`, the loss of `names[..cut]` at each of the ascending `factors`.
pub(super) fn simulate(names: &[Name], cuts: &[usize], factors: &[f64], seed: u64) -> Vec<Vec<f64>> {
    let block = |(index, factors): (usize, &[f64])| {
        let mut stream = Stream::new(seed, index as u64);
        let (mut losses, mut done) = (vec![0.0; factors.len()], 0);
        let up_to = |&cut: &usize| {
            names[done..cut].iter().for_each(|name| add_defaults(name, factors, &mut losses, &mut stream));
            done = cut;
            losses.clone()
        };
        cuts.iter().map(up_to).collect::<Vec<_>>()
    };
    let blocks: Vec<_> = factors.par_chunks(BLOCK).enumerate().map(block).collect();
    (0..cuts.len()).map(|cut| blocks.iter().flat_map(|block| &block[cut]).copied().collect()).collect()
}

/// Adds one name's defaults to a block of draws, by thinning.
///
/// The name defaults in a draw if an exponential variable is below the hazard −ln(1 − PD). One such
/// variable, spent at the block's highest hazard, skips all the draws that it survives; by
/// memorylessness its remainder decides the draw where it runs out.
fn add_defaults(name: &Name, factors: &[f64], losses: &mut [f64], stream: &mut Stream) {
    if name.a == f64::INFINITY {
        losses.iter_mut().for_each(|loss| *loss += name.severity);
        return;
    }
    let hazard = |factor: f64| -normal_ln_cdf(-name.probit(factor));
    let highest = hazard(factors[0]);
    if highest < f64::MIN_POSITIVE {
        return;
    }
    let (reach, sure) = (highest.recip(), hazard(factors[factors.len() - 1]) / highest);
    let mut at = 0;
    loop {
        let distance = stream.exponential() * reach;
        // The cap keeps the conversion in range; any skip that long leaves the block.
        let skipped = distance.min(BLOCK as f64) as u32;
        at += skipped as usize;
        let Some(loss) = losses.get_mut(at) else { return };
        let remainder = distance - f64::from(skipped);
        if remainder < sure || remainder * highest < hazard(factors[at]) {
            *loss += name.severity;
        }
        at += 1;
    }
}
