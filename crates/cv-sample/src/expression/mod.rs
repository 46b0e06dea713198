//! A subset of SQL on a file's headers.

mod arithmetic;
mod compare;
mod datum;
mod evaluate;
mod fault;
mod functions;
mod like;
mod literal;
mod node;
mod operands;
mod parser;
mod tokens;

use std::fmt;
use std::str::FromStr;

use cv_core::table::{Cells, Formula, Value};
use cv_core::{Error, Result};

use self::datum::Row;
use self::fault::Fault;
use self::parser::Parsed;

/// A condition or a formula in a subset of SQL, with SQL's three-valued logic.
///
/// It has comparisons, `AND`, `OR`, `NOT`, `IN`, `BETWEEN`, `LIKE`, `IS NULL`, arithmetic, `CASE`, `CAST`,
/// dates, intervals and the common functions. A header stands bare or in double quotes, and text in single
/// quotes. A cell of a text file has no type, so it is read as whatever it is compared with.
///
/// ```
/// use cv_core::table::Formula;
///
/// let filter: cv_sample::Expression = "status IN ('Late', 'Default') AND \"loan amount\" > 0".parse()?;
/// assert_eq!(filter.headers(), ["status", "loan amount"]);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Expression {
    text: String,
    parsed: Parsed,
}

impl Expression {
    /// The most characters.
    pub const MAX_LENGTH: usize = 20_000;
    /// The most levels of brackets, calls, `CASE`, `NOT` and signs within one another.
    pub const MAX_DEPTH: usize = parser::MAX_DEPTH;

    fn row<'a>(&'a self, cells: &'a dyn Cells) -> Row<'a> {
        Row { cells, headers: &self.parsed.headers }
    }
}

impl FromStr for Expression {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        cv_core::check::at_most(
            "characters in an expression",
            text.chars().count(),
            Self::MAX_LENGTH as u64,
        )?;
        let parsed = parser::parse(text).map_err(|fault| Error::invalid("expression", fault.within(text)))?;
        Ok(Self { text: text.to_owned(), parsed })
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl Formula for Expression {
    fn text(&self) -> &str {
        &self.text
    }

    fn headers(&self) -> &[String] {
        &self.parsed.headers
    }

    fn unknown(&self, header: usize, nearest: Option<&str>) -> String {
        let Some((name, &at)) = self.parsed.headers.get(header).zip(self.parsed.places.get(header)) else {
            return format!("a column of {} is missing", self.text);
        };
        let advice = match nearest {
            Some(nearest) => format!("did you mean {}?", tokens::spelled(nearest)),
            None => format!("if it is text, write it in single quotes, as '{}'", name.replace('\'', "''")),
        };
        Fault::new(at, format!("no column is called {name:?}; {advice}")).within(&self.text)
    }

    fn evaluate<'a>(&'a self, cells: &'a dyn Cells) -> Result<Value<'a>, String> {
        self.row(cells).evaluate(&self.parsed.root).map(datum::Datum::into_value)
    }

    fn holds(&self, cells: &dyn Cells) -> Result<Option<bool>, String> {
        self.row(cells).truth(&self.parsed.root)
    }
}
