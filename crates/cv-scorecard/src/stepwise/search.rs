//! The stepwise search and its options.

use cv_core::regression::Factor;
use cv_core::woe::EmptyBins;
use cv_core::{Result, Significance, TestResult, check, show, threads};

use super::factor_tests::{likelihood_ratio, strength, wald};
use super::{Action, LeftOut, Selection, Step};
use crate::marginal_information::of_sample;
use crate::sample::Sample;
use crate::{Model, Specification, Unseen};

cv_core::worded_enum! {
    /// What decides a step of a [`Stepwise`] search.
    #[derive(Default)]
    Criterion {
        /// The highest [marginal information value](crate::marginal_information) among the factors
        /// that reach the threshold and pass the marginal χ² test. No factor is removed.
        #[default]
        MarginalInformation => "marginal information value",
        /// The p-value of the likelihood ratio, with a factor's levels less one as degrees of
        /// freedom. Under WoE coding that allows for the weights having been estimated.
        LikelihoodRatio => "likelihood-ratio p-value",
        /// The p-value of a factor's coefficients, as regression output prints it. Under WoE coding
        /// it has one degree of freedom, and admits noise with many levels far too often.
        Wald => "Wald p-value",
    }
}

/// Stepwise selection of factors (Djurovic 2025, §9.23).
///
/// From the intercept alone, each step adds the best candidate that qualifies; of equals, the
/// earlier. Under a p-value, factors that have ceased to be significant then leave, the weakest
/// first. They do not return, so the search always ends.
///
/// | Option | Default | Purpose |
/// |---|---|---|
/// | [`criterion`](Self::criterion) | marginal information value | what decides a step |
/// | [`min_information`](Self::min_information) | 0.02 | the least such value |
/// | [`significance`](Self::significance) | 5% | the level to enter and to stay |
/// | [`max_factors`](Self::max_factors) | no limit | when to stop |
/// | [`specification`](Self::specification) | WoE coding | how each model is fitted |
#[derive(Debug, Clone, Copy, PartialEq)]
#[must_use]
pub struct Stepwise {
    criterion: Criterion,
    min_information: f64,
    significance: Significance,
    max_factors: usize,
    specification: Specification,
}

impl Default for Stepwise {
    fn default() -> Self {
        Self {
            criterion: Criterion::default(),
            min_information: 0.02,
            significance: Significance::default(),
            max_factors: usize::MAX,
            specification: Specification::default(),
        }
    }
}

impl Stepwise {
    /// What decides a step.
    pub fn criterion(self, criterion: Criterion) -> Self {
        Self { criterion, ..self }
    }

    /// The least marginal information value with which a factor enters.
    pub fn min_information(self, min_information: f64) -> Self {
        Self { min_information, ..self }
    }

    /// The level of the criterion's test.
    pub fn significance(self, significance: Significance) -> Self {
        Self { significance, ..self }
    }

    /// The number of factors at which the search stops.
    pub fn max_factors(self, max_factors: usize) -> Self {
        Self { max_factors, ..self }
    }

    /// How each model is fitted.
    pub fn specification(self, specification: Specification) -> Self {
        Self { specification, ..self }
    }

    /// Selects from `candidates`. One that cannot be fitted, such as a copy of a chosen factor, is
    /// left out with its error as the reason.
    ///
    /// # Errors
    /// If there is no candidate, lengths differ, a name or level occurs twice, all outcomes are
    /// the same, or an option is out of range.
    ///
    /// ```
    /// use cv_core::regression::Factor;
    /// use cv_scorecard::Stepwise;
    ///
    /// let digit = |name, place: usize| {
    ///     Factor::new(name, vec!["no".into(), "yes".into()], (0..400).map(|i| i / place % 2).collect())
    /// };
    /// let defaulted: Vec<bool> = (0..400).map(|i| i % 200 < [20, 60][i / 200]).collect();
    /// let selection = Stepwise::default().select(&[digit("odd", 1)?, digit("arrears", 200)?], &defaulted)?;
    /// assert_eq!(selection.model.terms[0].name, "arrears");
    /// assert_eq!(selection.left_out[0].factor, "odd");
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn select(&self, candidates: &[Factor], defaulted: &[bool]) -> Result<Selection> {
        check::non_negative("min_information", self.min_information)?;
        check::that("max_factors", self.max_factors as f64, self.max_factors > 0, "at least 1")?;
        if let EmptyBins::Add(count) | EmptyBins::AddInProportion(count) = self.specification.empty_bins {
            check::positive("the count added to empty bins", count)?;
        }
        let sample = Sample::new(candidates, defaulted)?;
        let mut search = Search {
            options: self,
            model: self.specification.fit_sample(&sample.of(&[]))?,
            sample,
            chosen: Vec::new(),
            open: (0..candidates.len()).collect(),
            reasons: vec![String::new(); candidates.len()],
            steps: Vec::new(),
        };
        while search.chosen.len() < self.max_factors && search.add()? {
            while search.remove()? {}
        }
        Ok(search.finish())
    }
}

/// A search under way. Factors are known by their positions among the candidates.
struct Search<'a> {
    options: &'a Stepwise,
    sample: Sample,
    model: Model,
    chosen: Vec<usize>,
    /// Those that have never been in the model.
    open: Vec<usize>,
    reasons: Vec<String>,
    steps: Vec<Step>,
}

impl Search<'_> {
    fn fit(&self, factors: &[usize]) -> Result<Model> {
        self.options.specification.fit_sample(&self.sample.of(factors))
    }

    fn fit_with(&self, factor: usize) -> Result<Model> {
        self.fit(&[&self.chosen[..], &[factor]].concat())
    }

    fn fit_without(&self, position: usize) -> Result<Model> {
        self.fit(&[&self.chosen[..position], &self.chosen[position + 1..]].concat())
    }

    fn step(&self, factor: usize, action: Action, test: TestResult) -> Step {
        Step {
            factor: self.sample.factors[factor].name().to_owned(),
            action,
            marginal_information: None,
            test,
        }
    }

    /// The step that would add a factor to the model whose `pds` these are.
    fn trial(&self, factor: usize, pds: &[f64]) -> Result<Step> {
        let (last, added) = (self.chosen.len(), |test| self.step(factor, Action::Added, test));
        match self.options.criterion {
            Criterion::LikelihoodRatio => {
                likelihood_ratio(&self.fit_with(factor)?, &self.model, last).map(added)
            }
            Criterion::Wald => wald(&self.fit_with(factor)?, last).map(added),
            Criterion::MarginalInformation => {
                let empty_bins = self.options.specification.empty_bins;
                let marginal = of_sample(&self.sample, &self.sample.factors[factor], pds, empty_bins)?;
                Ok(Step { marginal_information: Some(marginal.value), ..added(marginal.test) })
            }
        }
    }

    /// The limit that a step's factor misses, if any.
    fn shortfall(&self, step: &Step) -> Option<String> {
        let Stepwise { min_information, significance, .. } = *self.options;
        if let Some(value) = step.marginal_information.filter(|&value| value < min_information) {
            return Some(format!("MIV {} is below {min_information}", show::number(value)));
        }
        let p = show::number(step.test.p_value);
        (!step.test.rejects(significance)).then(|| format!("p = {p} is above {significance}"))
    }

    /// Adds the best factor that qualifies and can be fitted, if there is one.
    fn add(&mut self) -> Result<bool> {
        let pds = self.model.pds(&self.sample.factors, Unseen::Refuse)?;
        let trials = threads::map(&self.open, |&factor| (factor, self.trial(factor, &pds)));
        let mut qualified = Vec::new();
        for (factor, trial) in trials {
            let trial = trial.map_err(|error| error.to_string());
            match trial.and_then(|step| self.shortfall(&step).map_or(Ok(step), Err)) {
                Ok(step) => qualified.push((factor, step)),
                Err(reason) => self.reasons[factor] = reason,
            }
        }
        let merit = |step: &Step| step.marginal_information.unwrap_or_else(|| strength(&step.test));
        qualified.sort_by(|a, b| merit(&b.1).total_cmp(&merit(&a.1)));
        for (factor, step) in qualified {
            match self.fit_with(factor) {
                Ok(model) => {
                    self.model = model;
                    self.chosen.push(factor);
                    self.open.retain(|&other| other != factor);
                    self.steps.push(step);
                    return Ok(true);
                }
                Err(error) => self.reasons[factor] = error.to_string(),
            }
        }
        Ok(false)
    }

    /// Removes the weakest factor, if it is no longer significant.
    fn remove(&mut self) -> Result<bool> {
        let test = |position| match self.options.criterion {
            Criterion::MarginalInformation => None,
            Criterion::Wald => Some(wald(&self.model, position)),
            Criterion::LikelihoodRatio => Some(
                self.fit_without(position)
                    .and_then(|without| likelihood_ratio(&self.model, &without, position)),
            ),
        };
        let tests =
            threads::map(0..self.chosen.len(), test).into_iter().flatten().collect::<Result<Vec<_>>>()?;
        let weakest = tests.into_iter().enumerate().max_by(|a, b| a.1.p_value.total_cmp(&b.1.p_value));
        let Some((position, test)) = weakest else { return Ok(false) };
        let step = self.step(self.chosen[position], Action::Removed, test);
        let Some(reason) = self.shortfall(&step) else { return Ok(false) };
        self.model = self.fit_without(position)?;
        self.reasons[self.chosen.remove(position)] = format!("removed, as {reason}");
        self.steps.push(step);
        Ok(true)
    }

    fn finish(mut self) -> Selection {
        if self.chosen.len() == self.options.max_factors {
            self.open.iter().for_each(|&factor| self.reasons[factor] = "max_factors was reached".to_owned());
        }
        let candidates = self.sample.factors.iter().zip(self.reasons).enumerate();
        let left_out = candidates
            .filter(|(position, _)| !self.chosen.contains(position))
            .map(|(_, (factor, reason))| LeftOut { factor: factor.name().to_owned(), reason })
            .collect();
        Selection { criterion: self.options.criterion, model: self.model, steps: self.steps, left_out }
    }
}
