//! The average of many small regressions.

use std::fmt;

use cv_core::regression::Design;
use cv_core::{Error, Result, check};
use serde::{Deserialize, Serialize};

use super::lags::{self, History, Term};
use crate::{Criterion, Equation, Regression, Sign, columns};

const MAX_MODELS: u64 = 1_000_000;

cv_core::worded_enum! {
    /// The weight of each model in an average.
    #[derive(Default)]
    ModelWeights {
        /// The same for all.
        #[default]
        Equal => "equal weights",
        /// In proportion to exp(−AIC/2).
        Aic => "AIC weights",
        /// In proportion to exp(−BIC/2), which approximates the posterior probability.
        Bic => "BIC weights",
    }
}

cv_core::worded_enum! {
    /// The periods to which each model in an average is fitted.
    #[derive(Default)]
    ModelRows {
        /// Those that the longest candidate lag leaves, so that the models are comparable.
        #[default]
        Common => "common periods",
        /// All that its own lags leave, as in Djurovic's supervised index. Only for equal weights.
        Own => "each model's own periods",
    }
}

/// The average of all regressions on a few indicators whose coefficients have the expected signs
/// (Djurovic 2025, §9.16).
///
/// Each model has an intercept, and holds an indicator at no more than one lag. A term counts as 0
/// in the models that lack it. Dropping a model with a wrong sign is the same as fitting it under
/// sign constraints and dropping it when one binds.
///
/// | Option | Default |
/// |---|---|
/// | [`indicator`](Self::indicator) | none: only the columns named are candidates |
/// | [`exclusive`](Self::exclusive) | any indicators may meet |
/// | [`max_terms`](Self::max_terms) | 3 |
/// | [`weights`](Self::weights) | [`ModelWeights::Equal`] |
/// | [`rows`](Self::rows) | [`ModelRows::Common`] |
///
/// ```
/// use cv_fli::{Design, ModelAverage, Sign};
///
/// let design = Design::with_intercept(8)
///     .column("gdp", [2.1, 1.4, -0.8, -2.5, 0.3, 1.9, 2.6, 1.2])?
///     .column("unemployment", [5.0, 5.2, 6.1, 7.9, 7.4, 6.3, 5.4, 5.1])?;
/// let rates = [0.019, 0.023, 0.034, 0.046, 0.031, 0.022, 0.017, 0.022];
/// let average = ModelAverage::new(&design, &rates)
///     .indicator("gdp", Sign::Negative, 1)
///     .indicator("unemployment", Sign::Positive, 0)
///     .fit()?;
/// assert_eq!(average.models_tried, 5);
/// assert!(average.equation.value("gdp")? < 0.0);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct ModelAverage<'a> {
    pub(super) design: &'a Design,
    pub(super) target: &'a [f64],
    indicators: Vec<(String, Sign, usize)>,
    exclusive: Vec<Vec<String>>,
    max_terms: usize,
    weights: ModelWeights,
    rows: ModelRows,
}

/// A fitted [`ModelAverage`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AverageFit {
    /// The mean coefficient of the intercept and of each candidate, named as by [`lagged`](crate::lagged).
    pub equation: Equation,
    /// For each of these, the total weight of the models that hold it.
    pub inclusion: Vec<f64>,
    /// The models fitted.
    pub models_tried: usize,
    /// Those with the expected signs.
    pub models_kept: usize,
    /// How they were weighted.
    pub weights: ModelWeights,
    /// The periods to which they were fitted.
    pub rows: ModelRows,
    /// The first period, from 0, that has every lag.
    pub first_row: usize,
    /// The average prediction from that period on.
    pub fitted: Vec<f64>,
    history: History,
}

/// A model with the expected signs.
struct Member<'m> {
    terms: &'m [usize],
    values: Vec<f64>,
    criterion: f64,
}

impl<'a> ModelAverage<'a> {
    /// An average of models of `target`, on columns of `design`.
    pub fn new(design: &'a Design, target: &'a [f64]) -> Self {
        let (indicators, exclusive, weights, rows) = Default::default();
        Self { design, target, indicators, exclusive, max_terms: 3, weights, rows }
    }

    /// Makes a column a candidate at each lag from 0 to `max_lag`.
    #[must_use]
    pub fn indicator(mut self, column: &str, sign: Sign, max_lag: usize) -> Self {
        self.indicators.push((column.to_owned(), sign, max_lag));
        self
    }

    /// Allows at most one of these indicators in a model.
    #[must_use]
    pub fn exclusive(mut self, indicators: &[&str]) -> Self {
        self.exclusive.push(indicators.iter().map(|&name| name.to_owned()).collect());
        self
    }

    /// The most indicators in one model.
    #[must_use]
    pub fn max_terms(self, max_terms: usize) -> Self {
        Self { max_terms, ..self }
    }

    /// How the models are weighted.
    #[must_use]
    pub fn weights(self, weights: ModelWeights) -> Self {
        Self { weights, ..self }
    }

    /// The periods to which each model is fitted.
    #[must_use]
    pub fn rows(self, rows: ModelRows) -> Self {
        Self { rows, ..self }
    }

    /// Fits every model, and averages those with the expected signs.
    ///
    /// # Errors
    /// Without an intercept or an indicator; if a name is unknown or repeated; with more than 10⁶
    /// models, or none that has the expected signs; if weights by a criterion meet
    /// [`ModelRows::Own`] or a perfect fit; and as [`Regression::fit`] for each model.
    pub fn fit(&self) -> Result<AverageFit> {
        let (terms, signs) = self.candidates()?;
        let first_row = lags::longest(&terms);
        let all = lags::from_row(self.design, &terms, first_row)?;
        let models = self.models(&terms)?;
        let members = models.iter().filter_map(|model| self.member(model, &terms, &signs).transpose());
        let members = members.collect::<Result<Vec<_>>>()?;
        let none = || Error::undefined("the model average", "no model has the expected signs");
        let best = members.iter().map(|member| member.criterion).reduce(f64::min).ok_or_else(none)?;

        let (mut sums, mut inclusion) = (vec![0.0; terms.len() + 1], vec![0.0; terms.len() + 1]);
        for member in &members {
            let weight = ((best - member.criterion) / 2.0).exp();
            let positions = std::iter::once(0).chain(member.terms.iter().map(|term| term + 1));
            for (j, value) in positions.zip(&member.values) {
                sums[j] += weight * value;
                inclusion[j] += weight;
            }
        }
        let total = inclusion[0];
        sums.iter_mut().chain(&mut inclusion).for_each(|sum| *sum /= total);
        let equation = Equation::new(all.names(), sums)?;
        Ok(AverageFit {
            fitted: equation.predict(&all)?,
            equation,
            inclusion,
            models_tried: models.len(),
            models_kept: members.len(),
            weights: self.weights,
            rows: self.rows,
            first_row,
            history: History::new(self.design, &terms)?,
        })
    }

    /// Every indicator at every lag, with its expected sign.
    fn candidates(&self) -> Result<(Vec<Term>, Vec<Sign>)> {
        columns::check_intercept_and_predictor(self.design)?;
        columns::check_rows(self.design, "target", self.target)?;
        check::at_least("indicators", self.indicators.len(), 1)?;
        check::at_least("terms", self.max_terms, 1)?;
        if self.rows == ModelRows::Own && self.weights != ModelWeights::Equal {
            return Err(Error::invalid("rows", format!("{} need common periods", self.weights)));
        }
        let known = |name: &&String| self.indicators.iter().any(|(column, ..)| column == *name);
        if let Some(name) = self.exclusive.iter().flatten().find(|name| !known(name)) {
            return Err(Error::invalid("exclusive", format!("{name} is not an indicator")));
        }
        let mut candidates = (Vec::new(), Vec::new());
        for (column, sign, max_lag) in &self.indicators {
            check::at_least("periods", self.target.len(), (*max_lag as u64).saturating_add(1))?;
            candidates.extend((0..=*max_lag).map(|lag| (Term::new(column, lag), *sign)));
        }
        Ok(candidates)
    }

    /// Every admissible set of terms, as ascending positions.
    fn models(&self, terms: &[Term]) -> Result<Vec<Vec<usize>>> {
        let clash = |a: &String, b: &String| {
            a == b || self.exclusive.iter().any(|group| group.contains(a) && group.contains(b))
        };
        let mut models = vec![Vec::new()];
        let mut next = 0;
        while let Some(model) = models.get(next).filter(|model| model.len() < self.max_terms).cloned() {
            let later = model.last().map_or(0, |last| last + 1)..terms.len();
            let free =
                later.filter(|&j| model.iter().all(|&i: &usize| !clash(&terms[i].column, &terms[j].column)));
            models.extend(free.map(|j| [model.as_slice(), &[j]].concat()));
            check::at_most("models", models.len() - 1, MAX_MODELS)?;
            next += 1;
        }
        Ok(models.split_off(1))
    }

    fn member<'m>(&self, model: &'m [usize], terms: &[Term], signs: &[Sign]) -> Result<Option<Member<'m>>> {
        let own: Vec<Term> = model.iter().map(|&j| terms[j].clone()).collect();
        let first = lags::longest(if self.rows == ModelRows::Own { &own } else { terms });
        let fit = Regression::new(&lags::from_row(self.design, &own, first)?, &self.target[first..]).fit()?;
        if !model.iter().zip(&fit.coefficients.values[1..]).all(|(&j, &beta)| signs[j].admits(beta)) {
            return Ok(None);
        }
        let criterion = match self.weights {
            ModelWeights::Equal => 0.0,
            ModelWeights::Aic => fit.criterion(Criterion::Aic)?,
            ModelWeights::Bic => fit.criterion(Criterion::Bic)?,
        };
        Ok(Some(Member { terms: model, values: fit.coefficients.values, criterion }))
    }
}

impl AverageFit {
    /// The average prediction for the periods of `scenario`, which directly follow those of the fit.
    ///
    /// # Errors
    /// If `scenario` lacks an indicator, or the forecast overflows.
    pub fn forecast(&self, scenario: &Design) -> Result<Vec<f64>> {
        self.equation.predict(&self.history.continued(scenario)?)
    }
}

impl fmt::Display for AverageFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { equation, models_kept, models_tried, weights, rows, .. } = self;
        write!(f, "{equation}\n{models_kept} of {models_tried} models, {weights}, {rows}")
    }
}
