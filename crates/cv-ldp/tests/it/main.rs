//! The tests of cv-ldp, one module for each topic.

#![allow(clippy::unwrap_used, reason = "a failure in a helper should fail its test")]

mod bad_input;
mod benchmark;
mod bounds;
mod dynamic;
mod published;

use cv_core::{Autocorrelation, Confidence, Correlation, Counts, Direction};
use cv_ldp::{Cohort, Dependence, Panel, RatingPairs};

fn level(value: f64) -> Confidence {
    Confidence::new(value).unwrap()
}

fn model(rho: f64, theta: f64) -> Dependence {
    Dependence::new(Correlation::new(rho).unwrap(), Autocorrelation::new(theta).unwrap())
}

fn counts(obligors: &[u64], defaults: &[u64]) -> Vec<Counts> {
    obligors.iter().zip(defaults).map(|(&n, &d)| Counts::new(n, d).unwrap()).collect()
}

fn cohort(obligors: &[u64], defaults: &[u64], years: u64) -> Cohort {
    Cohort::new(&counts(obligors, defaults), years).unwrap()
}

/// A panel of one grade.
fn panel(obligors: &[u64], defaults: &[u64]) -> Panel {
    Panel::new(&[counts(obligors, defaults)]).unwrap()
}

/// Pairs with these deviations and counts.
fn pairs(deviations: impl IntoIterator<Item = i64>, counts: &[u64]) -> RatingPairs {
    let notches = |(deviation, &count): (i64, &u64)| vec![(50 + deviation) as u32; count as usize];
    let internal: Vec<u32> = deviations.into_iter().zip(counts).flat_map(notches).collect();
    RatingPairs::new(&internal, &vec![50; internal.len()], Direction::HigherIsRiskier).unwrap()
}

fn whole(values: Vec<f64>) -> Vec<u64> {
    values.into_iter().map(|value| value as u64).collect()
}

fn oracle() -> cv_testkit::Oracle {
    cv_testkit::Oracle::load("ldp")
}
