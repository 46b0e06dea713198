//! Draws of the names' defaults, at a cost that follows the defaults and not the names.

use cv_core::dist::special::normal_ln_cdf;
use cv_core::simulate::Stream;
use cv_core::threads;

use super::loans::Name;

/// Draws in a block share a random stream, and have nearly the same factor.
const BLOCK: usize = 256;

/// For each of the ascending `cuts`, the loss of `names[..cut]` at each of the ascending `factors`.
pub(super) fn simulate(names: &[Name], cuts: &[usize], factors: &[f64], seed: u64) -> Vec<Vec<f64>> {
    let hazards = Hazards::new();
    let block = |(index, factors): (usize, &[f64])| {
        let mut stream = Stream::new(seed, index as u64);
        let (mut losses, mut done) = (vec![0.0; factors.len()], 0);
        let up_to = |&cut: &usize| {
            names[done..cut]
                .iter()
                .for_each(|name| add_defaults(name, factors, &mut losses, &hazards, &mut stream));
            done = cut;
            losses.clone()
        };
        cuts.iter().map(up_to).collect::<Vec<_>>()
    };
    let blocks = threads::map(factors.chunks(BLOCK).enumerate(), block);
    (0..cuts.len()).map(|cut| blocks.iter().flat_map(|block| &block[cut]).copied().collect()).collect()
}

/// Adds one name's defaults to a block of draws, by thinning.
///
/// The name defaults in a draw if an exponential variable is below the hazard −ln(1 − PD). One such
/// variable, spent at a ceiling on the hazards ahead, skips all the draws that it survives; by
/// memorylessness its remainder decides the draw where it runs out.
fn add_defaults(name: &Name, factors: &[f64], losses: &mut [f64], hazards: &Hazards, stream: &mut Stream) {
    if name.a == f64::INFINITY {
        losses.iter_mut().for_each(|loss| *loss += name.severity);
        return;
    }
    let mut ceiling = hazards.bounds(name.probit(factors[0])).1;
    let mut at = 0;
    while ceiling >= f64::MIN_POSITIVE {
        let reach = ceiling.recip();
        ceiling = loop {
            let distance = stream.exponential() * reach;
            // The cap keeps the conversion in range; any skip that long leaves the block.
            let skipped = distance.min(BLOCK as f64) as u32;
            at += skipped as usize;
            let (Some(loss), Some(&factor)) = (losses.get_mut(at), factors.get(at)) else { return };
            at += 1;
            let (remainder, probit) = ((distance - f64::from(skipped)) * ceiling, name.probit(factor));
            let (low, high) = hazards.bounds(probit);
            if remainder >= low && (remainder >= high || remainder >= hazard(probit)) {
                // Hazards fall along the block, so a miss is the moment to lower the ceiling.
                break high;
            }
            *loss += name.severity;
        };
    }
}

/// −ln(1 − Φ(`probit`)).
fn hazard(probit: f64) -> f64 {
    -normal_ln_cdf(-probit)
}

/// A table of the hazard, which brackets it so closely that few draws need its value.
struct Hazards(Vec<f64>);

impl Hazards {
    const REACH: f64 = 8.0;
    const PER_UNIT: f64 = 256.0;

    fn new() -> Self {
        let cells = (2.0 * Self::REACH * Self::PER_UNIT) as u32;
        Self((0..=cells + 1).map(|i| hazard(f64::from(i) / Self::PER_UNIT - Self::REACH)).collect())
    }

    #[inline]
    fn bounds(&self, probit: f64) -> (f64, f64) {
        if probit.abs() >= Self::REACH {
            return (hazard(probit), hazard(probit));
        }
        let cell = ((probit + Self::REACH) * Self::PER_UNIT) as u32 as usize;
        (self.0[cell], self.0[cell + 1])
    }
}
