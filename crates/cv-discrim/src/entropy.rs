//! How much the grades tell about default.

use std::fmt;

use cv_core::woe::{EmptyBins, Evidence};
use cv_core::{Counts, Result, moments, show};
use serde::{Deserialize, Serialize};

use crate::roc::both_outcomes;

/// The entropy of the default event with and without the grade, in natural logarithms.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Entropy {
    /// H(p) = −p·ln p − (1 − p)·ln(1 − p) at the sample's default rate.
    pub unconditional: f64,
    /// The mean of H over the grades, weighted by their obligors.
    pub conditional: f64,
    /// The Kullback-Leibler distance: unconditional minus conditional.
    pub kullback_leibler: f64,
    /// The conditional information entropy ratio: that distance over the unconditional entropy.
    pub cier: f64,
}

impl fmt::Display for Entropy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [h, given, ratio] = [self.unconditional, self.conditional, self.cier].map(show::number);
        write!(f, "entropy {h}, given the grade {given}, CIER {ratio}")
    }
}

/// The entropy measures of Basel Committee 2005, section III.
///
/// They ignore the order of the grades, depend on the sample's default rate, and rise with the
/// number of grades.
///
/// # Errors
/// Unless there are both defaulters and non-defaulters, and at most 10¹² in all.
///
/// ```
/// # use cv_core::Counts;
/// assert_eq!(cv_discrim::entropy(&[Counts::new(90, 0)?, Counts::new(10, 10)?])?.cier, 1.0);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn entropy(grades: &[Counts]) -> Result<Entropy> {
    let total = Counts::total(grades.iter().copied())?;
    both_outcomes("the entropy ratio", total)?;
    let weighted = |counts: Counts| {
        let term = |k: u64| {
            if k == 0 { 0.0 } else { k as f64 * ((counts.obligors() - k) as f64 / k as f64).ln_1p() }
        };
        (term(counts.defaults()) + term(counts.non_defaults())) / total.obligors() as f64
    };
    let (unconditional, conditional) = (weighted(total), moments::sum(grades.iter().copied().map(weighted)));
    let kullback_leibler = (unconditional - conditional).max(0.0);
    Ok(Entropy { unconditional, conditional, kullback_leibler, cier: kullback_leibler / unconditional })
}

/// The information value, Σ (f_N − f_D)·ln(f_N/f_D), as the `divergence` of the result, with each
/// grade's weight of evidence. Source: Basel Committee 2005, section III.
///
/// # Errors
/// Unless there are both defaulters and non-defaulters; if a grade lacks one of the two and
/// `empty_bins` refuses that.
///
/// ```
/// # use cv_core::{woe::EmptyBins, Counts};
/// let value = cv_discrim::information_value(&[Counts::new(4, 1)?, Counts::new(4, 3)?], EmptyBins::Refuse)?;
/// assert!((value.divergence - 3_f64.ln()).abs() < 1e-15);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn information_value(grades: &[Counts], empty_bins: EmptyBins) -> Result<Evidence> {
    both_outcomes("the information value", Counts::total(grades.iter().copied())?)?;
    let (good, bad): (Vec<f64>, Vec<f64>) =
        grades.iter().map(|g| (g.non_defaults() as f64, g.defaults() as f64)).unzip();
    Evidence::new(&good, &bad, empty_bins)
}
