//! Data frames as Arrow streams.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use arrow_array::builder::LargeStringBuilder;
use arrow_array::ffi_stream::RecordBatchStreamReader;
use arrow_array::types::{
    Date32Type, Float32Type, Float64Type, Int8Type, Int16Type, Int32Type, Int64Type, TimestampSecondType,
    UInt8Type, UInt16Type, UInt32Type, UInt64Type,
};
use arrow_array::{
    Array, ArrayRef, ArrowPrimitiveType, BooleanArray, DictionaryArray, PrimitiveArray, RecordBatch,
    RecordBatchIterator, RecordBatchReader, new_empty_array,
};
use arrow_buffer::BooleanBuffer;
use arrow_schema::{ArrowError, Field, Schema, SchemaRef};
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyString};

use crate::error::{InputError, guarded};
use crate::memory;
use crate::worker::Stop;

type Batches = Box<dyn RecordBatchReader + Send>;

/// A table that can be read once.
#[pyclass(frozen, module = "credit_validation._native")]
pub struct Frame {
    batches: Mutex<Option<Batches>>,
    /// What a report says after the table's name.
    pub remark: String,
}

#[pymethods]
impl Frame {
    /// The table in a capsule from `__arrow_c_stream__`.
    #[staticmethod]
    fn from_stream(capsule: &Bound<'_, PyCapsule>) -> PyResult<Self> {
        Ok(Self { batches: Mutex::new(Some(Box::new(open(capsule)?))), remark: String::new() })
    }

    /// The table of named columns, each a `_columns.Column`.
    #[staticmethod]
    fn from_columns(columns: Vec<(String, Bound<'_, PyAny>)>, remark: String) -> PyResult<Self> {
        let (mut fields, mut chunked) = (Vec::new(), Vec::new());
        for (name, column) in columns {
            let (chunks, metadata) = guarded(|| chunks(&column))??;
            fields.push(Field::new(name, chunks[0].data_type().clone(), true).with_metadata(metadata));
            chunked.push(chunks);
        }
        let schema = Arc::new(Schema::new(fields));
        let batches = aligned(&schema, chunked).map_err(unreadable)?.into_iter().map(Ok);
        Ok(Self { batches: Mutex::new(Some(Box::new(RecordBatchIterator::new(batches, schema)))), remark })
    }
}

/// Cuts the columns wherever a chunk of one ends, so that none is copied.
fn aligned(schema: &SchemaRef, mut columns: Vec<Vec<ArrayRef>>) -> Result<Vec<RecordBatch>, ArrowError> {
    columns.iter_mut().for_each(|chunks| chunks.reverse());
    let mut batches = Vec::new();
    loop {
        for chunks in &mut columns {
            while chunks.pop_if(|chunk| chunk.is_empty()).is_some() {}
        }
        let lengths = || columns.iter().map(|chunks| chunks.last().map(|chunk| chunk.len()));
        let Some(rows) = lengths().min().flatten() else {
            let unequal = ArrowError::InvalidArgumentError("the columns differ in length".into());
            return if lengths().all(|length| length.is_none()) { Ok(batches) } else { Err(unequal) };
        };
        let heads = columns.iter_mut().filter_map(|chunks| chunks.last_mut()).map(|chunk| {
            let head = chunk.slice(0, rows);
            *chunk = chunk.slice(rows, chunk.len() - rows);
            head
        });
        batches.push(RecordBatch::try_new(schema.clone(), heads.collect())?);
    }
}

impl Frame {
    pub fn take(&self, stop: &Stop) -> PyResult<impl RecordBatchReader + Send + use<>> {
        let batches = self.batches.lock().unwrap_or_else(PoisonError::into_inner).take();
        let batches = batches.ok_or_else(|| InputError::new_err("the stream has been read already"))?;
        Ok(Stoppable { batches, stop: stop.clone() })
    }
}

/// A stream that fails once nobody waits for it, so that a long query is not read to its end.
struct Stoppable {
    batches: Batches,
    stop: Stop,
}

impl Iterator for Stoppable {
    type Item = Result<RecordBatch, ArrowError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.stop.is_set() {
            return Some(Err(ArrowError::ComputeError("interrupted".into())));
        }
        self.batches.next()
    }
}

impl RecordBatchReader for Stoppable {
    fn schema(&self) -> SchemaRef {
        self.batches.schema()
    }
}

fn unreadable(error: ArrowError) -> PyErr {
    InputError::new_err(format!("the data cannot be read as a table: {error}"))
}

fn open(capsule: &Bound<'_, PyCapsule>) -> PyResult<RecordBatchStreamReader> {
    let stream = memory::stream(capsule)?;
    // The producer may need the GIL on another thread.
    capsule.py().detach(|| guarded(|| RecordBatchStreamReader::try_new(stream)))?.map_err(unreadable)
}

/// A column's chunks, of which there is at least one, and its field's metadata.
type Chunks = (Vec<ArrayRef>, HashMap<String, String>);

fn chunks(column: &Bound<'_, PyAny>) -> PyResult<Chunks> {
    let (kind, values, missing, detail): (
        String,
        Bound<'_, PyAny>,
        Option<Bound<'_, PyAny>>,
        Bound<'_, PyAny>,
    ) = column.extract()?;
    let nulls = missing.map(|missing| bits(&missing).map(|missing| (!&missing).into())).transpose()?;
    macro_rules! primitive {
        ($type:ty) => {
            PrimitiveArray::<$type>::try_new(
                memory::values::<<$type as ArrowPrimitiveType>::Native>(&values)?,
                nulls,
            )
            .map_err(unreadable)?
        };
    }
    let mut metadata = HashMap::new();
    let array: ArrayRef = match kind.as_str() {
        "f8" => Arc::new(primitive!(Float64Type)),
        "f4" => Arc::new(primitive!(Float32Type)),
        "i8" => Arc::new(primitive!(Int64Type)),
        "i4" => Arc::new(primitive!(Int32Type)),
        "i2" => Arc::new(primitive!(Int16Type)),
        "i1" => Arc::new(primitive!(Int8Type)),
        "u8" => Arc::new(primitive!(UInt64Type)),
        "u4" => Arc::new(primitive!(UInt32Type)),
        "u2" => Arc::new(primitive!(UInt16Type)),
        "u1" => Arc::new(primitive!(UInt8Type)),
        "b1" => Arc::new(BooleanArray::new(bits(&values)?, nulls)),
        "days" => Arc::new(primitive!(Date32Type)),
        "utc" => Arc::new(primitive!(TimestampSecondType).with_timezone("UTC")),
        "period" => {
            metadata.insert("ARROW:extension:name".into(), "pandas.period".into());
            metadata.insert("ARROW:extension:metadata".into(), format!(r#"{{"freq": "{detail}"}}"#));
            Arc::new(primitive!(Int64Type))
        }
        "categories" => {
            let names = chunks(&detail)?.0;
            let names = arrow_select::concat::concat(&Vec::from_iter(names.iter().map(AsRef::as_ref)))
                .map_err(unreadable)?;
            Arc::new(DictionaryArray::try_new(primitive!(Int32Type), names).map_err(unreadable)?)
        }
        "text" => texts(&values)?,
        _ => return only_column(values.cast()?),
    };
    Ok((vec![array], metadata))
}

fn bits(flags: &Bound<'_, PyAny>) -> PyResult<BooleanBuffer> {
    let bytes = memory::values::<u8>(flags)?;
    Ok(BooleanBuffer::collect_bool(bytes.len(), |row| bytes[row] != 0))
}

/// Texts, and None for a missing one.
fn texts(values: &Bound<'_, PyAny>) -> PyResult<ArrayRef> {
    let mut builder = LargeStringBuilder::new();
    for value in values.try_iter()? {
        match value? {
            value if value.is_none() => builder.append_null(),
            value => builder.append_value(value.cast::<PyString>()?.to_string_lossy()),
        }
    }
    Ok(Arc::new(builder.finish()))
}

/// The column of a stream that has one.
fn only_column(capsule: &Bound<'_, PyCapsule>) -> PyResult<Chunks> {
    let batches = open(capsule)?;
    let field = batches.schema().field(0).clone();
    let batches: Vec<RecordBatch> = batches.collect::<Result<_, _>>().map_err(unreadable)?;
    let mut chunks: Vec<ArrayRef> = batches.iter().map(|batch| batch.column(0).clone()).collect();
    chunks.push(new_empty_array(field.data_type()));
    Ok((chunks, field.metadata().iter().map(|(key, value)| (key.clone(), value.clone())).collect()))
}
