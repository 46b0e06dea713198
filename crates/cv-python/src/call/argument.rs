//! Arguments that are scalars, and lists of them.

use std::fmt::Display;

use credit_validation::{Autocorrelation, Confidence, Correlation, Error, Probability, Significance};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyFrozenSet, PyList, PyMapping, PySet, PyString};

use crate::error::{DataError, of_method, wrong_type};

/// A type that a method can take from Python.
pub trait Argument: Sized + Send + 'static {
    /// Its type in Python.
    fn annotation() -> String;

    fn read(name: &dyn Display, value: &Bound<'_, PyAny>) -> PyResult<Self>;
}

/// Implements [`Argument`] with an annotation and a way to read.
macro_rules! argument {
    ($type:ty, $annotation:expr, |$name:ident, $value:ident| $read:expr) => {
        impl $crate::call::Argument for $type {
            fn annotation() -> String {
                $annotation.into()
            }

            fn read(
                $name: &dyn std::fmt::Display,
                $value: &pyo3::Bound<'_, pyo3::PyAny>,
            ) -> pyo3::PyResult<Self> {
                $read
            }
        }
    };
}
pub(crate) use argument;

/// Lets methods take these enums, by the names that serde gives their variants.
macro_rules! words {
    ($($type:ty),*) => {$(
        $crate::call::argument!($type, $crate::call::word_annotation::<$type>(), |name, value| {
            $crate::call::read_word(name, value)
        });
    )*};
}
pub(crate) use words;

/// Lets methods take back these results.
macro_rules! results {
    ($($type:ident),*) => {$(
        $crate::call::argument!($type, stringify!($type), |name, value| {
            $crate::call::read_result(name, stringify!($type), value)
        });
    )*};
}
pub(crate) use results;

argument!(f64, "float", |name, value| value.extract().map_err(|_| wrong_type(name, "a number", value)));
argument!(bool, "bool", |name, value| value.extract().map_err(|_| wrong_type(name, "True or False", value)));
argument!(String, "str", |name, value| value.extract().map_err(|_| wrong_type(name, "a text", value)));

/// Sums of pandas columns are often floats, so a whole float counts.
fn whole<T: TryFrom<u64>>(name: &dyn Display, value: &Bound<'_, PyAny>) -> PyResult<T> {
    const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
    let number = match value.extract::<u64>() {
        Ok(number) => Some(number),
        Err(_) => Some(f64::read(name, value)?)
            .filter(|number| (0.0..=EXACT).contains(number) && number.fract() == 0.0)
            .map(|number| number as u64),
    };
    number.and_then(|number| number.try_into().ok()).ok_or_else(|| {
        let bits = 8 * size_of::<T>();
        DataError::new_err(format!(
            "{name} is {value}, but must be a whole number, at least 0 and below 2^{bits}"
        ))
    })
}

argument!(u64, "int", |name, value| whole(name, value));
argument!(u8, "int", |name, value| whole(name, value));
argument!(u16, "int", |name, value| whole(name, value));
argument!(u32, "int", |name, value| whole(name, value));
argument!(usize, "int", |name, value| whole(name, value));

/// A checked number, whose error names the parameter and not the type.
fn checked<T: TryFrom<f64, Error = Error>>(name: &dyn Display, value: &Bound<'_, PyAny>) -> PyResult<T> {
    T::try_from(f64::read(name, value)?).map_err(|error| match error {
        Error::OutOfRange { value, expected, .. } => {
            DataError::new_err(format!("{name} is {value:?}, but must be {expected}"))
        }
        other => of_method(other),
    })
}

argument!(Probability, "float", |name, value| checked(name, value));
argument!(Correlation, "float", |name, value| checked(name, value));
argument!(Autocorrelation, "float", |name, value| checked(name, value));
argument!(Confidence, "float", |name, value| checked(name, value));
argument!(Significance, "float", |name, value| checked(name, value));

impl<T: Argument> Argument for Option<T> {
    fn annotation() -> String {
        format!("{} | None", T::annotation())
    }

    fn read(name: &dyn Display, value: &Bound<'_, PyAny>) -> PyResult<Self> {
        (!value.is_none()).then(|| T::read(name, value)).transpose()
    }
}

/// The items of an ordered collection. Those of a data frame are its rows.
fn items<'py>(name: &dyn Display, value: &Bound<'py, PyAny>) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let refuse = || wrong_type(name, "a list or an array", value);
    if value.is_instance_of::<PyString>()
        || value.is_instance_of::<PyBytes>()
        || value.is_instance_of::<PyDict>()
        || value.is_instance_of::<PySet>()
        || value.is_instance_of::<PyFrozenSet>()
    {
        return Err(refuse());
    }
    let listed = if value.is_instance_of::<PyList>() {
        value.clone()
    } else {
        value.py().import("credit_validation._plain")?.call_method1("rows", (value,))?
    };
    listed.try_iter().map_err(|_| refuse())?.collect()
}

impl<T: Argument> Argument for Vec<T> {
    fn annotation() -> String {
        format!("Iterable[{}]", T::annotation())
    }

    fn read(name: &dyn Display, value: &Bound<'_, PyAny>) -> PyResult<Self> {
        let read = |(index, item)| T::read(&format_args!("{name}[{index}]"), item);
        items(name, value)?.iter().enumerate().map(read).collect()
    }
}

macro_rules! tuple {
    ($count:literal: $($type:ident $index:tt),*) => {
        impl<$($type: Argument),*> Argument for ($($type,)*) {
            fn annotation() -> String {
                format!("tuple[{}]", [$($type::annotation()),*].join(", "))
            }

            fn read(name: &dyn Display, value: &Bound<'_, PyAny>) -> PyResult<Self> {
                let items = items(name, value)?;
                if items.len() != $count {
                    let text = format!("{name} has {} values, but must have {}", items.len(), $count);
                    return Err(DataError::new_err(text));
                }
                Ok(($($type::read(&format_args!("{name}[{}]", $index), &items[$index])?,)*))
            }
        }
    };
}

tuple!(2: A 0, B 1);
tuple!(3: A 0, B 1, C 2);
tuple!(4: A 0, B 1, C 2, D 3);

/// A dict's entries, in its order.
pub struct Named<T>(pub Vec<(String, T)>);

impl<T: Argument> Argument for Named<T> {
    fn annotation() -> String {
        format!("Mapping[Any, {}]", T::annotation())
    }

    fn read(name: &dyn Display, value: &Bound<'_, PyAny>) -> PyResult<Self> {
        let entries = value.cast::<PyMapping>().map_err(|_| wrong_type(name, "a dict", value))?.items()?;
        let read = |entry: Bound<'_, PyAny>| {
            let key = entry.get_item(0)?.to_string();
            let value = T::read(&format_args!("{name}[{key:?}]"), &entry.get_item(1)?)?;
            Ok((key, value))
        };
        entries.iter().map(read).collect::<PyResult<_>>().map(Self)
    }
}
