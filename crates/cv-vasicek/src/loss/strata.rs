//! Stratified draws of the factor that crowd into the bad years.

use cv_core::Confidence;
use cv_core::dist::special::{normal_cdf, normal_pdf, normal_quantile, normal_tails};
use cv_core::simulate::{Simulation, Stream};

use super::loans::{Name, sum_over};

/// One draw of the factor from each stratum, ascending, with the stratum's exact probability.
pub(super) struct Strata {
    pub factors: Vec<f64>,
    pub weights: Vec<f64>,
}

impl Strata {
    /// Cuts the strata at the quantiles of an even mixture of two normal distributions. One is that
    /// of the factor given a loss at the quantile, were the loss linear; the other is broad, for the
    /// body and the far tail. Any choice of cuts is unbiased.
    pub fn new(names: &[Name], simulated: usize, confidence: Confidence, simulation: Simulation) -> Self {
        let edge = -normal_quantile(confidence.get());
        let systemic = systemic_share(names, simulated, edge);
        let narrow = (systemic * edge, (1.0 - systemic * systemic).max(1e-4).sqrt());
        let broad = (0.4 * systemic * edge, 1.0 + 0.5 * systemic);
        let table = mixture_table([narrow, broad]);

        let mut stream = Stream::new(simulation.fork(0).seed(), 0);
        let (mut below, mut knot) = (0.0, 0);
        let stratum = |i: u64| {
            let level = i as f64 / simulation.draws() as f64;
            while knot + 2 < table.len() && table[knot + 1].1 < level {
                knot += 1;
            }
            let ((from, low), (to, high)) = (table[knot], table[knot + 1]);
            let above =
                if level < 1.0 { normal_cdf(from + (to - from) * (level - low) / (high - low)) } else { 1.0 };
            let weight = (above - below).max(0.0);
            let rank = (below + weight * stream.uniform()).clamp(f64::MIN_POSITIVE, 1.0 - f64::EPSILON);
            below += weight;
            (normal_quantile(rank), weight)
        };
        let (factors, weights) = (1..=simulation.draws()).map(stratum).unzip();
        Self { factors, weights }
    }

    /// The standard error of Σ weight·`value`(loss). Neighbouring strata are nearly alike, so half
    /// the squared difference of their values estimates the variance within one.
    pub fn error(&self, losses: &[f64], value: impl Fn(f64) -> f64) -> f64 {
        let terms = losses.windows(2).zip(self.weights.windows(2));
        let variance =
            terms.map(|(loss, weight)| weight[0] * weight[1] * (value(loss[1]) - value(loss[0])).powi(2));
        (variance.sum::<f64>() / 2.0).sqrt()
    }
}

/// Ascending points (x, F(x)) of the even mixture of two normals, each a mean and a standard
/// deviation. They reach beyond the levels 10⁻⁸ and 1 − 10⁻⁸.
fn mixture_table(parts: [(f64, f64); 2]) -> Vec<(f64, f64)> {
    let cdf = |x: f64| parts.iter().map(|(mean, sd)| normal_cdf((x - mean) / sd) / 2.0).sum();
    let points =
        parts.iter().flat_map(|&(mean, sd)| (-60..=60).map(move |i| mean + sd * f64::from(i) / 10.0));
    let mut table: Vec<(f64, f64)> = points.map(|x| (x, cdf(x))).collect();
    table.sort_by(|a, b| a.0.total_cmp(&b.0));
    table
}

/// The correlation of the loss with the factor, were the loss linear in it around `factor`.
/// Only the first `simulated` names add noise of their own.
fn systemic_share(names: &[Name], simulated: usize, factor: f64) -> f64 {
    let slope = sum_over(names, |name| name.severity * name.b * normal_pdf(name.probit(factor)));
    let noise = sum_over(&names[..simulated], |name| {
        let (p, q) = normal_tails(name.probit(factor));
        name.severity.powi(2) * p * q
    });
    if slope > 0.0 { slope / slope.hypot(noise.sqrt()) } else { 0.0 }
}
