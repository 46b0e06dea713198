//! Lifetime PD curves along a path of the factor.

use std::fmt;

use cv_core::{Correlation, Result, check, show};
use serde::{Deserialize, Serialize};

use super::TransitionMatrix;

/// The term structure of default for one starting grade, with a value for each period.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LifetimePd {
    /// The chance, seen from the start, of defaulting in that period.
    pub marginal: Vec<f64>,
    /// The chance of defaulting by its end.
    pub cumulative: Vec<f64>,
}

impl TransitionMatrix {
    /// Each grade's curve over `periods`. Period t uses this matrix shifted by `factors[t]`; once
    /// the path ends it uses the matrix itself, which is the mean over an unknown factor.
    ///
    /// Migration is taken to be a Markov chain in which default is final.
    ///
    /// # Errors
    /// If a factor is not finite, there are more factors than periods, or `periods` is not from
    /// 1 to 10,000.
    ///
    /// ```
    /// let average = cv_vasicek::TransitionMatrix::new(&[[0.90, 0.09, 0.01], [0.10, 0.80, 0.10]])?;
    /// let rho = cv_core::Correlation::new(0.12)?;
    /// let (calm, recession) = (average.lifetime_pds(&[], rho, 5)?, average.lifetime_pds(&[-2.0, -1.0], rho, 5)?);
    /// assert!((calm[0].marginal[1] - 0.018).abs() < 1e-15);
    /// assert!(recession[0].cumulative[4] > calm[0].cumulative[4]);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn lifetime_pds(&self, factors: &[f64], rho: Correlation, periods: usize) -> Result<Vec<LifetimePd>> {
        check::at_least("periods", periods, factors.len().max(1) as u64)?;
        check::at_most("periods", periods, 10_000)?;
        check::all_finite("factors", factors)?;
        let path = factors.iter().map(|&z| self.shift(rho, z)).collect::<Result<Vec<_>>>()?;
        let grades = self.rows().len();
        let curve = |start: usize| {
            let (mut curve, mut defaulted) = (LifetimePd::default(), 0.0);
            let mut alive = vec![0.0; grades];
            alive[start] = 1.0;
            for matrix in path.iter().chain(std::iter::repeat(self)).take(periods) {
                let arriving =
                    |to: usize| alive.iter().zip(matrix.rows()).map(|(share, row)| share * row[to]).sum();
                let marginal: f64 = arriving(grades);
                alive = (0..grades).map(arriving).collect();
                defaulted += marginal;
                curve.marginal.push(marginal);
                curve.cumulative.push(f64::min(defaulted, 1.0));
            }
            curve
        };
        Ok((0..grades).map(curve).collect())
    }
}

impl fmt::Display for LifetimePd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pds: Vec<String> = self.cumulative.iter().map(|&pd| show::percent(pd)).collect();
        write!(f, "cumulative PD {}", pds.join(", "))
    }
}
