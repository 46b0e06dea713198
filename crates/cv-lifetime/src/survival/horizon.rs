//! Outcomes at a horizon, weighted by the inverse probability of being observed.

use cv_core::{Error, Result, check};

use super::{AgeCounts, Exit, Loans};

/// Whether each loan defaulted by a given age, with weights that make up for the loans censored before it.
///
/// A case defaulted by the horizon t. A control was prepaid by t or was open at the end of period t (Blanche,
/// Dartigues and Jacqmin-Gadda 2013). A loan whose outcome became known in period j weighs Sⱼ₋₁/nⱼ, the chance of
/// reaching the period over the loans at risk in it. Without late entry that is proportional to 1/G(j−), where G is
/// the Kaplan-Meier curve of censoring. Entry and censoring must be independent of risk, and so of the predictions.
///
/// ```
/// use cv_core::Direction::HigherIsRiskier;
/// use cv_lifetime::{Exit, Loans};
///
/// let exits = [Exit::Default, Exit::Open, Exit::Default, Exit::Open];
/// let (horizon, pds) = (Loans::new(&[1, 1, 2, 2], &exits)?.horizon(2)?, [0.6, 0.5, 0.1, 0.2]);
/// // The second default weighs half as much again as the first, as it also stands for the censored loan.
/// assert!((horizon.auc(&pds, HigherIsRiskier)? - 0.4).abs() < 1e-15);
/// assert!((horizon.brier(&pds)?.value - 0.35875).abs() < 1e-15);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Horizon<'a> {
    loans: Loans<'a>,
    /// The periods up to the horizon, and the weight of an outcome that became known in each.
    periods: Vec<AgeCounts>,
    weights: Vec<f64>,
}

impl<'a> Loans<'a> {
    /// The outcomes at the age `horizon`.
    ///
    /// # Errors
    /// If `horizon` is 0. [`Error::Undefined`] if a period up to it has no loan at risk, or if every loan at risk
    /// in an earlier period left in it although later ones are observed.
    pub fn horizon(&self, horizon: u32) -> Result<Horizon<'a>> {
        check::that("horizon", horizon.into(), horizon > 0, "at least 1")?;
        let (mut periods, mut weights, mut alive) = (self.life_table().ages, Vec::new(), 1.0);
        let name = || format!("The outcome at age {horizon}");
        for age in 1..=horizon {
            let Some(counts) = periods.get(age as usize - 1).filter(|counts| counts.at_risk > 0) else {
                return Err(Error::undefined(name(), format!("no loan is at risk at age {age}")));
            };
            if alive == 0.0 {
                return Err(Error::undefined(
                    name(),
                    format!("every loan at risk at age {} left then", age - 1),
                ));
            }
            weights.push(alive / counts.at_risk as f64);
            alive *= counts.survivors() as f64 / counts.at_risk as f64;
        }
        periods.truncate(horizon as usize);
        Ok(Horizon { loans: *self, periods, weights })
    }
}

impl Horizon<'_> {
    /// The loans that defaulted by the horizon.
    pub fn cases(&self) -> u64 {
        self.periods.iter().map(|counts| counts.defaults).sum()
    }

    /// The loans known not to have done so.
    pub fn controls(&self) -> u64 {
        let prepaid: u64 = self.periods.iter().map(|counts| counts.prepaid).sum();
        prepaid + self.periods.last().map_or(0, AgeCounts::survivors)
    }

    pub(super) fn check_column(&self, argument: &'static str, values: &[f64]) -> Result<()> {
        check::same_length("ages", self.loans.ages, argument, values)
    }

    /// A loan's weight, and whether it is a case. The weights sum to 1, and that of an unknown outcome is 0.
    #[inline]
    pub(super) fn outcome(&self, row: usize) -> (f64, bool) {
        let (age, exit, horizon) = (self.loans.ages[row] as usize, self.loans.exits[row], self.periods.len());
        if self.loans.entry(row) as usize >= age.min(horizon) || (age < horizon && exit == Exit::Open) {
            return (0.0, false);
        }
        (self.weights[age.min(horizon) - 1], age <= horizon && exit == Exit::Default)
    }

    /// The infinitesimal jackknife's standard error of a statistic of the weights, given its derivative with
    /// respect to the logarithm of each loan's weight. Each loan also moves the weights of others through the life table.
    pub(super) fn std_error(&self, direct: &[f64]) -> f64 {
        let horizon = self.periods.len();
        let last_period = |row: usize| horizon.min(self.loans.ages[row] as usize);
        // From which period on the direct derivatives sum to what.
        let mut onward = vec![0.0; horizon + 2];
        direct.iter().enumerate().for_each(|(row, derivative)| onward[last_period(row)] += derivative);
        (0..=horizon).rev().for_each(|age| onward[age] += onward[age + 1]);
        // What it adds to survive each period, and to be at risk in and survive all periods up to each.
        let (mut surviving, mut through) = (vec![0.0; horizon + 1], vec![0.0; horizon + 1]);
        for (counts, age) in self.periods.iter().zip(1..) {
            surviving[age] = onward[age + 1] / counts.survivors().max(1) as f64;
            through[age] = through[age - 1] + surviving[age] - onward[age] / counts.at_risk as f64;
        }
        let square = |(row, derivative): (usize, &f64)| {
            let last = last_period(row);
            let left = if self.loans.exits[row] == Exit::Open { 0.0 } else { surviving[last] };
            (derivative + through[last] - through[last.min(self.loans.entry(row) as usize)] - left).powi(2)
        };
        direct.iter().enumerate().map(square).sum::<f64>().sqrt()
    }
}
