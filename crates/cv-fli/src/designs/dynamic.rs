//! Regression on lagged indicators and on the target's own past.

use std::fmt;

use cv_core::regression::Design;
use cv_core::{Result, check};
use serde::{Deserialize, Serialize};

use super::Link;
use super::lags::{self, History, Term};
use crate::{Covariance, Equation, Fit, Regression, columns};

/// The model g(yₜ) = α + Σ β·xₜ₋ₗ + Σ φₖ·g(yₜ₋ₖ) + εₜ, for a link g (Djurovic 2025, §9.16).
///
/// The first periods, as many as the longest lag, serve only as lags. Terms are named as by
/// [`lagged`](crate::lagged), and the target's own lags `target_lag1` and so on.
///
/// | Option | Default |
/// |---|---|
/// | [`term`](Self::term) | none: only the columns named enter the model |
/// | [`autoregressive`](Self::autoregressive) | 0 |
/// | [`link`](Self::link) | [`Link::Identity`] |
/// | [`covariance`](Self::covariance) | [`Covariance::Classical`] |
///
/// ```
/// use cv_fli::{Design, Dynamic, Link};
///
/// let gdp = Design::with_intercept(8).column("gdp", [1.4, -0.8, -2.5, 0.3, 1.9, 2.6, 1.2, 0.5])?;
/// let rates = [0.019, 0.023, 0.034, 0.046, 0.031, 0.022, 0.017, 0.022];
/// let fit = Dynamic::new(&gdp, &rates).term("gdp", 1).autoregressive(1).link(Link::Logit).fit()?;
/// let recession = fit.forecast(&Design::with_intercept(2).column("gdp", [-3.0, -1.0])?)?;
/// assert!(recession[0] < 0.03 && recession[1] > 0.04, "the shock arrives a period late");
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Dynamic<'a> {
    pub(super) indicators: &'a Design,
    pub(super) target: &'a [f64],
    terms: Vec<Term>,
    order: usize,
    link: Link,
    covariance: Covariance,
}

/// A fitted [`Dynamic`] model.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DynamicFit {
    /// The regression, on the link's scale.
    pub fit: Fit,
    /// The link.
    pub link: Link,
    /// The period of the regression's first row, from 0.
    pub first_row: usize,
    history: History,
    /// The last values of the transformed target, one for each autoregressive term.
    recent: Vec<f64>,
}

impl<'a> Dynamic<'a> {
    /// A model of `target`, with an intercept if `indicators` has one.
    pub fn new(indicators: &'a Design, target: &'a [f64]) -> Self {
        let (link, covariance) = Default::default();
        Self { indicators, target, terms: Vec::new(), order: 0, link, covariance }
    }

    /// Adds an indicator at a lag; 0 is the same period.
    #[must_use]
    pub fn term(mut self, column: &str, lag: usize) -> Self {
        self.terms.push(Term::new(column, lag));
        self
    }

    /// Includes the target's own lags from 1 to `order`.
    #[must_use]
    pub fn autoregressive(self, order: usize) -> Self {
        Self { order, ..self }
    }

    /// The scale on which the target is modelled.
    #[must_use]
    pub fn link(self, link: Link) -> Self {
        Self { link, ..self }
    }

    /// How standard errors are estimated.
    #[must_use]
    pub fn covariance(self, covariance: Covariance) -> Self {
        Self { covariance, ..self }
    }

    /// The design and the transformed target, for a [`Regression`]'s diagnostics or another design.
    ///
    /// # Errors
    /// If lengths differ, a column is missing, a term is repeated, a lag leaves no row, or as
    /// [`Link::apply`].
    pub fn data(&self) -> Result<(Design, Vec<f64>)> {
        columns::check_rows(self.indicators, "target", self.target)?;
        let (first, scores) = (self.first_row(), self.link.apply(self.target)?);
        let mut design = lags::from_row(self.indicators, &self.terms, first)?;
        for lag in 1..=self.order {
            design =
                design.column(Term::new("target", lag).name(), &scores[first - lag..scores.len() - lag])?;
        }
        Ok((design, scores[first..].to_vec()))
    }

    /// Fits the model.
    ///
    /// # Errors
    /// As [`Self::data`] and [`Regression::fit`].
    pub fn fit(&self) -> Result<DynamicFit> {
        let (design, scores) = self.data()?;
        Ok(DynamicFit {
            fit: Regression::new(&design, &scores).covariance(self.covariance).fit()?,
            link: self.link,
            first_row: self.first_row(),
            history: History::new(self.indicators, &self.terms)?,
            recent: self.link.apply(&self.target[self.target.len() - self.order..])?,
        })
    }

    /// Fits the same model to the periods before `end`.
    pub(super) fn fit_before(&self, end: usize) -> Result<DynamicFit> {
        let indicators = columns::rows(self.indicators, 0..end)?;
        Dynamic { indicators: &indicators, target: &self.target[..end], ..self.clone() }.fit()
    }

    fn first_row(&self) -> usize {
        lags::longest(&self.terms).max(self.order)
    }
}

impl DynamicFit {
    /// The target in the periods of `scenario`, which directly follow those of the fit.
    ///
    /// Lags reach back into the fitted data, and each forecast feeds the next one's autoregressive
    /// terms. Under a logit or probit link the forecast is the median rate.
    ///
    /// # Errors
    /// If `scenario` lacks an indicator, or the forecast overflows.
    pub fn forecast(&self, scenario: &Design) -> Result<Vec<f64>> {
        self.link.invert(&self.path(scenario)?.1[self.recent.len()..])
    }

    /// The scenario's lagged columns; and on the link's scale, the last known values and then the forecasts.
    pub(super) fn path(&self, scenario: &Design) -> Result<(Design, Vec<f64>)> {
        let mut equation = Equation::from(&self.fit.coefficients);
        let exogenous = equation.values.len().saturating_sub(self.recent.len());
        let phis = equation.values.split_off(exogenous);
        equation.names.truncate(exogenous);
        let (design, mut path) = (self.history.continued(scenario)?, self.recent.clone());
        for driven in equation.predict(&design)? {
            let carried: f64 = phis.iter().zip(path.iter().rev()).map(|(phi, y)| phi * y).sum();
            path.push(check::computed("the forecast", driven + carried)?);
        }
        Ok((design, path))
    }
}

impl fmt::Display for DynamicFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {} link", self.fit, self.link)
    }
}
