//! The tests of `cv-lgd`.
#![allow(clippy::unwrap_used, clippy::panic)]

mod bad_input;
mod beta_regression;
mod cash_flows;
mod classical;
mod curves;
mod downturn;
mod ecb;
mod robust;
mod workbench;

use cv_core::Probability;
use cv_lgd::Sample;
use cv_testkit::Oracle;
use proptest::prelude::*;

/// Columns that a [`Sample`] can borrow.
#[derive(Debug, Clone)]
struct Columns(Vec<f64>, Vec<f64>);

impl Columns {
    /// A case's sample and its reference.
    fn pair(case: &Oracle) -> [Self; 2] {
        ["", "reference_"].map(|prefix| {
            Self(case.numbers(&format!("{prefix}predicted")), case.numbers(&format!("{prefix}realised")))
        })
    }

    fn sample(&self) -> Sample<'_> {
        Sample::new(&self.0, &self.1).unwrap()
    }

    fn reversed(&self) -> Self {
        Self(self.0.iter().rev().copied().collect(), self.1.iter().rev().copied().collect())
    }
}

/// Samples in steps of 10%, so with many ties, and with outcomes beyond 0 and 1.
fn tied_columns() -> impl Strategy<Value = Columns> {
    prop::collection::vec((0..=10, -1..=12), 4..30).prop_map(|rows| {
        let (predicted, realised) =
            rows.iter().map(|&(p, y)| (f64::from(p) / 10.0, f64::from(y) / 10.0)).unzip();
        Columns(predicted, realised)
    })
}

fn probability(value: f64) -> Probability {
    Probability::new(value).unwrap()
}
