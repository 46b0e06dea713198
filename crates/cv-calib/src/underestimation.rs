//! Tests of a rating scale in which a conservative grade cannot hide a deficient one.

use std::fmt;

use cv_core::dist::{Binomial, ChiSquared, Continuous};
use cv_core::{Alternative, Grade, Probability, Result, TestResult, check, moments};
use serde::{Deserialize, Serialize};

use crate::hosmer_lemeshow::{residuals, variance};
use crate::portfolio;

const NULL: &str = "no grade's PD is too low";
const MAX_CONVOLVED: u64 = 200;

/// What a statistic that counts only underestimation is read against.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum NullDistribution {
    /// Its own distribution when every PD is right.
    #[default]
    Adjusted,
    /// That of the ordinary test, as Djurovic 2025, §9.20 prints it. The z test then rejects far
    /// too often and the Hosmer-Lemeshow test too seldom: use it only to reproduce a figure.
    Unadjusted,
}

impl fmt::Display for NullDistribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Adjusted => "adjusted null distribution",
            Self::Unadjusted => "unadjusted null distribution, not a valid test",
        })
    }
}

/// The Hosmer-Lemeshow statistic over the grades with more defaults than expected.
///
/// The adjusted test convolves the grades' binomial distributions, as [`underestimation_z`] does,
/// and holds its size however few defaults are expected. Beyond 200 grades it takes the limit, a
/// Binomial(k, ½) mixture of χ² distributions, which rejects too often on thin grades. The result
/// records which. Both assume independent defaults.
///
/// # Errors
/// As [`hosmer_lemeshow`](crate::hosmer_lemeshow).
///
/// ```
/// # use cv_calib::{NullDistribution, underestimation_hosmer_lemeshow};
/// let conservative = cv_core::Grade::from_columns(&[1000, 1000], &[0, 5], &[0.01, 0.05])?;
/// assert_eq!(underestimation_hosmer_lemeshow(&conservative, NullDistribution::Adjusted)?.p_value, 1.0);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn underestimation_hosmer_lemeshow(grades: &[Grade], null: NullDistribution) -> Result<TestResult> {
    const NAME: &str = "Hosmer-Lemeshow test of underestimation";
    let residuals = residuals(NAME, grades)?;
    let (k, statistic) = (residuals.len() as u64, moments::sum(residuals.iter().map(|z| z.max(0.0).powi(2))));
    if null == NullDistribution::Unadjusted {
        let test = TestResult::against(NAME, statistic, &ChiSquared::new(k as f64)?, Alternative::Greater)?;
        return Ok(test.described(NULL, null.to_string()));
    }
    let statistic = check::computed(NAME, statistic)?;
    if k <= MAX_CONVOLVED {
        let squares = Contribution {
            of_excess: |excess, grade| excess * excess / variance(grade),
            to_excess: |square, grade| (square * variance(grade)).sqrt(),
        };
        let uncertain: Vec<Grade> = grades.iter().copied().filter(|grade| variance(grade) > 0.0).collect();
        return Ok(TestResult::new(NAME, statistic, squares.tail(&uncertain)?, Alternative::Greater)?
            .described(NULL, "by convolution"));
    }
    let contributing = Binomial::new(k, Probability::new(0.5)?)?;
    let term = |j: u64| Ok(contributing.pmf(j) * ChiSquared::new(j as f64)?.sf(statistic)?);
    let p_value = if statistic == 0.0 { 1.0 } else { (1..=k).map(term).sum::<Result<f64>>()? };
    Ok(TestResult::new(NAME, statistic, p_value, Alternative::Greater)?
        .described(NULL, "mixture of chi-squared distributions"))
}

/// The portfolio's z-score test with each PD lowered to its grade's default rate, if that is lower.
///
/// Its numerator is the excess Σ max(defaults − n·PD, 0). The adjusted test takes that as its
/// statistic, and convolves the grades' binomial distributions. Each grade's excess is rounded up
/// to 1/16,384 of the statistic, so the p-value is an upper bound that holds at any sample size.
///
/// # Errors
/// As [`hosmer_lemeshow`](crate::hosmer_lemeshow); adjusted, with more than 200 grades;
/// unadjusted, without defaults.
///
/// ```
/// # use cv_calib::{NullDistribution, underestimation_z};
/// // The portfolio has just the 60 defaults that it should.
/// let grades = cv_core::Grade::from_columns(&[1000, 1000], &[40, 20], &[0.01, 0.05])?;
/// assert!(underestimation_z(&grades, NullDistribution::Adjusted)?.p_value < 0.001);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn underestimation_z(grades: &[Grade], null: NullDistribution) -> Result<TestResult> {
    const NAME: &str = "z-score test of underestimation";
    residuals(NAME, grades)?;
    if null == NullDistribution::Unadjusted {
        let lower = |g: &Grade| {
            Ok(Grade::new(g.counts, Probability::new(g.pd.get().min(g.counts.rate().unwrap_or(0.0)))?))
        };
        let whole = portfolio(&grades.iter().map(lower).collect::<Result<Vec<_>>>()?)?;
        let z = crate::z_score(whole.counts, whole.pd, Alternative::Greater)?;
        return Ok(TestResult::new(NAME, z.statistic, z.p_value, Alternative::Greater)?
            .described(NULL, null.to_string()));
    }
    check::at_most("grades", grades.len(), MAX_CONVOLVED)?;
    let excess = moments::sum(grades.iter().map(|g| excess(g.counts.defaults(), g)));
    let p_value =
        Contribution { of_excess: |excess, _| excess, to_excess: |excess, _| excess }.tail(grades)?;
    Ok(TestResult::new(NAME, excess, p_value, Alternative::Greater)?
        .described(NULL, "excess defaults, by convolution"))
}

/// Defaults above the expectation; a difference in the last bits of n·PD is none.
fn excess(defaults: u64, grade: &Grade) -> f64 {
    let excess = defaults as f64 - grade.expected_defaults();
    if excess > 1e-14 * defaults as f64 { excess } else { 0.0 }
}

#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn add_scaled(to: &mut [f64], from: &[f64], weight: f64) {
    to.iter_mut().zip(from).for_each(|(to, from)| *to += weight * from);
}

/// What a grade adds to a statistic, as a rising function of its excess, and the inverse.
struct Contribution {
    of_excess: fn(f64, &Grade) -> f64,
    to_excess: fn(f64, &Grade) -> f64,
}

impl Contribution {
    /// An upper bound on the chance that the contributions sum to the observed ones or more.
    fn tail(&self, grades: &[Grade]) -> Result<f64> {
        const CELLS: usize = 1 << 14;
        let contribution = |defaults: u64, grade: &Grade| (self.of_excess)(excess(defaults, grade), grade);
        let observed = moments::sum(grades.iter().map(|grade| contribution(grade.counts.defaults(), grade)));
        if observed == 0.0 {
            return Ok(1.0);
        }
        let width = observed / CELLS as f64;
        let (mut below, mut next) = (vec![0.0; CELLS], vec![0.0; CELLS]);
        below[0] = 1.0;
        let mut reached = 0.0;
        for grade in grades {
            let (defaults, expected) =
                (Binomial::new(grade.counts.obligors(), grade.pd)?, grade.expected_defaults());
            next.fill(0.0);
            // The chance of standing in the `counted` highest cells.
            let (mut high, mut counted) = (0.0, 0);
            let (mut k, mut left) = (0, 1.0);
            while left > 0.0 {
                let cell = (contribution(k, grade) / width).ceil().min(CELLS as f64) as usize;
                let last = ((expected + (self.to_excess)(cell as f64 * width, grade)) as u64).max(k);
                // A remainder too small to matter counts as reaching, which keeps the bound.
                if cell == CELLS || left < 1e-17 * reached {
                    reached += left * (high + total(&below[..CELLS - counted]));
                    break;
                }
                let beyond = defaults.sf(last);
                add_scaled(&mut next[cell..], &below, left - beyond);
                (high, counted) =
                    (high + total(&below[CELLS - cell.max(counted)..CELLS - counted]), cell.max(counted));
                reached += (left - beyond) * high;
                (k, left) = (last + 1, beyond);
            }
            std::mem::swap(&mut below, &mut next);
        }
        Ok(reached)
    }
}

/// A sum in sixteen lanes, which need not wait for each other.
#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn total(values: &[f64]) -> f64 {
    let (chunks, rest) = values.as_chunks::<16>();
    chunks
        .iter()
        .fold([0.0; 16], |sums, chunk| std::array::from_fn(|i| sums[i] + chunk[i]))
        .iter()
        .chain(rest)
        .sum()
}
