//! The binomial-mixture likelihood of default counts, with profile intervals.

use std::fmt;

use cv_core::dist::special::{normal_cdf, normal_quantile};
use cv_core::{Confidence, Correlation, Counts, Error, Interval, Probability, Result, check, show, solve};
use serde::{Deserialize, Serialize};

use crate::Vasicek;
use crate::factor_integral::{MAX_RHO, ln_probability};

/// The PD is sought between Φ(−8) and Φ(8).
const MAX_PROBIT: f64 = 8.0;

/// The result of [`fit_counts`].
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MixtureFit {
    /// The most likely PD and ρ.
    pub model: Vasicek,
    /// The profile-likelihood interval of the PD.
    pub pd_interval: Interval,
    /// That of ρ. It ends at 1 if the data do not exclude 0.999.
    pub rho_interval: Interval,
    /// The log-likelihood at the estimate, binomial coefficients included.
    pub ln_likelihood: f64,
}

/// Maximises Π ∫ Binomial(defaults; obligors, PD(z))·φ(z) dz over the PD and ρ.
///
/// Unlike [`fit_rates`](crate::fit_rates) it tells binomial noise from correlation, and accepts
/// periods without defaults. The periods are taken as independent. Each interval holds the values
/// whose profile log-likelihood is within χ²₁/2 of the maximum; its coverage is asymptotic.
///
/// # Errors
/// With fewer than two periods or a period without obligors. [`Error::Undefined`] if no period
/// has both a default and a survivor.
///
/// ```
/// use cv_core::{Confidence, Counts};
///
/// let years = [0, 3, 1, 12, 0, 5].map(|defaults| Counts::new(400, defaults).unwrap());
/// let fit = cv_vasicek::fit_counts(&years, Confidence::default())?;
/// assert!(fit.rho_interval.lower > 0.0 && fit.rho_interval.contains(0.2));
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn fit_counts(periods: &[Counts], confidence: Confidence) -> Result<MixtureFit> {
    check::at_least("periods", periods.len(), 2)?;
    if let Some(i) = periods.iter().position(|period| period.obligors() == 0) {
        return Err(Error::invalid("periods", format!("the one at index {i} has no obligors")));
    }
    if periods.iter().all(|period| period.defaults() == 0 || period.non_defaults() == 0) {
        return Err(Error::undefined("the asset correlation", "no period has both a default and a survivor"));
    }
    let surface = Surface { periods };
    let (loading, least) = surface.best_loading(|loading| Ok(surface.best_probit(loading)?.1))?;
    let probit = surface.best_probit(loading)?.0;

    let cut = least + normal_quantile(confidence.tail()).powi(2) / 2.0;
    let of_loading = |loading: f64| Ok(surface.best_probit(loading)?.1 - cut);
    let of_probit = |probit: f64| Ok(surface.best_loading(|loading| surface.cost(probit, loading))?.1 - cut);
    let rho_end =
        |limit, open| Ok::<_, Error>(crossing(of_loading, loading, limit)?.map_or(open, |end| end * end));
    let pd_end = |limit, open| Ok::<_, Error>(crossing(of_probit, probit, limit)?.map_or(open, normal_cdf));
    let (rho_ends, pd_ends) = rayon::join(
        || Interval::new(rho_end(0.0, 0.0)?, rho_end(MAX_RHO.sqrt(), 1.0)?, confidence),
        || Interval::new(pd_end(-MAX_PROBIT, 0.0)?, pd_end(MAX_PROBIT, 1.0)?, confidence),
    );
    let pd =
        if loading == 0.0 { Counts::total(periods.iter().copied())?.rate()? } else { normal_cdf(probit) };
    Ok(MixtureFit {
        model: Vasicek::normal(Probability::new(pd)?, Correlation::new(loading * loading)?),
        pd_interval: pd_ends?,
        rho_interval: rho_ends?,
        ln_likelihood: -least,
    })
}

/// Minus the log-likelihood, over Φ⁻¹(PD) and the loading √ρ.
struct Surface<'a> {
    periods: &'a [Counts],
}

impl Surface<'_> {
    fn cost(&self, probit: f64, loading: f64) -> Result<f64> {
        let own = (1.0 - loading * loading).sqrt();
        self.periods
            .iter()
            .map(|&period| Ok(-ln_probability(&[period], &[probit / own], loading / own)?))
            .sum()
    }

    /// The cost is convex in the probit, so this minimum is the only one.
    fn best_probit(&self, loading: f64) -> Result<(f64, f64)> {
        solve::minimise(|probit| self.cost(probit, loading), -MAX_PROBIT, MAX_PROBIT, 1e-9)
    }

    /// Periods of very different sizes can give two minima in the loading, hence the scan.
    fn best_loading(&self, cost: impl Fn(f64) -> Result<f64>) -> Result<(f64, f64)> {
        let scan = [0.0, 0.03, 0.1, 0.2, 0.35, 0.55, 0.8, MAX_RHO.sqrt()];
        let costs = scan[..7].iter().map(|&loading| cost(loading)).collect::<Result<Vec<f64>>>()?;
        let best = (0..7).min_by(|&i, &j| costs[i].total_cmp(&costs[j])).unwrap_or(0);
        let inside = solve::minimise(cost, scan[best.saturating_sub(1)], scan[best + 1], 1e-8)?;
        // A gain that is within the error of the integrals is no evidence of correlation.
        Ok(if inside.1 < costs[0] - 1e-10 { inside } else { (0.0, costs[0]) })
    }
}

/// Where `excess` first turns positive on the way from `start` to `limit`, if it does.
fn crossing(excess: impl Fn(f64) -> Result<f64>, start: f64, limit: f64) -> Result<Option<f64>> {
    let mut inside = start;
    for share in [0.03, 0.1, 0.3, 0.6, 1.0] {
        let trial = limit + (1.0 - share) * (start - limit);
        if excess(trial)? > 0.0 {
            return if excess(inside)? >= 0.0 {
                Ok(Some(inside))
            } else {
                solve::root(excess, inside, trial, 1e-9).map(Some)
            };
        }
        inside = trial;
    }
    Ok(None)
}

impl fmt::Display for MixtureFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (pd, rho) = (show::number(self.model.pd.get()), self.model.rho);
        write!(f, "PD {pd} ({}), asset correlation {rho} ({})", self.pd_interval, self.rho_interval)
    }
}
