//! The ROC curve and the AUC under a sampling.

use std::f64::consts::SQRT_2;
use std::fmt;

use cv_core::sampling::{Mean, Sampling};
use cv_core::{Curve, Direction, Result};

use super::auc::RobustAuc;
use super::placed::{Groups, Placed};
use super::variance::with_errors;
use crate::Roc;

/// How a model ranks rows that have weights, or of which several belong to one obligor.
///
/// The AUC is Σ wᵢ·wⱼ·ψᵢⱼ/(W₁·W₀) over the pairs of a defaulter and a non-defaulter, a tie counting half.
/// Its variance sums each obligor's weighted placements before it squares them (Obuchowski 1997), which
/// on independent rows is DeLong's.
///
/// ```
/// use cv_core::sampling::{Sampling, WeightKind};
///
/// let sampling = Sampling::independent(4).weighted(&[10.0, 1.0, 30.0, 1.0], WeightKind::Sampling)?;
/// let (pds, defaults) = ([0.1, 0.2, 0.3, 0.4], [false, true, false, true]);
/// let roc = cv_discrim::WeightedRoc::new(&pds, &defaults, cv_core::Direction::HigherIsRiskier, &sampling)?;
/// assert_eq!(roc.auc(), (10.0 + 40.0) / 80.0);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct WeightedRoc {
    /// The weights of non-defaulters and of defaulters in steps from the safest, and in all.
    steps: Vec<[f64; 2]>,
    total: [f64; 2],
    auc: Mean,
}

impl WeightedRoc {
    /// From a score and an outcome for each row.
    ///
    /// # Errors
    /// If the lengths differ, a score is not finite, or there are more than 2³⁰ rows;
    /// [`Error::Undefined`](cv_core::Error::Undefined) unless both outcomes have weight.
    pub fn new(scores: &[f64], defaults: &[bool], direction: Direction, sampling: &Sampling) -> Result<Self> {
        Self::each(scores, defaults, direction, sampling, None)?.swap_remove(0)
    }

    /// The same within each group, from 0 to the highest of `groups`.
    ///
    /// # Errors
    /// As [`Self::new`]; a group with one outcome has an error of its own.
    pub fn by_group(
        scores: &[f64],
        defaults: &[bool],
        direction: Direction,
        sampling: &Sampling,
        groups: &[u16],
    ) -> Result<Vec<Result<Self>>> {
        Self::each(scores, defaults, direction, sampling, Some(groups))
    }

    fn each(
        scores: &[f64],
        defaults: &[bool],
        direction: Direction,
        sampling: &Sampling,
        groups: Option<&[u16]>,
    ) -> Result<Vec<Result<Self>>> {
        let (placed, aucs) = place((scores, direction), defaults, sampling, groups, None)?;
        let roc = |(group, auc): (usize, Mean)| {
            placed.check_outcomes(group)?;
            Ok(Self { steps: placed.steps(group), total: placed.totals[group], auc })
        };
        Ok(aucs.into_iter().enumerate().map(roc).collect())
    }

    /// The chance that a defaulter ranks as riskier than a non-defaulter, each drawn by its weight.
    pub fn auc(&self) -> f64 {
        self.auc.value
    }

    /// The AUC with its standard error, which gives its interval and tests.
    pub fn robust_auc(&self) -> RobustAuc {
        RobustAuc(self.auc)
    }

    /// The accuracy ratio or Gini coefficient, 2·AUC − 1.
    pub fn accuracy_ratio(&self) -> f64 {
        2.0 * self.auc() - 1.0
    }

    /// The weights caught at each cut-off, from the riskiest.
    fn caught(&self) -> impl Iterator<Item = [f64; 2]> {
        let steps = self.steps.iter().rev().filter(|step| **step != [0.0; 2]);
        let so_far = steps.scan([0.0; 2], |so_far, step| {
            *so_far = [0, 1].map(|class| (so_far[class] + step[class]).min(self.total[class]));
            Some(*so_far)
        });
        [[0.0; 2]].into_iter().chain(so_far)
    }

    /// The widest gap between the weighted shares of defaulters and of non-defaulters that a cut-off catches.
    pub fn ks(&self) -> f64 {
        self.caught()
            .map(|[others, defaults]| (defaults / self.total[1] - others / self.total[0]).abs())
            .fold(0.0, f64::max)
    }

    /// The Kolmogorov-Smirnov statistic times √2/4.
    pub fn pietra_index(&self) -> f64 {
        SQRT_2 / 4.0 * self.ks()
    }

    /// The smallest weighted share of wrong decisions that a cut-off reaches.
    pub fn bayesian_error_rate(&self) -> f64 {
        let wrong = self.caught().map(|[others, defaults]| others + (self.total[1] - defaults));
        wrong.fold(f64::MAX, f64::min) / (self.total[0] + self.total[1])
    }

    /// The share of defaulters caught against that of non-defaulters.
    pub fn roc_curve(&self) -> Curve {
        Curve::new(
            self.caught()
                .map(|[others, defaults]| (others / self.total[0], defaults / self.total[1]))
                .collect(),
        )
    }

    /// The share of defaulters caught against that of everyone.
    pub fn cap_curve(&self) -> Curve {
        let all = self.total[0] + self.total[1];
        Curve::new(
            self.caught()
                .map(|[others, defaults]| ((others + defaults) / all, defaults / self.total[1]))
                .collect(),
        )
    }
}

impl Roc {
    /// The AUCs of [`WeightedRoc::by_group`], or without `groups` that of all rows. `rocs` are the rankings of the
    /// same groups of the same rows, and save half of the work if the rows have no weights.
    ///
    /// # Errors
    /// As [`WeightedRoc::by_group`].
    #[doc(hidden)]
    pub fn by_obligor(
        rocs: &[Result<Self>],
        scores: (&[f64], Direction),
        defaults: &[bool],
        sampling: &Sampling,
        groups: Option<&[u16]>,
    ) -> Result<Vec<Result<RobustAuc>>> {
        let (_, aucs) = place(scores, defaults, sampling, groups, Some(rocs))?;
        let auc =
            |(roc, auc): (&Result<Self>, Mean)| roc.as_ref().map(|_| RobustAuc(auc)).map_err(Clone::clone);
        Ok(rocs.iter().zip(aucs).map(auc).collect())
    }
}

/// The rows' places, and each group's AUC with its error.
fn place<'a>(
    (scores, direction): (&'a [f64], Direction),
    defaults: &'a [bool],
    sampling: &Sampling,
    groups: Option<&'a [u16]>,
    rocs: Option<&[Result<Roc>]>,
) -> Result<(Placed<'a>, Vec<Mean>)> {
    let groups = Groups::new(groups, sampling)?;
    let placed = Placed::new(("scores", scores, direction), defaults, sampling, groups, rocs)?;
    let aucs =
        with_errors(&placed.aucs, |rows, gains| placed.read(rows, gains, |_, gain| gain), sampling, groups);
    Ok((placed, aucs))
}

impl fmt::Display for WeightedRoc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "AUC {}", self.auc)
    }
}
