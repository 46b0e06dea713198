//! A result on its way to Python: built without the GIL, then made into objects.

use std::any::Any;

use credit_validation::Error;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyByteArray, PyDict, PyList, PyString, PyTuple};
use pyo3::{IntoPyObjectExt, intern};
use serde::Serialize;

use super::held::Handle;
use super::serializer::Planter;

/// Unlike JSON, it keeps the names of structs, the order of their fields, and infinities.
pub enum Tree {
    None,
    Bool(bool),
    Integer(i128),
    Float(f64),
    Text(String),
    Array(Vec<f64>),
    List(Vec<Tree>),
    Tuple(Vec<Tree>),
    Dict(Vec<(Tree, Tree)>),
    Struct(&'static str, Vec<(&'static str, Tree)>),
    Handle(Handle),
}

/// A type that a method can return.
pub trait Output {
    fn tree(self) -> credit_validation::Result<Tree>;
}

impl<T: Serialize + 'static> Output for T {
    fn tree(mut self) -> credit_validation::Result<Tree> {
        if let Some(numbers) = (&mut self as &mut dyn Any).downcast_mut::<Vec<f64>>() {
            return Ok(Tree::Array(std::mem::take(numbers)));
        }
        self.serialize(Planter).map_err(|error| Error::invalid("result", error.to_string()))
    }
}

impl Tree {
    /// `classes[name]` is the class of a struct.
    pub fn into_python<'py>(self, classes: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = classes.py();
        let all = |items: Vec<Self>| -> PyResult<Vec<_>> {
            items.into_iter().map(|item| item.into_python(classes)).collect()
        };
        match self {
            Self::None => Ok(py.None().into_bound(py)),
            Self::Bool(flag) => flag.into_bound_py_any(py),
            Self::Integer(number) => number.into_bound_py_any(py),
            Self::Float(number) => number.into_bound_py_any(py),
            Self::Text(text) => text.into_bound_py_any(py),
            Self::Handle(handle) => handle.into_bound_py_any(py),
            Self::List(items) => PyList::new(py, all(items)?).map(Bound::into_any),
            Self::Tuple(items) => PyTuple::new(py, all(items)?).map(Bound::into_any),
            Self::Array(numbers) => {
                let bytes = PyByteArray::new(py, arrow_buffer::ToByteSlice::to_byte_slice(&numbers[..]));
                py.import("numpy")?.call_method1("frombuffer", (bytes,))
            }
            Self::Dict(entries) => {
                let dict = PyDict::new(py);
                for (key, value) in entries {
                    dict.set_item(key.into_python(classes)?, value.into_python(classes)?)?;
                }
                Ok(dict.into_any())
            }
            Self::Struct(name, fields) => {
                // The class's own `__new__` may be a method of ours.
                static NEW: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
                let new =
                    NEW.get_or_try_init(py, || py.get_type::<PyAny>().getattr("__new__").map(Bound::unbind))?;
                let object = new.bind(py).call1((classes.get_item(name)?,))?;
                let dict = object.getattr(intern!(py, "__dict__"))?.cast_into::<PyDict>()?;
                for (field, value) in fields {
                    dict.set_item(PyString::intern(py, field), value.into_python(classes)?)?;
                }
                Ok(object)
            }
        }
    }
}
