//! SAS data sets (`sas7bdat`), with the value labels of a catalog beside them.

use std::ops::ControlFlow;
use std::path::PathBuf;

use sas7bdat::{
    CellValue, ColumnMeta, IoBackendPreference, LabelSet, MojibakePolicy, OpenOptions, StringDecodeOptions,
    TemporalDecodeOptions, ValueKey,
};

use super::sas_formats;
use super::variable::{self, Dataset, UNREAD, Variable, Visit};
use crate::cell::Cell;
use crate::error::{Error, Result, list};
use crate::stored::Stored;

pub(super) struct Sas {
    data: sas7bdat::Dataset,
    variables: Vec<Variable>,
    /// By variable: the labels of a string's values.
    string_labels: Vec<foldhash::HashMap<String, String>>,
    catalog: Option<PathBuf>,
}

impl Sas {
    pub fn open(stored: Stored) -> Result<Self> {
        let (data, catalog) = match stored {
            Stored::Bytes(bytes) => (sas7bdat::Dataset::from_bytes(bytes), None),
            Stored::File(path) => {
                // A mapped file that another program shortens would end the process.
                let options = OpenOptions::builder().io_backend(IoBackendPreference::Buffered).build();
                let catalogs = [path.with_extension("sas7bcat"), path.with_file_name("formats.sas7bcat")];
                (
                    sas7bdat::Dataset::open_with(path, options),
                    catalogs.into_iter().find(|catalog| catalog.is_file()),
                )
            }
        };
        let data = data.map_err(damaged)?;
        let read = |path: &PathBuf| {
            sas7bdat::catalog::parse_catalog_file(path)
                .map_err(|error| damaged(error).in_file(&path.to_string_lossy()))
        };
        let sets = catalog.as_ref().map(read).transpose()?.map_or(Vec::new(), |catalog| catalog.label_sets);
        let format = |column: &ColumnMeta| sas_formats::name(column.format.as_deref().unwrap_or_default());
        let labels = |column: &ColumnMeta| {
            let is_own =
                |set: &&LabelSet| column.format.is_some() && sas_formats::name(&set.name) == format(column);
            sets.iter().find(is_own).into_iter().flat_map(|set| &set.labels)
        };
        let variable = |column: &ColumnMeta| {
            let coded = labels(column).filter_map(|label| match label.key {
                ValueKey::Numeric(code) => Some((code, label.label.clone())),
                ValueKey::Integer(code) => Some((code.into(), label.label.clone())),
                _ => None,
            });
            Variable::new(&column.name, sas_formats::unit(&format(column)), coded)
        };
        let strings = |column: &ColumnMeta| {
            let named = labels(column).filter_map(|label| match &label.key {
                ValueKey::String(code) => Some((code.trim().to_owned(), label.label.clone())),
                _ => None,
            });
            named.collect()
        };
        let (variables, string_labels) =
            data.columns().iter().map(|column| (variable(column), strings(column))).unzip();
        Ok(Self { data, variables, string_labels, catalog })
    }

    fn cell<'a>(&'a self, column: usize, value: &CellValue<'a>) -> Result<Cell<'a>> {
        let variable = &self.variables[column];
        Ok(match *value {
            CellValue::Null => variable::missing(b'.'),
            CellValue::Float64(number) if number.is_nan() => variable::missing(b'.'),
            CellValue::Float64(number) => variable.cell(number),
            CellValue::Int32(number) => variable.cell(number.into()),
            CellValue::Int64(number) => variable.cell(number as f64),
            CellValue::Str(text) => {
                let label = self.string_labels[column].get(text.trim()).filter(|_| !text.is_empty());
                variable::text(Cell::trimmed(label.map_or(text, String::as_str).as_bytes()))
            }
            _ => return Err(Error::new("its type is neither number nor text").in_column(&variable.name)),
        })
    }
}

impl Dataset for Sas {
    fn variables(&self) -> &[Variable] {
        &self.variables
    }

    fn rows(&self) -> u64 {
        self.data.metadata().row_count.saturating_sub(self.data.metadata().deleted_row_count)
    }

    fn scan(&self, needed: &[usize], visit: &mut Visit) -> Result<()> {
        let columns =
            needed.iter().fold(self.data.projection(), |columns, &column| columns.column_idx(column));
        let columns = columns.build().map_err(damaged)?;
        let plain =
            TemporalDecodeOptions::builder().decode_dates(false).decode_datetimes(false).decode_times(false);
        let unmended = StringDecodeOptions::builder().mojibake_fix(MojibakePolicy::Off);
        let scan = self
            .data
            .scan()
            .with_projection(&columns)
            .with_temporal_options(plain.build())
            .with_string_options(unmended.build());
        let mut outcome = Ok(true);
        let scanned = scan.visit_rows(|row| {
            let mut cells = vec![UNREAD; self.variables.len()];
            let filled = needed
                .iter()
                .zip(row.iter())
                .try_for_each(|(&column, value)| self.cell(column, value).map(|cell| cells[column] = cell));
            outcome = filled.and_then(|()| visit(&cells));
            Ok(if outcome == Ok(true) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        });
        outcome.and(scanned.map(drop).map_err(damaged))
    }

    fn warning(&self, needed: &[usize]) -> Option<String> {
        let is_labelled =
            |&&column: &&usize| self.variables[column].has_labels() || !self.string_labels[column].is_empty();
        let names = list(needed.iter().filter(is_labelled).map(|&column| &self.variables[column].name));
        let catalog = self.catalog.as_ref().filter(|_| !names.is_empty())?;
        Some(format!(
            "the value labels of {names} come from {}, which the file's hash does not cover",
            catalog.display()
        ))
    }
}

fn damaged(error: sas7bdat::Error) -> Error {
    Error::new(format!("this SAS file cannot be read: {error}"))
}
