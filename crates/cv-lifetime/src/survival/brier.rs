//! The time-dependent Brier score.

use std::fmt;

use cv_core::{Result, check, moments, show};
use serde::{Deserialize, Serialize};

use super::Horizon;

/// The Brier score at a horizon, beside that of a model without information.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Brier {
    /// The score; lower is better.
    pub value: f64,
    /// Its standard error, which allows for the estimation of the weights. It needs some tens of defaults.
    pub std_error: f64,
    /// The score F(1 − F) of giving every loan the observed cumulative default F.
    pub reference: f64,
    /// 1 − `value`/`reference`; none if no loan or every loan defaulted.
    pub skill: Option<f64>,
}

impl Horizon<'_> {
    /// The weighted mean of (y − p)², where y says whether a loan defaulted by the horizon (Graf and others 1999).
    ///
    /// Each p is a cumulative PD to the horizon. A prepaid loan has y = 0, so p should allow for prepayment.
    ///
    /// # Errors
    /// Unless there is one PD a loan, from 0 to 1.
    ///
    /// ```
    /// use cv_lifetime::{Exit, Loans};
    ///
    /// let score = Loans::new(&[1, 1], &[Exit::Default, Exit::Open])?.horizon(1)?.brier(&[0.75, 0.25])?;
    /// assert_eq!((score.value, score.reference, score.skill), (0.0625, 0.25, Some(0.75)));
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn brier(&self, pds: &[f64]) -> Result<Brier> {
        self.check_column("pds", pds)?;
        check::all_probabilities("pds", pds)?;
        let term = |(row, pd): (usize, &f64)| {
            let (weight, is_case) = self.outcome(row);
            weight * (f64::from(is_case) - pd).powi(2)
        };
        let terms: Vec<f64> = pds.iter().enumerate().map(term).collect();
        let value = moments::sum(terms.iter().copied());
        let share = |is_case: bool| {
            let outcomes = (0..pds.len()).map(|row| self.outcome(row));
            moments::sum(outcomes.filter(|outcome| outcome.1 == is_case).map(|outcome| outcome.0))
        };
        let reference = share(true) * share(false);
        let skill = Some(1.0 - value / reference).filter(|skill| skill.is_finite());
        Ok(Brier { value, std_error: self.std_error(&terms), reference, skill })
    }
}

impl fmt::Display for Brier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [value, error, reference] = [self.value, self.std_error, self.reference].map(show::number);
        write!(f, "Brier score {value}, standard error {error}, against {reference} without a model")
    }
}
