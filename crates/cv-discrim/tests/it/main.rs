//! cv-discrim against the papers, independent tools and its own invariants.
#![allow(clippy::unwrap_used, clippy::panic)]

mod bad_input;
mod derived;
mod large;
mod oracles;
mod properties;
mod published;
mod weighted;

use cv_core::{Counts, Direction};
use cv_discrim::Roc;

const RISKIER: Direction = Direction::HigherIsRiskier;

fn roc(scores: &[f64], defaults: &[bool]) -> Roc {
    Roc::from_scores(scores, defaults, RISKIER).unwrap()
}

/// Grades from (non-defaults, defaults).
fn grades(rows: &[(u64, u64)]) -> Vec<Counts> {
    rows.iter().map(|&(good, bad)| Counts::new(good + bad, bad).unwrap()).collect()
}

/// One row an obligor: the non-defaulters by grade, then the defaulters by grade.
fn loans(grades: &[Counts]) -> (Vec<f64>, Vec<bool>) {
    let rows = |default: bool| {
        let size = move |g: &Counts| if default { g.defaults() } else { g.non_defaults() } as usize;
        grades.iter().enumerate().flat_map(move |(i, g)| vec![(i as f64, default); size(g)])
    };
    rows(false).chain(rows(true)).unzip()
}
