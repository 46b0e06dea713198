//! The entry point: options in, a table out.

use std::io::Read;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use cv_core::table::{Formula, Role, Schema, Table};

use crate::dispatch;
use crate::error::Error;
use crate::markers::Markers;
use crate::options::{DateNumbers, DateOrder, Decimal, Missing, Totals};
use crate::settings::{Expression, Settings};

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
/// | [`filter`](Self::filter) | none | the rows to keep |
/// | [`derive`](Self::derive) | none | a role that a formula gives |
/// | [`dates`](Self::dates) | years, months or counters | what 44926 means as a period or a date |
/// | [`missing_markers`](Self::missing_markers) | `NA`, `null`, `#N/A` and the like | the cells that are missing |
/// | [`keep_id_texts`](Self::keep_id_texts) | no | the text of ids that are not digits |
#[derive(Debug, Clone, Default)]
pub struct Reader(Settings);

impl Reader {
    /// Gives a role to the column with this header. An empty header leaves the role unused.
    #[must_use]
    pub fn column(mut self, role: Role, header: impl Into<String>) -> Self {
        self.0.columns.insert(role, header.into());
        self
    }

    /// Says that a role's numbers are percentages, so that 2.5 means 0.025.
    #[must_use]
    pub fn percent(mut self, role: Role) -> Self {
        self.0.percent.insert(role);
        self
    }

    /// Chooses a workbook's sheet by name.
    #[must_use]
    pub fn sheet(self, name: impl Into<String>) -> Self {
        Self(Settings { sheet: Some(name.into()), ..self.0 })
    }

    /// Sets the ASCII character between cells.
    #[must_use]
    pub fn delimiter(self, delimiter: char) -> Self {
        Self(Settings { delimiter: Some(delimiter), ..self.0 })
    }

    /// Sets the encoding of text by its usual label, such as `windows-1250`.
    #[must_use]
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self(Settings { encoding: Some(label.into()), ..self.0 })
    }

    /// Sets the decimal mark.
    #[must_use]
    pub fn decimal(self, decimal: Decimal) -> Self {
        Self(Settings { decimal: Some(decimal), ..self.0 })
    }

    /// Sets the order of day and month.
    #[must_use]
    pub fn date_order(self, order: DateOrder) -> Self {
        Self(Settings { date_order: Some(order), ..self.0 })
    }

    /// Sets what happens to rows with empty cells.
    #[must_use]
    pub fn missing(self, missing: Missing) -> Self {
        Self(Settings { missing, ..self.0 })
    }

    /// Sets what happens to rows of totals.
    #[must_use]
    pub fn totals(self, totals: Totals) -> Self {
        Self(Settings { totals, ..self.0 })
    }

    /// Adds the bytes read to a counter, which another thread may show.
    #[must_use]
    pub fn progress(self, bytes_read: Arc<AtomicU64>) -> Self {
        Self(Settings { progress: bytes_read, ..self.0 })
    }

    /// Keeps the rows of which a condition is true (`--where`). Several apply in the order given.
    ///
    /// It runs while the file is read, and the other cells of a row that it rejects are not judged. A row
    /// on which it is unknown is left out, as in SQL, and a warning counts such rows.
    #[must_use]
    pub fn filter(mut self, condition: Arc<dyn Formula>) -> Self {
        self.0.filters.push(Expression::new(condition));
        self
    }

    /// Gives a role the value of a formula (`--derive`), in the place of any column.
    ///
    /// The value is checked as the role's cells are. A column that a derived outcome reads is no risk factor.
    #[must_use]
    pub fn derive(mut self, role: Role, formula: Arc<dyn Formula>) -> Self {
        self.0.derived.insert(role, Expression::new(formula));
        self
    }

    /// Reads a plain number in a column of periods or dates as a count of days (`--serial-dates`).
    #[must_use]
    pub fn dates(self, numbers: DateNumbers) -> Self {
        Self(Settings { date_numbers: Some(numbers), ..self.0 })
    }

    /// Replaces the usual markers of a missing cell (`--na`). Letter case does not count, and a number such
    /// as -999 is matched by value. An empty cell and a format's own null are always missing.
    #[must_use]
    pub fn missing_markers(self, markers: Vec<String>) -> Self {
        Self(Settings { markers: Markers::new(markers), ..self.0 })
    }

    /// Keeps the text of the ids that are not plain digits, so that [`Table::id_text`] knows every id.
    #[must_use]
    pub fn keep_id_texts(self) -> Self {
        Self(Settings { keeps_id_texts: true, ..self.0 })
    }

    /// Reads a file, or a folder of Parquet parts.
    ///
    /// # Errors
    /// If it cannot be opened, lacks a column, is ambiguous, has a bad cell or no rows, or passes
    /// one of the [`limits`](crate::limits).
    pub fn open(&self, path: impl AsRef<Path>, schema: &Schema) -> Result<Table, Error> {
        named(&path.as_ref().to_string_lossy(), dispatch::open(&self.0, path.as_ref(), schema))
    }

    /// Reads a stream, which messages and reports call `name`.
    ///
    /// # Errors
    /// As [`Self::open`].
    pub fn read(&self, name: &str, input: impl Read + Send, schema: &Schema) -> Result<Table, Error> {
        named(name, dispatch::read(&self.0, Box::new(input), schema))
    }

    /// Reads Arrow batches, such as a data frame's, which messages and reports call `name`. The table is
    /// the one that the same rows give as text, but has no hash. The batches are drawn on the calling thread.
    ///
    /// # Errors
    /// As [`Self::open`], or if a column that is read holds lists or other nested values.
    #[cfg(feature = "arrow")]
    pub fn read_arrow(
        &self,
        name: &str,
        mut batches: impl arrow_array::RecordBatchReader + Send,
        schema: &Schema,
    ) -> Result<Table, Error> {
        named(
            name,
            dispatch::refuse_sheet(&self.0).and_then(|()| crate::arrow::read(&self.0, &mut batches, schema)),
        )
    }
}

fn named(name: &str, table: Result<Table, Error>) -> Result<Table, Error> {
    let mut table = table.map_err(|error| error.in_file(name))?;
    name.clone_into(&mut table.source.path);
    table.pending.iter_mut().for_each(|pending| name.clone_into(&mut pending.source.path));
    Ok(table)
}
