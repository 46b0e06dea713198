//! A fitted model, as an effect for each level of each factor.

use std::fmt;

use cv_core::regression::{Factor, LogisticFit, logistic};
use cv_core::{Counts, Result};
use serde::{Deserialize, Serialize};

use super::Specification;
use crate::Unseen;
use crate::lookup::{self, Lookup};
use crate::unseen::Stand;

/// A model whose log-odds of default are the intercept plus one effect for each factor.
///
/// Every coding and block design takes this form, so each can become a [`Scorecard`](crate::Scorecard).
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Model {
    /// How the factors were coded.
    pub specification: Specification,
    /// The regression; in a block design, the last one behind this model.
    pub fit: LogisticFit,
    /// The constant in the log-odds, with those of earlier blocks.
    pub intercept: f64,
    /// The factors, with those of earlier blocks.
    pub terms: Vec<Term>,
}

/// One factor of a [`Model`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Term {
    /// The factor's name.
    pub name: String,
    /// The levels that had rows in the fit.
    pub levels: Vec<Level>,
    /// The effect under [`Unseen::Neutral`]: 0 with weights of evidence, else the fitted rows' mean.
    pub neutral: f64,
}

/// One level of a [`Term`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Level {
    /// Its label.
    pub label: String,
    /// The fitted rows at this level, and their defaults.
    pub counts: Counts,
    /// Its weight of evidence, under [`Coding::Woe`](crate::Coding::Woe).
    pub woe: Option<f64>,
    /// What it adds to the log-odds of default.
    pub effect: f64,
}

impl Model {
    /// Each row's log-odds of default. Factors are found by name and levels by label, and factors
    /// that the model does not use are ignored.
    ///
    /// # Errors
    /// If a factor is absent, lengths differ, a name or level occurs twice, or a level is unseen
    /// under [`Unseen::Refuse`].
    pub fn log_odds(&self, factors: &[Factor], unseen: Unseen) -> Result<Vec<f64>> {
        lookup::totals(self.intercept, self.terms.iter().map(Term::lookup), factors, unseen)
    }

    /// Each row's PD.
    ///
    /// # Errors
    /// As [`Self::log_odds`].
    ///
    /// ```
    /// use cv_core::regression::Factor;
    /// use cv_scorecard::{Specification, Unseen};
    ///
    /// let home = Factor::from_labels("home", &["own", "own", "own", "rent", "rent"]);
    /// let model = Specification::default().fit(&[home], &[true, false, false, true, false])?;
    /// let pds = model.pds(&[Factor::from_labels("home", &["rent", "boat"])], Unseen::Neutral)?;
    /// assert!((pds[0] - 0.5).abs() < 1e-12 && (pds[1] - 0.4).abs() < 1e-12);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn pds(&self, factors: &[Factor], unseen: Unseen) -> Result<Vec<f64>> {
        Ok(self.log_odds(factors, unseen)?.into_iter().map(logistic).collect())
    }

    /// Adds `weight` times the log-odds of a model of other factors.
    pub(super) fn absorb(&mut self, earlier: &Self, weight: f64) {
        self.intercept += weight * earlier.intercept;
        self.terms.extend(earlier.terms.iter().cloned().map(|mut term| {
            term.neutral *= weight;
            term.levels.iter_mut().for_each(|level| level.effect *= weight);
            term
        }));
    }
}

impl Term {
    fn lookup(&self) -> Lookup<'_> {
        let riskiest = self.levels.iter().map(|level| level.effect).fold(f64::NEG_INFINITY, f64::max);
        Lookup {
            name: &self.name,
            numbers: self.levels.iter().map(|level| (&*level.label, level.effect)).collect(),
            stand: Stand { neutral: self.neutral, riskiest },
        }
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.specification, self.fit)
    }
}
