//! Reads loan files as banks save them, into typed columns.
//!
//! A [`Reader`] takes delimited text (gzipped too), a workbook (xlsx, xls, ods) or, with the feature
//! `parquet`, a Parquet file or folder. It tells them apart by content, finds the header, and reads
//! only the columns that a [`Schema`](cv_core::table::Schema) asks for. What is ambiguous is an
//! [`Error`] that names the option that settles it; an option has the name of its flag.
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

mod cell;
mod columns;
mod error;
mod header;
pub mod limits;
mod number;
mod options;
#[cfg(feature = "parquet")]
mod parquet;
mod period;
mod reader;
mod rows;
mod stream;
mod text;
mod workbook;

pub use error::Error;
pub use options::{DateOrder, Decimal, Missing, Totals};
pub use reader::Reader;
