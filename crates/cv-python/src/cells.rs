//! Tells the Spark reduction what the reader makes of a column's distinct values.

use credit_validation::io::{Missing, Reader};
use credit_validation::table::{Role, Schema};
use pyo3::prelude::*;

use crate::error::{of_job, of_method};
use crate::frame::Frame;
use crate::worker::{self, Stop};

type RowCodes = Vec<(u64, u16)>;

/// The names of a role's labels, and the code of each row that is not missing. Periods are coded in the
/// order of time, and flags as 0 and 1. The frame has the role's column, and numbers its rows in `obligors`.
#[pyfunction]
pub fn codes(role: &str, frame: &Bound<'_, Frame>) -> PyResult<(Vec<String>, RowCodes)> {
    let (role, stop): (Role, _) = (role.parse().map_err(of_method)?, Stop::default());
    let (batches, schema) = (frame.get().take(&stop)?, Schema::default().form(&[role, Role::Obligors], &[]));
    let read = move || Reader::default().missing(Missing::Drop).read_arrow("<data frame>", batches, &schema);
    let table = worker::run(frame.py(), &stop, read)?.map_err(|error| of_job(error.into()))?;
    let rows = table.integers(Role::Obligors).unwrap_or_default().iter().copied();
    Ok(match table.labels(role) {
        Some(labels) => (labels.names().to_vec(), rows.zip(labels.codes().iter().copied()).collect()),
        None => (
            Vec::new(),
            rows.zip(table.flags(role).unwrap_or_default().iter().map(|&on| on.into())).collect(),
        ),
    })
}
