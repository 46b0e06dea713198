//! The parts of a folder as Spark writes it. A folder that may hold stale or unfinished parts is refused.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result, quote};
use crate::format::Format;
use crate::stream;

const DEPTH: usize = 16;

/// A partition's columns and their values.
pub(super) type Partition = Vec<(String, String)>;

pub(super) fn parts(folder: &Path) -> Result<Vec<(PathBuf, Partition)>> {
    // A table's log lies above its partitions.
    folder.canonicalize().map_err(Error::new)?.ancestors().skip(1).try_for_each(refuse_table)?;
    let mut parts = Vec::new();
    find(folder, Vec::new(), &mut parts, 0)?;
    if parts.is_empty() { Err(Error::new("the folder holds no Parquet files")) } else { Ok(parts) }
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// Refuses a table whose log says which files count. Hudi also marks each of its partitions.
fn refuse_table(folder: &Path) -> Result<()> {
    let is_iceberg =
        |entries: Vec<PathBuf>| entries.iter().any(|entry| name_of(entry).ends_with(".metadata.json"));
    let hudi = [".hoodie", ".hoodie_partition_metadata", ".hoodie_partition_metadata.parquet"];
    let table = match () {
        () if folder.join("_delta_log").exists() => "a Delta",
        () if hudi.iter().any(|mark| folder.join(mark).exists()) => "a Hudi",
        () if folder.join("_spark_metadata").exists() => "a Spark streaming",
        () if entries(&folder.join("metadata")).is_ok_and(is_iceberg) => "an Iceberg",
        () => return Ok(()),
    };
    Err(Error::new(format!(
        "{} holds {table} table, whose parts may include stale or deleted rows; save it elsewhere as plain Parquet",
        folder.display()
    )))
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut entries: Vec<PathBuf> = entries.map_err(Error::new)?;
    entries.sort();
    Ok(entries)
}

/// Refuses a folder in which a write or a copy has not finished, or whose replaced parts are still there.
fn refuse_unfinished(folder: &Path, names: &[String]) -> Result<()> {
    let unfinished = |name: &&String| match name.strip_prefix("_started_") {
        Some(job) => !names.contains(&format!("_committed_{job}")),
        None => name.ends_with("._COPYING_"),
    };
    if let Some(name) = names.iter().find(unfinished) {
        let reason = format!(
            "{} shows a write or a copy that has not finished; wait for it, or remove its files",
            quote(name)
        );
        return Err(Error::new(reason).in_file(&folder.to_string_lossy()));
    }
    for commit in names.iter().filter(|name| name.starts_with("_committed_")) {
        // A commit is {"added": [names], "removed": [names]}.
        let text = fs::read_to_string(folder.join(commit)).unwrap_or_default();
        let removed =
            text.split_once("\"removed\"").and_then(|(_, rest)| rest.split(']').next()).unwrap_or_default();
        if let Some(stale) = removed.split('"').find(|&stale| names.iter().any(|name| name == stale)) {
            let reason = format!(
                "the part {} was replaced, as {} says; remove the replaced parts",
                quote(stale),
                quote(commit)
            );
            return Err(Error::new(reason).in_file(&folder.to_string_lossy()));
        }
    }
    Ok(())
}

fn find(
    path: &Path,
    partition: Partition,
    parts: &mut Vec<(PathBuf, Partition)>,
    depth: usize,
) -> Result<()> {
    if !path.is_dir() {
        let head = path.is_file().then(|| stream::peek(Box::new(File::open(path).ok()?)).ok()).flatten();
        if !head.is_some_and(|(head, _)| Format::of(&head) == Ok(Format::Parquet)) {
            return Err(Error::new("a folder must hold only Parquet parts, and this is none")
                .in_file(&path.to_string_lossy()));
        }
        parts.push((path.to_owned(), partition));
        return Ok(());
    }
    if depth > DEPTH {
        return Err(Error::too_many("levels of folders", DEPTH));
    }
    refuse_table(path)?;
    let entries = entries(path)?;
    let names: Vec<String> = entries.iter().map(|entry| name_of(entry)).collect();
    refuse_unfinished(path, &names)?;
    for (entry, name) in entries.iter().zip(&names) {
        let column = name
            .split_once('=')
            .filter(|_| entry.is_dir())
            .map(|(key, value)| (unescape(key), unescape(value)));
        // Spark's markers and checksums.
        if column.is_some() || !name.starts_with(['_', '.']) {
            find(entry, partition.iter().cloned().chain(column).collect(), parts, depth + 1)?;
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
