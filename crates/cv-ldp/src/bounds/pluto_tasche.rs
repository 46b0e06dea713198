//! Pluto and Tasche's most prudent bounds.

use std::fmt;

use cv_core::dist::special::{normal_cdf, normal_quantile};
use cv_core::{Confidence, Counts, Probability, Result, check, threads};
use serde::{Deserialize, Serialize};

use super::scaling::{self, Scaled};
use super::search;
use crate::likelihood::{self, Outcome};
use crate::{Cohort, Dependence};

/// The most prudent upper bound on each grade's one-year PD.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PlutoTasche {
    /// The bounds, the best grade first. The first is also the portfolio's.
    pub bounds: Vec<f64>,
    /// The positions, from 0, of grades whose bound is below that of a better grade.
    ///
    /// If there are any, the defaults speak against the grades' order: warn the reader.
    pub inversions: Vec<usize>,
    /// Each grade's weight when the bounds are scaled.
    pub weights: Vec<u64>,
    /// The model.
    pub dependence: Dependence,
    /// The one-sided level of each bound.
    pub confidence: Confidence,
}

/// Bounds each grade's PD by pooling it with all worse grades (Pluto and Tasche 2011).
///
/// A grade's bound is the [`portfolio_bound`] of its pool. It assumes only that the grades are in
/// the right order. A pool that is empty, or has no survivor, rules nothing out: its bound is 1.
/// For independent defaults pass [`Dependence::NONE`], and for one period a cohort of one year.
///
/// # Errors
/// As [`portfolio_bound`].
///
/// ```
/// use cv_core::{Confidence, Counts};
/// use cv_ldp::{Cohort, Dependence, pluto_tasche};
///
/// let cohort = Cohort::new(&[Counts::new(100, 0)?, Counts::new(400, 2)?, Counts::new(300, 1)?], 1)?;
/// let result = pluto_tasche(&cohort, Dependence::NONE, Confidence::new(0.9)?)?;
/// assert!((result.bounds[0] - 0.0083318).abs() < 1e-7);
/// assert!(result.inversions.is_empty());
/// assert_eq!(format!("{:.2}", result.scaled_to_portfolio_bound()?.factor), "0.78");
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn pluto_tasche(cohort: &Cohort, dependence: Dependence, confidence: Confidence) -> Result<PlutoTasche> {
    let bound = |&pool: &Counts| upper_bound(pool, cohort.years(), dependence, confidence);
    let bounds: Vec<f64> = threads::map(&cohort.pools(), bound).into_iter().collect::<Result<_>>()?;
    let (mut inversions, mut highest) = (Vec::new(), 0.0);
    for (grade, &bound) in bounds.iter().enumerate() {
        if bound < highest {
            inversions.push(grade);
        }
        highest = bound.max(highest);
    }
    Ok(PlutoTasche { bounds, inversions, weights: cohort.weights(), dependence, confidence })
}

/// The highest one-year PD at which so few defaults still have probability 1 − `confidence`.
///
/// It solves E[P(Binomial(n, 1 − Πₜ(1 − pₜ)) ≤ k)] = 1 − `confidence` for all grades together, where
/// pₜ is year t's conditional PD. This is the look-up PD of Benjamin, Cathcart and Ryan (2006).
///
/// # Errors
/// If `confidence` is not from 0.1% to 99.999%, or `dependence` is beyond its limits. With over
/// 100 defaults, [`NotConverged`](cv_core::Error::NotConverged) if the work would take minutes.
///
/// ```
/// use cv_core::{Autocorrelation, Confidence, Correlation, Counts};
/// use cv_ldp::{Cohort, Dependence, portfolio_bound};
///
/// let cohort = Cohort::new(&[Counts::new(100, 4)?], 5)?;
/// let dependence = Dependence::new(Correlation::new(0.12)?, Autocorrelation::new(0.3)?);
/// assert!((portfolio_bound(&cohort, dependence, Confidence::new(0.75)?)? - 0.0168736).abs() < 1e-7);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn portfolio_bound(cohort: &Cohort, dependence: Dependence, confidence: Confidence) -> Result<f64> {
    upper_bound(cohort.portfolio(), cohort.years(), dependence, confidence)
}

fn upper_bound(counts: Counts, years: u64, dependence: Dependence, confidence: Confidence) -> Result<f64> {
    dependence.check()?;
    let quantile = normal_quantile(search::level(confidence)?);
    if counts.non_defaults() == 0 {
        return Ok(1.0);
    }
    let excess = |probit: f64| {
        let at_most = likelihood::cohort(counts, years, dependence, probit)?.at_most;
        Ok(normal_quantile(at_most.clamp(1e-9, 1.0 - 1e-9)) + quantile)
    };
    let (guess, error) = Outcome::Cohort { counts, years }.guess(dependence)?;
    search::crossing(excess, guess + quantile * error, error / 2.0).map(normal_cdf)
}

impl PlutoTasche {
    /// The bounds times the factor that makes their weighted mean `central_tendency`.
    ///
    /// The scaled values keep the bounds' proportions, but are no longer confidence bounds.
    ///
    /// # Errors
    /// If the fields were changed so that no factor reaches the target.
    ///
    /// ```
    /// use cv_core::{Confidence, Counts, Probability};
    /// use cv_ldp::{Cohort, Dependence, pluto_tasche};
    ///
    /// let cohort = Cohort::new(&[Counts::new(50, 0)?, Counts::new(50, 1)?], 1)?;
    /// let bounds = pluto_tasche(&cohort, Dependence::NONE, Confidence::new(0.75)?)?;
    /// let pds = bounds.scaled_to(Probability::new(0.01)?)?.pds;
    /// assert!(((pds[0] + pds[1]) / 2.0 - 0.01).abs() < 1e-15);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn scaled_to(&self, central_tendency: Probability) -> Result<Scaled> {
        check::same_length("bounds", &self.bounds, "weights", &self.weights)?;
        check::all_probabilities("bounds", &self.bounds)?;
        Scaled::to_mean(&self.bounds, &self.weights, central_tendency.get())
    }

    /// The bounds scaled so that their weighted mean is the portfolio's bound.
    ///
    /// # Errors
    /// As [`Self::scaled_to`].
    pub fn scaled_to_portfolio_bound(&self) -> Result<Scaled> {
        check::at_least("bounds", self.bounds.len(), 1)?;
        self.scaled_to(Probability::new(self.bounds[0])?)
    }
}

impl fmt::Display for PlutoTasche {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bounds = scaling::percentages(&self.bounds);
        write!(f, "Pluto-Tasche {} bounds: {bounds} ({})", self.confidence, self.dependence)?;
        if !self.inversions.is_empty() {
            f.write_str("\n  warning: the bounds are not monotone")?;
        }
        Ok(())
    }
}
