//! Argument checks. Each is written so that NaN fails it.

use crate::{Error, Result, threads};

/// Returns `value` if `valid` holds.
pub fn that(argument: &'static str, value: f64, valid: bool, expected: &'static str) -> Result<f64> {
    if valid { Ok(value) } else { Err(Error::OutOfRange { argument, index: None, value, expected }) }
}

pub fn finite(argument: &'static str, value: f64) -> Result<f64> {
    that(argument, value, value.is_finite(), "finite")
}

pub fn positive(argument: &'static str, value: f64) -> Result<f64> {
    that(argument, value, value > 0.0 && value.is_finite(), "finite and above 0")
}

pub fn non_negative(argument: &'static str, value: f64) -> Result<f64> {
    that(argument, value, value >= 0.0 && value.is_finite(), "finite and at least 0")
}

pub fn probability(argument: &'static str, value: f64) -> Result<f64> {
    that(argument, value, (0.0..=1.0).contains(&value), "from 0 to 1")
}

pub fn open_probability(argument: &'static str, value: f64) -> Result<f64> {
    that(argument, value, value > 0.0 && value < 1.0, "above 0 and below 1")
}

/// Names the first of `values` that is not `valid`.
pub fn all(
    argument: &'static str,
    values: &[f64],
    valid: impl Fn(f64) -> bool + Sync,
    expected: &'static str,
) -> Result<()> {
    // Without an early exit the scan of a block compiles to vector instructions.
    let is_valid = |block: &[f64]| block.iter().fold(true, |ok, &v| ok & valid(v));
    let all_valid = if values.len() > 1 << 20 {
        !threads::map(values.chunks(1 << 16), is_valid).contains(&false)
    } else {
        is_valid(values)
    };
    if all_valid {
        return Ok(());
    }
    let index = values.iter().position(|&v| !valid(v));
    Err(Error::OutOfRange { argument, index, value: values[index.unwrap_or(0)], expected })
}

pub fn all_finite(argument: &'static str, values: &[f64]) -> Result<()> {
    all(argument, values, f64::is_finite, "finite")
}

pub fn all_non_negative(argument: &'static str, values: &[f64]) -> Result<()> {
    all(argument, values, |v| (0.0..=f64::MAX).contains(&v), "finite and at least 0")
}

pub fn all_probabilities(argument: &'static str, values: &[f64]) -> Result<()> {
    all(argument, values, |v| (0.0..=1.0).contains(&v), "from 0 to 1")
}

pub fn same_length<A, B>(other: &'static str, a: &[A], argument: &'static str, b: &[B]) -> Result<()> {
    if a.len() == b.len() {
        return Ok(());
    }
    Err(Error::LengthMismatch { argument, len: b.len(), other, other_len: a.len() })
}

pub fn at_least(what: &'static str, found: impl TryInto<u64>, needed: u64) -> Result<()> {
    let found = found.try_into().unwrap_or(0);
    if found >= needed { Ok(()) } else { Err(Error::TooFew { what, found, needed }) }
}

pub fn at_most(what: &'static str, found: impl TryInto<u64>, limit: u64) -> Result<()> {
    let found = found.try_into().unwrap_or(u64::MAX);
    if found <= limit { Ok(()) } else { Err(Error::TooMany { what, found, limit }) }
}

/// The last guard on a computed value: overflow becomes an error, not an infinity or a NaN.
pub fn computed(statistic: &str, value: f64) -> Result<f64> {
    if value.is_finite() {
        return Ok(value);
    }
    Err(Error::undefined(statistic, "the input is too extreme for floating point"))
}
