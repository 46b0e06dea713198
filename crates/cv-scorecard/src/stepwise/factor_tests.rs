//! Tests that one factor of a model has no effect.

use cv_core::dist::ChiSquared;
use cv_core::{Alternative, DegreesOfFreedom, Result, TestResult, check};

use crate::{Coding, Model, Term};

/// Compares a model with the one that lacks the term at `position`.
pub(super) fn likelihood_ratio(with: &Model, without: &Model, position: usize) -> Result<TestResult> {
    let term = &with.terms[position];
    let statistic = 2.0 * (with.fit.ln_likelihood - without.fit.ln_likelihood);
    test("Likelihood-ratio test", statistic, term, term.levels.len() - 1, "levels less one")
}

/// β′V⁻¹β over the coefficients of the term at `position`.
pub(super) fn wald(model: &Model, position: usize) -> Result<TestResult> {
    let width =
        |term: &Term| if model.specification.coding == Coding::Woe { 1 } else { term.levels.len() - 1 };
    let (term, coefficients) = (&model.terms[position], &model.fit.coefficients);
    let start = 1 + model.terms[..position].iter().map(width).sum::<usize>();
    let columns = start..start + width(term);
    let mut betas = coefficients.values[columns.clone()].to_vec();
    let mut covariance: Vec<Vec<f64>> =
        coefficients.covariance[columns.clone()].iter().map(|row| row[columns.clone()].to_vec()).collect();
    // Each coefficient adds its square over its variance, and the rest are conditioned on it.
    let mut statistic = 0.0;
    while let (Some(beta), Some(pivot)) = (betas.pop(), covariance.pop()) {
        let variance = pivot[betas.len()];
        statistic += beta * beta / variance;
        for ((other, row), shared) in betas.iter_mut().zip(&mut covariance).zip(&pivot) {
            *other -= shared / variance * beta;
            row.iter_mut().zip(&pivot).for_each(|(entry, p)| *entry -= shared / variance * p);
        }
    }
    test("Wald test", statistic, term, columns.len(), "one a coefficient")
}

fn test(name: &str, statistic: f64, term: &Term, df: usize, counted: &str) -> Result<TestResult> {
    let statistic = check::computed(name, statistic)?.max(0.0);
    Ok(TestResult::against(name, statistic, &ChiSquared::new(df as f64)?, Alternative::Greater)?
        .described(format!("{} has no effect", term.name), format!("degrees of freedom: {counted}")))
}

/// A number that rises as a χ² test's p-value falls, also where that underflows.
pub(super) fn strength(test: &TestResult) -> f64 {
    match test.df {
        Some(DegreesOfFreedom::One(df)) if test.p_value < 1e-290 => {
            // −ln p, by the leading terms of the tail's expansion.
            let (a, x) = (df / 2.0, test.statistic / 2.0);
            x - a * x.ln() + (x + 1.0 - a).ln() + cv_core::dist::special::ln_gamma(a)
        }
        _ => -test.p_value.ln(),
    }
}
