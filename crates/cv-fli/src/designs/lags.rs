//! Lagged columns.

use cv_core::regression::Design;
use cv_core::{Result, check};
use serde::{Deserialize, Serialize};

use crate::columns;

/// A design of the given columns at the given lags, with an intercept if `design` has one.
///
/// It is shorter by the longest lag, so drop that many values from the start of the target. `gdp`
/// at lag 2 is called `gdp_lag2`, and at lag 0 keeps its name.
///
/// ```
/// use cv_fli::{Design, lagged};
///
/// let design = Design::with_intercept(4).column("gdp", [1.0, 2.0, 3.0, 4.0])?;
/// let design = lagged(&design, &[("gdp", 0), ("gdp", 2)])?;
/// assert_eq!(design.names(), ["intercept", "gdp", "gdp_lag2"]);
/// assert_eq!(design.columns()[1..], [[3.0, 4.0], [1.0, 2.0]]);
/// # Ok::<(), cv_core::Error>(())
/// ```
///
/// # Errors
/// If a column is missing, a term is repeated, or a lag leaves no row.
pub fn lagged(design: &Design, terms: &[(&str, usize)]) -> Result<Design> {
    let terms: Vec<Term> = terms.iter().map(|&(column, lag)| Term::new(column, lag)).collect();
    from_row(design, &terms, longest(&terms))
}

/// A column at a lag.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Term {
    pub column: String,
    pub lag: usize,
}

impl Term {
    pub fn new(column: &str, lag: usize) -> Self {
        Self { column: column.to_owned(), lag }
    }

    pub fn name(&self) -> String {
        if self.lag == 0 { self.column.clone() } else { format!("{}_lag{}", self.column, self.lag) }
    }
}

pub fn longest(terms: &[Term]) -> usize {
    terms.iter().map(|term| term.lag).max().unwrap_or(0)
}

/// The terms for the periods from `first`, which is at least their longest lag.
pub fn from_row(design: &Design, terms: &[Term], first: usize) -> Result<Design> {
    let end = design.rows();
    check::at_least("periods", end, (first as u64).saturating_add(1))?;
    terms.iter().try_fold(columns::like(design, end - first), |lagged, term| {
        lagged.column(term.name(), &columns::named(design, &term.column)?[first - term.lag..end - term.lag])
    })
}

/// The last periods of the columns that a model reads, to which a scenario is joined.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct History {
    terms: Vec<Term>,
    /// For each term, its column's last `lag` values.
    tails: Vec<Vec<f64>>,
}

impl History {
    /// The end of `design`, which is longer than every lag.
    pub fn new(design: &Design, terms: &[Term]) -> Result<Self> {
        let tail =
            |term: &Term| Ok(columns::named(design, &term.column)?[design.rows() - term.lag..].to_vec());
        Ok(Self { terms: terms.to_vec(), tails: terms.iter().map(tail).collect::<Result<_>>()? })
    }

    /// The terms, with an intercept, for the periods of a scenario that follows directly.
    pub fn continued(&self, scenario: &Design) -> Result<Design> {
        let rows = scenario.rows();
        self.terms.iter().zip(&self.tails).try_fold(Design::with_intercept(rows), |design, (term, tail)| {
            design.column(term.name(), &[tail, columns::named(scenario, &term.column)?].concat()[..rows])
        })
    }
}
