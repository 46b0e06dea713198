//! The principal logarithm of a stochastic matrix, by inverse scaling and squaring.

use cv_core::{Error, Result, show};
use nalgebra::{DMatrix, Schur};

const NAME: &str = "The generator of the matrix";
/// An eigenvalue this close to 0, or to the negative axis, cannot be told from one that lies there.
const NEAR: f64 = 1e-8;
const MAX_STEPS: u64 = 100;
/// The series' argument has a norm of at most 1/7, so the terms after these are below 10⁻²⁰.
const TERMS: u32 = 12;

pub(super) fn logarithm(matrix: &DMatrix<f64>) -> Result<DMatrix<f64>> {
    check_spectrum(matrix)?;
    let identity = DMatrix::<f64>::identity(matrix.nrows(), matrix.nrows());
    let (mut root, mut multiple) = (matrix.clone(), 2.0);
    for _ in 0..MAX_STEPS {
        if norm(&(&root - &identity)) <= 0.25 {
            // log A = 2·artanh Z, with Z = (A − I)(A + I)⁻¹.
            let z = (&root - &identity) * inverse(&root + &identity)?;
            let square = &z * &z;
            let term = |sum: DMatrix<f64>, k: u32| &square * sum + &identity / f64::from(2 * k + 1);
            return Ok(z * (0..TERMS).rev().fold(&identity * 0.0, term) * multiple);
        }
        (root, multiple) = (square_root(&root)?, 2.0 * multiple);
    }
    Err(Error::NotConverged { method: "the matrix logarithm", iterations: MAX_STEPS })
}

/// Names the eigenvalue that rules out a principal logarithm. Where the QR iteration stalls, the square root
/// fails instead.
fn check_spectrum(matrix: &DMatrix<f64>) -> Result<()> {
    let Some(schur) = Schur::try_new(matrix.clone(), f64::EPSILON, 10_000) else { return Ok(()) };
    let values = schur.complex_eigenvalues();
    let real: Vec<f64> = values.iter().filter(|value| value.im.abs() <= NEAR).map(|value| value.re).collect();
    if real.iter().any(|value| value.abs() <= NEAR) {
        return Err(singular());
    }
    let Some(&negative) = real.iter().find(|&&value| value < 0.0) else { return Ok(()) };
    // A repeated negative eigenvalue can have real logarithms, but then has no one of them by right.
    let repeats = real.iter().filter(|&&value| (value - negative).abs() <= NEAR).count();
    let lacking = if repeats == 1 { "real logarithm" } else { "real logarithm that is unique" };
    let reason = format!("it has the negative eigenvalue {}, so it has no {lacking}", show::number(negative));
    Err(Error::undefined(NAME, reason))
}

/// The iteration of Denman and Beavers, which converges quadratically.
fn square_root(matrix: &DMatrix<f64>) -> Result<DMatrix<f64>> {
    let (mut root, mut reciprocal) = (matrix.clone(), DMatrix::identity(matrix.nrows(), matrix.nrows()));
    for _ in 0..MAX_STEPS {
        let (Ok(a), Ok(b)) = (inverse(reciprocal.clone()), inverse(root.clone())) else { break };
        let next = (&root + a) / 2.0;
        let change = norm(&(&next - &root));
        (root, reciprocal) = (next, (reciprocal + b) / 2.0);
        if change <= 1e-10 && norm(&(&root * &root - matrix)) <= 1e-12 * norm(matrix) {
            return Ok(root);
        }
    }
    Err(Error::undefined(
        NAME,
        "an eigenvalue is 0 or negative, or nearly so, and no real logarithm was found",
    ))
}

fn inverse(matrix: DMatrix<f64>) -> Result<DMatrix<f64>> {
    matrix
        .lu()
        .try_inverse()
        .filter(|inverse| inverse.iter().all(|cell| cell.is_finite()))
        .ok_or_else(singular)
}

fn singular() -> Error {
    Error::undefined(NAME, "it is singular, with an eigenvalue of 0, so it has no real logarithm")
}

/// The largest sum of a row's absolute values.
fn norm(matrix: &DMatrix<f64>) -> f64 {
    matrix.row_iter().map(|row| row.iter().map(|cell| cell.abs()).sum()).fold(0.0, f64::max)
}
