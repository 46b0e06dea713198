//! One Parquet file, decoded to Arrow by row groups.

use std::fs::File;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use arrow_array::{ArrayRef, DictionaryArray, Int8Array, StringArray};
use arrow_schema::{DataType, Field, FieldRef, Schema, TimeUnit};
use base64::Engine;
use cv_core::table::Role;
use parquet::arrow::arrow_reader::{
    ArrowReaderMetadata, ArrowReaderOptions, ParquetRecordBatchReader, ParquetRecordBatchReaderBuilder,
};
use parquet::arrow::{ARROW_SCHEMA_META_KEY, ProjectionMask};
use parquet::basic::Type;
use parquet::file::reader::ChunkReader;

use super::folder::Partition;
use crate::arrow::{Batch, PIECE_ROWS, header_of};
use crate::error::{Error, Result};
use crate::header::Layout;

pub(super) enum Data<'a> {
    File(&'a Path),
    Bytes(bytes::Bytes),
}

pub(super) struct Part<'a> {
    data: Data<'a>,
    /// Empty unless it is one of a folder.
    pub name: String,
    partition: Partition,
    metadata: ArrowReaderMetadata,
    width: usize,
    /// The fields to read, in order, each with its place in the header.
    stored: Vec<(usize, usize)>,
    /// The partition's columns to read, likewise.
    constant: Vec<(usize, usize)>,
}

impl<'a> Part<'a> {
    pub fn new(data: Data<'a>, name: String, partition: Partition) -> Result<Self> {
        let metadata = match &data {
            Data::File(path) => {
                ArrowReaderMetadata::load(&File::open(path).map_err(Error::new)?, Default::default())
            }
            Data::Bytes(bytes) => ArrowReaderMetadata::load(bytes, Default::default()),
        };
        Ok(Self {
            data,
            name,
            partition,
            metadata: metadata.map_err(Error::new)?,
            width: 0,
            stored: Vec::new(),
            constant: Vec::new(),
        })
    }

    pub fn header(&self) -> Vec<String> {
        let stored: Vec<String> =
            self.metadata.schema().fields().iter().map(|field| header_of(field)).collect();
        let keys = self.partition.iter().map(|(key, _)| key).filter(|key| !stored.contains(key));
        stored.iter().chain(keys).cloned().collect()
    }

    pub fn group_rows(&self) -> impl Iterator<Item = u64> {
        self.metadata.metadata().row_groups().iter().map(|group| group.num_rows() as u64)
    }

    /// Finds the columns that a layout needs, and decides how to decode them.
    pub fn choose_columns(&mut self, layout: &Layout, header: &[String]) -> Result<()> {
        let mut fields: Vec<FieldRef> = self.metadata.schema().fields().to_vec();
        let (written, own) = (self.written_schema(), self.header());
        for index in layout.needed() {
            // Of columns with one name, the second takes the second.
            let earlier = header[..index].iter().filter(|&name| *name == header[index]).count();
            if let Some(at) = (0..fields.len()).filter(|&at| own[at] == header[index]).nth(earlier) {
                let is_id = layout
                    .slots
                    .iter()
                    .any(|slot| slot.index() == Some(index) && slot.role == Some(Role::Id));
                let decoded = self.decoded_type(at, written.as_ref(), is_id);
                fields[at] = Arc::new(Field::clone(&fields[at]).with_data_type(decoded));
                self.stored.push((at, index));
            } else {
                let at = self.partition.iter().position(|(key, _)| *key == header[index]);
                let lacking = || {
                    Error::new("other parts have this column, and this one lacks it")
                        .in_column(&header[index])
                };
                self.constant.push((at.ok_or_else(lacking)?, index));
            }
        }
        self.stored.sort_unstable();
        self.width = layout.width;
        let options = ArrowReaderOptions::new().with_schema(Arc::new(Schema::new(fields)));
        self.metadata = ArrowReaderMetadata::try_new(Arc::clone(self.metadata.metadata()), options)
            .map_err(Error::new)?;
        Ok(())
    }

    /// The Arrow schema that the writer left. The decoder forgets its time zones where Parquet has another unit.
    fn written_schema(&self) -> Option<Schema> {
        let entries = self.metadata.metadata().file_metadata().key_value_metadata()?;
        let text = entries.iter().find(|entry| entry.key == ARROW_SCHEMA_META_KEY)?.value.as_ref()?;
        arrow_ipc::convert::try_schema_from_ipc_buffer(&base64::prelude::BASE64_STANDARD.decode(text).ok()?)
            .ok()
    }

    fn decoded_type(&self, at: usize, written: Option<&Schema>, is_id: bool) -> DataType {
        let (field, columns) = (self.metadata.schema().field(at), self.metadata.parquet_schema());
        let Some(leaf) = (0..columns.num_columns()).find(|&leaf| columns.get_column_root_idx(leaf) == at)
        else {
            return field.data_type().clone();
        };
        let written =
            written.and_then(|schema| schema.field_with_name(field.name()).ok()).map(Field::data_type);
        let written_zone =
            if let Some(DataType::Timestamp(_, zone)) = written { Some(zone.clone()) } else { None };
        let groups = self.metadata.metadata().row_groups();
        match field.data_type() {
            // Nanoseconds would overflow at the year 9999 that marks an open end.
            DataType::Timestamp(..) if columns.column(leaf).physical_type() == Type::INT96 => {
                DataType::Timestamp(TimeUnit::Microsecond, written_zone.unwrap_or(Some("UTC".into())))
            }
            DataType::Timestamp(unit, zone) => {
                DataType::Timestamp(*unit, written_zone.flatten().or(zone.clone()))
            }
            text if text.is_string()
                && !is_id
                && groups.iter().all(|group| group.column(leaf).dictionary_page_offset().is_some()) =>
            {
                DataType::Dictionary(Box::new(DataType::Int32), Box::new(DataType::Utf8))
            }
            other => other.clone(),
        }
    }

    /// The pieces of some rows of a row group.
    pub fn batches(&self, group: usize, rows: &Range<u64>) -> Result<impl Iterator<Item = Result<Batch>>> {
        let fault = |error: Error| error.in_file(&self.name);
        let reader = match &self.data {
            Data::File(path) => {
                File::open(path).map_err(Error::new).and_then(|file| self.reader(file, group, rows))
            }
            Data::Bytes(bytes) => self.reader(bytes.clone(), group, rows),
        };
        Ok(reader.map_err(fault)?.map(move |batch| {
            let batch = batch.map_err(Error::new).map_err(fault)?;
            let stored = self.stored.iter().zip(batch.columns());
            let stored = stored.map(|(&(at, index), array)| {
                (index, self.metadata.schema().fields()[at].clone(), array.clone())
            });
            let constant = self.constant.iter().map(|&(at, index)| {
                let (key, value) = &self.partition[at];
                let values =
                    Arc::new(StringArray::from(vec![Some(value.as_str()).filter(|value| !value.is_empty())]));
                let array: ArrayRef =
                    Arc::new(DictionaryArray::new(Int8Array::from(vec![0; batch.num_rows()]), values));
                (index, Arc::new(Field::new(key, array.data_type().clone(), true)), array)
            });
            Batch::new(batch.num_rows(), self.width, stored.chain(constant).collect()).map_err(fault)
        }))
    }

    fn reader(
        &self,
        input: impl ChunkReader + 'static,
        group: usize,
        rows: &Range<u64>,
    ) -> Result<ParquetRecordBatchReader> {
        let columns =
            ProjectionMask::roots(self.metadata.parquet_schema(), self.stored.iter().map(|&(at, _)| at));
        let mut builder = ParquetRecordBatchReaderBuilder::new_with_metadata(input, self.metadata.clone());
        if rows.start > 0 || self.group_rows().nth(group) != Some(rows.end) {
            builder = builder.with_offset(rows.start as usize).with_limit((rows.end - rows.start) as usize);
        }
        builder
            .with_row_groups(vec![group])
            .with_projection(columns)
            .with_batch_size(PIECE_ROWS)
            .build()
            .map_err(Error::new)
    }
}
