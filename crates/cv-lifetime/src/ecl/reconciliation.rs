//! Recomputed allowances against those in the books.

use std::fmt;

use cv_core::{Result, check, moments, show};
use serde::{Deserialize, Serialize};

/// A recomputed amount against a booked one.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Difference {
    /// The recomputed amount.
    pub recomputed: f64,
    /// The booked amount.
    pub booked: f64,
    /// The first less the second, so it is positive where too little is booked.
    pub difference: f64,
    /// That over the booked amount; none if nothing is booked.
    pub relative: Option<f64>,
}

impl Difference {
    fn new(recomputed: f64, booked: f64) -> Result<Self> {
        let difference = check::computed("The difference", recomputed - booked)?;
        Ok(Self {
            recomputed,
            booked,
            difference,
            relative: Some(difference / booked).filter(|share| share.is_finite()),
        })
    }
}

/// How a portfolio's recomputed allowances differ from the booked ones.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reconciliation {
    /// The totals.
    pub total: Difference,
    /// The sum of the loans' absolute differences, in which errors of opposite signs do not cancel.
    pub gross: f64,
    /// The rows that differ most, the largest absolute difference first. Rows that agree are not listed.
    pub largest: Vec<(usize, Difference)>,
}

/// Compares each loan's recomputed allowance with the booked one, and lists at most `listed` loans.
///
/// # Errors
/// If the lengths differ, there are no loans, or an amount is negative or not finite.
///
/// ```
/// let result = cv_lifetime::reconcile(&[10.0, 20.0, 30.0], &[10.0, 25.0, 27.0], 1)?;
/// assert_eq!((result.total.difference, result.gross, result.largest[0].0), (-2.0, 8.0, 1));
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn reconcile(recomputed: &[f64], booked: &[f64], listed: usize) -> Result<Reconciliation> {
    check::same_length("recomputed", recomputed, "booked", booked)?;
    check::at_least("loans", booked.len(), 1)?;
    check::all_non_negative("recomputed", recomputed)?;
    check::all_non_negative("booked", booked)?;
    let size = |row: usize| (recomputed[row] - booked[row]).abs();
    let mut rows: Vec<usize> = (0..booked.len()).filter(|&row| size(row) > 0.0).collect();
    let gross = check::computed("The difference", moments::sum(rows.iter().map(|&row| size(row))))?;
    let order = |a: &usize, b: &usize| size(*b).total_cmp(&size(*a)).then(a.cmp(b));
    if listed < rows.len() {
        rows.select_nth_unstable_by(listed, order);
        rows.truncate(listed);
    }
    rows.sort_unstable_by(order);
    let largest = rows.into_iter().map(|row| Ok((row, Difference::new(recomputed[row], booked[row])?)));
    let total =
        Difference::new(moments::sum(recomputed.iter().copied()), moments::sum(booked.iter().copied()))?;
    Ok(Reconciliation { total, gross, largest: largest.collect::<Result<_>>()? })
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [recomputed, booked, difference] =
            [self.recomputed, self.booked, self.difference].map(show::number);
        write!(f, "{recomputed} recomputed and {booked} booked, a difference of {difference}")
    }
}

impl fmt::Display for Reconciliation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; the absolute differences sum to {}", self.total, show::number(self.gross))?;
        self.largest.iter().try_for_each(|(row, difference)| write!(f, "\n  row {row}: {difference}"))
    }
}
