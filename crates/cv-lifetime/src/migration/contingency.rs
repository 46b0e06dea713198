//! Pearson's tests of independence in one table for each grade, which both tests of a chain are.

use std::cmp::Ordering;
use std::fmt;

use cv_core::{Alternative, DegreesOfFreedom, Error, Result, TestResult};
use serde::{Deserialize, Serialize};

use crate::intervals::Gamma;

cv_core::worded_enum! {
    /// Which moves a test tells apart.
    #[derive(Default)]
    Grouping {
        /// Up, none, and down, which includes default.
        #[default]
        Directions => "moves grouped as up, same and down",
        /// The move to or from each state. Rare moves then leave many cells nearly empty.
        States => "each state apart",
    }
}

impl Grouping {
    /// The classes of a move, on a scale with this many grades.
    pub(super) fn classes(self, grades: usize) -> usize {
        match self {
            Self::Directions => 3,
            Self::States => grades + 1,
        }
    }

    /// The class of the move between `grade` and `other`.
    pub(super) fn class(self, grade: usize, other: usize) -> usize {
        match (self, other.cmp(&grade)) {
            (Self::States, _) => other,
            (Self::Directions, Ordering::Less) => 0,
            (Self::Directions, Ordering::Equal) => 1,
            (Self::Directions, Ordering::Greater) => 2,
        }
    }
}

cv_core::worded_enum! {
    /// The distribution from which the p-value of Pearson's statistic comes.
    #[derive(Default)]
    NullDistribution {
        /// A multiple of χ² with the statistic's exact mean and variance given the tables' margins (Haldane 1940;
        /// Dawson 1954). It allows for sparse cells, and its degrees of freedom are seldom whole.
        #[default]
        ExactMoments => "scaled χ² with the exact mean and variance",
        /// χ² with (rows − 1)(columns − 1) degrees of freedom a table, empty rows and columns not counted.
        /// It needs about five expected moves in each cell.
        Asymptotic => "asymptotic χ²",
    }
}

/// A test of a property of the chain, overall and within each grade.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ChainTest {
    /// The test of the sum of the grades' statistics.
    pub overall: TestResult,
    /// Each grade's test; none where its table cannot show a dependence.
    pub grades: Vec<Option<TestResult>>,
}

impl fmt::Display for ChainTest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.overall.fmt(f)
    }
}

/// Pearson's statistic, with its mean and variance under the null hypothesis.
#[derive(Clone, Copy)]
struct Pearson {
    statistic: f64,
    law: Gamma,
}

impl Pearson {
    /// None if the margins leave the statistic no freedom.
    fn new(table: &[Vec<u64>], law: NullDistribution) -> Option<Self> {
        let rows: Vec<f64> = table.iter().map(|row| row.iter().sum::<u64>() as f64).collect();
        let column = |j: usize| table.iter().map(|row| row[j]).sum::<u64>() as f64;
        let columns: Vec<f64> = (0..table.first()?.len()).map(column).collect();
        let n: f64 = rows.iter().sum();
        let mut statistic = 0.0;
        for (row, row_sum) in table.iter().zip(&rows) {
            let cells = row.iter().zip(&columns).map(|(&count, sum)| (count as f64, row_sum * sum / n));
            statistic += cells.filter(|cell| cell.1 > 0.0).map(|(o, e)| (o - e).powi(2) / e).sum::<f64>();
        }
        let [(r, nu, sigma), (c, mu, tau)] = [&rows, &columns].map(|margin| {
            let sums = || margin.iter().filter(|&&sum| sum > 0.0);
            let k = sums().count() as f64;
            (k, (k - 1.0) * (n - k) / (n - 1.0), (sums().map(|sum| n / sum).sum::<f64>() - k * k) / (n - 2.0))
        });
        if r < 2.0 || c < 2.0 {
            return None;
        }
        let df = (r - 1.0) * (c - 1.0);
        let law = match law {
            NullDistribution::Asymptotic => Gamma { mean: df, variance: 2.0 * df },
            NullDistribution::ExactMoments if n < 4.0 => return None,
            NullDistribution::ExactMoments => Gamma {
                mean: df * n / (n - 1.0),
                variance: 2.0 * n / (n - 3.0) * (nu - sigma) * (mu - tau) + n * n / (n - 1.0) * sigma * tau,
            },
        };
        (law.variance > 1e-9).then_some(Self { statistic, law })
    }
}

/// Tests that rows and columns are independent in each grade's table. `lack` says why no table may serve.
pub(super) fn test(
    [name, null, lack]: [&str; 3],
    tables: impl Iterator<Item = Vec<Vec<u64>>>,
    grouping: Grouping,
    law: NullDistribution,
) -> Result<ChainTest> {
    let test = |Pearson { statistic, law: gamma }: Pearson| -> Result<TestResult> {
        let (chi_squared, scale) = gamma.as_chi_squared()?;
        let mut test = TestResult::against(name, statistic / scale, &chi_squared, Alternative::Greater)?;
        (test.statistic, test.df) = (statistic, Some(DegreesOfFreedom::One(gamma.mean / scale)));
        Ok(test.described(null, format!("Pearson's statistic, {grouping}, {law}")))
    };
    let parts: Vec<Option<Pearson>> = tables.map(|table| Pearson::new(&table, law)).collect();
    let sum = parts.iter().flatten().copied().reduce(|a, b| Pearson {
        statistic: a.statistic + b.statistic,
        law: Gamma { mean: a.law.mean + b.law.mean, variance: a.law.variance + b.law.variance },
    });
    Ok(ChainTest {
        overall: test(sum.ok_or_else(|| Error::undefined(name, lack))?)?,
        grades: parts.into_iter().map(|part| part.map(test).transpose()).collect::<Result<_>>()?,
    })
}
