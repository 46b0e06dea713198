//! Parquet: a file, or a folder of parts with partition columns, as Spark writes it.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ::parquet::basic::{LogicalType, TimeUnit};
use ::parquet::file::reader::{ChunkReader, FileReader, SerializedFileReader};
use ::parquet::record::Field;
use ::parquet::schema::types::Type;
use cv_core::table::{Schema, Table};
use rayon::prelude::*;

use crate::cell::{Cell, trim};
use crate::error::{Result, quote};
use crate::header::Layout;
use crate::period::iso_date;
use crate::reader::guarded;
use crate::rows::Rows;
use crate::stream::Stream;
use crate::{Decimal, Error, Reader};

/// A partition's columns and their values.
type Partition = Vec<(String, String)>;

/// Whether the path is a folder, or a Parquet file that can be read in place.
pub(crate) fn is_at(path: &Path) -> bool {
    let mut start = [0; 5];
    let read = path.is_file() && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok();
    path.is_dir() || read && start.starts_with(b"PAR1") && start[4] < b' '
}

pub(crate) fn read(reader: &Reader, bytes: Vec<u8>, schema: &Schema) -> Result<Table> {
    let bytes = bytes::Bytes::from(bytes);
    gather(reader, &[(PathBuf::new(), Vec::new())], schema, |_| Ok(bytes.clone()))
}

/// A folder's hash is that of the listing that `sha256sum` prints for its parts.
pub(crate) fn open(reader: &Reader, path: &Path, schema: &Schema) -> Result<Table> {
    let mut parts = Vec::new();
    find_parts(path, Vec::new(), &mut parts, 0)?;
    let open = |part: &Path| File::open(part).map_err(Error::new);
    let mut table = gather(reader, &parts, schema, open)?;
    let mut listing = String::new();
    for (part, _) in &parts {
        table.source.sha256 = Stream::new(open(part)?, reader.progress.clone()).sha256()?;
        let name = part.strip_prefix(path).unwrap_or(part).to_string_lossy().replace('\\', "/");
        listing += &format!("{}  {name}\n", table.source.sha256);
    }
    if path.is_dir() {
        table.source.sha256 = Stream::new(listing.as_bytes(), Arc::default()).sha256()?;
    }
    Ok(table)
}

fn find_parts(
    path: &Path,
    partition: Partition,
    parts: &mut Vec<(PathBuf, Partition)>,
    depth: usize,
) -> Result<()> {
    if !path.is_dir() {
        let foreign = Error::new("a folder must hold only Parquet parts, and this is none")
            .in_file(&path.to_string_lossy());
        parts.push((is_at(path).then(|| path.to_owned()).ok_or(foreign)?, partition));
        return Ok(());
    }
    if depth > 16 {
        return Err(Error::too_many("levels of folders", 16));
    }
    let entries = fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut entries: Vec<PathBuf> = entries.map_err(Error::new)?;
    entries.sort();
    for entry in entries {
        let name = entry.file_name().unwrap_or_default().to_string_lossy();
        let column = name
            .split_once('=')
            .filter(|_| entry.is_dir())
            .map(|(key, value)| (unescape(key), unescape(value)));
        // Spark's markers and checksums.
        if column.is_some() || !name.starts_with(['_', '.']) {
            find_parts(&entry, partition.iter().cloned().chain(column).collect(), parts, depth + 1)?;
        } else if name == "_delta_log" {
            return Err(Error::new(
                "this is a Delta table, whose folder also holds deleted rows; save it as plain Parquet",
            ));
        }
    }
    Ok(())
}

/// A partition's name or value as it was before Hive escaped it.
fn unescape(text: &str) -> String {
    let mut parts = text.split('%');
    let mut bytes = parts.next().unwrap_or_default().replace("__HIVE_DEFAULT_PARTITION__", "").into_bytes();
    for part in parts {
        match part.get(..2).and_then(|hex| u8::from_str_radix(hex, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&part.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(part.as_bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

fn gather<R: ChunkReader + 'static>(
    reader: &Reader,
    parts: &[(PathBuf, Partition)],
    schema: &Schema,
    open: impl Fn(&Path) -> Result<R> + Sync,
) -> Result<Table> {
    let open = |path: &Path| SerializedFileReader::new(open(path)?).map_err(Error::new);
    let mut groups = Vec::new();
    let mut header: Option<Vec<String>> = None;
    for part in parts {
        let in_part = |error: Error| error.in_file(&part.0.to_string_lossy());
        let file = guarded(|| open(&part.0)).map_err(in_part)?;
        let stored = file.metadata().file_metadata().schema().get_fields().iter().map(|field| field.name());
        let stored: Vec<String> = stored.map(|name| name.trim().to_owned()).collect();
        let names = [
            &stored[..],
            &part
                .1
                .iter()
                .map(|(key, _)| key.clone())
                .filter(|key| !stored.contains(key))
                .collect::<Vec<_>>(),
        ]
        .concat();
        if *header.get_or_insert_with(|| names.clone()) != names {
            return Err(in_part(Error::new("its columns differ from those of the first part")));
        }
        let starts = file
            .metadata()
            .row_groups()
            .iter()
            .scan(0, |rows, group| Some(std::mem::replace(rows, *rows + group.num_rows() as u64)));
        groups.extend(starts.enumerate().map(|(group, start)| (part, group, start)));
    }
    let header = header.ok_or_else(|| Error::new("the folder holds no Parquet files"))?;
    let layout = reader.layout(&header, schema)?;
    let mut rows = Rows::new(reader, &layout);
    for batch in groups.chunks(rayon::current_num_threads()) {
        let read = |&((path, partition), group, start): &(&(PathBuf, Partition), usize, u64)| {
            let value = |name: &String| {
                partition
                    .iter()
                    .find(|(key, _)| key == name)
                    .map_or(Cell::EMPTY, |(_, value)| Cell::owned(value))
            };
            guarded(|| {
                read_group(reader, &layout, &open(path)?, (group, start), header.iter().map(value).collect())
            })
            .map_err(|error| error.in_file(&path.to_string_lossy()))
        };
        batch
            .par_iter()
            .map(read)
            .collect::<Vec<_>>()
            .into_iter()
            .try_for_each(|group| rows.append(group?, 0))?;
    }
    rows.finish(Some(Decimal::Point))
}

/// Reads the needed columns of a row group into `cells`, which holds the partition's values.
fn read_group<'a>(
    reader: &'a Reader,
    layout: &'a Layout,
    file: &impl FileReader,
    (group, start): (usize, u64),
    mut cells: Vec<Cell<'static>>,
) -> Result<Rows<'a>> {
    let schema = file.metadata().file_metadata().schema();
    let is_needed = |(i, _): &(usize, _)| layout.slots.iter().any(|slot| slot.index == *i);
    let needed: Vec<(usize, &Arc<Type>)> = schema.get_fields().iter().enumerate().filter(is_needed).collect();
    let projection = Type::group_type_builder(schema.name())
        .with_fields(needed.iter().map(|(_, field)| Arc::clone(field)).collect());
    let group = file.get_row_group(group).map_err(Error::new)?;
    let mut rows = Rows::new(reader, layout);
    for (row, line) in group
        .get_row_iter(Some(projection.build().map_err(Error::new)?))
        .map_err(Error::new)?
        .zip(start + 1..)
    {
        for ((name, field), (i, stored_as)) in
            row.map_err(Error::new)?.into_columns().into_iter().zip(&needed)
        {
            cells[*i] = cell(field, stored_as).map_err(|error| error.at(line).in_column(&name))?;
        }
        rows.push(&cells, line)?;
    }
    Ok(rows)
}

fn cell(field: Field, stored_as: &Type) -> Result<Cell<'static>> {
    // Spark saves a local midnight as an instant in UTC, which is then some quarter hours off.
    let date = |time: i64, a_second: i64| {
        let to_nearest = if time % (900 * a_second) == 0 { 43_200 } else { 0 };
        Cell::owned(iso_date((time.div_euclid(a_second) + to_nearest).div_euclid(86_400)))
    };
    let plain_date = |time: i64, a_second: i64| Cell::owned(iso_date(time.div_euclid(a_second * 86_400)));
    let (is_instant, is_nanos) = match stored_as.get_basic_info().logical_type_ref() {
        Some(LogicalType::Timestamp(stamp)) => (stamp.is_adjusted_to_u_t_c, stamp.unit == TimeUnit::NANOS),
        _ => (true, false),
    };
    let day = |time, a_second| if is_instant { date(time, a_second) } else { plain_date(time, a_second) };
    let number = |text: String| text.parse().map(Cell::Number).map_err(Error::new);
    Ok(match field {
        // Not an empty cell: a row of nulls is a row, where a blank line is none.
        Field::Null => Cell::Number(f64::NAN),
        Field::Double(value) => Cell::Number(value),
        // By its shortest digits, so that a single-precision 0.025 stays 0.025.
        Field::Float(value) => number(value.to_string())?,
        Field::Str(text) => Cell::owned(text),
        Field::Bytes(bytes) => Cell::Text(trim(bytes.data()).to_vec().into()),
        Field::Date(days) => Cell::owned(iso_date(days.into())),
        Field::TimestampMillis(time) => day(time, 1_000),
        Field::TimestampMicros(time) => day(time, 1_000_000),
        Field::Long(time) if is_nanos => day(time, 1_000_000_000),
        Field::Decimal(decimal) if decimal.data().len() <= 16 => {
            let sign = decimal.data().first().map_or(0, |&byte| i128::from(byte as i8 >> 7));
            let digits = decimal.data().iter().fold(sign, |value, &byte| value << 8 | i128::from(byte));
            if decimal.scale() == 0 {
                Cell::owned(digits)
            } else {
                number(format!("{digits}e{}", -decimal.scale()))?
            }
        }
        Field::Decimal(_) | Field::Group(_) | Field::ListInternal(_) | Field::MapInternal(_) => {
            return Err(Error::new(format!(
                "{} is no single value of up to 38 digits",
                quote(&field.to_string())
            )));
        }
        other => Cell::owned(other),
    })
}
