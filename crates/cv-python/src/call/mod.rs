//! How a line in the lists of methods becomes a function that Python can call.

mod argument;
mod by_serde;
mod columns;
mod held;
mod serializer;
mod tree;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

pub use self::argument::{Argument, Named};
pub(crate) use self::argument::{argument, results, words};
pub use self::by_serde::{read_result, read_word, word_annotation};
pub use self::columns::{Columns, Factors, Flags, Groups, Ids, Labels, Numbers, RawValues};
pub use self::held::Held;
pub use self::tree::{Output, Tree};
use crate::error::{guarded, of_method};
use crate::worker::{self, Stop};

/// A call whose arguments have been read, so that it needs no GIL.
pub type Work = Box<dyn FnOnce() -> credit_validation::Result<Tree> + Send>;

pub struct Method {
    /// `name`, or `Class.name`.
    pub name: &'static str,
    pub doc: &'static str,
    /// Whether it is over in microseconds and starts no thread, so that it may keep the GIL.
    pub is_quick: bool,
    pub parameters: &'static [Parameter],
    pub returns: fn() -> &'static str,
    pub prepare: fn(&[Bound<'_, PyAny>]) -> PyResult<Work>,
}

pub struct Parameter {
    pub name: &'static str,
    pub annotation: fn() -> String,
    /// A Python literal, or empty if there is no default.
    pub default: &'static str,
}

/// Declares `METHODS`. An entry is a doc comment, `fn` or `quick`, a signature and a body that may use `?`.
///
/// A default is a Python literal, and makes its parameter keyword-only. `Class.name` is a method if its
/// first parameter is `this`, the constructor if it is called `new`, and otherwise static.
macro_rules! methods {
    ($(
        $(#[doc = $doc:literal])+
        $kind:ident $name:ident $(. $member:ident)?
        ($($parameter:ident: $type:ty $(= $default:tt)?),* $(,)?) -> $returns:ty $body:block
    )*) => {
        pub const METHODS: &[$crate::call::Method] = &[$($crate::call::Method {
            name: concat!(stringify!($name) $(, ".", stringify!($member))?),
            doc: concat!($($doc, "\n"),+),
            is_quick: matches!(stringify!($kind).as_bytes(), b"quick"),
            parameters: &[$($crate::call::Parameter {
                name: stringify!($parameter),
                annotation: <$type as $crate::call::Argument>::annotation,
                default: concat!($(stringify!($default))?),
            }),*],
            returns: std::any::type_name::<$returns>,
            prepare: |arguments| {
                let [$($parameter),*] = arguments else { return Err($crate::call::wrong_count()) };
                $(let $parameter =
                    <$type as $crate::call::Argument>::read(&stringify!($parameter), $parameter)?;)*
                Ok(Box::new(move || {
                    let result: $returns = $body;
                    $crate::call::Output::tree(result)
                }))
            },
        }),*];
    };
}
pub(crate) use methods;

pub fn wrong_count() -> PyErr {
    PyTypeError::new_err("the number of arguments is wrong")
}

/// A method, which takes all of its arguments by position.
#[pyclass(frozen, module = "credit_validation._native")]
pub struct Function {
    pub method: &'static Method,
    /// Gives the class of a result by its name.
    pub classes: Py<PyAny>,
}

#[pymethods]
impl Function {
    #[getter]
    fn name(&self) -> &'static str {
        self.method.name
    }

    #[getter]
    fn doc(&self) -> &'static str {
        self.method.doc
    }

    /// The name, annotation and default of each parameter.
    #[getter]
    fn parameters(&self) -> Vec<(&'static str, String, &'static str)> {
        self.method.parameters.iter().map(|each| (each.name, (each.annotation)(), each.default)).collect()
    }

    /// The result's type, in Rust.
    #[getter]
    fn returns(&self) -> &'static str {
        (self.method.returns)()
    }

    #[pyo3(signature = (*arguments))]
    fn __call__<'py>(&self, arguments: &Bound<'py, PyTuple>) -> PyResult<Bound<'py, PyAny>> {
        let py = arguments.py();
        let work = guarded(|| (self.method.prepare)(&arguments.iter().collect::<Vec<_>>()))??;
        let result =
            if self.method.is_quick { guarded(work) } else { worker::run(py, &Stop::default(), work) };
        result?.map_err(of_method)?.into_python(self.classes.bind(py))
    }
}
