//! The results of a backtest.

use std::fmt;

use cv_core::{Significance, Simulated, TestResult, show};
use serde::{Deserialize, Serialize};

use super::CriticalValues;
use crate::Metric;

/// One statistic among many: its value, or in words why these data have none.
pub type Outcome<T> = Result<T, String>;

/// The values, p-values and power of every metric in every period: Tables 3, 4 and 5 of Loterman
/// et al. (2014), which is also how it displays.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Backtest {
    /// The reference sample's own metrics, without tests.
    pub reference: Option<Period>,
    /// The periods, in the order given.
    pub periods: Vec<Period>,
    /// The level at which power was found, if it was.
    pub significance: Option<Significance>,
    /// The critical values behind the power of the classical tests.
    pub critical_values: CriticalValues,
}

/// The assessments on one sample.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Period {
    /// The caller's name for the sample.
    pub label: String,
    /// Its number of facilities.
    pub observations: u64,
    /// n/(n + nₜ): the mean of [`Metric::AnsariBradleyRatio`] when the dispersion is the reference's.
    pub neutral_ansari_bradley_ratio: Option<f64>,
    /// One for each of [`Metric::ALL`], but for those that lack a reference.
    pub assessments: Vec<Assessment>,
}

/// One metric on one sample.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Assessment {
    /// The metric.
    pub metric: Metric,
    /// Its value.
    pub value: Outcome<f64>,
    /// Its test; `None` if it has none, or the test lacks a reference or a simulation. The
    /// statistic of a bootstrap test is how much worse the metric is than in the reference.
    pub test: Option<Outcome<TestResult>>,
    /// The chance that the test rejects if the samples are the populations; `None` if not sought.
    pub power: Option<Outcome<Simulated>>,
    /// The pooled replicates that were left out because the statistic is undefined on them.
    pub undefined_null_replicates: u64,
    /// The same among the replicates for power.
    pub undefined_power_replicates: u64,
}

impl Period {
    /// The assessment on `metric`, unless it lacks a reference.
    pub fn assessment(&self, metric: Metric) -> Option<&Assessment> {
        self.assessments.iter().find(|assessment| assessment.metric == metric)
    }

    pub(super) fn assessment_mut(&mut self, metric: Metric) -> Option<&mut Assessment> {
        self.assessments.iter_mut().find(|assessment| assessment.metric == metric)
    }
}

/// An assessment's entry in a table, if it has one.
type Cell = fn(&Assessment) -> Option<String>;

const TABLES: [(&str, Cell); 3] = [
    ("value", |assessment| Some(cell(&assessment.value, |&value| value))),
    ("p-value", |assessment| assessment.test.as_ref().map(|test| cell(test, |test| test.p_value))),
    ("power", |assessment| assessment.power.as_ref().map(|power| cell(power, |power| power.value))),
];

fn cell<T>(outcome: &Outcome<T>, number: fn(&T) -> f64) -> String {
    outcome.as_ref().map_or_else(|_| "undefined".to_owned(), |found| show::number(number(found)))
}

fn write_tables(f: &mut fmt::Formatter<'_>, periods: &[&Period]) -> fmt::Result {
    let mut gap = "";
    for (title, cell) in TABLES {
        let columns =
            || periods.iter().filter(|period| period.assessments.iter().any(|found| cell(found).is_some()));
        if columns().next().is_none() {
            continue;
        }
        let width = |period: &Period| period.label.chars().count().max(10);
        write!(f, "{gap}{title:24}")?;
        columns().try_for_each(|period| write!(f, " {:>1$}", period.label, width(period)))?;
        for &metric in Metric::ALL {
            let entry = |period: &Period| period.assessment(metric).and_then(cell);
            if columns().any(|period| entry(period).is_some()) {
                write!(f, "\n{metric:24}")?;
                columns().try_for_each(|p| write!(f, " {:>1$}", entry(p).unwrap_or_default(), width(p)))?;
            }
        }
        gap = "\n\n";
    }
    Ok(())
}

impl fmt::Display for Backtest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_tables(f, &self.reference.iter().chain(&self.periods).collect::<Vec<_>>())
    }
}

impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_tables(f, &[self])
    }
}

impl fmt::Display for Assessment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = TABLES.iter().filter_map(|(title, cell)| Some(format!("{title} {}", cell(self)?)));
        write!(f, "{}: {}", self.metric, entries.collect::<Vec<_>>().join(", "))
    }
}
