//! The tests of cv-scorecard, one module for each topic.

#![allow(clippy::unwrap_used, reason = "a failure in a helper should fail its test")]

mod bad_input;
mod binning;
mod blocks;
mod formats;
mod models;
mod points;
mod properties;
mod selection;
mod third_party;
mod weighted;

use cv_core::Probability;
use cv_core::regression::{Factor, LogisticFit};
use cv_scorecard::{Binning, Coding, Specification};
use cv_testkit::{Oracle, printed};

const CODINGS: [Coding; 3] = [Coding::Woe, Coding::Dummy, Coding::NestedDummy];

fn p(value: f64) -> Probability {
    Probability::new(value).unwrap()
}

fn oracle() -> Oracle {
    Oracle::load("scorecard")
}

/// The option that an oracle names under `key`.
fn option<T: serde::de::DeserializeOwned>(case: &Oracle, key: &str) -> T {
    serde_json::from_value(case.at(key).0).unwrap()
}

fn flags(numbers: &[f64]) -> Vec<bool> {
    numbers.iter().map(|&y| y == 1.0).collect()
}

fn coded(coding: Coding) -> Specification {
    Specification::default().coding(coding)
}

/// Binning without limits on size or number.
fn unlimited() -> Binning {
    Binning::default().min_rows(1).min_share(p(0.0)).min_default_share(p(0.0)).max_bins(usize::MAX)
}

/// Loan rows from groups of (value, rows, defaults).
fn expand<T: Copy>(groups: &[(T, usize, usize)]) -> (Vec<T>, Vec<bool>) {
    groups.iter().flat_map(|&(value, rows, defaults)| (0..rows).map(move |i| (value, i < defaults))).unzip()
}

/// A factor whose levels are labelled by their codes.
fn factor(name: &str, codes: impl IntoIterator<Item = usize>) -> Factor {
    let codes: Vec<usize> = codes.into_iter().collect();
    let levels = codes.iter().max().map_or(0, |last| last + 1);
    Factor::new(name, (0..levels).map(|level| level.to_string()).collect(), codes).unwrap()
}

/// The oracle's factors, named `0` to `5`, and its defaults.
fn loans() -> (Vec<Factor>, Vec<bool>) {
    let oracle = oracle();
    let named = |(i, codes): (usize, &Vec<f64>)| factor(&i.to_string(), codes.iter().map(|&c| c as usize));
    (oracle.matrix("factors").iter().enumerate().map(named).collect(), flags(&oracle.numbers("y")))
}

/// Asserts that numbers round to the figures in a line of print.
#[track_caller]
fn all_printed(actual: &[f64], figures: &str) {
    assert_eq!(actual.len(), figures.split_whitespace().count());
    for (&actual, figure) in actual.iter().zip(figures.split_whitespace()) {
        printed(actual, figure);
    }
}

/// Asserts a printed table of coefficients and standard errors.
#[track_caller]
fn printed_fit(fit: &LogisticFit, values: &str, errors: &str) {
    all_printed(&fit.coefficients.values, values);
    all_printed(&fit.coefficients.std_errors(), errors);
}

/// Asserts that a fit is the one that statsmodels found.
#[track_caller]
fn same_fit(fit: &LogisticFit, case: &Oracle) {
    cv_testkit::all_close(&fit.coefficients.values, &case.numbers("values"), 1e-9);
    cv_testkit::all_close(&fit.coefficients.std_errors(), &case.numbers("errors"), 1e-9);
    cv_testkit::close(fit.ln_likelihood, case.number("likelihood"), 1e-9);
}
