//! A PD term structure in its three forms.

use std::fmt;

use cv_core::{Error, Result, check, show};
use serde::{Deserialize, Serialize};

/// How far a sum of probabilities may exceed 1 through rounding.
pub(crate) const SLACK: f64 = 1e-9;

/// The PDs of periods 1, 2 and so on, as conditional, marginal and cumulative probabilities.
///
/// With S the chance of reaching a period, the marginal PD is S times the conditional PD, and the cumulative PD
/// is the sum of the marginal ones. Only default lowers S, unless [`Self::from_incidence`] adds prepayment.
///
/// ```
/// use cv_lifetime::TermStructure;
///
/// let curve = TermStructure::from_cumulative(&[0.1, 0.28])?;
/// assert!((curve.marginal[1] - 0.18).abs() < 1e-15 && (curve.conditional[1] - 0.2).abs() < 1e-15);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TermStructure {
    /// The chance of default in each period for a loan that reaches it. It is 0 where no loan does.
    pub conditional: Vec<f64>,
    /// The chance of default in each period, seen from the start.
    pub marginal: Vec<f64>,
    /// The chance of default by the end of each period.
    pub cumulative: Vec<f64>,
}

impl TermStructure {
    /// From each period's conditional PD.
    ///
    /// # Errors
    /// If there is no period, or a PD is not from 0 to 1.
    pub fn from_conditional(conditional: &[f64]) -> Result<Self> {
        check_pds("conditional", conditional)?;
        let mut alive = 1.0;
        let marginal = conditional.iter().map(|pd| {
            let marginal = alive * pd;
            alive *= 1.0 - pd;
            marginal
        });
        let marginal: Vec<f64> = marginal.collect();
        Ok(Self { conditional: conditional.to_vec(), cumulative: running_sums(&marginal), marginal })
    }

    /// From each period's marginal PD.
    ///
    /// # Errors
    /// If there is no period, a PD is not from 0 to 1, or the PDs sum to more than 1.
    pub fn from_marginal(marginal: &[f64]) -> Result<Self> {
        check_marginal(marginal)?;
        Ok(Self::assemble(marginal.to_vec(), running_sums(marginal), |_| 0.0))
    }

    /// From cumulative PDs that ignore prepayment, as those from a migration matrix do.
    ///
    /// # Errors
    /// If there is no period, or a PD is not from 0 to 1 or is below the one before it.
    pub fn from_cumulative(cumulative: &[f64]) -> Result<Self> {
        Ok(Self::assemble(increments("cumulative", cumulative)?, cumulative.to_vec(), |_| 0.0))
    }

    /// From the cumulative chances of default and of prepayment, which compete.
    ///
    /// # Errors
    /// As [`Self::from_cumulative`] for each curve, or if they differ in length or sum to more than 1.
    pub fn from_incidence(defaulted: &[f64], prepaid: &[f64]) -> Result<Self> {
        check::same_length("defaulted", defaulted, "prepaid", prepaid)?;
        let marginal = increments("defaulted", defaulted)?;
        increments("prepaid", prepaid)?;
        if let Some(i) = (0..prepaid.len()).find(|&i| defaulted[i] + prepaid[i] > 1.0 + SLACK) {
            let reason = format!("default and prepayment together exceed 1 by period {}", i + 1);
            return Err(Error::invalid("prepaid", reason));
        }
        Ok(Self::assemble(marginal, defaulted.to_vec(), |i| prepaid[i]))
    }

    fn assemble(marginal: Vec<f64>, cumulative: Vec<f64>, prepaid: impl Fn(usize) -> f64) -> Self {
        let conditional = marginal.iter().enumerate().map(|(i, &pd)| {
            let alive = i.checked_sub(1).map_or(1.0, |before| 1.0 - cumulative[before] - prepaid(before));
            if pd > 0.0 { pd / alive.max(pd) } else { 0.0 }
        });
        Self { conditional: conditional.collect(), marginal, cumulative }
    }

    /// The term structure in `parts` times as many periods, such as months from years. The hazard is constant
    /// within each old period, so each part has the conditional PD 1 − (1 − h)^(1/parts). Prepayment is left out.
    ///
    /// # Errors
    /// Unless `parts` is from 1 to 366.
    pub fn subdivided(&self, parts: u32) -> Result<Self> {
        check::that("parts", parts.into(), (1..=366).contains(&parts), "from 1 to 366")?;
        let part = |pd: &f64| -((-pd).ln_1p() / f64::from(parts)).exp_m1();
        let pds = self.conditional.iter().flat_map(|pd| std::iter::repeat_n(part(pd), parts as usize));
        Self::from_conditional(&pds.collect::<Vec<_>>())
    }
}

fn check_pds(argument: &'static str, pds: &[f64]) -> Result<()> {
    check::at_least("periods", pds.len(), 1)?;
    check::all_probabilities(argument, pds)
}

pub(crate) fn check_marginal(marginal: &[f64]) -> Result<()> {
    check_pds("marginal", marginal)?;
    let sum: f64 = marginal.iter().sum();
    if sum > 1.0 + SLACK {
        return Err(Error::invalid("marginal", format!("the marginal PDs sum to {sum}, which is above 1")));
    }
    Ok(())
}

fn increments(argument: &'static str, cumulative: &[f64]) -> Result<Vec<f64>> {
    check_pds(argument, cumulative)?;
    if let Some(i) = cumulative.windows(2).position(|pair| pair[1] < pair[0]) {
        let reason =
            format!("the curve falls from {} to {} in period {}", cumulative[i], cumulative[i + 1], i + 2);
        return Err(Error::invalid(argument, reason));
    }
    Ok([cumulative[0]].into_iter().chain(cumulative.windows(2).map(|pair| pair[1] - pair[0])).collect())
}

fn running_sums(marginal: &[f64]) -> Vec<f64> {
    let add = |sum: &mut f64, pd: &f64| {
        *sum += pd;
        Some(sum.min(1.0))
    };
    marginal.iter().scan(0.0, add).collect()
}

impl fmt::Display for TermStructure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pds: Vec<String> = self.cumulative.iter().map(|&pd| show::percent(pd)).collect();
        write!(f, "cumulative PDs {}", pds.join(", "))
    }
}
