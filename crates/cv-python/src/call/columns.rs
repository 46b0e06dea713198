//! Arguments that are columns or tables. `_arrays.py` brings each to one layout, which is read here.

use std::fmt::Display;

use arrow_buffer::ScalarBuffer;
use credit_validation::regression::{Coefficients, Design, Factor};
use credit_validation::scorecard::Values;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::{Held, argument};
use crate::error::{DataError, of_method};
use crate::memory;

fn laid_out<'py>(layout: &str, name: &dyn Display, value: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    value.py().import("credit_validation._arrays")?.call_method1(layout, (name.to_string(), value))
}

/// A column of numbers, which is not copied if it is a contiguous array of float64.
pub type Numbers = ScalarBuffer<f64>;

argument!(Numbers, "ArrayLike", |name, value| memory::values(&laid_out("numbers", name, value)?));

/// A column of booleans, or of 0 and 1.
pub type Flags = Box<[bool]>;

argument!(Flags, "ArrayLike", |name, value| {
    Ok(memory::values::<u8>(&laid_out("flags", name, value)?)?.iter().map(|&byte| byte != 0).collect())
});

/// The levels of a column of labels, and each row's place among them.
fn coded(layout: &Bound<'_, PyAny>) -> PyResult<(Vec<String>, ScalarBuffer<u32>)> {
    Ok((layout.get_item(0)?.extract()?, memory::values(&layout.get_item(1)?)?))
}

/// A column of labels, none of which is missing.
pub type Labels = Box<[String]>;

argument!(Labels, "ArrayLike", |name, value| {
    let (levels, codes) = coded(&laid_out("labels", name, value)?)?;
    Ok(codes.iter().map(|&code| levels[code as usize].clone()).collect())
});

/// A column of few labels, none of which is missing, with each row's place among them.
pub struct Groups {
    pub levels: Vec<String>,
    pub codes: Vec<u16>,
}

argument!(Groups, "ArrayLike", |name, value| Self::of(name, &laid_out("labels", name, value)?));

impl Groups {
    fn of(name: &dyn Display, layout: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (levels, codes) = coded(layout)?;
        let codes =
            codes.iter().map(|&code| u16::try_from(code)).collect::<Result<_, _>>().map_err(|_| {
                DataError::new_err(format!(
                    "{name} has {} categories, where the limit is {}",
                    levels.len(),
                    1 << 16
                ))
            })?;
        Ok(Self { levels, codes })
    }
}

/// A column that says which rows belong together.
pub type Ids = ScalarBuffer<u64>;

argument!(Ids, "ArrayLike", |name, value| memory::values(&laid_out("ids", name, value)?));

/// A risk factor before binning: numbers or categories, some of which may be missing.
pub enum RawValues {
    Numbers(Numbers),
    Categories(Vec<String>, Vec<u16>),
}

argument!(RawValues, "ArrayLike", |name, value| {
    let layout = laid_out("raw_values", name, value)?;
    if !layout.is_instance_of::<PyTuple>() {
        return memory::values(&layout).map(Self::Numbers);
    }
    Groups::of(name, &layout).map(|groups| Self::Categories(groups.levels, groups.codes))
});

impl RawValues {
    pub fn get(&self) -> Values<'_> {
        match self {
            Self::Numbers(numbers) => Values::Numbers(numbers),
            Self::Categories(levels, codes) => Values::Categories(levels, codes),
        }
    }
}

fn each_column<T>(
    name: &dyn Display,
    table: &Bound<'_, PyAny>,
    read: impl Fn(&dyn Display, &str, &Bound<'_, PyAny>) -> PyResult<T>,
) -> PyResult<Vec<T>> {
    let columns: Vec<(String, Bound<'_, PyAny>)> = laid_out("columns", name, table)?.extract()?;
    columns.iter().map(|(header, column)| read(&format_args!("{name}[{header:?}]"), header, column)).collect()
}

/// Named columns of numbers.
pub struct Columns(Vec<(String, Numbers)>);

argument!(Columns, "Table", |name, value| {
    each_column(name, value, |name, header, column| Ok((header.into(), Numbers::read(name, column)?)))
        .map(Self)
});

impl Columns {
    /// The design of a regression. It needs `rows` only if there is no column.
    pub fn design(&self, intercept: bool, rows: usize) -> credit_validation::Result<Design> {
        let rows = self.0.first().map_or(rows, |column| column.1.len());
        let empty = if intercept { Design::with_intercept(rows) } else { Design::without_intercept(rows) };
        self.0.iter().try_fold(empty, |design, (name, values)| design.column(name, values.to_vec()))
    }

    /// The design from which a fitted model takes its columns by name.
    pub fn new_rows(&self) -> credit_validation::Result<Design> {
        self.design(true, 0)
    }

    /// The design for a fit that needs just its own columns, in its own order.
    pub fn matching(&self, fit: &Coefficients) -> credit_validation::Result<Design> {
        let fitted = |name: &String| self.0.iter().find(|column| column.0 == *name).cloned();
        let rows = self.0.first().map_or(0, |column| column.1.len());
        let intercept = fit.names.iter().any(|name| name == Design::INTERCEPT);
        Self(fit.names.iter().filter_map(fitted).collect()).design(intercept, rows)
    }
}

/// Named columns of labels, or of what `Bins.factor` returned.
pub type Factors = Box<[Factor]>;

argument!(Factors, "Table", |name, value| {
    let factor = |name: &dyn Display, header: &str, column: &Bound<'_, PyAny>| {
        let (levels, codes) = match Held::<Factor>::read(name, column) {
            Ok(binned) => (binned.levels().to_vec(), binned.codes().to_vec()),
            Err(_) => {
                let (levels, codes) = coded(&laid_out("labels", name, column)?)?;
                (levels, codes.iter().map(|&code| code as usize).collect())
            }
        };
        Factor::new(header, levels, codes).map_err(of_method)
    };
    each_column(name, value, factor).map(Vec::into_boxed_slice)
});
