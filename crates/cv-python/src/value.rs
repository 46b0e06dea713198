//! Python's plain values as serde's, for options and for results that come back as arguments.

use std::fmt::Display;
use std::path::PathBuf;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyList, PyMapping, PyString, PyTuple};
use serde_json::Value;

use crate::error::wrong_type;

/// Deep enough for any result, and an end to a list that holds itself.
const MAX_DEPTH: usize = 32;

pub fn plain(name: &dyn Display, value: &Bound<'_, PyAny>) -> PyResult<Value> {
    nested(name, value, 0)
}

fn nested(name: &dyn Display, value: &Bound<'_, PyAny>, depth: usize) -> PyResult<Value> {
    let inner = |value: &Bound<'_, PyAny>| nested(name, value, depth + 1);
    Ok(if depth > MAX_DEPTH {
        return Err(PyTypeError::new_err(format!("{name} is nested too deeply")));
    } else if value.is_none() {
        Value::Null
    } else if let Ok(text) = value.cast::<PyString>() {
        text.to_str()?.into()
    } else if let Ok(flag) = value.cast::<PyBool>() {
        flag.is_true().into()
    } else if let Ok(number) = value.cast::<PyFloat>() {
        // As a number, NaN would become null, and so unset an option.
        let number = number.value();
        if number.is_finite() { number.into() } else { number.to_string().into() }
    } else if value.is_instance_of::<PyInt>() {
        let signed = |_| value.extract::<i64>().map(Value::from);
        value.extract::<u64>().map(Value::from).or_else(signed).unwrap_or_else(|_| value.to_string().into())
    } else if value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>() {
        value.try_iter()?.map(|item| inner(&item?)).collect::<PyResult<_>>()?
    } else if value.is_instance_of::<PyDict>() || value.is_instance_of::<PyMapping>() {
        let entry = |item: PyResult<Bound<'_, PyAny>>| {
            let (key, value): (Bound<'_, PyAny>, Bound<'_, PyAny>) = item?.extract()?;
            Ok((key.to_string(), inner(&value)?))
        };
        Value::Object(value.call_method0("items")?.try_iter()?.map(entry).collect::<PyResult<_>>()?)
    } else if value.hasattr("__fspath__")? {
        value.extract::<PathBuf>()?.to_string_lossy().into()
    } else {
        let simpler = value.py().import("credit_validation._plain")?.call_method1("simpler", (value,))?;
        if simpler.is_none() {
            return Err(wrong_type(name, "a number, a text, a date, a list or a dict", value));
        }
        inner(&simpler)?
    })
}
