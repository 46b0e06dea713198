//! Sums over factors of a number for each level: a model's log-odds, or a scorecard's points.

use std::collections::HashMap;

use cv_core::regression::{ByLevel, Factor};
use cv_core::{Error, Result, check, pages};
use rayon::prelude::*;

use crate::Unseen;
use crate::unseen::{Stand, check_distinct};

/// Rows whose totals stay in the first-level cache.
const BLOCK: usize = 2048;

/// One factor's numbers, by the label of the level.
pub(crate) struct Lookup<'a> {
    pub name: &'a str,
    pub numbers: HashMap<&'a str, f64>,
    pub stand: Stand,
}

/// Each row's `constant` plus its number in every lookup. Factors are found by name.
pub(crate) fn totals<'a>(
    constant: f64,
    lookups: impl Iterator<Item = Lookup<'a>>,
    factors: &[Factor],
    unseen: Unseen,
) -> Result<Vec<f64>> {
    check::at_least("factors", factors.len(), 1)?;
    let rows = factors[0].rows();
    check_factors(factors, rows)?;
    let mut columns = Vec::new();
    for Lookup { name, numbers, stand } in lookups {
        let absent = || Error::invalid("factors", format!("none is called {name}"));
        let factor = factors.iter().find(|factor| factor.name() == name).ok_or_else(absent)?;
        let by_code: Vec<_> = factor.levels().iter().map(|level| numbers.get(&**level).copied()).collect();
        columns.push((factor, ByLevel::new(unseen.fill(factor, &by_code, &stand)?)));
    }
    let mut totals = pages::zeroed(rows);
    let add = |(block, totals): (usize, &mut [f64])| {
        totals.fill(constant);
        for (factor, by_code) in &columns {
            factor.look_up(block * BLOCK, by_code, totals, |total, number| *total += number);
        }
        totals.iter().try_for_each(|&total| check::computed("the score", total).map(drop))
    };
    totals.par_chunks_mut(BLOCK).enumerate().with_min_len(16).try_for_each(add)?;
    Ok(totals)
}

/// Checks that each factor has `rows` rows, and that no name or level occurs twice.
pub(crate) fn check_factors<'a>(
    factors: impl IntoIterator<Item = &'a Factor> + Clone,
    rows: usize,
) -> Result<()> {
    check_distinct("factors", factors.clone().into_iter().map(Factor::name))?;
    factors.into_iter().try_for_each(|factor| {
        let found = factor.rows();
        if found != rows {
            let reason = format!("{} has {found} rows, but the sample has {rows}", factor.name());
            return Err(Error::invalid("factors", reason));
        }
        check_distinct("levels", factor.levels().iter().map(String::as_str))
    })
}
