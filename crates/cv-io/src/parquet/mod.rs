//! Parquet: a file, or a folder of parts with partition columns, as Spark writes it.

mod folder;
mod part;

use std::path::Path;

use cv_core::table::{Schema, Table};

use self::part::{Data, Part};
use crate::arrow::gather;
use crate::error::{Error, Result, guarded};
use crate::header::Layout;
use crate::plan::Plan;
use crate::settings::Settings;
use crate::stored::{Stored, hashing};
use crate::stream::Stream;

pub(crate) fn read(settings: &Settings, stored: Stored, schema: &Schema) -> Result<Table> {
    let data = match stored {
        Stored::File(path) => Data::File(path),
        Stored::Bytes(bytes) => Data::Bytes(bytes.into()),
    };
    read_parts(settings, vec![Part::new(data, String::new(), Vec::new())?], schema)
}

/// A folder's hash is that of the listing that `sha256sum` prints for its parts.
pub(crate) fn open_folder(settings: &Settings, path: &Path, schema: &Schema) -> Result<Table> {
    let found = folder::parts(path)?;
    let paths: Vec<&Path> = found.iter().map(|(path, _)| path.as_path()).collect();
    let (mut table, hashes) = hashing(&paths, &settings.progress, || {
        let parts = found.iter().map(|(path, partition)| {
            let name = path.to_string_lossy();
            guarded(|| Part::new(Data::File(path), name.to_string(), partition.clone()))
                .map_err(|error| error.in_file(&name))
        });
        guarded(|| read_parts(settings, parts.collect::<Result<_>>()?, schema))
    })?;
    let name = |part: &Path| part.strip_prefix(path).unwrap_or(part).to_string_lossy().replace('\\', "/");
    let listing: String =
        hashes.iter().zip(paths).map(|(hash, part)| format!("{hash}  {}\n", name(part))).collect();
    table.source.sha256 = Stream::new(listing.as_bytes(), &Default::default()).sha256(|| true)?;
    Ok(table)
}

fn read_parts(settings: &Settings, mut parts: Vec<Part>, schema: &Schema) -> Result<Table> {
    // Parts are matched by name, and may differ in the columns that are not read.
    let mut header = parts.first().map(Part::header).unwrap_or_default();
    for part in parts.iter().skip(1) {
        let own = part.header();
        if own != header {
            header.extend(own.into_iter().filter(|name| !header.contains(name)).collect::<Vec<_>>());
        }
    }
    let mut plan = Plan::typed(settings, Layout::new(settings, schema, &header)?);
    let (mut groups, mut rows) = (Vec::new(), 0_u64);
    for (i, part) in parts.iter_mut().enumerate() {
        part.choose_columns(&plan.layout, &header).map_err(|error| error.in_file(&part.name))?;
        if !part.name.is_empty() {
            plan.parts.push((rows, part.name.clone()));
        }
        for (group, len) in part.group_rows().enumerate().filter(|&(_, len)| len > 0) {
            groups.push((i, group, rows));
            rows = rows.checked_add(len).ok_or_else(|| Error::too_many("rows", crate::limits::ROWS))?;
        }
    }
    if let Some(&(i, group, _)) = groups.first()
        && let Some(first) = parts[i].batches(group)?.next()
    {
        first?.inform(&mut plan);
    }
    gather(&plan, groups.into_iter().map(Ok), rayon::current_num_threads(), |(i, group, mut before)| {
        let mut pieces = Vec::new();
        for batch in parts[i].batches(group)? {
            let batch = batch?;
            pieces.push((batch.read(&plan).map_err(|error| error.after(before))?, before));
            before += crate::rows::Grid::rows(&batch) as u64;
        }
        Ok(pieces)
    })
}
