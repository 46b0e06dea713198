//! A condition or a derived column, which a reader evaluates on each row as it reads.

use std::borrow::Cow;
use std::fmt::Debug;

use crate::Date;

/// What a formula makes of a row.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// Missing, or unknown.
    Null,
    /// True or false.
    Flag(bool),
    /// A finite number.
    Number(f64),
    /// A date.
    Date(Date),
    /// Text.
    Text(Cow<'a, str>),
    /// The cell under this one of [`Formula::headers`], unchanged and not missing.
    Cell(usize),
}

/// The cells of one row, by their place in [`Formula::headers`].
///
/// A cell of a text file has no type, so the formula asks for the one that it needs. An `Err` is a
/// whole message, which names the header and the value.
pub trait Cells {
    /// Whether the cell is empty or marked as missing. The other methods are for cells that are not.
    fn is_missing(&self, cell: usize) -> bool;

    /// The cell as text. A stored number is in its shortest digits, and a stored date is `2024-03-31`.
    fn text(&self, cell: usize) -> Cow<'_, str>;

    /// The cell as a number; none if it does not look like one.
    ///
    /// # Errors
    /// If it is ambiguous, as `1,234` may be.
    fn number(&self, cell: usize) -> Result<Option<f64>, String>;

    /// The cell as a date, a longer period being its last day; none if it does not look like one.
    ///
    /// # Errors
    /// If it is ambiguous, as `03/04/2024` may be.
    fn date(&self, cell: usize) -> Result<Option<Date>, String>;

    /// The cell as yes or no; none if it is neither.
    fn flag(&self, cell: usize) -> Option<bool>;
}

/// An expression on a file's headers.
pub trait Formula: Debug + Send + Sync {
    /// The expression as it was written.
    fn text(&self) -> &str;

    /// The headers that it reads, each once.
    fn headers(&self) -> &[String];

    /// The message for a file that lacks one of [`Self::headers`], given the file's nearest header.
    fn unknown(&self, header: usize, nearest: Option<&str>) -> String;

    /// Its value on a row.
    ///
    /// # Errors
    /// A whole message, if a cell is not of the type that the expression needs.
    fn evaluate<'a>(&'a self, row: &'a dyn Cells) -> Result<Value<'a>, String>;

    /// Whether it is true of a row; none if that is unknown.
    ///
    /// # Errors
    /// As [`Self::evaluate`], or if its value is not true or false.
    fn holds(&self, row: &dyn Cells) -> Result<Option<bool>, String>;
}
