//! The functions of each method crate, as Python sees them. An entry only rearranges arguments.

mod calib;
mod core;
mod discrim;
mod fli;
mod ldp;
mod lgd;
mod lifetime;
mod mrm;
mod scorecard;
mod vasicek;

use credit_validation::sampling::{Sampling, WeightKind};
use credit_validation::{Counts, Error, Result, check};
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;

use crate::call::{Function, Ids, Method, Numbers};

const MODULES: &[(&str, &[Method])] = &[
    ("calib", calib::METHODS),
    ("core", core::METHODS),
    ("discrim", discrim::METHODS),
    ("fli", fli::METHODS),
    ("ldp", ldp::METHODS),
    ("lgd", lgd::METHODS),
    ("lifetime", lifetime::METHODS),
    ("mrm", mrm::METHODS),
    ("scorecard", scorecard::METHODS),
    ("vasicek", vasicek::METHODS),
];

/// The names of the modules.
#[pyfunction]
pub fn modules() -> Vec<&'static str> {
    MODULES.iter().map(|module| module.0).collect()
}

/// A module's functions. `classes[name]` gives them the class of a result.
#[pyfunction]
pub fn functions(module: &str, classes: &Bound<'_, PyAny>) -> PyResult<Vec<Function>> {
    let found = MODULES.iter().find(|known| known.0 == module);
    let methods = found.ok_or_else(|| PyKeyError::new_err(module.to_owned()))?.1;
    Ok(methods.iter().map(|method| Function { method, classes: classes.clone().unbind() }).collect())
}

/// Counts from their two columns.
fn counts(obligors: &[u64], defaults: &[u64]) -> Result<Vec<Counts>> {
    check::same_length("obligors", obligors, "defaults", defaults)?;
    let row = |(index, (&obligors, &defaults))| {
        Counts::new(obligors, defaults)
            .map_err(|error| Error::invalid("counts", format!("at index {index}, {error}")))
    };
    obligors.iter().zip(defaults).enumerate().map(row).collect()
}

/// Rows of counts from their two tables.
fn count_table(obligors: &[Vec<u64>], defaults: &[Vec<u64>]) -> Result<Vec<Vec<Counts>>> {
    check::same_length("obligors", obligors, "defaults", defaults)?;
    obligors.iter().zip(defaults).map(|(obligors, defaults)| counts(obligors, defaults)).collect()
}

/// Rows that are independent and of equal weight, unless told.
fn sampling<'a>(
    rows: usize,
    weights: &'a Option<Numbers>,
    kind: WeightKind,
    ids: &Option<Ids>,
) -> Result<Sampling<'a>> {
    let rows =
        weights.iter().try_fold(Sampling::independent(rows), |rows, weights| rows.weighted(weights, kind))?;
    ids.iter().try_fold(rows, |rows, ids| rows.by_obligor(ids))
}

/// Results, each of which may be the reason why there is none.
type Each<T> = Vec<std::result::Result<T, String>>;

/// Keeps an item that the data leave undefined as its reason. A wrong argument fails the whole call.
fn each<T>(items: Vec<Result<T>>) -> Result<Each<T>> {
    let keep = |item| match item {
        Err(error @ (Error::Undefined { .. } | Error::TooFew { .. })) => Ok(Err(error.to_string())),
        other => other.map(Ok),
    };
    items.into_iter().map(keep).collect()
}

fn strs(texts: &[String]) -> Vec<&str> {
    texts.iter().map(String::as_str).collect()
}
