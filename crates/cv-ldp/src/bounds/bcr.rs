//! Benjamin, Cathcart and Ryan's floor on a bank's own PDs.

use std::fmt;

use cv_core::{Confidence, Result, check, show};
use serde::{Deserialize, Serialize};

use super::portfolio_bound;
use super::scaling::{self, Scaled};
use crate::{Cohort, Dependence};

/// A bank's grade PDs, raised where needed to the portfolio's upper bound.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bcr {
    /// The upper bound on the portfolio's one-year PD.
    pub bound: f64,
    /// The weighted mean of the bank's PDs.
    pub portfolio_pd: f64,
    /// The PDs to use. The factor is 1 if their mean already reaches the bound.
    pub scaled: Scaled,
    /// The model.
    pub dependence: Dependence,
    /// The one-sided level of the bound.
    pub confidence: Confidence,
}

/// Scales the grades' `pds` up until their mean reaches the [`portfolio_bound`], and never down
/// (Benjamin, Cathcart and Ryan 2006). The weights are [`Cohort::weights`].
///
/// # Errors
/// As [`portfolio_bound`]; if there is not one PD from 0 to 1 for each grade; or if so many
/// obligors have a PD of 0 that no factor reaches the bound.
///
/// ```
/// use cv_core::{Confidence, Counts};
/// use cv_ldp::{Cohort, Dependence, benjamin_cathcart_ryan};
///
/// let cohort = Cohort::new(&[Counts::new(50, 0)?, Counts::new(50, 0)?], 1)?;
/// let result = benjamin_cathcart_ryan(&cohort, &[0.002, 0.008], Dependence::NONE, Confidence::new(0.75)?)?;
/// assert!((result.scaled.factor - (1.0 - 0.25_f64.powf(0.01)) / 0.005).abs() < 1e-8);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn benjamin_cathcart_ryan(
    cohort: &Cohort,
    pds: &[f64],
    dependence: Dependence,
    confidence: Confidence,
) -> Result<Bcr> {
    let weights = cohort.weights();
    check::same_length("the list of grades", &weights, "pds", pds)?;
    check::all_probabilities("pds", pds)?;
    let (bound, portfolio_pd) =
        (portfolio_bound(cohort, dependence, confidence)?, scaling::mean(pds, &weights));
    let scaled = if portfolio_pd < bound {
        Scaled::to_mean(pds, &weights, bound)?
    } else {
        Scaled { factor: 1.0, pds: pds.to_vec() }
    };
    Ok(Bcr { bound, portfolio_pd, scaled, dependence, confidence })
}

impl fmt::Display for Bcr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (bound, pd) = (show::percent(self.bound), show::percent(self.portfolio_pd));
        write!(f, "Benjamin-Cathcart-Ryan {} bound {bound}, against a PD of {pd}", self.confidence)?;
        write!(f, " ({})\n  PDs: {}", self.dependence, self.scaled)
    }
}
