//! From the flags to the tables.

use std::collections::BTreeMap;
use std::path::Path;

use cv_core::table::{Role, Schema, Table};
use cv_io::{Missing, Reader};
use cv_report::Setting;
use cv_suite::Validation;

use crate::Result;
use crate::args::{Common, DATE_ORDERS, DECIMALS, TOTALS};
use crate::config::Config;
use crate::progress::Progress;

pub struct Inputs<'a> {
    common: &'a Common,
    file: Input<'a>,
    reference: Option<Input<'a>>,
}

struct Input<'a> {
    path: &'a Path,
    reader: Reader,
    schema: Schema,
}

impl<'a> Inputs<'a> {
    pub fn new(common: &'a Common, config: &Config, validation: &impl Validation) -> Result<Self> {
        let schema = validation.schema();
        let named = common.column.iter().chain(&common.reference_column).map(|(role, _)| role);
        if let Some(role) = named.chain(&common.percent).find(|&&role| !schema.has(role)) {
            let roles: Vec<&str> =
                Role::ALL.iter().filter(|&&role| schema.has(role)).map(|role| role.name()).collect();
            return Err(
                format!("this command has no role `{role}`; its roles are {}", roles.join(", ")).into()
            );
        }
        if let Some((_, (role, _))) = common
            .column
            .iter()
            .enumerate()
            .find(|(i, a)| common.column[..*i].iter().any(|b| a.0 == b.0 && a.1 != b.1))
        {
            return Err(format!("--column gives the role `{role}` to two columns").into());
        }
        let mut columns: BTreeMap<Role, String> =
            config.columns.clone().into_iter().chain(common.column.iter().cloned()).collect();
        let file = Input::new(common, &common.file, schema, &columns, common.sheet.as_deref());
        columns.extend(common.reference_column.iter().cloned());
        let reference = match (common.reference.as_deref(), validation.reference_schema()) {
            (Some(_), None) => return Err("this command takes no --reference".into()),
            (Some(path), _) if is_stdin(path) && is_stdin(file.path) => {
                return Err("only one file can come from standard input".into());
            }
            (path, schema) => path.zip(schema).map(|(path, schema)| {
                Input::new(common, path, schema, &columns, common.reference_sheet.as_deref())
            }),
        };
        Ok(Self { common, file, reference })
    }

    pub fn read(&self, progress: &Progress) -> Result<(Table, Option<Table>)> {
        Ok((
            self.file.read(progress)?,
            self.reference.as_ref().map(|reference| reference.read(progress)).transpose()?,
        ))
    }

    /// The flags that bear on how the files were read.
    pub fn settings(&self) -> impl Iterator<Item = (String, Setting)> {
        fn name<T: PartialEq>(choices: &[(&str, T)], chosen: Option<T>) -> Option<Setting> {
            choices.iter().find(|choice| Some(&choice.1) == chosen.as_ref()).map(|choice| choice.0.into())
        }
        let common = self.common;
        let percent: Vec<String> = common.percent.iter().map(Role::to_string).collect();
        let settings = [
            ("missing", common.drop_missing.then(|| "drop".into())),
            ("percent", (!percent.is_empty()).then(|| percent.into())),
            ("decimal", name(DECIMALS, common.decimal)),
            ("date_order", name(DATE_ORDERS, common.date_order)),
            ("totals", name(TOTALS, common.totals)),
            ("delimiter", common.delimiter.map(|delimiter| delimiter.to_string().into())),
            ("encoding", common.encoding.clone().map(Setting::from)),
        ];
        settings.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?)))
    }
}

impl<'a> Input<'a> {
    fn new(
        common: &Common,
        path: &'a Path,
        schema: Schema,
        columns: &BTreeMap<Role, String>,
        sheet: Option<&str>,
    ) -> Self {
        let mut reader = Reader::default().totals(common.totals.unwrap_or_default());
        reader = reader.missing(if common.drop_missing { Missing::Drop } else { Missing::Refuse });
        reader = columns
            .iter()
            .filter(|(role, _)| schema.has(**role))
            .fold(reader, |reader, (&role, name)| reader.column(role, name));
        reader = common.percent.iter().copied().fold(reader, Reader::percent);
        reader = sheet.into_iter().fold(reader, Reader::sheet);
        reader = common.decimal.into_iter().fold(reader, Reader::decimal);
        reader = common.date_order.into_iter().fold(reader, Reader::date_order);
        reader = common.delimiter.into_iter().fold(reader, Reader::delimiter);
        Self { path, reader: common.encoding.iter().fold(reader, Reader::encoding), schema }
    }

    fn read(&self, progress: &Progress) -> Result<Table> {
        let size = self.path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
        let reader = self.reader.clone().progress(progress.reading(size));
        Ok(if is_stdin(self.path) {
            reader.read("standard input", std::io::stdin(), &self.schema)
        } else {
            reader.open(self.path, &self.schema)
        }?)
    }
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}
