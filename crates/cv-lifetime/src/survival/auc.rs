//! The time-dependent AUC.

use cv_core::dist::{Continuous, Normal, StudentT};
use cv_core::moments::{self, Sum};
use cv_core::ranks::Order;
use cv_core::{Confidence, Direction, Error, Estimate, Interval, Result, check, solve};

use super::Horizon;

const NAME: &str = "Time-dependent AUC";
/// With fewer effective cases or controls than this, the sample's own variance is not trusted alone.
const FEW: f64 = 30.0;

/// The AUC, and its derivative with respect to the logarithm of each loan's weight.
struct Ranking {
    auc: f64,
    derivatives: Vec<f64>,
    /// Kish's effective numbers of controls and of cases.
    effective: [f64; 2],
}

impl Horizon<'_> {
    /// The chance that a loan that defaults by the horizon is scored as riskier than one that does not:
    /// Σ wᵢwⱼψᵢⱼ/(Σwᵢ·Σwⱼ) over cases i and controls j, where ψ counts a tie as a half (Uno and others 2007).
    ///
    /// # Errors
    /// Unless there is one finite score a loan. [`Error::Undefined`] without cases or without controls.
    pub fn auc(&self, scores: &[f64], direction: Direction) -> Result<f64> {
        Ok(self.ranking(scores, direction)?.auc)
    }

    /// The AUC with a standard error that allows for the estimation of the weights.
    ///
    /// The interval is Student's on the logit scale. A few cases often all rank well and so understate the variance.
    /// With fewer than 30 effective cases or controls, or an AUC of 0 or 1, the interval is therefore widened to hold
    /// Newcombe's (2006) score interval, whose variance depends on the AUC and the counts alone.
    ///
    /// # Errors
    /// As [`Self::auc`]. [`Error::Undefined`] with fewer than two cases or two controls.
    ///
    /// ```
    /// use cv_core::{Confidence, Direction};
    /// use cv_lifetime::{Exit, Loans};
    ///
    /// let exits = [Exit::Default, Exit::Default, Exit::Prepaid, Exit::Open];
    /// let horizon = Loans::new(&[1, 2, 1, 3], &exits)?.horizon(2)?;
    /// let auc = horizon.auc_estimate(&[4.0, 3.0, 2.0, 1.0], Direction::HigherIsRiskier, Confidence::default())?;
    /// assert!(auc.value == 1.0 && auc.interval.lower < 0.5);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn auc_estimate(
        &self,
        scores: &[f64],
        direction: Direction,
        confidence: Confidence,
    ) -> Result<Estimate> {
        let Ranking { auc, derivatives, effective } = self.ranking(scores, direction)?;
        if self.cases().min(self.controls()) < 2 {
            return Err(Error::undefined(NAME, "an interval needs two defaults and two non-defaults"));
        }
        let (error, fewest) = (self.std_error(&derivatives), effective[0].min(effective[1]));
        let is_inside = auc > 0.0 && auc < 1.0;
        let (mut lower, mut upper) = (auc, auc);
        if is_inside {
            let t = StudentT::new((fewest - 1.0).max(1.0))?.upper_quantile(confidence.tail())?;
            let factor = (t * error / (auc * (1.0 - auc))).exp();
            (lower, upper) = (auc / (auc + (1.0 - auc) * factor), auc / (auc + (1.0 - auc) / factor));
        }
        let mut method = "inverse probability of censoring weights, logit interval".to_owned();
        if fewest < FEW || !is_inside {
            let z = Normal.upper_quantile(confidence.tail())?;
            lower = lower.min(score_bound(auc, effective, z));
            upper = upper.max(1.0 - score_bound(1.0 - auc, effective, z));
            method += " widened to Newcombe's";
        }
        Estimate::new(NAME, auc, error, Interval::new(lower, upper, confidence)?, &method)
    }

    fn ranking(&self, scores: &[f64], direction: Direction) -> Result<Ranking> {
        self.check_column("scores", scores)?;
        let order = Order::new("scores", scores)?;
        if self.cases() == 0 || self.controls() == 0 {
            let lacking = if self.cases() == 0 { "defaults" } else { "non-defaults" };
            return Err(Error::undefined(NAME, format!("there are no {lacking} by the horizon")));
        }
        let outcomes: Vec<(f64, bool)> = (0..scores.len()).map(|row| self.outcome(row)).collect();
        let class =
            |is_case| outcomes.iter().filter(move |outcome| outcome.1 == is_case).map(|outcome| outcome.0);
        let totals = [false, true].map(|is_case| moments::sum(class(is_case)));
        let effective =
            [0, 1].map(|i| class(i == 1).map(|weight| (weight / totals[i]).powi(2)).sum::<f64>().recip());

        // A loan's placement is the weighted share of the other class against which it is ranked rightly.
        let (mut placements, mut below) = (vec![0.0; scores.len()], [Sum::default(); 2]);
        let (mut right, mut wrong) = (Sum::default(), Sum::default());
        let mut place = |tied: &[u32]| {
            let before = below.map(Sum::total);
            for &row in tied {
                let (weight, is_case) = outcomes[row as usize];
                below[usize::from(is_case)].add(weight);
            }
            let middle = [0, 1].map(|i| (before[i] + below[i].total()) / 2.0);
            for &row in tied {
                let (weight, is_case) = outcomes[row as usize];
                if is_case {
                    right.add(weight * middle[0])
                } else {
                    wrong.add(weight * middle[1])
                }
                placements[row as usize] =
                    if is_case { middle[0] / totals[0] } else { 1.0 - middle[1] / totals[1] };
            }
        };
        if direction == Direction::HigherIsRiskier {
            order.groups().for_each(&mut place);
        } else {
            order.groups().rev().for_each(&mut place);
        }
        // This form is exactly 0 or 1 where the classes are apart.
        let auc = check::computed(NAME, right.total() / (right.total() + wrong.total()))?;
        for (placement, &(weight, is_case)) in placements.iter_mut().zip(&outcomes) {
            *placement = weight * (*placement - auc) / totals[usize::from(is_case)];
        }
        Ok(Ranking { auc, derivatives: placements, effective })
    }
}

/// The lowest θ within z standard errors of `auc`, by Hanley and McNeil's variance at θ with the classes' mean size.
fn score_bound(auc: f64, [controls, cases]: [f64; 2], z: f64) -> f64 {
    if auc == 0.0 {
        return 0.0;
    }
    let others = (controls + cases) / 2.0 - 1.0;
    solve::first_float(0.0, auc, |theta| {
        let pairs = 1.0 + others * ((1.0 - theta) / (2.0 - theta) + theta / (1.0 + theta));
        (auc - theta).powi(2) <= z * z * theta * (1.0 - theta) * pairs / (controls * cases)
    })
}
