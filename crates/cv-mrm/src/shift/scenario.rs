//! Data shifts, and the model shifts that they cause.

use std::fmt;

use cv_core::regression::{Coefficients, Dispersion, Factor, Logistic};
use cv_core::{Error, Result, check, moments, show};
use serde::{Deserialize, Serialize};

use super::cells::{dummies, select, sums};
use super::model::{Family, ModelShift};

cv_core::worded_enum! {
    /// How the new coefficients are found.
    #[derive(Default)]
    ShiftMethod {
        /// Forrest's matrix product (X′WX)⁻¹·X′·(Δ outcomes − fitted × Δ rows), with no new fit.
        /// Its error grows as the square of the data shift.
        FirstOrder => "first order",
        /// A weighted logistic or least-squares fit to the shifted data.
        #[default]
        Refit => "refit",
        /// A weighted quasi-binomial fit to the cells' default rates. The coefficients are those
        /// of [`Self::Refit`], and the standard errors allow for the cells' lack of fit.
        QuasiBinomial => "quasi-binomial refit",
    }
}

/// A shifted copy of a [`ModelShift`]'s data. Each step applies to the result of those before it.
#[derive(Debug, Clone)]
pub struct Scenario<'a> {
    pub(super) model: &'a ModelShift,
    pub(super) weights: Vec<f64>,
}

/// The change in a model that a scenario causes.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shift {
    /// The coefficients' names.
    pub names: Vec<String>,
    /// Each coefficient's change, **new − old**.
    pub changes: Vec<f64>,
    /// The new coefficients with their covariance, unless the method is first order.
    pub refit: Option<Coefficients>,
    /// The mean prediction of the old model on the old data.
    pub old_mean: f64,
    /// That of the old model on the shifted data: what the bank would report without a refit.
    pub unrefitted_mean: f64,
    /// That of the new model on the shifted data.
    pub new_mean: f64,
    /// How the changes were found.
    pub method: ShiftMethod,
}

impl Scenario<'_> {
    /// Multiplies the rows of one level by `multiplier`. Outcomes within each cell stay as they are.
    ///
    /// # Errors
    /// If the model has no such factor or level, or `multiplier` is negative or not finite.
    pub fn scale(mut self, factor: &str, level: &str, multiplier: f64) -> Result<Self> {
        check::non_negative("multiplier", multiplier)?;
        for point in self.points(factor, level)? {
            self.weights[point] = check::computed("the scenario", self.weights[point] * multiplier)?;
        }
        Ok(self)
    }

    /// Grows the level `to` by the share `growth`, and takes as many rows from the level `from`.
    ///
    /// "40% more in category 01, taken from 04" is `transfer(factor, "04", "01", 0.4)`.
    ///
    /// # Errors
    /// As [`Self::scale`]; also if the levels are the same, or `from` has too few rows.
    pub fn transfer(self, factor: &str, from: &str, to: &str, growth: f64) -> Result<Self> {
        check::non_negative("growth", growth)?;
        let rows =
            |level| self.points(factor, level).map(|points| moments::sum(points.map(|i| self.weights[i])));
        let (held, moved) = (rows(from)?, growth * rows(to)?);
        if from == to {
            return Err(Error::invalid("to", "it is the same level as from"));
        }
        if moved > held {
            let [moved, held] = [moved, held].map(show::number);
            return Err(Error::invalid("growth", format!("it needs {moved} rows, and {from} has {held}")));
        }
        let kept = if moved == 0.0 { 1.0 } else { 1.0 - moved / held };
        self.scale(factor, to, 1.0 + growth)?.scale(factor, from, kept)
    }

    /// Multiplies the default rate of every cell of one level. The cells keep their sizes.
    ///
    /// # Errors
    /// As [`Self::scale`]; also if the model is not logistic, or a rate would exceed 1.
    ///
    /// ```
    /// use cv_core::regression::Factor;
    /// use cv_mrm::{ModelShift, ShiftMethod};
    ///
    /// let arrears = Factor::from_labels("arrears", &["no", "no", "yes", "yes"]);
    /// let model = ModelShift::logistic(&[arrears], &[false, true, false, true])?;
    /// let shift = model.scenario().scale_defaults("arrears", "yes", 1.5)?.shift(ShiftMethod::Refit)?;
    /// assert!((shift.changes[1] - 3_f64.ln()).abs() < 1e-12);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn scale_defaults(mut self, factor: &str, level: &str, multiplier: f64) -> Result<Self> {
        check::non_negative("multiplier", multiplier)?;
        self.require_defaults("multiplier")?;
        for point in self.points(factor, level)?.step_by(2) {
            let extra = self.weights[point] * (multiplier - 1.0);
            if extra > self.weights[point + 1] {
                return Err(Error::invalid(
                    "multiplier",
                    format!("a default rate in {level} would exceed 1"),
                ));
            }
            self.weights[point] += extra;
            self.weights[point + 1] -= extra;
        }
        Ok(self)
    }

    /// The rows in each level of `factor`, which may be fractional.
    ///
    /// # Errors
    /// If the model has no such factor.
    pub fn rows(&self, factor: &str) -> Result<Vec<f64>> {
        let factor = find(self.model, factor)?;
        let rows = sums(factor.codes(), factor.levels().len(), self.weights.iter().copied());
        rows.into_iter().map(|rows| check::computed("the scenario", rows)).collect()
    }

    /// The change in the coefficients and in the mean prediction.
    ///
    /// # Errors
    /// If no rows are left, or a refit fails as [`ModelShift::logistic`] can. The quasi-binomial
    /// refit needs a logistic model with more cells than coefficients.
    pub fn shift(&self, method: ShiftMethod) -> Result<Shift> {
        let Self { model, weights } = self;
        let old = model.coefficients();
        let refit = match method {
            ShiftMethod::FirstOrder => None,
            ShiftMethod::Refit => Some(model.family.fit(&model.design, &model.target, weights)?.0),
            ShiftMethod::QuasiBinomial => Some(self.quasi_binomial()?),
        };
        let changes: Vec<f64> = match &refit {
            Some(new) => new.values.iter().zip(&old.values).map(|(new, old)| new - old).collect(),
            None => {
                let moved: Vec<f64> =
                    weights.iter().zip(&model.weights).map(|(new, old)| new - old).collect();
                model.influence.iter().map(|slopes| dot(slopes, &moved)).collect()
            }
        };
        let values = old.values.iter().zip(&changes).map(|(value, change)| value + change).collect();
        let new = Coefficients::new(old.names.clone(), values, Vec::new(), None)?;
        Ok(Shift {
            old_mean: mean(&model.fitted, &model.weights)?,
            unrefitted_mean: mean(&model.fitted, weights)?,
            new_mean: mean(&model.family.predict(&model.design, &new)?, weights)?,
            names: new.names,
            changes,
            refit,
            method,
        })
    }

    fn quasi_binomial(&self) -> Result<Coefficients> {
        self.require_defaults("method")?;
        let cell = |w: &[f64]| (if w[0] == 0.0 { 0.0 } else { w[0] / (w[0] + w[1]) }, w[0] + w[1]);
        let (rates, sizes): (Vec<f64>, Vec<f64>) = self.weights.chunks(2).map(cell).unzip();
        let points: Vec<usize> = (0..self.weights.len()).step_by(2).collect();
        let design = dummies(&select(&self.model.factors, &points), points.len())?;
        Ok(Logistic::new(&design, &rates)
            .weights(&sizes)
            .dispersion(Dispersion::QuasiBinomial)
            .fit()?
            .coefficients)
    }

    fn require_defaults(&self, argument: &'static str) -> Result<()> {
        match self.model.family {
            Family::Logistic => Ok(()),
            Family::Linear => Err(Error::invalid(argument, "a least-squares model has no default rates")),
        }
    }

    fn points(&self, factor: &str, level: &str) -> Result<std::vec::IntoIter<usize>> {
        let found = find(self.model, factor)?;
        let missing = || Error::invalid("level", format!("{factor} has none called {level}"));
        let code = found.levels().iter().position(|name| name == level).ok_or_else(missing)?;
        Ok((0..self.weights.len()).filter(|&i| found.codes()[i] == code).collect::<Vec<_>>().into_iter())
    }
}

fn find<'a>(model: &'a ModelShift, name: &str) -> Result<&'a Factor> {
    let missing = || Error::invalid("factor", format!("none is called {name}"));
    model.factors.iter().find(|factor| factor.name() == name).ok_or_else(missing)
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    moments::sum(a.iter().zip(b).map(|(a, b)| a * b))
}

fn mean(values: &[f64], weights: &[f64]) -> Result<f64> {
    const NAME: &str = "the mean prediction";
    let rows = check::computed(NAME, moments::sum(weights.iter().copied()))?;
    if rows == 0.0 {
        return Err(Error::undefined(NAME, "the scenario leaves no rows"));
    }
    check::computed(NAME, dot(values, weights) / rows)
}

impl fmt::Display for Shift {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [old, new, unrefitted] = [self.old_mean, self.new_mean, self.unrefitted_mean].map(show::number);
        write!(f, "mean prediction from {old} to {new} ({}), or {unrefitted} by the old model", self.method)?;
        let mut changes = self.names.iter().zip(&self.changes);
        changes.try_for_each(|(name, &change)| write!(f, "\n  {name}: {}", show::number(change)))
    }
}
