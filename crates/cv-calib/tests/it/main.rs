//! cv-calib against the papers, independent tools and its own invariants.
#![allow(clippy::unwrap_used, clippy::panic)]

mod bad_input;
mod correlated;
mod derived;
mod oracles;
mod periods;
mod published;
mod robust;

use cv_core::{Correlation, Counts, Probability, Significance};

fn counts(obligors: u64, defaults: u64) -> Counts {
    Counts::new(obligors, defaults).unwrap()
}

fn pd(value: f64) -> Probability {
    Probability::new(value).unwrap()
}

fn rho(value: f64) -> Correlation {
    Correlation::new(value).unwrap()
}

fn level(value: f64) -> Significance {
    Significance::new(value).unwrap()
}
