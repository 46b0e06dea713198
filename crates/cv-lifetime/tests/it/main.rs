//! The tests of cv-lifetime, one module for each topic.

#![allow(clippy::unwrap_used, reason = "a failure in a helper should fail its test")]

mod bad_input;
mod chains;
mod ecl;
mod level;
mod matrices;
mod published;
mod staging;
mod survival;

use cv_core::Confidence;
use cv_lifetime::{Regularisation, Scale, TransitionMatrix, Withdrawals};
use cv_testkit::{Oracle, all_close, close};

fn oracle() -> Oracle {
    Oracle::load("lifetime")
}

fn level() -> Confidence {
    Confidence::default()
}

fn scale(grades: usize) -> Scale {
    Scale::new(grades, Withdrawals::Censored).unwrap()
}

#[track_caller]
fn same_matrix(actual: &[Vec<f64>], expected: &[Vec<f64>], tolerance: f64) {
    assert_eq!(actual.len(), expected.len());
    actual.iter().zip(expected).for_each(|(actual, expected)| all_close(actual, expected, tolerance));
}

/// Compares a matrix's logarithm, both generators and its PDs with expm's.
fn check_embedding(matrix: &TransitionMatrix, expected: &Oracle) {
    for (key, method) in [("diagonal", Regularisation::Diagonal), ("weighted", Regularisation::Weighted)] {
        let fit = matrix.generator(1.0, method).unwrap();
        same_matrix(&fit.logarithm, &expected.matrix("logarithm"), 1e-13);
        same_matrix(fit.generator.rows(), &expected.at(key).matrix("generator"), 1e-13);
        close(fit.distance, expected.at(key).number("distance"), 1e-13);
        assert_eq!(fit.negative_cells as u64, expected.count("negative"));
    }
    let pds: Vec<_> =
        matrix.term_structures(10).unwrap().into_iter().map(|grade| grade.pds.cumulative).collect();
    same_matrix(&pds, &expected.matrix("pds")[..matrix.scale().grades()], 1e-14);
}
