//! The ranking of a sample, which every measure of discrimination reads.

use std::fmt;

use cv_core::classical::{RankMethod, mann_whitney_from_sums, mann_whitney_from_ties};
use cv_core::{Alternative, Counts, Direction, Error, Result, TestResult, check, show};

use crate::sorted::{Staircase, group_count, split_staircases, staircases};
use crate::steps::{self, EXACT_LIMIT, Step};

/// Defaulters and non-defaulters in order of risk, sorted once for every statistic.
///
/// A defaulter that ties with a non-defaulter counts as half a correctly ranked pair. The
/// direction is never inferred: an inverted model has an AUC below 0.5.
#[derive(Debug, Clone, PartialEq)]
pub struct Roc {
    /// From the riskiest; none is empty.
    pub(crate) steps: Vec<Step>,
    pub(crate) total: Step,
    pub(crate) twice_u: u128,
    /// Σ t³ over the sizes t of the groups of equal scores.
    cubes: u128,
    counts: Counts,
}

impl Roc {
    /// Ranks obligors by a PD or a score, in O(n log n).
    ///
    /// # Errors
    /// If the columns differ in length or a score is not finite; [`Error::Undefined`] unless
    /// there are both defaulters and non-defaulters.
    ///
    /// ```
    /// # use cv_core::Direction::HigherIsRiskier;
    /// # use cv_discrim::Roc;
    /// let inverted = Roc::from_scores(&[0.4, 0.2, 0.3, 0.1], &[false, false, true, true], HigherIsRiskier)?;
    /// assert_eq!(inverted.auc(), 0.25);
    /// assert!(Roc::from_scores(&[0.4, 0.2], &[false, false], HigherIsRiskier).is_err());
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn from_scores(scores: &[f64], defaults: &[bool], direction: Direction) -> Result<Self> {
        check::same_length("scores", scores, "defaults", defaults)?;
        check::all_finite("scores", scores)?;
        let Staircase { steps, cubes } = staircases(scores, defaults, direction, 1, |_| 0).swap_remove(0);
        Self::new(steps, cubes)
    }

    /// One ranking for each group, such as a period, in one pass. `groups` numbers each
    /// obligor's from 0.
    ///
    /// # Errors
    /// As [`Self::from_scores`]; an inner error is that of a group that lacks an outcome.
    ///
    /// ```
    /// # use cv_core::Direction::HigherIsRiskier;
    /// let by_year = cv_discrim::Roc::by_group(&[0.1, 0.2, 0.3], &[false, true, false], &[0, 0, 1], HigherIsRiskier)?;
    /// assert!(by_year[0].is_ok() && by_year[1].is_err());
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn by_group(
        scores: &[f64],
        defaults: &[bool],
        groups: &[u16],
        direction: Direction,
    ) -> Result<Vec<Result<Self>>> {
        check::same_length("scores", scores, "defaults", defaults)?;
        check::same_length("scores", scores, "groups", groups)?;
        check::all_finite("scores", scores)?;
        Ok(Self::each(staircases(scores, defaults, direction, group_count(groups), move |row| {
            groups[row].into()
        })))
    }

    /// [`Self::from_scores`], then [`Self::by_group`] for each split that is not empty, from one sort.
    ///
    /// # Errors
    /// As [`Self::by_group`].
    #[doc(hidden)]
    pub fn whole_and_split(
        scores: &[f64],
        defaults: &[bool],
        splits: [&[u16]; 2],
        direction: Direction,
    ) -> Result<[Vec<Result<Self>>; 3]> {
        check::same_length("scores", scores, "defaults", defaults)?;
        splits
            .iter()
            .filter(|groups| !groups.is_empty())
            .try_for_each(|groups| check::same_length("scores", scores, "groups", groups))?;
        check::all_finite("scores", scores)?;
        Ok(split_staircases(scores, defaults, direction, splits).map(Self::each))
    }

    fn each(staircases: Vec<Staircase>) -> Vec<Result<Self>> {
        staircases.into_iter().map(|Staircase { steps, cubes }| Self::new(steps, cubes)).collect()
    }

    /// Ranks by grade. `direction` says whether later grades in the slice are riskier or safer.
    ///
    /// # Errors
    /// If there are more than 10¹² obligors; [`Error::Undefined`] unless there are both
    /// defaulters and non-defaulters.
    ///
    /// ```
    /// # use cv_core::{Counts, Direction};
    /// let grades = [Counts::new(100, 0)?, Counts::new(110, 10)?];
    /// assert_eq!(cv_discrim::Roc::from_grades(&grades, Direction::HigherIsRiskier)?.auc(), 0.75);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn from_grades(grades: &[Counts], direction: Direction) -> Result<Self> {
        Counts::total(grades.iter().copied())?;
        Self::from_ties(riskiest_first(grades, direction))
    }

    /// Pools periods as the ECB does (2019, Annex 1): each grade is replaced by the share of its
    /// own period that is rated no better, so a shift of the whole scale between periods drops out.
    ///
    /// # Errors
    /// As [`Self::from_grades`].
    ///
    /// ```
    /// # use cv_core::{Counts, Direction};
    /// let (none, safe, risky) = (Counts::default(), Counts::new(100, 0)?, Counts::new(110, 10)?);
    /// let periods = [[safe, risky, none], [none, safe, risky]];
    /// assert_eq!(cv_discrim::Roc::from_periods(&periods, Direction::HigherIsRiskier)?.auc(), 0.75);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn from_periods(periods: &[impl AsRef<[Counts]>], direction: Direction) -> Result<Self> {
        Counts::total(periods.iter().flat_map(|grades| grades.as_ref().iter().copied()))?;
        // Each share is kept as a fraction, so that equal shares tie exactly.
        let mut ranked: Vec<(u128, u128, Step)> = Vec::new();
        for grades in periods {
            let steps = riskiest_first(grades.as_ref(), direction);
            let size: u64 = grades.as_ref().iter().map(|grade| grade.obligors()).sum();
            let shares = steps::caught(&steps).map(|so_far| u128::from(so_far.defaults + so_far.others));
            ranked.extend(shares.zip(&steps).map(|(no_better, &step)| (no_better, size.into(), step)));
        }
        ranked.sort_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1)));
        let pooled = ranked.chunk_by(|a, b| a.0 * b.1 == b.0 * a.1).map(|equal| Step {
            defaults: equal.iter().map(|grade| grade.2.defaults).sum(),
            others: equal.iter().map(|grade| grade.2.others).sum(),
        });
        Self::from_ties(pooled.collect())
    }

    fn from_ties(steps: Vec<Step>) -> Result<Self> {
        let cubes = steps.iter().map(|step| u128::from(step.defaults + step.others).pow(3)).sum();
        Self::new(steps, cubes)
    }

    fn new(steps: Vec<Step>, cubes: u128) -> Result<Self> {
        let total = steps::caught(&steps).last().unwrap_or_default();
        let counts = Counts::new(total.defaults + total.others, total.defaults)?;
        both_outcomes("discrimination", counts)?;
        Ok(Self { twice_u: steps::twice_u(&steps), steps, total, cubes, counts })
    }

    /// The size of the sample.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// The number of pairs of a defaulter and a non-defaulter.
    pub(crate) fn pairs(&self) -> f64 {
        self.total.defaults as f64 * self.total.others as f64
    }

    /// The Mann-Whitney test of AUC = ½; `Greater` means that defaulters rank as riskier.
    ///
    /// It assumes independent obligors. Source: Van Essche 2025, Table 2.
    ///
    /// # Errors
    /// If all scores are equal, or the exact method is asked of more than 1,000 obligors.
    ///
    /// ```
    /// # use cv_core::{classical::RankMethod, Alternative, Direction};
    /// let defaults = [false, false, true, true];
    /// let roc = cv_discrim::Roc::from_scores(&[1.0, 2.0, 3.0, 4.0], &defaults, Direction::HigherIsRiskier)?;
    /// assert_eq!(roc.mann_whitney(Alternative::Greater, RankMethod::Exact)?.p_value, 1.0 / 6.0);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn mann_whitney(&self, alternative: Alternative, method: RankMethod) -> Result<TestResult> {
        let Step { defaults, others } = self.total;
        let mut test = if self.counts.obligors() <= EXACT_LIMIT {
            let ties = self.steps.iter().rev().map(|step| (step.defaults, step.others));
            mann_whitney_from_ties(ties, alternative, method)?
        } else {
            mann_whitney_from_sums((defaults, others), self.twice_u, self.cubes, alternative, method)?
        };
        test.null = alternative.null("the AUC", 0.5);
        Ok(test)
    }
}

impl fmt::Display for Roc {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "AUC {} ({})", show::number(self.auc()), self.counts)
    }
}

/// Refuses a sample that lacks one of the two outcomes.
pub(crate) fn both_outcomes(statistic: &str, counts: Counts) -> Result<()> {
    match (counts.defaults(), counts.non_defaults()) {
        (0, _) => Err(Error::undefined(statistic, "no defaults")),
        (_, 0) => Err(Error::undefined(statistic, "no non-defaults")),
        _ => Ok(()),
    }
}

fn riskiest_first(grades: &[Counts], direction: Direction) -> Vec<Step> {
    let filled = grades.iter().filter(|grade| grade.obligors() > 0);
    let mut steps: Vec<Step> =
        filled.map(|g| Step { defaults: g.defaults(), others: g.non_defaults() }).collect();
    if direction == Direction::HigherIsRiskier {
        steps.reverse();
    }
    steps
}
