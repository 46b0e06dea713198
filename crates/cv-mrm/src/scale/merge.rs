//! Merging grades until all neighbours differ.

use std::fmt;
use std::ops::Range;

use cv_core::regression::logit;
use cv_core::{Alternative, Counts, Grade, Probability, Result, Significance, check, moments};
use serde::{Deserialize, Serialize};

use super::heterogeneity::{HeterogeneityTest, compare_grades};

/// A scale after [`merge_grades`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MergedScale {
    /// The merged grades, each with the mean PD of its obligors.
    pub grades: Vec<Grade>,
    /// The positions of the original grades in each.
    pub groups: Vec<Range<usize>>,
    /// For each original grade, the PD of its merged grade: the input to [`rwa_impact`](crate::rwa_impact).
    pub pds: Vec<f64>,
    /// For each original grade, the standard deviation of the log-odds of the PD among the
    /// obligors of its merged grade: the input to [`Pricing`](crate::Pricing) in Djurovic 2025,
    /// §7.6. It is `None` if a merged grade includes a PD of 0 or 1.
    pub score_errors: Option<Vec<f64>>,
}

/// Merges neighbours until every pair passes the one-sided two-proportion test (Djurovic 2025, §7.5).
///
/// Each step merges the failing pair with the largest p-value, the safest on a tie; an undefined
/// test counts as ½, the p-value of equal rates. The same data choose the merges, so the final
/// p-values are too small to be read as tests.
///
/// # Errors
/// With no grades, more than 10,000, an empty one, or more than 10¹² obligors.
///
/// ```
/// use cv_core::{Grade, Significance};
///
/// let grades = Grade::from_columns(&[100, 100, 100], &[2, 3, 30], &[0.02, 0.04, 0.3])?;
/// let merged = cv_mrm::merge_grades(&grades, Significance::default())?;
/// assert_eq!(merged.groups, [0..2, 2..3]);
/// assert!((merged.pds[0] - 0.03).abs() < 1e-15);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn merge_grades(grades: &[Grade], significance: Significance) -> Result<MergedScale> {
    check::at_least("grades", grades.len(), 1)?;
    check::at_most("grades", grades.len(), 10_000)?;
    grades.iter().try_for_each(|grade| check::at_least("obligors in a grade", grade.counts.obligors(), 1))?;
    let mut counts: Vec<Counts> = grades.iter().map(|grade| grade.counts).collect();
    Counts::total(counts.iter().copied())?;

    let p_value = |pair: &[Counts]| {
        let test = compare_grades(pair[0], pair[1], Alternative::Greater, HeterogeneityTest::TwoProportions);
        test.map_or(0.5, |test| test.p_value)
    };
    let mut p_values: Vec<f64> = counts.windows(2).map(p_value).collect();
    let mut groups: Vec<Range<usize>> = (0..grades.len()).map(|i| i..i + 1).collect();
    while let Some(i) = (0..p_values.len()).min_by(|&i, &j| p_values[j].total_cmp(&p_values[i]))
        && p_values[i] > significance.get()
    {
        counts[i] = Counts::total([counts[i], counts.remove(i + 1)])?;
        groups[i].end = groups.remove(i + 1).end;
        p_values.remove(i);
        for j in i.saturating_sub(1)..p_values.len().min(i + 1) {
            p_values[j] = p_value(&counts[j..]);
        }
    }

    let (mut merged, mut pds, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    for (group, counts) in groups.iter().zip(counts) {
        let (members, n) = (&grades[group.clone()], counts.obligors() as f64);
        let mean = |of: &dyn Fn(f64) -> f64| {
            moments::sum(members.iter().map(|grade| grade.counts.obligors() as f64 / n * of(grade.pd.get())))
        };
        let (pd, centre) = (mean(&|pd| pd).min(1.0), mean(&logit));
        let variance = || mean(&|pd| (logit(pd) - centre).powi(2)) * n / (n - 1.0);
        merged.push(Grade::new(counts, Probability::new(pd)?));
        pds.resize(group.end, pd);
        errors.resize(group.end, if members.len() == 1 { 0.0 } else { variance().sqrt() });
    }
    let score_errors = errors.iter().all(|error| error.is_finite()).then_some(errors);
    Ok(MergedScale { grades: merged, groups, pds, score_errors })
}

impl fmt::Display for MergedScale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} grades merged into {}", self.pds.len(), self.grades.len())?;
        self.groups
            .iter()
            .zip(&self.grades)
            .try_for_each(|(group, grade)| write!(f, "\n  {group:?}: {grade}"))
    }
}
