//! The calibration intercept and slope.

use std::fmt;

use cv_core::regression::{Design, Logistic, logit};
use cv_core::{Alternative, Confidence, Error, Estimate, Grade, Result, TestResult};
use serde::{Deserialize, Serialize};

use crate::loans::{check_loans, portfolio};

/// Two logistic regressions of the outcomes on the PDs' log-odds, which assume independent defaults.
///
/// ```
/// # use cv_core::{Confidence, Grade};
/// let grades = Grade::from_columns(&[1000, 1000], &[10, 100], &[0.01, 0.1])?;
/// let line = cv_calib::CalibrationLine::from_grades(&grades, Confidence::default())?;
/// assert!(line.intercept.value.abs() < 1e-9 && (line.slope.value - 1.0).abs() < 1e-9);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CalibrationLine {
    /// The shift in log-odds with the slope held at 1. Above 0, the PDs are too low.
    pub intercept: Estimate,
    /// The slope with a free intercept. Below 1, the PDs are too far apart.
    pub slope: Estimate,
    /// The two-sided Wald test of intercept 0.
    pub intercept_test: TestResult,
    /// The two-sided Wald test of slope 1.
    pub slope_test: TestResult,
}

impl CalibrationLine {
    /// From a PD and an outcome for each loan.
    ///
    /// # Errors
    /// If the columns are empty or differ in length, or a PD is not from 0 to 1;
    /// [`Error::Undefined`] if a PD is 0 or 1, or all PDs or all outcomes are the same;
    /// [`Error::Separation`] if the PDs rank perfectly.
    pub fn from_loans(pds: &[f64], defaults: &[bool], confidence: Confidence) -> Result<Self> {
        check_loans("pds", pds, defaults)?;
        Self::fit(
            pds,
            &defaults.iter().map(|&default| default.into()).collect::<Vec<f64>>(),
            None,
            confidence,
        )
    }

    /// From counts by grade, each obligor at its grade's PD.
    ///
    /// # Errors
    /// As [`Self::from_loans`].
    pub fn from_grades(grades: &[Grade], confidence: Confidence) -> Result<Self> {
        portfolio(grades)?;
        let filled = grades
            .iter()
            .filter_map(|g| Some((g.pd.get(), g.counts.rate().ok()?, g.counts.obligors() as f64)));
        let (pds, rates, weights): (Vec<f64>, Vec<f64>, Vec<f64>) = filled.collect();
        Self::fit(&pds, &rates, Some(&weights), confidence)
    }

    fn fit(pds: &[f64], rates: &[f64], weights: Option<&[f64]>, confidence: Confidence) -> Result<Self> {
        const NAME: &str = "the calibration line";
        if pds.iter().any(|&pd| pd == 0.0 || pd == 1.0) {
            return Err(Error::undefined(NAME, "a PD of 0 or 1 has no log-odds"));
        }
        if pds.iter().all(|&pd| pd == pds[0]) {
            return Err(Error::undefined(NAME, "all PDs are the same"));
        }
        let log_odds: Vec<f64> = pds.iter().map(|&pd| logit(pd)).collect();
        let fit =
            |model: Logistic| Ok::<_, Error>(weights.map_or(model, |w| model.weights(w)).fit()?.coefficients);
        let design = Design::with_intercept(pds.len());
        let level = fit(Logistic::new(&design, rates).offset(&log_odds))?;
        let line = fit(Logistic::new(&design.column("slope", log_odds)?, rates))?;
        Ok(Self {
            intercept: level.estimate(Design::INTERCEPT, confidence)?,
            slope: line.estimate("slope", confidence)?,
            intercept_test: level.test(Design::INTERCEPT, 0.0, Alternative::TwoSided)?,
            slope_test: line.test("slope", 1.0, Alternative::TwoSided)?,
        })
    }
}

impl fmt::Display for CalibrationLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.intercept, self.slope)
    }
}
