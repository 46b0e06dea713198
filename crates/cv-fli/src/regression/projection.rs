//! The geometry of a design, which does not depend on the target.

use cv_core::regression::Design;
use nalgebra::{DMatrix, DVector};

/// The QR factors of √W·X, whose rank a fit has already checked.
pub struct Projection {
    /// Q: orthonormal columns that span the design.
    pub basis: DMatrix<f64>,
    /// R⁻¹Q′, which turns a target into coefficients.
    pub influence: DMatrix<f64>,
}

impl Projection {
    pub fn new(design: &Design, weights: Option<&[f64]>) -> Self {
        let entry = |i: usize, j: usize| weights.map_or(1.0, |w| w[i].sqrt()) * design.columns()[j][i];
        let (basis, r) = DMatrix::from_fn(design.rows(), design.columns().len(), entry).qr().unpack();
        let mut influence = basis.transpose();
        r.solve_upper_triangular_mut(&mut influence);
        Self { basis, influence }
    }

    /// The part of `target` that the design does not explain.
    pub fn residuals(&self, target: &DVector<f64>) -> DVector<f64> {
        target - &self.basis * self.basis.tr_mul(target)
    }
}
