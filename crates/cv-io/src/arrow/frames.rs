//! Batches from memory, from an Arrow file (Feather), or from an Arrow stream.

use arrow_array::{RecordBatch, RecordBatchReader};
use arrow_ipc::reader::{FileReader, StreamReader};
use cv_core::table::{Schema, Table};

use super::batch::{Batch, PIECE_ROWS, header_of};
use super::pipeline::gather;
use crate::error::{Error, Result, guarded};
use crate::header::Layout;
use crate::plan::Plan;
use crate::settings::Settings;
use crate::stored::Stored;
use crate::stream::Content;

pub(crate) fn read(
    settings: &Settings,
    batches: &mut dyn RecordBatchReader,
    schema: &Schema,
) -> Result<Table> {
    let plan = plan(settings, &batches.schema(), schema)?;
    let (needed, fields) = (plan.layout.needed(), batches.schema());
    let project = |batch: RecordBatch| {
        let is_alike = batch
            .schema_ref()
            .fields()
            .iter()
            .map(|field| field.name())
            .eq(fields.fields().iter().map(|field| field.name()));
        is_alike
            .then(|| batch.project(&needed).ok())
            .flatten()
            .ok_or_else(|| Error::new("a batch has other columns than the stream"))
    };
    let fields = fields.project(&needed).map_err(Error::new)?;
    read_needed(plan, &fields, batches.map(|batch| project(batch.map_err(Error::new)?)))
}

pub(crate) fn read_file(settings: &Settings, stored: &Stored, schema: &Schema) -> Result<Table> {
    let open = |columns| FileReader::try_new(stored.open()?, columns).map_err(Error::new);
    let fields = open(None)?.schema();
    let plan = plan(settings, &fields, schema)?;
    let needed = plan.layout.needed();
    let fields = fields.project(&needed).map_err(Error::new)?;
    read_needed(plan, &fields, open(Some(needed))?.map(|batch| batch.map_err(Error::new)))
}

pub(crate) fn read_stream(settings: &Settings, content: Content, schema: &Schema) -> Result<Table> {
    guarded(|| {
        read(settings, &mut StreamReader::try_new_buffered(content, None).map_err(Error::new)?, schema)
    })
}

fn plan<'a>(settings: &'a Settings, fields: &arrow_schema::Schema, schema: &Schema) -> Result<Plan<'a>> {
    let header: Vec<String> = fields.fields().iter().map(|field| header_of(field)).collect();
    Ok(Plan::typed(settings, Layout::new(settings, schema, &header)?))
}

/// Reads batches that hold just the columns that the layout needs.
fn read_needed(
    mut plan: Plan,
    fields: &arrow_schema::Schema,
    batches: impl Iterator<Item = Result<RecordBatch>>,
) -> Result<Table> {
    let (needed, width, mut rows) = (plan.layout.needed(), plan.layout.width, 0);
    let cut = |batch: Result<RecordBatch>| match batch {
        Err(error) => vec![Err(error)],
        Ok(batch) => {
            let (before, len) = (rows, batch.num_rows());
            rows += len as u64;
            let piece =
                |start: usize| Ok((batch.slice(start, PIECE_ROWS.min(len - start)), before + start as u64));
            (0..len).step_by(PIECE_ROWS).map(piece).collect()
        }
    };
    let convert = |piece: &RecordBatch| {
        let columns = needed.iter().zip(fields.fields()).zip(piece.columns());
        Batch::new(
            piece.num_rows(),
            width,
            columns.map(|((&index, field), array)| (index, field.clone(), array.clone())).collect(),
        )
    };
    let mut pieces = batches.flat_map(cut).peekable();
    if let Some(Ok((first, _))) = pieces.peek() {
        convert(first)?.inform(&mut plan);
    }
    gather(&plan, pieces, |(piece, before)| {
        Ok((convert(&piece)?.read(&plan).map_err(|error| error.after(before))?, before))
    })
}
