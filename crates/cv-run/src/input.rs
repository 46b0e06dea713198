//! From options to tables.

use std::collections::BTreeMap;
use std::path::Path;

use cv_core::table::{Role, Schema, Table};
use cv_io::{Missing, Reader};
use cv_suite::Validation;

use crate::error::{Error, Result};
use crate::job::Job;
use crate::options::Options;
use crate::progress::Progress;

pub(crate) struct Inputs<'a> {
    file: Input<'a>,
    reference: Option<Input<'a>>,
}

struct Input<'a> {
    path: &'a Path,
    reader: Reader,
    schema: Schema,
}

impl<'a> Inputs<'a> {
    pub fn new(job: &'a Job, options: &'a Options, validation: &dyn Validation) -> Result<Self> {
        let (schema, stated) = (validation.schema(), &job.options);
        let named =
            [&stated.columns, &stated.reference_columns].into_iter().flatten().flat_map(BTreeMap::keys);
        if let Some(role) = named.chain(stated.percent.iter().flatten()).find(|&&role| !schema.has(role)) {
            let roles: Vec<&str> =
                Role::ALL.iter().filter(|&&role| schema.has(role)).map(|role| role.name()).collect();
            return Err(Error::usage(format!(
                "this command has no role `{role}`; its roles are {}",
                roles.join(", ")
            )));
        }
        if let Some((spec, _)) =
            stated.iter().find(|(spec, _)| spec.name.starts_with("reference_") && options.reference.is_none())
        {
            return Err(Error::usage(format!("--{} needs --reference", spec.flag())));
        }
        let mut columns = options.columns.clone().unwrap_or_default();
        let file = Input::new(options, &job.file, schema, &columns, options.sheet.as_deref());
        columns.extend(options.reference_columns.clone().unwrap_or_default());
        let reference = match (options.reference.as_deref(), validation.reference_schema()) {
            (_, None) if stated.reference.is_some() => {
                return Err(Error::usage("this command takes no --reference"));
            }
            (Some(path), _) if is_stdin(path) && is_stdin(file.path) => {
                return Err(Error::usage("only one file can come from standard input"));
            }
            (path, schema) => path.zip(schema).map(|(path, schema)| {
                Input::new(options, path, schema, &columns, options.reference_sheet.as_deref())
            }),
        };
        Ok(Self { file, reference })
    }

    pub fn read(&self, progress: &dyn Progress) -> Result<(Table, Option<Table>)> {
        Ok((
            self.file.read(progress)?,
            self.reference.as_ref().map(|reference| reference.read(progress)).transpose()?,
        ))
    }
}

impl<'a> Input<'a> {
    fn new(
        options: &Options,
        path: &'a Path,
        schema: Schema,
        columns: &BTreeMap<Role, String>,
        sheet: Option<&str>,
    ) -> Self {
        let mut reader = Reader::default().totals(options.totals.unwrap_or_default());
        reader =
            reader.missing(if options.drop_missing == Some(true) { Missing::Drop } else { Missing::Refuse });
        reader = columns
            .iter()
            .filter(|(role, _)| schema.has(**role))
            .fold(reader, |reader, (&role, name)| reader.column(role, name));
        reader = options.percent.iter().flatten().copied().fold(reader, Reader::percent);
        reader = sheet.into_iter().fold(reader, Reader::sheet);
        reader = options.decimal.into_iter().fold(reader, Reader::decimal);
        reader = options.date_order.into_iter().fold(reader, Reader::date_order);
        reader = options.delimiter.into_iter().fold(reader, Reader::delimiter);
        Self { path, reader: options.encoding.iter().fold(reader, Reader::encoding), schema }
    }

    fn read(&self, progress: &dyn Progress) -> Result<Table> {
        let size = self.path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
        let reader = self.reader.clone().progress(progress.reading(size));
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
