//! The exact distribution of a sum of rounded log-ratios, by convolution.

use super::outcomes::{NEGLIGIBLE, Outcome};
use super::statistic::{Atom, FINEST_STEP, Statistic, key};

/// Convolves the periods: each distinct list of outcomes, with its number of repeats.
///
/// The step is the finest that keeps the multiplications to a few times `work`. Sums of positive
/// terms keep the digits of small p-values, which a Fourier transform would lose.
pub(super) fn convolve(periods: &[(Vec<Outcome>, usize)], work: f64) -> Statistic {
    let count: usize = periods.iter().map(|(_, repeats)| repeats).sum();
    let most = periods.iter().map(|(outcomes, _)| outcomes.len()).max().unwrap_or(1);
    let widest = periods
        .iter()
        .map(|(outcomes, _)| range(outcomes))
        .fold(0.0, |w, (low, high)| f64::max(w, high - low));
    let each = work / count as f64;
    let cells = (each / most as f64).max(each.sqrt()).min(f64::from(1 << 20) / count as f64);
    let step = (widest / cells).max(FINEST_STEP);

    let mut sum = Lattice { first: 0, chances: vec![[1.0; 2]] };
    for (outcomes, repeats) in periods {
        let period = Lattice::new(outcomes, step);
        (0..*repeats).for_each(|_| sum = sum.plus(&period));
    }
    let atoms = (sum.first..).zip(sum.chances).map(|(key, chances)| Atom { key, chances });
    Statistic::new(atoms.filter(|atom| atom.chances != [0.0; 2]).collect(), step, 1e-15)
}

fn range(outcomes: &[Outcome]) -> (f64, f64) {
    let ratios = outcomes.iter().map(|outcome| outcome.ln_ratio);
    ratios.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), ratio| (low.min(ratio), high.max(ratio)))
}

/// The chances, under each model, of the consecutive keys from `first`.
struct Lattice {
    first: i64,
    chances: Vec<[f64; 2]>,
}

impl Lattice {
    fn new(outcomes: &[Outcome], step: f64) -> Self {
        let (low, high) = range(outcomes);
        let first = key(low, step);
        let mut chances = vec![[0.0; 2]; (key(high, step) - first) as usize + 1];
        for outcome in outcomes {
            let cell = &mut chances[(key(outcome.ln_ratio, step) - first) as usize];
            *cell = [0, 1].map(|model| cell[model] + outcome.chances[model]);
        }
        Self { first, chances }
    }

    fn plus(&self, period: &Self) -> Self {
        let mut chances = vec![[0.0; 2]; self.chances.len() + period.chances.len() - 1];
        for (offset, &[null, alternative]) in
            period.chances.iter().enumerate().filter(|(_, cell)| **cell != [0.0; 2])
        {
            for (to, from) in chances[offset..].iter_mut().zip(&self.chances) {
                to[0] += null * from[0];
                to[1] += alternative * from[1];
            }
        }
        let matters = |cell: &[f64; 2]| cell[0].max(cell[1]) > 1e-3 * NEGLIGIBLE;
        let start = chances.iter().position(matters).unwrap_or(0);
        let end = chances.iter().rposition(matters).unwrap_or(0);
        Self { first: self.first + period.first + start as i64, chances: chances[start..=end].to_vec() }
    }
}
