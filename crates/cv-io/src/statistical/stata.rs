//! Stata data sets (`dta`) of any release.

use dta::stata::dta::dta_reader::DtaReader;
use dta::stata::dta::long_string_table::LongStringTable;
use dta::stata::dta::record_reader::RecordReader;
use dta::stata::dta::value::Value;
use dta::stata::dta::value_label_table::ValueLabelTable;
use dta::stata::missing_value::MissingValue;
use dta::stata::stata_byte::StataByte;
use dta::stata::stata_double::StataDouble;
use dta::stata::stata_float::StataFloat;
use dta::stata::stata_int::StataInt;
use dta::stata::stata_long::StataLong;
use encoding_rs::Encoding;

use super::variable::{self, Dataset, UNREAD, Unit, Variable, Visit};
use crate::cell::Cell;
use crate::error::{Error, Result};
use crate::number;
use crate::stored::{Seekable, Stored};

pub(super) struct Stata<'a> {
    stored: &'a Stored<'a>,
    encoding: Option<&'static Encoding>,
    variables: Vec<Variable>,
    rows: u64,
    long_strings: LongStringTable,
}

impl<'a> Stata<'a> {
    /// Reads the long strings and the value labels, which follow the rows.
    pub fn open(stored: &'a Stored<'a>, encoding: Option<&'static Encoding>) -> Result<Self> {
        let mut records = records(stored, encoding)?;
        let (schema, rows) = (records.schema().clone(), records.header().observation_count());
        let (mut long_strings, mut sets) = (LongStringTable::for_reading(), ValueLabelTable::new());
        records.skip_to_end().map_err(damaged)?;
        let mut strings = records.into_long_string_reader().map_err(damaged)?;
        strings.read_remaining_into(&mut long_strings).map_err(damaged)?;
        strings
            .into_value_label_reader()
            .and_then(|mut labels| labels.read_remaining_into(&mut sets))
            .map_err(damaged)?;
        let variables = schema.variables().iter().map(|variable| {
            let entries = sets.get(variable.value_label_name()).into_iter().flat_map(|set| set.entries());
            let labels = entries.map(|entry| (entry.value().into(), entry.label().to_owned()));
            Variable::new(variable.name(), unit(variable.format()), labels)
        });
        Ok(Self { stored, encoding, variables: variables.collect(), rows, long_strings })
    }

    fn cell<'b>(&'b self, column: usize, value: Value<'b>, encoding: &'static Encoding) -> Result<Cell<'b>> {
        let variable = &self.variables[column];
        Ok(match value {
            Value::Byte(StataByte::Present(number)) => variable.cell(number.into()),
            Value::Int(StataInt::Present(number)) => variable.cell(number.into()),
            Value::Long(StataLong::Present(number)) => variable.cell(number.into()),
            Value::Float(StataFloat::Present(number)) => variable.cell(number::widened(number)),
            Value::Double(StataDouble::Present(number)) => variable.cell(number),
            Value::Byte(StataByte::Missing(code))
            | Value::Int(StataInt::Missing(code))
            | Value::Long(StataLong::Missing(code))
            | Value::Float(StataFloat::Missing(code))
            | Value::Double(StataDouble::Missing(code)) => {
                variable::missing(if code == MissingValue::System { b'.' } else { b'a' + code.code() - 1 })
            }
            Value::String(std::borrow::Cow::Borrowed(text)) => variable::text(Cell::trimmed(text.as_bytes())),
            Value::String(text) => variable::text(Cell::owned(text)),
            Value::LongStringRef(empty) if empty.variable() == 0 && empty.observation() == 0 => {
                Cell::Absent("")
            }
            Value::LongStringRef(reference) => {
                let text = self.long_strings.get(&reference);
                let text = text.and_then(|text| {
                    text.data_str(encoding).map(|text| Cell::owned(text.trim_end_matches('\0')))
                });
                variable::text(text.ok_or_else(|| {
                    Error::new("a long string is lost or no text").in_column(&variable.name)
                })?)
            }
        })
    }
}

impl Dataset for Stata<'_> {
    fn variables(&self) -> &[Variable] {
        &self.variables
    }

    fn rows(&self) -> u64 {
        self.rows
    }

    fn scan(&self, needed: &[usize], visit: &mut Visit) -> Result<()> {
        let mut records = records(self.stored, self.encoding)?;
        let encoding = records.encoding();
        while let Some(record) = records.read_lazy_record().map_err(damaged)? {
            let mut cells = vec![UNREAD; self.variables.len()];
            for &column in needed {
                cells[column] = self.cell(column, record.value(column).map_err(damaged)?, encoding)?;
            }
            if !visit(&cells)? {
                break;
            }
        }
        Ok(())
    }
}

fn records<'a>(
    stored: &'a Stored,
    encoding: Option<&'static Encoding>,
) -> Result<RecordReader<Box<dyn Seekable + 'a>>> {
    let header = encoding.into_iter().fold(DtaReader::new(), DtaReader::encoding).from_reader(stored.open()?);
    let mut characteristics =
        header.read_header().and_then(|schema| schema.read_schema()).map_err(damaged)?;
    if characteristics.schema().variables().is_empty() {
        return Err(Error::new("the file has no columns"));
    }
    characteristics.skip_to_end().map_err(damaged)?;
    characteristics.into_record_reader().map_err(damaged)
}

fn unit(format: &str) -> Unit {
    match format.trim_start_matches(['%', '-']).as_bytes() {
        [b't', b'd', ..] | [b'd', ..] => Unit::Time(1.0),
        [b't', b'c' | b'C', ..] => Unit::Time(86_400_000.0),
        [b't', b'h', ..] => Unit::Parts(2),
        [b't', b'q', ..] => Unit::Parts(4),
        [b't', b'm', ..] => Unit::Parts(12),
        [b't', b'w', ..] => Unit::Parts(52),
        _ => Unit::Plain,
    }
}

fn damaged(error: impl std::fmt::Display) -> Error {
    Error::new(format!("this Stata file cannot be read: {error}"))
}
