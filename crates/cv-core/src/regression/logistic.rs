//! Logistic and fractional logistic regression.

use std::fmt;

use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use super::newton_sums::{Rows, Sums, standardise};
use super::{Coded, Coefficients, Design};
use crate::{Error, Result, check, moments, show};

const MAX_STEPS: u64 = 100;
/// The step, on standardised columns, after which Newton's error is below rounding.
const LAST_STEP: f64 = 1e-9;
/// The ratio of eigenvalues below which the information matrix is singular.
const SINGULAR: f64 = 1e-13;

/// 1/(1 + e⁻ˣ).
#[inline]
pub fn logistic(log_odds: f64) -> f64 {
    1.0 / (1.0 + (-log_odds).exp())
}

/// ln(p/(1 − p)); infinite at 0 and 1.
#[inline]
pub fn logit(p: f64) -> f64 {
    (p / (1.0 - p)).ln()
}

/// The variance of the target, which changes standard errors and not coefficients.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Dispersion {
    /// p·(1 − p)/weight, with normal tests.
    #[default]
    Binomial,
    /// That times Pearson's χ² over its degrees of freedom, with t-tests.
    QuasiBinomial,
}

impl fmt::Display for Dispersion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Binomial => "binomial",
            Self::QuasiBinomial => "quasi-binomial",
        })
    }
}

/// A logistic regression, solved by Newton's method with step halving.
///
/// The target is 0 or 1, or a fraction. Equal rows can be given once, with their default rate
/// as the target and their number as the weight.
///
/// ```
/// use cv_core::regression::{Design, Logistic};
///
/// let design = Design::with_intercept(2).column("arrears", [0.0, 1.0])?;
/// let fit = Logistic::new(&design, &[0.2, 0.5]).weights(&[100.0, 40.0]).fit()?;
/// assert!((fit.coefficients.values[1] - 4_f64.ln()).abs() < 1e-12);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Logistic<'a> {
    design: &'a Design,
    target: &'a [f64],
    weights: Option<&'a [f64]>,
    offset: Option<&'a [f64]>,
    dispersion: Dispersion,
}

/// A fitted logistic model.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LogisticFit {
    /// The coefficients, on the log-odds of the target.
    pub coefficients: Coefficients,
    /// Σ weight·(y·ln p + (1 − y)·ln(1 − p)).
    pub ln_likelihood: f64,
    /// The variance assumed.
    pub dispersion: Dispersion,
}

impl<'a> Logistic<'a> {
    /// The regression of `target` on `design`.
    pub fn new(design: &'a Design, target: &'a [f64]) -> Self {
        Self { design, target, weights: None, offset: None, dispersion: Dispersion::default() }
    }

    /// How many observations each row stands for. The default is 1.
    #[must_use]
    pub fn weights(self, weights: &'a [f64]) -> Self {
        Self { weights: Some(weights), ..self }
    }

    /// A term of each row's log-odds whose coefficient is fixed at 1. The default is 0.
    #[must_use]
    pub fn offset(self, offset: &'a [f64]) -> Self {
        Self { offset: Some(offset), ..self }
    }

    /// The variance of the target. The default is binomial.
    #[must_use]
    pub fn dispersion(self, dispersion: Dispersion) -> Self {
        Self { dispersion, ..self }
    }

    /// Fits the model.
    ///
    /// # Errors
    /// If lengths differ, a target is outside 0 to 1, a weight is negative, there are fewer rows
    /// than columns, or columns are [collinear](Error::Collinear) or [separate](Error::Separation)
    /// the outcomes.
    pub fn fit(self) -> Result<LogisticFit> {
        self.fit_with(&[])
    }

    /// The same with more columns after the design's. The dispersion must be binomial.
    ///
    /// # Errors
    /// As [`Self::fit`] and [`Design::column`].
    #[doc(hidden)]
    pub fn fit_with(self, coded: &[Coded]) -> Result<LogisticFit> {
        let Self { design, target, weights, offset, dispersion } = self;
        let header = &coded.iter().try_fold(design.header(), |header, column| {
            check::that(
                "the rows of a factor",
                column.factor.rows() as f64,
                column.factor.rows() == design.rows(),
                "those of the design",
            )?;
            header.column(&column.name, [])
        })?;
        let quasi = dispersion == Dispersion::QuasiBinomial;
        let used = design.check_fit(target, weights, quasi.into())?;
        check::all_probabilities("target", target)?;
        if let Some(offset) = offset {
            check::same_length("target", target, "offset", offset)?;
            check::all_finite("offset", offset)?;
        }
        let standardise = standardise(design, coded, header)?;
        let mut rows = Rows { design, coded, target, weights, offset, standardise, stride: 16 };
        // On many rows, a fit to a sixteenth of them saves half of the passes. If that start leads
        // nowhere, the plain one finds out why.
        let start = self.start()?.resize_vertically(header.names().len(), 0.0);
        let rough = (target.len() > 200_000).then(|| maximise(&rows, header, start.clone()).ok()).flatten();
        rows.stride = 1;
        let quick = rough.and_then(|(beta, ..)| maximise(&rows, header, beta).ok());
        let (beta, ln_likelihood, inverse) = quick.map_or_else(|| maximise(&rows, header, start), Ok)?;

        // β on the columns as given is this matrix times β on the standardised ones.
        let k = beta.len();
        let back = DMatrix::from_fn(k, k, |i, j| match rows.standardise[j] {
            (_, scale) if i == j => scale,
            (centre, scale) if i == 0 => -centre * scale,
            _ => 0.0,
        });
        let covariance =
            (&back * inverse * back.transpose()).row_iter().map(|r| r.iter().copied().collect()).collect();
        let values = (back * beta).iter().copied().collect();
        let mut coefficients = Coefficients::new(header.names().to_vec(), values, covariance, None)?;
        if quasi {
            let df = (used - k) as f64;
            let scale = self.pearson(&coefficients)? / df;
            coefficients.covariance.iter_mut().flatten().for_each(|v| *v *= scale);
            coefficients.df = Some(df);
        }
        Ok(LogisticFit { coefficients, ln_likelihood, dispersion })
    }

    fn weight(&self, row: usize) -> f64 {
        self.weights.map_or(1.0, |weights| weights[row])
    }

    /// Zero, but for an intercept that gives the mean target.
    fn start(&self) -> Result<DVector<f64>> {
        let total =
            |values: &[f64]| values.iter().enumerate().map(|(i, value)| self.weight(i) * value).sum::<f64>();
        let weight = self.weights.map_or(self.target.len() as f64, |weights| weights.iter().sum());
        let mean = total(self.target) / check::computed("the regression", weight)?;
        let mut beta = DVector::zeros(self.design.columns().len());
        if self.design.has_intercept() {
            if mean <= 0.0 || mean >= 1.0 {
                return Err(Error::undefined("the regression", "all outcomes are the same"));
            }
            beta[0] = logit(mean) - self.offset.map_or(0.0, |offset| total(offset) / weight);
        }
        Ok(beta)
    }

    fn pearson(&self, coefficients: &Coefficients) -> Result<f64> {
        let log_odds = coefficients.linear_predictor(self.design)?;
        let terms = (0..log_odds.len()).filter(|&i| self.weight(i) > 0.0).map(|i| {
            let eta = log_odds[i] + self.offset.map_or(0.0, |offset| offset[i]);
            self.weight(i) * (self.target[i] - logistic(eta)).powi(2) / (logistic(eta) * logistic(-eta))
        });
        check::computed("the dispersion", moments::sum(terms))
    }
}

/// The maximum's coefficients, log-likelihood and inverse information.
fn maximise(
    rows: &Rows,
    header: &Design,
    mut beta: DVector<f64>,
) -> Result<(DVector<f64>, f64, DMatrix<f64>)> {
    let separation = |direction: &DVector<f64>| {
        let mut columns = header.involved(direction.as_slice(), 1e-3);
        if columns.len() > 1 {
            columns.retain(|name| name != Design::INTERCEPT);
        }
        Error::Separation { columns }
    };
    let mut sums = rows.sums(&beta);
    let mut step = DVector::zeros(beta.len());
    let mut stalled = 0;
    for taken in 0..MAX_STEPS {
        let inverse = match invert(&sums)? {
            Ok(inverse) => inverse,
            Err(null) if taken == 0 => {
                return Err(Error::Collinear { columns: header.involved(null.as_slice(), 1e-5) });
            }
            Err(_) => return Err(separation(&step)),
        };
        step = &inverse * &sums.gradient;
        let gain = step.dot(&sums.gradient) / sums.ln_likelihood.abs();
        // On nearly collinear columns rounding keeps the step from shrinking further.
        if step.amax() <= LAST_STEP || (gain < 1e-20 && step.amax() < 1e-4) {
            return Ok((beta + step, sums.ln_likelihood, inverse));
        }
        // Under separation the steps stay long while the likelihood has nothing left to gain.
        stalled = if gain < 1e-12 && step.amax() >= 1e-4 { stalled + 1 } else { 0 };
        if stalled == 3 {
            return Err(separation(&step));
        }
        let floor = sums.ln_likelihood * (1.0 + 1e-12);
        for halvings in 0..60 {
            sums = rows.sums(&(&beta + &step));
            if sums.ln_likelihood >= floor || halvings == 59 {
                break;
            }
            step /= 2.0;
        }
        beta += &step;
    }
    if sums.ln_likelihood > -1e-20 {
        return Err(separation(&step));
    }
    Err(Error::NotConverged { method: "the logistic regression", iterations: MAX_STEPS })
}

/// The inverse of the information, or the direction in which there is none.
fn invert(sums: &Sums) -> Result<Result<DMatrix<f64>, DVector<f64>>> {
    check::computed("the regression", sums.information.sum() + sums.ln_likelihood)?;
    let failed = Error::NotConverged { method: "the eigenvalue search", iterations: 100_000 };
    let mut eigen = sums.information.clone().try_symmetric_eigen(f64::EPSILON, 100_000).ok_or(failed)?;
    let (weakest, smallest) = eigen.eigenvalues.argmin();
    if smallest <= SINGULAR * eigen.eigenvalues.max() {
        return Ok(Err(eigen.eigenvectors.column(weakest).into()));
    }
    eigen.eigenvalues.apply(|value| *value = value.recip());
    Ok(Ok(eigen.recompose()))
}

impl LogisticFit {
    /// The probability for each row of a design with the same columns, without any offset.
    ///
    /// # Errors
    /// As [`Coefficients::linear_predictor`].
    pub fn predict(&self, design: &Design) -> Result<Vec<f64>> {
        Ok(self.coefficients.linear_predictor(design)?.into_iter().map(logistic).collect())
    }
}

impl fmt::Display for LogisticFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}\nlog-likelihood {} ({})",
            self.coefficients,
            show::number(self.ln_likelihood),
            self.dispersion
        )
    }
}
