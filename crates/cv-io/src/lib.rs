//! Reads loan files as banks save them, into typed columns.
//!
//! A [`Reader`] takes delimited text, plain or compressed, and workbooks (xlsx, xls, ods). It tells
//! formats apart by content, finds the header, and reads only the columns that a
//! [`Schema`](cv_core::table::Schema) asks for. What is ambiguous is an [`Error`] that names the flag
//! that settles it. [`write_table`] saves a table so that it reads back the same.
//!
//! | Feature | Adds |
//! |---|---|
//! | `arrow` | Arrow files and streams, and batches in memory |
//! | `parquet` | Parquet files and folders; it implies `arrow` |
//! | `statistical` | SAS (`sas7bdat`, XPORT) and Stata files |
//!
//! ```
//! use cv_core::table::{Role, Schema};
//!
//! let file = "Portfolio 2024\n\nRating;PD (%);Default\nA;0,5;no\nB;2,5;yes\n";
//! let schema = Schema::default().form(&[Role::Pd, Role::Default], &[Role::Grade]);
//! let table = cv_io::Reader::default().read("loans.csv", file.as_bytes(), &schema)?;
//! assert_eq!(table.numbers(Role::Pd), Some(&[0.005, 0.025][..]));
//! # Ok::<(), cv_io::Error>(())
//! ```

mod archive;
#[cfg(feature = "arrow")]
mod arrow;
mod cell;
mod columns;
mod dispatch;
mod error;
mod format;
mod formula;
mod header;
mod hints;
mod lattice;
pub mod limits;
mod markers;
mod number;
mod options;
#[cfg(feature = "parquet")]
mod parquet;
mod period;
mod plan;
mod reader;
mod rows;
mod settings;
mod short_numbers;
#[cfg(feature = "statistical")]
mod statistical;
#[cfg(any(feature = "arrow", feature = "statistical"))]
mod stored;
mod stream;
mod text;
mod window;
mod witness;
mod workbook;
mod write;

#[cfg(feature = "arrow")]
pub use arrow_array;
#[cfg(feature = "arrow")]
pub use arrow_schema;
pub use error::Error;
pub use options::{DateNumbers, DateOrder, Decimal, Missing, Totals};
pub use reader::Reader;
pub use write::{SampleFormat, write_table};
