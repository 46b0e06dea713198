//! The tests of cv-mrm, one module for each topic.

#![allow(clippy::unwrap_used, reason = "a failure in a helper should fail its test")]

mod bad_input;
mod duplicates;
mod impact;
mod migration;
mod sampled;
mod scale;
mod shift;
mod stability;
mod woe;

use cv_core::simulate::Simulation;
use cv_core::{Counts, Grade, Simulated, TestResult};
use cv_testkit::{Oracle, close};

fn oracle() -> Oracle {
    Oracle::load("mrm")
}

fn draws(count: u64) -> Simulation {
    Simulation::new(count, 1).unwrap()
}

fn counts(obligors: &[u64], defaults: &[u64]) -> Vec<Counts> {
    obligors.iter().zip(defaults).map(|(&n, &d)| Counts::new(n, d).unwrap()).collect()
}

fn observed(grades: &[Grade]) -> Vec<Counts> {
    grades.iter().map(|grade| grade.counts).collect()
}

/// The scale of Djurovic 2025, §7.5 and §7.6.
fn revolving_scale() -> Vec<Grade> {
    let pds = [0.0241, 0.0937, 0.1786, 0.3194, 0.4822, 0.6277, 0.8704];
    Grade::from_columns(&[170, 118, 274, 100, 91, 196, 51], &[3, 10, 47, 45, 43, 122, 44], &pds).unwrap()
}

/// Asserts that a share is within four standard errors of one simulated from `their_draws`.
#[track_caller]
fn agrees((ours, our_error): (f64, f64), theirs: f64, their_draws: f64) {
    close(ours, theirs, 4.0 * our_error.hypot((theirs * (1.0 - theirs) / their_draws).sqrt()));
}

fn p_value(test: TestResult) -> (f64, f64) {
    (test.p_value, test.mc_error.unwrap())
}

fn share(simulated: Simulated) -> (f64, f64) {
    (simulated.value, simulated.mc_error)
}
