//! A sample as Parquet.

use std::borrow::Cow;
use std::io::Write;
use std::ops::Range;
use std::sync::Arc;

use arrow_array::{ArrayRef, BooleanArray, Date32Array, Float64Array, Int64Array, RecordBatch, StringArray};
use arrow_schema::{DataType, Field, Schema};
use cv_core::table::Column;
use parquet::arrow::ArrowWriter;
use parquet::basic::Compression;
use parquet::file::properties::WriterProperties;

use super::sheet::{Entry, Part, Sheet};
use crate::error::{Error, Result};

pub(super) fn write(sheet: &Sheet, out: &mut (dyn Write + Send)) -> Result<()> {
    let field = |(i, name): (usize, &String)| {
        Field::new(name, data_type(sheet.sections.iter().map(|(_, parts)| &parts[i])), true)
    };
    let schema = Arc::new(Schema::new(sheet.header.iter().enumerate().map(field).collect::<Vec<_>>()));
    let properties = WriterProperties::builder().set_compression(Compression::SNAPPY).build();
    let mut writer = ArrowWriter::try_new(out, Arc::clone(&schema), Some(properties)).map_err(Error::new)?;
    for (parts, rows) in sheet.blocks() {
        let arrays = parts
            .iter()
            .zip(schema.fields())
            .map(|(part, field)| array(part, rows.clone(), field.data_type()));
        let batch =
            RecordBatch::try_new(Arc::clone(&schema), arrays.collect::<Result<_>>()?).map_err(Error::new)?;
        writer.write(&batch).map_err(Error::new)?;
    }
    writer.close().map(drop).map_err(Error::new)
}

/// The type that holds all parts of a column. Text holds anything.
fn data_type<'a>(parts: impl Iterator<Item = &'a Part<'a>>) -> DataType {
    let own = |part: &Part| {
        Some(match part.column? {
            Column::Numbers(_) if part.words.is_none() => DataType::Float64,
            Column::Integers(_) if part.ids.is_none() => DataType::Int64,
            Column::Flags(_) => DataType::Boolean,
            Column::Dates(_) => DataType::Date32,
            _ => DataType::Utf8,
        })
    };
    parts.filter_map(own).reduce(|a, b| if a == b { a } else { DataType::Utf8 }).unwrap_or(DataType::Utf8)
}

fn array(part: &Part, rows: Range<usize>, data_type: &DataType) -> Result<ArrayRef> {
    let entries = rows.map(|row| part.entry(row)).collect::<Result<Vec<_>>>()?.into_iter();
    Ok(match data_type {
        DataType::Float64 => Arc::new(Float64Array::from_iter(
            entries.map(|entry| if let Entry::Number(number) = entry { Some(number) } else { None }),
        )),
        DataType::Int64 => Arc::new(Int64Array::from_iter(
            entries.map(|entry| if let Entry::Count(count) = entry { Some(count as i64) } else { None }),
        )),
        DataType::Boolean => Arc::new(BooleanArray::from_iter(
            entries.map(|entry| if let Entry::Flag(flag) = entry { Some(flag) } else { None }),
        )),
        DataType::Date32 => {
            Arc::new(Date32Array::from_iter(entries.map(|entry| {
                if let Entry::Date(date) = entry { Some(date.unix_days() as i32) } else { None }
            })))
        }
        _ => Arc::new(StringArray::from_iter(entries.map(text))),
    })
}

fn text(entry: Entry<'_>) -> Option<Cow<'_, str>> {
    Some(match entry {
        Entry::Empty => return None,
        Entry::Text(text) => text,
        Entry::Number(number) => number.to_string().into(),
        Entry::Count(count) => count.to_string().into(),
        Entry::Flag(flag) => flag.to_string().into(),
        Entry::Date(date) => date.to_string().into(),
    })
}
