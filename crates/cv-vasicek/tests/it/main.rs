//! The tests of cv-vasicek, one module for each topic.

#![allow(clippy::unwrap_used, reason = "a failure in a helper should fail its test")]

mod bad_input;
mod distribution;
mod estimation;
mod irb;
mod loss;
mod optimal;
mod rating_dynamics;
mod transition;

use cv_core::simulate::Simulation;
use cv_core::{Correlation, Probability};

fn p(value: f64) -> Probability {
    Probability::new(value).unwrap()
}

fn rho(value: f64) -> Correlation {
    Correlation::new(value).unwrap()
}

fn draws(count: u64) -> Simulation {
    Simulation::new(count, 1).unwrap()
}

fn oracle() -> cv_testkit::Oracle {
    cv_testkit::Oracle::load("vasicek")
}
