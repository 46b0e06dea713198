//! Rows collapsed into the combinations of levels that occur.

use std::collections::HashMap;

use cv_core::regression::{Design, Encoding, Factor};
use cv_core::{Error, Result, check};

/// The limit on cells × columns, which bounds the memory of a fit.
const MAX_ENTRIES: u64 = 100_000_000;
const MAX_COLUMNS: u64 = 1000;

/// Each row's cell, numbered in order of appearance, and the first row of each cell.
pub(super) fn collapse(factors: &[Factor], target: &[f64]) -> Result<(Vec<usize>, Vec<usize>)> {
    check::at_least("factors", factors.len(), 1)?;
    check::at_least("rows", target.len(), 1)?;
    let mut cells = vec![0; target.len()];
    let mut count = 1;
    for (i, factor) in factors.iter().enumerate() {
        check::same_length("the target", target, "a factor", factor.codes())?;
        if factors[..i].iter().any(|earlier| earlier.name() == factor.name()) {
            return Err(Error::invalid("factors", format!("two are called {}", factor.name())));
        }
        let mut numbers = HashMap::new();
        for (cell, &code) in cells.iter_mut().zip(factor.codes()) {
            let next = numbers.len();
            *cell = *numbers.entry((*cell, code)).or_insert(next);
        }
        count = numbers.len();
    }
    let columns: usize = factors.iter().map(|factor| factor.levels().len()).sum();
    check::at_most("levels", columns, MAX_COLUMNS)?;
    check::at_most("cells × levels", count * columns, MAX_ENTRIES)?;
    let mut first_rows = vec![0; count];
    cells.iter().enumerate().rev().for_each(|(row, &cell)| first_rows[cell] = row);
    Ok((cells, first_rows))
}

/// The factors at the given rows only.
pub(super) fn select(factors: &[Factor], rows: &[usize]) -> Vec<Factor> {
    factors.iter().map(|factor| factor.select(rows)).collect()
}

/// An intercept, and a dummy for each level but a factor's first.
pub(super) fn dummies(factors: &[Factor], rows: usize) -> Result<Design> {
    factors
        .iter()
        .try_fold(Design::with_intercept(rows), |design, factor| design.factor(factor, Encoding::Dummy))
}

/// The sum of `values` in each of `count` groups.
pub(super) fn sums(groups: &[usize], count: usize, values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut sums = vec![cv_core::moments::Sum::default(); count];
    groups.iter().zip(values).for_each(|(&group, value)| sums[group].add(value));
    sums.into_iter().map(|sum| sum.total()).collect()
}
