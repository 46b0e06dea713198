//! The record of a stepwise search.

use std::fmt;

use cv_core::{TestResult, show};
use serde::{Deserialize, Serialize};

use super::Criterion;
use crate::Model;

/// The outcome of [`Stepwise::select`](crate::Stepwise::select).
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Selection {
    /// What decided each step.
    pub criterion: Criterion,
    /// The final model, with factors in the order in which they entered. It may have none.
    pub model: Model,
    /// The steps, in order.
    pub steps: Vec<Step>,
    /// Every candidate that is not in the model.
    pub left_out: Vec<LeftOut>,
}

cv_core::worded_enum! {
    /// What a [`Step`] did to its factor.
    Action {
        /// It entered the model.
        Added => "added",
        /// Later factors made it insignificant.
        Removed => "removed",
    }
}

/// One step of a [`Selection`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Step {
    /// The factor's name.
    pub factor: String,
    /// What became of it.
    pub action: Action,
    /// Its marginal information value, where that is the criterion.
    pub marginal_information: Option<f64>,
    /// The criterion's test. Its p-value does not allow for the search.
    pub test: TestResult,
}

/// A candidate that a [`Selection`] did not keep.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LeftOut {
    /// The factor's name.
    pub factor: String,
    /// The limit that it missed when last tried, or the error that it caused.
    pub reason: String,
}

impl fmt::Display for Selection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "selection by {}", self.criterion)?;
        for Step { factor, action, marginal_information, test } in &self.steps {
            let value =
                marginal_information.map(|v| format!("MIV {}, ", show::number(v))).unwrap_or_default();
            writeln!(f, "{action} {factor}: {value}p = {}", show::number(test.p_value))?;
        }
        for LeftOut { factor, reason } in &self.left_out {
            writeln!(f, "left out {factor}: {reason}")?;
        }
        self.model.fmt(f)
    }
}
