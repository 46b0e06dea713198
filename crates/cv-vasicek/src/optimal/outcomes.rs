//! What can happen in one period, with its chance under each model.

use cv_core::{Counts, Error, Result, check, moments, threads};

use super::PortfolioModel;

/// Outcomes less likely than this under both models are left out of the distribution.
pub(super) const NEGLIGIBLE: f64 = 1e-18;

/// A period's log-ratio is held within ± this. One of the models gives all outcomes beyond it a
/// chance under 10⁻¹³ together, and telling them apart would only coarsen the lattice.
pub(super) const CAP: f64 = 30.0;

/// The hypothesis, then the alternative.
#[derive(Clone, Copy)]
pub(super) struct Models<'a>(pub [&'a dyn PortfolioModel; 2]);

/// An outcome's capped log-ratio, and its chance under each model.
#[derive(Debug, Clone, Copy)]
pub(super) struct Outcome {
    pub ln_ratio: f64,
    pub chances: [f64; 2],
}

impl Models<'_> {
    /// The pair of models for each of `periods`; a single pair if it holds in all.
    pub fn by_period(self, periods: usize) -> Result<Vec<Self>> {
        let own = self.0.map(PortfolioModel::periods);
        for (models, argument) in
            own.iter().zip(["hypothesis", "alternative"]).filter(|(models, _)| !models.is_empty())
        {
            check::same_length("the portfolio", &vec![(); periods], argument, models)?;
        }
        let pair = |t| Self([0, 1].map(|model| own[model].get(t).copied().unwrap_or(self.0[model])));
        Ok((0..own[0].len().max(own[1].len()).max(1)).map(pair).collect())
    }

    pub fn ln_probabilities(self, period: &[Counts]) -> Result<[f64; 2]> {
        self.both(|model| model.ln_probability(period))
    }

    pub fn ln_densities(self, probit: f64) -> Result<[f64; 2]> {
        self.both(|model| model.ln_probit_density(probit))
    }

    fn both(self, ln: impl Fn(&dyn PortfolioModel) -> Result<f64>) -> Result<[f64; 2]> {
        let checked = |model| {
            ln(model).and_then(|ln| {
                check::that("a model's log-probability", ln, ln < f64::INFINITY, "a number below infinity")
            })
        };
        Ok([checked(self.0[0])?, checked(self.0[1])?])
    }

    /// Every combination of defaults among these obligors.
    pub fn enumerate(self, obligors: &[u64]) -> Result<Vec<Outcome>> {
        let combinations = obligors.iter().fold(1_u64, |product, &n| product.saturating_mul(n + 1));
        check::at_most(
            "outcomes in a period (simulate the test, or take the portfolio as infinite)",
            combinations,
            2_000_000,
        )?;
        let outcome = |index: usize| {
            let mut rest = index as u64;
            let grade = |&n: &u64| {
                let defaults = rest % (n + 1);
                rest /= n + 1;
                Counts::new(n, defaults)
            };
            self.ln_probabilities(&obligors.iter().map(grade).collect::<Result<Vec<_>>>()?)
        };
        normalised(&in_order(combinations as usize, outcome)?, 1.0)
    }

    /// The probit of an infinite portfolio's default rate, on a fine grid.
    pub fn discretise(self) -> Result<Vec<Outcome>> {
        const SCAN: usize = 4000;
        const NODES: usize = 1 << 14;
        const BETWEEN: u32 = 32;
        let scanned = |i: usize| -100.0 + 200.0 * i as f64 / SCAN as f64;
        let scan = in_order(SCAN + 1, |i| self.ln_densities(scanned(i)))?;
        let matters = |ln: &[f64; 2]| ln[0].max(ln[1]) > -CAP;
        let from = scanned(scan.iter().position(matters).unwrap_or(0).saturating_sub(1));
        let to = scanned(scan.iter().rposition(matters).map_or(SCAN, |last| SCAN.min(last + 1)));

        let step = (to - from) / NODES as f64;
        let nodes = in_order(NODES + 1, |i| self.ln_densities((from + step * i as f64).min(to)))?;
        // Log-densities are smooth, so points between the nodes need no call of the models.
        let between = nodes.windows(2).flat_map(|ends| {
            (0..BETWEEN).map(move |j| {
                let share = (f64::from(j) + 0.5) / f64::from(BETWEEN);
                [0, 1].map(|model| (1.0 - share) * ends[0][model] + share * ends[1][model])
            })
        });
        normalised(&between.collect::<Vec<_>>(), step / f64::from(BETWEEN))
    }
}

/// ln(alternative/hypothesis), held within ±[`CAP`].
pub(super) fn capped_ratio([null, alternative]: [f64; 2]) -> f64 {
    if null == alternative { 0.0 } else { (alternative - null).clamp(-CAP, CAP) }
}

/// Parallel work whose first error is the same on any number of threads.
fn in_order(len: usize, item: impl Fn(usize) -> Result<[f64; 2]> + Sync) -> Result<Vec<[f64; 2]>> {
    item(0)?;
    threads::map_many(len, item).into_iter().collect()
}

/// Checks that each model's chances, exp(ln) × `cell`, sum to 1, and removes what error is left.
fn normalised(lns: &[[f64; 2]], cell: f64) -> Result<Vec<Outcome>> {
    let mut outcomes: Vec<Outcome> = lns
        .iter()
        .map(|&ln| Outcome { ln_ratio: capped_ratio(ln), chances: ln.map(|ln| cell * ln.exp()) })
        .collect();
    let tolerance = if cell == 1.0 { 1e-8 } else { 1e-4 };
    for (model, argument) in ["hypothesis", "alternative"].into_iter().enumerate() {
        let total = moments::sum(outcomes.iter().map(|outcome| outcome.chances[model]));
        if (total - 1.0).abs() > tolerance {
            return Err(Error::invalid(argument, format!("its probabilities sum to {total}, not 1")));
        }
        outcomes.iter_mut().for_each(|outcome| outcome.chances[model] /= total);
    }
    outcomes.retain(|outcome| outcome.chances[0].max(outcome.chances[1]) > NEGLIGIBLE);
    Ok(outcomes)
}
