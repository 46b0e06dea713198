//! The dynamic benchmark's two variances, and their maximum-likelihood fit.

use std::fmt;

use cv_core::{Error, Result, check, show, solve};
use serde::{Deserialize, Serialize};

use super::kalman::dot;
use super::{Counterfactual, DynamicBenchmark};

/// The variances of a [`DynamicBenchmark`]'s disturbances.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Variances {
    /// h, that of the capital constraint.
    pub measurement: f64,
    /// q, that of each grade's share.
    pub transition: f64,
}

impl Variances {
    /// Checks h and q.
    ///
    /// # Errors
    /// If either is negative or not finite.
    pub fn new(measurement: f64, transition: f64) -> Result<Self> {
        Ok(Self {
            measurement: check::non_negative("the measurement variance", measurement)?,
            transition: check::non_negative("the transition variance", transition)?,
        })
    }
}

impl DynamicBenchmark {
    /// The filter at the variances that make the `constraints` most likely.
    ///
    /// On a short series one of them often comes out as 0. With q = 0 and a known start, the
    /// counterfactual portfolio then ignores the constraints.
    ///
    /// # Errors
    /// With fewer than three periods or a value that is not finite, if the model predicts the
    /// constraints exactly, or if the search does not converge.
    ///
    /// ```
    /// // One grade that never moves, and noise that alternates: all of it is measurement error.
    /// let model = cv_ldp::DynamicBenchmark::new(&[vec![1.0]], &[1.0], &[1.0])?;
    /// let variances = model.fit(&[1.1, 0.9, 1.1, 0.9, 1.1, 0.9])?.variances;
    /// assert!((variances.measurement - 0.01).abs() < 1e-7 && variances.transition == 0.0);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn fit(&self, constraints: &[f64]) -> Result<Counterfactual> {
        const NAME: &str = "the fit of the variances";
        check::at_least("periods", constraints.len(), 3)?;
        let mean_square = |values: &[f64]| check::computed(NAME, dot(values, values) / values.len() as f64);
        let unfiltered =
            self.clone().initial_variance(0.0)?.filter(constraints, Variances::new(1.0, 0.0)?)?;
        let (noise, least) = (mean_square(&unfiltered.errors)?, 1e-20 * mean_square(constraints)?);
        let exact = || Error::undefined(NAME, "the model predicts the constraints exactly");
        if noise <= least {
            return Err(exact());
        }
        // The search is over standard deviations in the constraint's units, so that 0 is no edge.
        let leverage = dot(&self.constant.risk_weights, &self.constant.risk_weights);
        let run = |[h, q]: [f64; 2]| self.filter(constraints, Variances::new(h * h, q * q / leverage)?);
        let cost = |point: [f64; 2]| run(point).map_or(f64::INFINITY, |path| -path.ln_likelihood);

        // The likelihood may peak on each axis and between them, so each gets its own start.
        let sizes = || (-1..14).map(|i| noise.sqrt() * 0.4_f64.powi(i));
        let mut best = (f64::INFINITY, [0.0; 2]);
        for ray in [[1.0, 0.0], [0.0, 1.0], [1.0, 0.03], [1.0, 0.3], [0.5, 1.0]] {
            let costs = sizes().map(|size| (cost(ray.map(|x| x * size)), size));
            let size = costs.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(1.0, |lowest| lowest.1);
            let free = |i: usize| if ray[i] == 0.0 { 0.0 } else { size };
            let point = |x: &[f64]| [free(0) * x[0], free(1) * x[x.len() - 1]];
            let start: Vec<f64> = ray.into_iter().filter(|&x| x > 0.0).collect();
            let (found, lowest) = solve::minimise_many(|x| cost(point(x)), &start, 0.2)?;
            // An axis keeps its exact 0 against a later search that only comes near it.
            if lowest < best.0 - 1e-10 * (1.0 + lowest.abs()) {
                best = (lowest, point(&found));
            }
        }
        if dot(&best.1, &best.1) <= least {
            return Err(exact());
        }
        run(best.1)
    }
}

impl fmt::Display for Variances {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (h, q) = (show::number(self.measurement), show::number(self.transition));
        write!(f, "measurement variance {h}, transition variance {q}")
    }
}
