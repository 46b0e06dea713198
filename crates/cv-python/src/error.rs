//! Errors and panics as the package's exceptions.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::exceptions::{PyKeyboardInterrupt, PyTypeError};
use pyo3::import_exception;
use pyo3::prelude::*;

import_exception!(credit_validation._errors, DataError);
import_exception!(credit_validation._errors, InputError);
import_exception!(credit_validation._errors, InternalError);
import_exception!(credit_validation._errors, OutputError);
import_exception!(credit_validation._errors, UndefinedError);
import_exception!(credit_validation._errors, UsageError);

pub fn of_method(error: credit_validation::Error) -> PyErr {
    match error {
        credit_validation::Error::Undefined { .. } => UndefinedError::new_err(error.to_string()),
        // Beside a column of scores these are the flags, which Python calls `defaulted`.
        credit_validation::Error::LengthMismatch { argument: "defaults", len, other, other_len }
            if !["obligors", "the portfolio"].contains(&other) =>
        {
            of_method(credit_validation::Error::LengthMismatch {
                argument: "defaulted",
                len,
                other,
                other_len,
            })
        }
        _ => DataError::new_err(error.to_string()),
    }
}

pub fn of_job(error: cv_run::Error) -> PyErr {
    let text = error.to_string();
    match error {
        cv_run::Error::Data(error) => of_method(error),
        cv_run::Error::Input(_) => InputError::new_err(text),
        cv_run::Error::Output(_) => OutputError::new_err(text),
        cv_run::Error::Interrupted => PyKeyboardInterrupt::new_err(text),
        _ => UsageError::new_err(text),
    }
}

pub fn wrong_type(name: &dyn Display, expected: &str, value: &Bound<'_, PyAny>) -> PyErr {
    let found = value.get_type().name().map_or_else(|_| String::new(), |name| name.to_string());
    PyTypeError::new_err(format!("{name} must be {expected}, not {found}"))
}

/// Runs `work`, and turns its panic into an exception.
pub fn guarded<T>(work: impl FnOnce() -> T) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default();
        InternalError::new_err(format!("internal fault, please report it: {text}"))
    })
}
