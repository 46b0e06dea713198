//! Parquet: a file, or a folder of parts with partition columns, as Spark writes it.

mod folder;
mod part;
mod stretches;

use std::path::Path;

use cv_core::table::{Schema, Table};

use self::part::{Data, Part};
use self::stretches::Stretch;
use crate::error::{Error, Result, guarded};
use crate::header::Layout;
use crate::limits;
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
    for part in &mut parts {
        part.choose_columns(&plan.layout, &header).map_err(|error| error.in_file(&part.name))?;
    }
    let (mut stretches, mut before) = (Vec::new(), 0);
    for part in &parts {
        if !part.name.is_empty() {
            plan.parts.push((before, part.name.clone()));
        }
        for (group, len) in part.group_rows().enumerate() {
            if len > limits::ROWS - before {
                return Err(Error::too_many("rows", limits::ROWS));
            }
            stretches.extend(stretches::cuts(len).map(|rows| Stretch {
                part,
                group,
                before: before + rows.start,
                rows,
            }));
            before += len;
        }
    }
    if let Some(Stretch { part, group, rows, .. }) = stretches.first()
        && let Some(first) = part.batches(*group, rows)?.next()
    {
        first?.inform(&mut plan);
    }
    stretches::read(&plan, &stretches)
}
