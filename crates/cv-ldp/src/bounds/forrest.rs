//! Forrest's likelihood approach, over any number of years.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use cv_core::dist::special::{normal_cdf, normal_quantile};
use cv_core::dist::{ChiSquared, Continuous};
use cv_core::{Confidence, Counts, Error, Interval, Result, check, show, threads};
use serde::{Deserialize, Serialize};

use super::search;
use crate::likelihood::Outcome;
use crate::{Cohort, Dependence, Panel};

/// The least likelihood ratio whose logarithm is reported. It lies beyond every cut point.
const LEAST_RATIO: f64 = 1e-6;

/// The likelihood of one PD for a whole portfolio, with its maximum found.
///
/// For a panel it is L = E[Πₜ pₜ^dₜ·(1 − pₜ)^(nₜ − dₜ)], where pₜ is year t's conditional PD
/// (Forrest 2005; Djurovic 2025, §4.1 and §4.2). For a cohort it is E[Pᵈ·(1 − P)ⁿ⁻ᵈ], with
/// P = 1 − Πₜ(1 − pₜ). ρ and θ are taken as known. One fit serves any number of intervals.
///
/// ```
/// use cv_core::{Autocorrelation, Confidence, Correlation, Counts};
/// use cv_ldp::{Dependence, Forrest, Panel};
///
/// let years = [(99, 1), (103, 1), (101, 0), (99, 1), (98, 1)].map(|(n, d)| Counts::new(n, d));
/// let panel = Panel::new(&[years.into_iter().collect::<Result<_, _>>()?])?;
/// let dependence = Dependence::new(Correlation::new(0.12)?, Autocorrelation::new(0.3)?);
/// let fit = Forrest::of_panel(&panel, dependence)?;
/// assert!((fit.estimate() - 0.0101526).abs() < 1e-7);
/// assert!((fit.interval(Confidence::new(0.75)?)?.upper - 0.0215717).abs() < 1e-7);
/// assert!(fit.curve(&[0.01, 0.03])?[0].ratio > 0.999);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Forrest {
    history: Arc<History>,
    outcome: Outcome,
    dependence: Dependence,
    /// `None` where the most likely PD is 0 or 1.
    peak_probit: Option<f64>,
    ln_peak: f64,
    total: Counts,
}

/// Which obligors inform a grade's PD.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Pooling {
    /// The grade's own. A small grade gets a high bound, however good it is.
    GradeAlone,
    /// Those of the grade and of all worse ones, as in [`pluto_tasche`](crate::pluto_tasche).
    WithWorseGrades,
}

/// The likelihood at one PD.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CurvePoint {
    /// The one-year PD.
    pub pd: f64,
    /// The likelihood over its maximum.
    pub ratio: f64,
    /// −2·ln(ratio), to set against [`Forrest::cut_point`]; `None` where the ratio is below 10⁻⁶.
    pub deviance: Option<f64>,
}

#[derive(Debug)]
enum History {
    Cohort(Cohort),
    Panel(Panel),
}

impl History {
    fn grade_count(&self) -> usize {
        match self {
            Self::Cohort(cohort) => cohort.weights().len(),
            Self::Panel(panel) => panel.grade_count(),
        }
    }

    fn pool(&self, grades: Range<usize>) -> Outcome {
        match self {
            Self::Cohort(cohort) => Outcome::Cohort { counts: cohort.pool(grades), years: cohort.years() },
            Self::Panel(panel) => Outcome::Panel(panel.pool(grades)),
        }
    }
}

impl Forrest {
    /// Fits the PD of all of a panel's grades together.
    ///
    /// # Errors
    /// If `dependence` is beyond its limits, or the log-likelihood is too low to maximise (−10¹⁰).
    pub fn of_panel(panel: &Panel, dependence: Dependence) -> Result<Self> {
        Self::fit(Arc::new(History::Panel(panel.clone())), 0..panel.grade_count(), dependence)
    }

    /// Fits the PD of all of a cohort's grades together.
    ///
    /// # Errors
    /// As [`portfolio_bound`](crate::portfolio_bound).
    pub fn of_cohort(cohort: &Cohort, dependence: Dependence) -> Result<Self> {
        Self::fit(Arc::new(History::Cohort(cohort.clone())), 0..cohort.weights().len(), dependence)
    }

    /// A fit for each grade of the same data, the best first. One without obligors is
    /// [`Error::Undefined`], and leaves the others standing.
    ///
    /// ```
    /// use cv_core::Counts;
    /// use cv_ldp::{Cohort, Dependence, Forrest, Pooling};
    ///
    /// let cohort = Cohort::new(&[Counts::new(0, 0)?, Counts::new(50, 1)?], 1)?;
    /// let grades = Forrest::of_cohort(&cohort, Dependence::NONE)?.by_grade(Pooling::GradeAlone);
    /// assert!(grades[0].is_err());
    /// assert!((grades[1].clone()?.estimate() - 0.02).abs() < 1e-8);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn by_grade(&self, pooling: Pooling) -> Vec<Result<Self>> {
        let count = self.history.grade_count();
        let fit = |grade: usize| {
            let end = if pooling == Pooling::GradeAlone { grade + 1 } else { count };
            match self.history.pool(grade..end) == self.outcome {
                true => Ok(self.clone()),
                false => Self::fit(Arc::clone(&self.history), grade..end, self.dependence),
            }
        };
        threads::map(0..count, fit)
    }

    fn fit(history: Arc<History>, grades: Range<usize>, dependence: Dependence) -> Result<Self> {
        const NAME: &str = "the most likely PD";
        dependence.check()?;
        let outcome = history.pool(grades);
        let total = outcome.total()?;
        if total.obligors() == 0 {
            return Err(Error::undefined(NAME, "there are no obligors"));
        }
        let (mut peak_probit, mut ln_peak) = (None, 0.0);
        if total.defaults() > 0 && total.non_defaults() > 0 {
            let at = |probit: f64| outcome.ln_probability(dependence, probit);
            let (guess, error) = outcome.guess(dependence)?;
            // A maximum is flat, so the root of the slope places it twice as many digits better.
            let slope = |probit: f64| {
                let (above, below) = rayon::join(|| at(probit + 2e-4 * error), || at(probit - 2e-4 * error));
                let rise = above? - below?;
                // Where the likelihood has underflowed, the maximum lies back towards the guess.
                Ok(if rise.is_finite() { rise } else { guess - probit })
            };
            let probit = search::crossing(slope, guess, error)?;
            (peak_probit, ln_peak) = (Some(probit), at(probit)?);
        }
        if ln_peak.is_nan() || ln_peak < -1e10 {
            return Err(Error::undefined(NAME, "the data are all but impossible at every PD"));
        }
        Ok(Self { history, outcome, dependence, peak_probit, ln_peak, total })
    }

    /// The most likely one-year PD: 0 without defaults, and 1 without survivors.
    pub fn estimate(&self) -> f64 {
        self.peak_probit.map_or(f64::from(self.total.defaults() > 0), normal_cdf)
    }

    /// The logarithm of the likelihood at the estimate, without binomial coefficients.
    pub fn ln_likelihood(&self) -> f64 {
        self.ln_peak - self.outcome.ln_coefficients()
    }

    /// The greatest deviance inside the interval: the χ²₁ quantile, or −2·ln(1 − `confidence`)
    /// where there is no default.
    ///
    /// # Errors
    /// If `confidence` is not from 0.1% to 99.999%.
    pub fn cut_point(&self, confidence: Confidence) -> Result<f64> {
        let level = search::level(confidence)?;
        if self.total.defaults() == 0 {
            return Ok(-2.0 * (-level).ln_1p());
        }
        ChiSquared::new(1.0)?.quantile(level)
    }

    /// The PDs whose deviance is within the cut point. The upper end is Forrest's bound.
    ///
    /// With defaults the interval is two-sided, and its coverage is asymptotic. Without, it starts
    /// at 0 and its upper end is the exact one-sided bound.
    ///
    /// # Errors
    /// If `confidence` is not from 0.1% to 99.999%, or an integration does not converge.
    pub fn interval(&self, confidence: Confidence) -> Result<Interval> {
        let (lower, upper) = rayon::join(
            || if self.total.defaults() == 0 { Ok(0.0) } else { self.end(confidence, -1.0) },
            || self.upper_bound(confidence),
        );
        Interval::new(lower?, upper?, confidence)
    }

    /// The upper end of [`Self::interval`] alone.
    ///
    /// # Errors
    /// As that.
    pub fn upper_bound(&self, confidence: Confidence) -> Result<f64> {
        if self.total.non_defaults() == 0 {
            search::level(confidence).map(|_| 1.0)
        } else {
            self.end(confidence, 1.0)
        }
    }

    fn end(&self, confidence: Confidence, side: f64) -> Result<f64> {
        let (radius, (guess, error)) =
            (self.cut_point(confidence)?.sqrt(), self.outcome.guess(self.dependence)?);
        // The root of the deviance, signed as the side of the peak, is nearly a straight line.
        let inside = |probit: f64| {
            let sign = self.peak_probit.map_or(side, |peak| (probit - peak).signum());
            Ok(side * radius - sign * (-2.0 * self.ln_ratio(probit)?).sqrt().min(10.0))
        };
        let start = self.peak_probit.unwrap_or(guess) + side * radius * error;
        search::crossing(inside, start, error / 2.0).map(normal_cdf)
    }

    /// The likelihood at each of `pds`.
    ///
    /// # Errors
    /// If a PD is not from 0 to 1, or an integration does not converge.
    pub fn curve(&self, pds: &[f64]) -> Result<Vec<CurvePoint>> {
        check::all_probabilities("pds", pds)?;
        let point = |&pd: &f64| {
            let ln_ratio = match pd {
                0.0 if self.total.defaults() == 0 => 0.0,
                1.0 if self.total.non_defaults() == 0 => 0.0,
                0.0 | 1.0 => f64::NEG_INFINITY,
                _ => self.ln_ratio(normal_quantile(pd))?,
            };
            let ratio = ln_ratio.exp();
            Ok(CurvePoint { pd, ratio, deviance: (ratio >= LEAST_RATIO).then_some(0.0 - 2.0 * ln_ratio) })
        };
        threads::map(pds, point).into_iter().collect()
    }

    fn ln_ratio(&self, probit: f64) -> Result<f64> {
        let ln_ratio = self.outcome.ln_probability(self.dependence, probit)? - self.ln_peak;
        check::computed("the likelihood", ln_ratio.exp())?;
        Ok(ln_ratio.min(0.0))
    }
}

impl fmt::Display for Forrest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Forrest's most likely PD {} ({})", show::percent(self.estimate()), self.dependence)
    }
}

impl fmt::Display for Pooling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::GradeAlone => "each grade alone",
            Self::WithWorseGrades => "each grade with all worse ones",
        })
    }
}

impl fmt::Display for CurvePoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "likelihood ratio {} at a PD of {}", show::number(self.ratio), show::percent(self.pd))
    }
}
