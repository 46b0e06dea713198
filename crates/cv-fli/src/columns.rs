//! Looking up, checking and rearranging the columns of a design.

use std::ops::Range;

use cv_core::regression::Design;
use cv_core::{Error, Result, check, moments};

/// The position of the column called `name`.
pub fn position(design: &Design, name: &str) -> Result<usize> {
    let found = design.names().iter().position(|column| column == name);
    found.ok_or_else(|| Error::invalid("design", format!("no column is called {name}")))
}

/// The column called `name`.
pub fn named<'a>(design: &'a Design, name: &str) -> Result<&'a [f64]> {
    Ok(&design.columns()[position(design, name)?])
}

/// The names and values of the columns other than the intercept.
pub fn predictors(design: &Design) -> impl Iterator<Item = (&str, &[f64])> {
    let all = design.names().iter().zip(design.columns());
    all.skip(design.has_intercept().into()).map(|(name, values)| (name.as_str(), values.as_slice()))
}

/// A design without predictors, which has an intercept if `design` has.
pub fn like(design: &Design, rows: usize) -> Design {
    if design.has_intercept() { Design::with_intercept(rows) } else { Design::without_intercept(rows) }
}

/// Some consecutive rows of `design`.
pub fn rows(design: &Design, range: Range<usize>) -> Result<Design> {
    predictors(design)
        .try_fold(like(design, range.len()), |part, (name, values)| part.column(name, &values[range.clone()]))
}

/// Checks that `values` has one finite value for each row.
pub fn check_rows(design: &Design, argument: &'static str, values: &[f64]) -> Result<()> {
    if values.len() != design.rows() {
        let (len, other_len) = (values.len(), design.rows());
        return Err(Error::LengthMismatch { argument, len, other: "the design", other_len });
    }
    check::all_finite(argument, values)
}

/// Checks that `design` has an intercept and a predictor.
pub fn check_intercept_and_predictor(design: &Design) -> Result<()> {
    if !design.has_intercept() {
        return Err(Error::invalid("design", "this method needs an intercept"));
    }
    check::at_least("predictors", predictors(design).count(), 1)
}

/// Each value minus the one before.
pub fn differences(values: &[f64]) -> Vec<f64> {
    values.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

/// Σ value².
pub fn sum_of_squares(values: &[f64]) -> f64 {
    moments::sum(values.iter().map(|value| value * value))
}

/// Deviations from the mean, divided by the largest so that their powers stay in range.
pub fn scaled_deviations(statistic: &str, values: &[f64]) -> Result<Vec<f64>> {
    let mean = check::computed(statistic, moments::mean(values))?;
    let largest = values.iter().fold(0.0_f64, |most, value| most.max((value - mean).abs()));
    if check::computed(statistic, largest)? == 0.0 {
        return Err(Error::undefined(statistic, "the values are all equal"));
    }
    Ok(values.iter().map(|value| (value - mean) / largest).collect())
}
