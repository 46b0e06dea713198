//! The Hosmer-Lemeshow test, on grades or on quantile groups.

use std::fmt;

use cv_core::dist::ChiSquared;
use cv_core::moments::{self, Sum};
use cv_core::{Alternative, Counts, Error, Grade, Probability, Result, TestResult, check};
use serde::{Deserialize, Serialize};

use crate::loans::check_loans;

/// Whether the PDs were fitted to the sample under test, which costs two degrees of freedom.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum SampleRole {
    /// The PDs were set beforehand: one degree of freedom a grade.
    #[default]
    Validation,
    /// A logistic model was fitted to this sample: two fewer.
    Development,
}

impl fmt::Display for SampleRole {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Validation => "out of sample",
            Self::Development => "in sample",
        })
    }
}

/// Tests all grades at once: Σ (defaults − n·PD)²/(n·PD·(1 − PD)) against χ².
///
/// It rejects for conservative PDs too. It assumes independent defaults, and rejects too often
/// when a grade expects less than about one. A grade that cannot vary and did not (it is empty, or
/// has a PD of 0 and no default) adds no term and no degree of freedom.
/// Source: Basel Committee 2005, section III.
///
/// # Errors
/// If no degree of freedom is left, or a grade's outcome is impossible at its PD of 0 or 1.
///
/// ```
/// let grades = cv_core::Grade::from_columns(&[100; 3], &[2, 4, 25], &[0.01, 0.05, 0.2])?;
/// let test = cv_calib::hosmer_lemeshow(&grades, cv_calib::SampleRole::Validation)?;
/// assert!((test.statistic - 2.78313).abs() < 5e-6);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn hosmer_lemeshow(grades: &[Grade], sample: SampleRole) -> Result<TestResult> {
    const NAME: &str = "Hosmer-Lemeshow test";
    let residuals = residuals(NAME, grades)?;
    let lost = if sample == SampleRole::Development { 2 } else { 0 };
    check::at_least("grades", residuals.len(), lost + 1)?;
    let distribution = ChiSquared::new((residuals.len() as u64 - lost) as f64)?;
    Ok(TestResult::against(
        NAME,
        moments::sum(residuals.iter().map(|z| z * z)),
        &distribution,
        Alternative::Greater,
    )?
    .described("every grade's PD is right", format!("chi-squared, {sample}")))
}

/// The standardised excess of defaults in each grade that can vary.
pub(crate) fn residuals(statistic: &str, grades: &[Grade]) -> Result<Vec<f64>> {
    let mut residuals = Vec::new();
    for grade in grades {
        let excess = grade.counts.defaults() as f64 - grade.expected_defaults();
        let variance = variance(grade);
        if variance > 0.0 {
            residuals.push(excess / variance.sqrt());
        } else if excess != 0.0 {
            return Err(Error::undefined(statistic, format!("in one grade {grade}, which is impossible")));
        }
    }
    check::at_least("grades with obligors and a PD between 0 and 1", residuals.len(), 1)?;
    Ok(residuals)
}

/// The binomial variance of a grade's defaults.
pub(crate) fn variance(grade: &Grade) -> f64 {
    grade.expected_defaults() * (1.0 - grade.pd.get())
}

/// Cuts loans at the quantiles of their PDs into at most `groups` grades, each at its mean PD.
///
/// Groups are closed on the right. Equal PDs stay together, so there may be fewer groups.
///
/// # Errors
/// If the columns are empty or differ in length, a PD is not from 0 to 1, or `groups` is not
/// from 1 to 10,000.
///
/// ```
/// let groups = cv_calib::quantile_groups(&[0.1, 0.1, 0.1, 0.4], &[false, true, false, true], 4)?;
/// assert_eq!(groups.iter().map(|g| g.counts.obligors()).collect::<Vec<_>>(), [3, 1]);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn quantile_groups(pds: &[f64], defaults: &[bool], groups: usize) -> Result<Vec<Grade>> {
    check_loans("pds", pds, defaults)?;
    check::at_least("groups", groups, 1)?;
    check::at_most("groups", groups, 10_000)?;
    let mut keys: Vec<u64> = pds.iter().map(|&pd| cv_core::ranks::to_key(pd)).collect();
    cv_core::ranks::sort_keys(&mut keys);
    let cuts: Vec<f64> =
        (1..groups).map(|i| cv_core::ranks::from_key(keys[i * (pds.len() - 1) / groups])).collect();
    let mut sums = vec![(0, 0, Sum::default()); groups];
    for (&pd, &default) in pds.iter().zip(defaults) {
        let group = &mut sums[cuts.partition_point(|&cut| cut < pd)];
        (group.0, group.1) = (group.0 + 1, group.1 + u64::from(default));
        group.2.add(pd);
    }
    let grade = |(n, defaults, expected): (u64, u64, Sum)| {
        Ok(Grade::new(Counts::new(n, defaults)?, Probability::new((expected.total() / n as f64).min(1.0))?))
    };
    sums.into_iter().filter(|group| group.0 > 0).map(grade).collect()
}
