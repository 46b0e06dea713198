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
    /// Cuts the strata at the quantiles of a normal distribution that is shifted towards the tail,
    /// and widened so that the body keeps some draws. Any such choice is unbiased.
    pub fn new(names: &[Name], simulated: usize, confidence: Confidence, simulation: Simulation) -> Self {
        let edge = -normal_quantile(confidence.get().max(0.5));
        let systemic = systemic_share(names, simulated, edge);
        let (centre, spread) = (0.85 * systemic * edge, 1.0 + 0.5 * systemic);
        let mut stream = Stream::new(simulation.fork(0).seed(), 0);
        let mut below = 0.0;
        let stratum = |i: u64| {
            let above = normal_cdf(centre + spread * normal_quantile(i as f64 / simulation.draws() as f64));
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
