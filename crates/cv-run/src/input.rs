//! From options to the readers of a job's tables.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use cv_core::table::{Role, Schema, Table};
use cv_io::{Missing, Reader};
use cv_sample::Expression;

use crate::error::Result;
use crate::frames::Frames;
use crate::options::Options;
use crate::progress::Progress;

/// One table to read, with the options that are its own.
#[derive(Clone)]
pub(crate) struct Input<'a> {
    pub path: &'a Path,
    pub schema: Schema,
    columns: BTreeMap<Role, String>,
    derived: BTreeMap<Role, Expression>,
    filters: &'a [Expression],
    sheet: Option<&'a str>,
    options: &'a Options,
    /// Whether the text of ids is kept, for a report or a file that shows them.
    pub keeps_ids: bool,
}

impl<'a> Input<'a> {
    /// The file under review.
    pub fn file(path: &'a Path, schema: Schema, options: &'a Options) -> Self {
        let (columns, derived) =
            (options.columns.clone().unwrap_or_default(), options.derive.clone().unwrap_or_default());
        let filters = options.r#where.as_deref().unwrap_or_default();
        Self {
            path,
            schema,
            columns,
            derived,
            filters,
            sheet: options.sheet.as_deref(),
            options,
            keeps_ids: options.write_sample.is_some(),
        }
    }

    /// The reference, which is read as the file is unless told otherwise.
    pub fn reference(path: &'a Path, schema: Schema, options: &'a Options) -> Self {
        let mut input = Self::file(path, schema, options).renamed(&options.reference_columns);
        input.derived.extend(options.reference_derive.clone().unwrap_or_default());
        input.filters = options.reference_where.as_deref().unwrap_or(input.filters);
        Self { sheet: options.reference_sheet.as_deref(), ..input }
    }

    /// The default events. Their id is under the file's header unless told otherwise.
    pub fn events(path: &'a Path, schema: Schema, options: &'a Options) -> Self {
        let filters = options.default_events_where.as_deref().unwrap_or_default();
        let input = Self::file(path, schema, options).renamed(&options.default_events_columns);
        Self { filters, sheet: options.default_events_sheet.as_deref(), ..input }
    }

    /// A further table, to which the file's names, filters and sheet do not apply.
    pub fn further(path: &'a Path, schema: Schema, options: &'a Options) -> Self {
        let columns = options.extra_columns.clone().unwrap_or_default();
        Self {
            columns,
            derived: BTreeMap::new(),
            filters: &[],
            sheet: None,
            ..Self::file(path, schema, options)
        }
    }

    fn renamed(mut self, columns: &Option<BTreeMap<Role, String>>) -> Self {
        for (role, header) in columns.iter().flatten() {
            self.derived.remove(role);
            self.columns.insert(*role, header.clone());
        }
        self
    }

    /// The same, with these roles left to the reader.
    pub fn without(mut self, roles: &[Role]) -> Self {
        self.columns.retain(|role, _| !roles.contains(role));
        self.derived.retain(|role, _| !roles.contains(role));
        self
    }

    fn reader(&self) -> Reader {
        let options = self.options;
        let mut reader = Reader::default().totals(options.totals.unwrap_or_default());
        reader =
            reader.missing(if options.drop_missing == Some(true) { Missing::Drop } else { Missing::Refuse });
        for (&role, header) in self.columns.iter().filter(|(role, _)| self.schema.has(**role)) {
            reader = reader.column(role, header);
        }
        for (&role, formula) in self.derived.iter().filter(|(role, _)| self.schema.has(**role)) {
            reader = reader.derive(role, Arc::new(formula.clone()));
        }
        reader = self.filters.iter().fold(reader, |reader, filter| reader.filter(Arc::new(filter.clone())));
        reader = options.percent.iter().flatten().copied().fold(reader, Reader::percent);
        reader = self.sheet.into_iter().fold(reader, Reader::sheet);
        reader = options.decimal.into_iter().fold(reader, Reader::decimal);
        reader = options.date_order.into_iter().fold(reader, Reader::date_order);
        reader = options.serial_dates.into_iter().fold(reader, Reader::dates);
        reader = options.na.clone().into_iter().fold(reader, Reader::missing_markers);
        reader = options.delimiter.into_iter().fold(reader, Reader::delimiter);
        reader = if self.keeps_ids { reader.keep_id_texts() } else { reader };
        options.encoding.iter().fold(reader, Reader::encoding)
    }

    pub fn read(&self, frames: &mut Frames, progress: &dyn Progress) -> Result<Table> {
        if let Some(batches) = frames.take(self.path) {
            progress.working("Reading");
            return Ok(self.reader().read_arrow(&self.path.to_string_lossy(), batches, &self.schema)?);
        }
        let size = self.path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
        let reader = self.reader().progress(progress.reading(size));
        Ok(if is_stdin(self.path) {
            reader.read("standard input", std::io::stdin(), &self.schema)
        } else {
            reader.open(self.path, &self.schema)
        }?)
    }
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}
