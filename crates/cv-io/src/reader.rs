//! The entry point: options in, a table out.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use cv_core::table::{Role, Schema, Table};

use crate::error::Result;
use crate::stream::{Format, Stream};
use crate::{DateOrder, Decimal, Error, Missing, Totals, text, workbook};

/// Reads files into tables.
///
/// | Option | Default | Purpose |
/// |---|---|---|
/// | [`column`](Self::column) | by the role's name or a synonym | which column takes a role |
/// | [`percent`](Self::percent) | where a cell or its header has `%` | a column of percentages |
/// | [`sheet`](Self::sheet) | the one sheet that has the columns | the sheet of a workbook |
/// | [`delimiter`](Self::delimiter) | the one that best splits the header | the delimiter |
/// | [`encoding`](Self::encoding) | UTF-8, UTF-16, else Windows-1252 | the code page |
/// | [`decimal`](Self::decimal) | as other cells show | what `1,234` means |
/// | [`date_order`](Self::date_order) | as other cells show | what `03/04/2024` means |
/// | [`missing`](Self::missing) | refuse | rows with empty cells |
/// | [`totals`](Self::totals) | refuse | rows labelled "Total" |
#[derive(Debug, Clone, Default)]
pub struct Reader {
    pub(crate) columns: BTreeMap<Role, String>,
    pub(crate) percent: BTreeSet<Role>,
    pub(crate) sheet: Option<String>,
    pub(crate) delimiter: Option<char>,
    pub(crate) encoding: Option<String>,
    pub(crate) decimal: Option<Decimal>,
    pub(crate) date_order: Option<DateOrder>,
    pub(crate) missing: Missing,
    pub(crate) totals: Totals,
    pub(crate) progress: Arc<AtomicU64>,
}

impl Reader {
    /// Gives a role to the column with this header. An empty header leaves the role unused.
    #[must_use]
    pub fn column(mut self, role: Role, header: impl Into<String>) -> Self {
        self.columns.insert(role, header.into());
        self
    }

    /// Says that a role's numbers are percentages, so that 2.5 means 0.025.
    #[must_use]
    pub fn percent(mut self, role: Role) -> Self {
        self.percent.insert(role);
        self
    }

    /// Chooses a workbook's sheet by name.
    #[must_use]
    pub fn sheet(self, name: impl Into<String>) -> Self {
        Self { sheet: Some(name.into()), ..self }
    }

    /// Sets the ASCII character between cells.
    #[must_use]
    pub fn delimiter(self, delimiter: char) -> Self {
        Self { delimiter: Some(delimiter), ..self }
    }

    /// Sets the encoding of text by its usual label, such as `windows-1250`.
    #[must_use]
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// Sets the decimal mark.
    #[must_use]
    pub fn decimal(self, decimal: Decimal) -> Self {
        Self { decimal: Some(decimal), ..self }
    }

    /// Sets the order of day and month.
    #[must_use]
    pub fn date_order(self, order: DateOrder) -> Self {
        Self { date_order: Some(order), ..self }
    }

    /// Sets what happens to rows with empty cells.
    #[must_use]
    pub fn missing(self, missing: Missing) -> Self {
        Self { missing, ..self }
    }

    /// Sets what happens to rows of totals.
    #[must_use]
    pub fn totals(self, totals: Totals) -> Self {
        Self { totals, ..self }
    }

    /// Adds the bytes read to a counter, which another thread may show.
    #[must_use]
    pub fn progress(self, bytes_read: Arc<AtomicU64>) -> Self {
        Self { progress: bytes_read, ..self }
    }

    /// Reads a file, or a folder of Parquet parts.
    ///
    /// # Errors
    /// If it cannot be opened, lacks a column, is ambiguous, has a bad cell or no rows, or passes
    /// one of the [`limits`](crate::limits).
    pub fn open(&self, path: impl AsRef<Path>, schema: &Schema) -> std::result::Result<Table, Error> {
        let (path, name) = (path.as_ref(), path.as_ref().to_string_lossy());
        #[cfg(feature = "parquet")]
        if crate::parquet::is_at(path) {
            return named(&name, crate::parquet::open(self, path, schema));
        }
        let file = std::fs::File::open(path).map_err(|error| Error::new(error).in_file(&name))?;
        self.read(&name, file, schema)
    }

    /// Reads a stream, which messages and reports call `name`.
    ///
    /// # Errors
    /// As [`Self::open`].
    pub fn read(
        &self,
        name: &str,
        input: impl Read + Send,
        schema: &Schema,
    ) -> std::result::Result<Table, Error> {
        named(name, self.read_stream(input, schema))
    }

    fn read_stream(&self, input: impl Read + Send, schema: &Schema) -> Result<Table> {
        let mut stream = Stream::new(input, self.progress.clone());
        let (format, content) = stream.content(self.encoding.as_deref())?;
        if self.sheet.is_some() && format != Format::Workbook {
            return Err(Error::new("--sheet was given, but this is no workbook"));
        }
        let mut table = match format {
            Format::Text => text::read(self, content, schema)?,
            Format::Workbook => workbook::read(self, &Stream::whole(content)?, schema)?,
            #[cfg(feature = "parquet")]
            Format::Parquet => crate::parquet::read(self, Stream::whole(content)?, schema)?,
            #[cfg(not(feature = "parquet"))]
            Format::Parquet => {
                return Err(Error::new("this is a Parquet file, and the feature `parquet` is off"));
            }
        };
        table.source.sha256 = stream.sha256()?;
        Ok(table)
    }
}

fn named(name: &str, table: Result<Table>) -> Result<Table> {
    let mut table = table.map_err(|error| error.in_file(name))?;
    name.clone_into(&mut table.source.path);
    Ok(table)
}

/// Runs another crate's decoder, some of which panic on a damaged file.
pub(crate) fn guarded<T>(decode: impl FnOnce() -> Result<T>) -> Result<T> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(decode)).unwrap_or_else(|_| {
        Err(Error::new("the file is damaged, or uses a feature of its format that is not supported"))
    })
}
