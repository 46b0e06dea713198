//! The native half of the Python package `credit_validation`.
//!
//! It holds no statistics and knows no option by name. `job` is the door to `cv_run`. `methods` lists
//! the functions of the method crates, and `call` carries their arguments and results. The Python half
//! builds its functions from these lists.
#![cfg(feature = "extension")]

mod call;
mod cells;
mod error;
mod frame;
mod job;
mod memory;
mod methods;
mod outcome;
mod value;
mod worker;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `credit-validation` command, and returns its exit status.
#[pyfunction]
fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| cv_cli::main(arguments))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    // A panic becomes an exception, or a message about a damaged file, so it must not print as well.
    std::panic::set_hook(Box::new(|_| {}));
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<outcome::Outcome>()?;
    module.add_class::<frame::Frame>()?;
    module.add_class::<call::Function>()?;
    module.add_function(wrap_pyfunction!(main, module)?)?;
    module.add_function(wrap_pyfunction!(job::commands, module)?)?;
    module.add_function(wrap_pyfunction!(cells::codes, module)?)?;
    module.add_function(wrap_pyfunction!(job::resolved, module)?)?;
    module.add_function(wrap_pyfunction!(job::run, module)?)?;
    module.add_function(wrap_pyfunction!(job::run_project, module)?)?;
    module.add_function(wrap_pyfunction!(methods::modules, module)?)?;
    module.add_function(wrap_pyfunction!(methods::functions, module)?)
}
