//! The state-space model of a portfolio under a capital constraint, and its Kalman filter and smoother.

use std::f64::consts::TAU;
use std::fmt;

use cv_core::{Error, Result, check, show};
use serde::{Deserialize, Serialize};

use super::Variances;

/// A portfolio that moves only by rating transitions and steady new business, seen through its
/// average risk weight (Basel Committee 2005, section VI, appendix 2).
///
/// Its composition by grade follows Zₜ = Π′·Zₜ₋₁ + ν + ηₜ, and the capital constraint is
/// yₜ = RW′·Zₜ + eₜ. The disturbances are independent and normal, with Var eₜ = h and Var ηₜ = q·I.
/// The model is linear: nothing keeps a share above 0 or their sum at 1.
///
/// | Option | Default | Meaning |
/// |---|---|---|
/// | [`inflow`](Self::inflow) | 0 | the new business ν in each grade and period |
/// | [`initial_variance`](Self::initial_variance) | 0 | the variance of each share in Z₀ |
/// | [`varying`](Self::varying) | constant | each period's own Π and RW |
///
/// ```
/// use cv_ldp::{DynamicBenchmark, Variances};
///
/// let model = DynamicBenchmark::new(&[vec![0.9, 0.1], vec![0.2, 0.8]], &[0.5, 1.5], &[0.6, 0.4])?;
/// // Without measurement error the counterfactual portfolio meets the constraint exactly.
/// let path = model.filter(&[0.9, 1.0], Variances::new(0.0, 1e-4)?)?.filtered;
/// assert!((0.5 * path[1][0] + 1.5 * path[1][1] - 1.0).abs() < 1e-12);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct DynamicBenchmark {
    pub(super) constant: System,
    /// One for each period, or none.
    varying: Vec<System>,
    initial: Vec<f64>,
    inflow: Vec<f64>,
    initial_variance: f64,
}

/// The matrices of one period.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct System {
    /// Π′ by rows: for each grade, the shares that arrive from every grade.
    arrivals: Vec<Vec<f64>>,
    pub risk_weights: Vec<f64>,
}

impl System {
    fn new(transition: &[Vec<f64>], risk_weights: &[f64], initial: &[f64]) -> Result<Self> {
        let grades = transition.len();
        check::at_least("grades", grades, 1)?;
        check::at_most("grades", grades, 100)?;
        for (i, row) in transition.iter().enumerate() {
            check::same_length("transition", transition, "a row of transition", row)?;
            let in_row = |error: Error| Error::invalid("transition", format!("in row {i}, {error}"));
            check::all_probabilities("entry", row).map_err(in_row)?;
            let sum: f64 = row.iter().sum();
            check::that("the sum", sum, sum <= 1.005, "at most 1").map_err(in_row)?;
        }
        for (argument, values) in [("risk_weights", risk_weights), ("initial", initial)] {
            check::same_length("transition", transition, argument, values)?;
            check::all_non_negative(argument, values)?;
        }
        check::positive("the sum of the risk weights", risk_weights.iter().sum())?;
        let arrivals = (0..grades).map(|to| transition.iter().map(|row| row[to]).collect()).collect();
        Ok(Self { arrivals, risk_weights: risk_weights.to_vec() })
    }
}

/// The portfolio that the benchmark's dynamics and the capital constraint imply.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counterfactual {
    /// For each period, the composition given the constraints up to that period.
    pub filtered: Vec<Vec<f64>>,
    /// For each period, the composition given the earlier constraints only.
    pub predicted: Vec<Vec<f64>>,
    /// Each period's constraint less its prediction.
    pub errors: Vec<f64>,
    /// The variances of those errors.
    pub error_variances: Vec<f64>,
    /// The log-likelihood of the constraints.
    pub ln_likelihood: f64,
    /// The variances used.
    pub variances: Variances,
}

impl DynamicBenchmark {
    /// The model with a square `transition` matrix by rows (from) and columns (to), the grades'
    /// `risk_weights`, and the composition `initial` one period before the first constraint.
    ///
    /// A row may sum to less than 1, the rest being defaults and exits.
    ///
    /// # Errors
    /// If sizes differ, there are not 1 to 100 grades, a value is negative or not finite, a row sums
    /// to more than 1.005, or all risk weights are 0.
    pub fn new(transition: &[Vec<f64>], risk_weights: &[f64], initial: &[f64]) -> Result<Self> {
        Ok(Self {
            constant: System::new(transition, risk_weights, initial)?,
            varying: Vec::new(),
            initial: initial.to_vec(),
            inflow: vec![0.0; initial.len()],
            initial_variance: 0.0,
        })
    }

    /// Sets each grade's new business in a period, net of repayments.
    ///
    /// # Errors
    /// Unless there is one finite value for each grade.
    pub fn inflow(self, inflow: &[f64]) -> Result<Self> {
        check::same_length("transition", &self.initial, "inflow", inflow)?;
        check::all_finite("inflow", inflow)?;
        Ok(Self { inflow: inflow.to_vec(), ..self })
    }

    /// Sets the variance of each share in the initial composition.
    ///
    /// # Errors
    /// If it is negative or not finite.
    pub fn initial_variance(self, variance: f64) -> Result<Self> {
        Ok(Self { initial_variance: check::non_negative("initial_variance", variance)?, ..self })
    }

    /// Gives each period its own transition matrix, which leads into it, and its own risk weights.
    ///
    /// # Errors
    /// If their numbers differ, and as [`Self::new`].
    pub fn varying(self, transitions: &[Vec<Vec<f64>>], risk_weights: &[Vec<f64>]) -> Result<Self> {
        check::same_length("transitions", transitions, "risk_weights", risk_weights)?;
        let system = |(t, (transition, weights)): (usize, (&Vec<Vec<f64>>, &Vec<f64>))| {
            System::new(transition, weights, &self.initial)
                .map_err(|error| Error::invalid("transitions", format!("at index {t}, {error}")))
        };
        Ok(Self {
            varying: transitions.iter().zip(risk_weights).enumerate().map(system).collect::<Result<_>>()?,
            ..self
        })
    }

    fn system(&self, period: usize) -> &System {
        self.varying.get(period).unwrap_or(&self.constant)
    }

    /// For each period, the composition given all the `constraints`, later ones too: the Kalman smoother.
    ///
    /// # Errors
    /// As [`Self::filter`].
    ///
    /// ```
    /// // A share that never moves is best known at the end, and was the same before.
    /// let model = cv_ldp::DynamicBenchmark::new(&[vec![1.0]], &[1.0], &[0.0])?.initial_variance(1.0)?;
    /// let path = model.smooth(&[1.0, 2.0], cv_ldp::Variances::new(1.0, 0.0)?)?;
    /// assert!(path.iter().all(|shares| (shares[0] - 1.0).abs() < 1e-12));
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn smooth(&self, constraints: &[f64], variances: Variances) -> Result<Vec<Vec<f64>>> {
        let mut covariances = Vec::new();
        let forward = self.run(constraints, variances, |predicted| covariances.push(predicted.to_vec()))?;
        // De Jong's backward pass inverts no covariance, which may be singular here.
        let (mut path, mut later) = (forward.predicted, vec![0.0; self.initial.len()]);
        for (t, (state, covariance)) in path.iter_mut().zip(&covariances).enumerate().rev() {
            let System { arrivals, risk_weights } = self.system(t);
            let surprise = (forward.errors[t] - dot(&times(covariance, risk_weights), &later))
                / forward.error_variances[t];
            let weights: Vec<f64> =
                later.iter().zip(risk_weights).map(|(later, rw)| later + rw * surprise).collect();
            for (share, shift) in state.iter_mut().zip(times(covariance, &weights)) {
                *share = check::computed("the Kalman smoother", *share + shift)?;
            }
            later = (0..weights.len())
                .map(|from| arrivals.iter().zip(&weights).map(|(row, w)| row[from] * w).sum())
                .collect();
        }
        Ok(path)
    }

    /// Runs the Kalman filter on the average risk weight of each period, the `constraints`.
    ///
    /// # Errors
    /// If there is no period, a value is not finite, varying matrices are not as many as the periods, or a
    /// prediction has no variance.
    pub fn filter(&self, constraints: &[f64], variances: Variances) -> Result<Counterfactual> {
        self.run(constraints, variances, |_| ())
    }

    /// The filter, which shows `watch` the covariance of each predicted composition.
    fn run(
        &self,
        constraints: &[f64],
        variances: Variances,
        mut watch: impl FnMut(&[Vec<f64>]),
    ) -> Result<Counterfactual> {
        const NAME: &str = "the Kalman filter";
        check::at_least("periods", constraints.len(), 1)?;
        check::all_finite("constraints", constraints)?;
        if !self.varying.is_empty() {
            check::same_length("transitions", &self.varying, "constraints", constraints)?;
        }
        let Variances { measurement, transition } =
            Variances::new(variances.measurement, variances.transition)?;
        let grades = self.initial.len();
        let mut state = self.initial.clone();
        let mut covariance = vec![vec![0.0; grades]; grades];
        (0..grades).for_each(|i| covariance[i][i] = self.initial_variance);
        let (mut filtered, mut predicted) = (Vec::new(), Vec::new());
        let (mut errors, mut error_variances, mut ln_likelihood) = (Vec::new(), Vec::new(), 0.0);
        for (t, constraint) in constraints.iter().enumerate() {
            let System { arrivals, risk_weights } = self.system(t);
            state = times(arrivals, &state).iter().zip(&self.inflow).map(|(z, new)| z + new).collect();
            let half: Vec<Vec<f64>> = arrivals.iter().map(|row| times(&covariance, row)).collect();
            for i in 0..grades {
                for (j, arrivals) in arrivals[..=i].iter().enumerate() {
                    covariance[i][j] = dot(&half[i], arrivals);
                    covariance[j][i] = covariance[i][j];
                }
                covariance[i][i] += transition;
            }
            predicted.push(state.clone());
            watch(&covariance);

            let exposure = times(&covariance, risk_weights);
            let variance = check::computed(NAME, dot(&exposure, risk_weights) + measurement)?;
            if variance <= 0.0 {
                return Err(Error::undefined(NAME, "a prediction has no variance"));
            }
            let error = constraint - dot(risk_weights, &state);
            for (i, row) in covariance.iter_mut().enumerate() {
                let gain = exposure[i] / variance;
                state[i] = check::computed(NAME, state[i] + gain * error)?;
                row.iter_mut().zip(&exposure).for_each(|(entry, other)| *entry -= gain * other);
            }
            filtered.push(state.clone());
            errors.push(error);
            error_variances.push(variance);
            ln_likelihood -= 0.5 * ((TAU * variance).ln() + error * error / variance);
        }
        let ln_likelihood = check::computed(NAME, ln_likelihood)?;
        Ok(Counterfactual { filtered, predicted, errors, error_variances, ln_likelihood, variances })
    }
}

impl fmt::Display for Counterfactual {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (periods, ln_likelihood) = (self.errors.len(), show::number(self.ln_likelihood));
        write!(
            f,
            "{periods}-period counterfactual portfolio: {}, log-likelihood {ln_likelihood}",
            self.variances
        )
    }
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

fn times(matrix: &[Vec<f64>], vector: &[f64]) -> Vec<f64> {
    matrix.iter().map(|row| dot(row, vector)).collect()
}
