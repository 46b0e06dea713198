//! The readers' tests. Whole files in every format are tested through the command, in `cv-cli`.
#![allow(clippy::unwrap_used, clippy::panic)]

mod cells;
mod formulas;
mod fuzz;
mod headers;
mod limits;
mod periods;
mod properties;

use cv_core::table::{Role, Schema, Table};
use cv_io::{Error, Reader};

/// Reads a file that needs a default flag, and may have any usual column of loans.
fn read_with(reader: &Reader, file: impl AsRef<[u8]>) -> Result<Table, Error> {
    let optional = [Role::Pd, Role::Grade, Role::Period, Role::Exposure, Role::Score, Role::Id];
    reader.read("f.csv", file.as_ref(), &Schema::default().form(&[Role::Default], &optional))
}

fn read(file: impl AsRef<[u8]>) -> Result<Table, Error> {
    read_with(&Reader::default(), file)
}

/// A file of one column beside the default flag.
fn column(header: &str, cells: &[&str]) -> String {
    cells.iter().fold(format!("{header};default\n"), |file, cell| file + cell + ";0\n")
}

fn labels(table: &Table, role: Role) -> Vec<&str> {
    let labels = table.labels(role).unwrap();
    labels.codes().iter().map(|&code| labels.names()[usize::from(code)].as_str()).collect()
}
