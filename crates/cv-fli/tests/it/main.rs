//! The tests of cv-fli, one module for each topic.
#![allow(clippy::unwrap_used)]

mod bad_input;
mod designs;
mod paper_data;
mod properties;
mod regression;
mod series;
mod studies;

use std::ops::Range;
use std::sync::LazyLock;

use cv_core::simulate::Simulation;
use cv_core::{Simulated, TestResult};
use cv_fli::Design;
use cv_testkit::{Oracle, close, relative};

static ORACLE: LazyLock<Oracle> = LazyLock::new(|| Oracle::load("fli"));
const INDICATORS: [&str; 3] = ["gdp", "unemployment", "wage"];
const PERIODS: usize = 48;

/// Some periods of the oracle's synthetic economy, added to `design`.
fn indicators(design: Design, periods: Range<usize>) -> Design {
    let add = |design: Design, name| design.column(name, &ORACLE.numbers(name)[periods.clone()]).unwrap();
    INDICATORS.into_iter().fold(design, add)
}

/// The indicators and the default rate.
fn economy() -> (Design, Vec<f64>) {
    (indicators(Design::with_intercept(PERIODS), 0..PERIODS), ORACLE.numbers("rate"))
}

/// The six periods that follow.
fn scenario() -> Design {
    indicators(Design::with_intercept(6), PERIODS..PERIODS + 6)
}

/// A design with an intercept and the columns `x1`, `x2` and so on.
fn design_of(columns: &[Vec<f64>]) -> Design {
    let add = |design: Design, (j, x): (i32, &Vec<f64>)| design.column(format!("x{j}"), x.clone()).unwrap();
    (1..).zip(columns).fold(Design::with_intercept(columns[0].len()), add)
}

fn draws(draws: u64) -> Simulation {
    Simulation::new(draws, 1).unwrap()
}

#[track_caller]
fn all_relative(actual: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(actual.len(), expected.len(), "lengths differ");
    actual.iter().zip(expected).for_each(|(&actual, &expected)| relative(actual, expected, tolerance));
}

/// Asserts a statistic and its p-value to nine digits.
#[track_caller]
fn same_test(test: &TestResult, expected: &[f64]) {
    all_relative(&[test.statistic, test.p_value], expected, 1e-9);
}

/// Asserts that two simulations of one value agree within four combined standard errors.
#[track_caller]
fn agrees(ours: Simulated, theirs: f64, their_draws: f64) {
    close(ours.value, theirs, 4.0 * ours.mc_error * (1.0 + ours.draws as f64 / their_draws).sqrt());
}

/// As [`agrees`] for a share, whose error is pooled because either estimate may be 0 or 1.
#[track_caller]
fn share_agrees(ours: Simulated, theirs: f64, their_draws: f64) {
    let our_draws = ours.draws as f64;
    let pooled = (ours.value * our_draws + theirs * their_draws) / (our_draws + their_draws);
    close(ours.value, theirs, 4.0 * (pooled * (1.0 - pooled) * (1.0 / our_draws + 1.0 / their_draws)).sqrt());
}
