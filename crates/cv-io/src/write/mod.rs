//! Saves a table so that it reads back the same.

mod csv;
#[cfg(feature = "parquet")]
mod parquet;
mod sheet;

use std::io::Write;

use cv_core::table::Table;

use self::sheet::Sheet;
use crate::error::Error;

/// The format in which a sample is saved.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SampleFormat {
    /// UTF-8 text with commas and decimal points.
    Csv,
    /// Parquet, which needs the feature `parquet`.
    Parquet,
}

/// Saves a table (`--write-sample`), with its roles as headers and then its risk factors.
///
/// Pending rows come last, with an empty outcome, and numbers have the fewest digits that read back the
/// same. A risk factor whose name would take one of the table's roles gets the ending `_factor`.
///
/// ```
/// use cv_core::table::{Role, Schema};
///
/// let schema = Schema::default().form(&[Role::Pd, Role::Default], &[]);
/// let table = cv_io::Reader::default().read("loans", &b"PD (%);Defaulted\n2,5;yes\n"[..], &schema)?;
/// let mut text = Vec::new();
/// cv_io::write_table(&table, cv_io::SampleFormat::Csv, &mut text)?;
/// assert_eq!(text, b"pd,default\n0.025,1\n");
/// # Ok::<(), cv_io::Error>(())
/// ```
///
/// # Errors
/// If writing fails, or the text of an id is not known; see [`Reader::keep_id_texts`](crate::Reader::keep_id_texts).
pub fn write_table(table: &Table, form: SampleFormat, mut out: impl Write + Send) -> Result<(), Error> {
    let written = Sheet::new(table).and_then(|sheet| match form {
        SampleFormat::Csv => csv::write(&sheet, &mut out),
        #[cfg(feature = "parquet")]
        SampleFormat::Parquet => parquet::write(&sheet, &mut out),
        #[cfg(not(feature = "parquet"))]
        SampleFormat::Parquet => Err(Error::new("the feature `parquet` is off")),
    });
    written.and_then(|()| out.flush().map_err(Error::new)).map_err(|error| error.in_file("the sample"))
}
