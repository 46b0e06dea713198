//! Writes a job's files: whole or not at all, and never over an input.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use cv_core::table::Table;
use cv_io::SampleFormat;
use cv_report::Report;

use crate::error::{Error, Result};
use crate::input::is_stdin;
use crate::options::Options;

/// The options that name a file to write. Every other path is read.
pub(crate) const WRITTEN: [&str; 8] =
    ["html", "xlsx", "json", "docx", "ecb", "write_sample", "save_scorecard", "sql"];

/// A form in which a report is saved.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// One self-contained page.
    Html,
    /// A workbook.
    Xlsx,
    /// Every result, for programs.
    Json,
    /// A Word document.
    Docx,
}

impl Form {
    /// Every form.
    pub const ALL: &[Self] = &[Self::Html, Self::Xlsx, Self::Json, Self::Docx];

    /// The ending of its files, which is also the name of its option.
    pub const fn name(self) -> &'static str {
        ["html", "xlsx", "json", "docx"][self as usize]
    }

    /// A report's bytes in this form.
    ///
    /// # Errors
    /// If the report does not fit the form, as when a sheet would have too many rows.
    pub fn render(self, report: &Report) -> Result<Vec<u8>> {
        let bytes = match self {
            Self::Html => report.to_html().map(String::into_bytes),
            Self::Xlsx => report.to_xlsx(),
            Self::Docx => report.to_docx(),
            Self::Json => report.to_json().map(String::into_bytes),
        };
        bytes.map_err(|error| Error::Output(error.to_string()))
    }

    fn save(self, report: &Report, path: &Path) -> Result<()> {
        let bytes = self.render(report)?;
        write(path, |file| file.write_all(&bytes))
    }
}

/// Saves a report in the form that the path's ending names.
///
/// # Errors
/// If the ending is that of no [`Form`], the path is one of the report's inputs, or writing fails.
pub fn save(report: &Report, path: &Path) -> Result<()> {
    let ending = path.extension().unwrap_or_default();
    let form = Form::ALL.iter().find(|form| ending.eq_ignore_ascii_case(form.name())).ok_or_else(|| {
        let names: Vec<String> = Form::ALL.iter().map(|form| format!(".{}", form.name())).collect();
        Error::usage(format!("{}: the name must end in one of {}", path.display(), names.join(", ")))
    })?;
    let mut paths = Paths::new(report.inputs.iter().map(|input| Path::new(&input.path)));
    form.save(report, &paths.claim("", path)?)
}

/// The files that a job will write, by their options, each with its links resolved.
pub(crate) struct Outputs(Vec<(&'static str, PathBuf)>);

impl Outputs {
    /// Checks the paths before any work is done.
    pub fn new(file: &Path, options: &Options) -> Result<Self> {
        options.write_sample.as_deref().map(sample_format).transpose()?;
        let mut options = options.clone();
        let (written, read): (Vec<_>, Vec<_>) =
            options.paths().into_iter().partition(|(name, _)| WRITTEN.contains(name));
        let mut paths = Paths::new([file].into_iter().chain(read.iter().map(|input| input.1.as_path())));
        let files = written.into_iter().filter(|(name, path)| *name != "json" || !is_stdin(path));
        files
            .map(|(name, path)| Ok((name, paths.claim(&format!("--{} ", name.replace('_', "-")), path)?)))
            .collect::<Result<_>>()
            .map(Self)
    }

    /// Whether any is more than a form of the report.
    pub fn needs_product(&self) -> bool {
        self.0.iter().any(|(name, _)| Form::ALL.iter().all(|form| form.name() != *name))
    }

    /// Writes every file that can be written, so that one failure costs no other. `made` has the bytes of those that
    /// are neither the report nor the sample.
    pub fn save(
        &self,
        report: &Report,
        (sample, named): (&Table, Option<&Path>),
        made: &BTreeMap<&str, Vec<u8>>,
    ) -> Result<()> {
        let save = |(name, path): &(&str, PathBuf)| match (
            Form::ALL.iter().find(|form| form.name() == *name),
            named,
        ) {
            (Some(form), _) => form.save(report, path),
            (None, Some(named)) if *name == "write_sample" => {
                let format = sample_format(named)?;
                write(path, |file| cv_io::write_table(sample, format, file).map_err(io::Error::other))
            }
            _ => made.get(name).map_or(Ok(()), |bytes| write(path, |file| file.write_all(bytes))),
        };
        self.0.iter().map(save).collect::<Vec<_>>().into_iter().collect()
    }
}

fn sample_format(path: &Path) -> Result<SampleFormat> {
    match path.extension().and_then(|ending| ending.to_str()).map(str::to_ascii_lowercase).as_deref() {
        Some("parquet" | "pq") => Ok(SampleFormat::Parquet),
        Some("csv" | "txt") | None => Ok(SampleFormat::Csv),
        _ => Err(Error::usage(format!(
            "--write-sample {}: the name must end in .csv or .parquet",
            path.display()
        ))),
    }
}

/// The paths that no further output may have.
struct Paths {
    inputs: Vec<PathBuf>,
    outputs: Vec<PathBuf>,
}

impl Paths {
    fn new<'a>(inputs: impl Iterator<Item = &'a Path>) -> Self {
        let real =
            |path: &Path| fs::canonicalize(if is_stdin(path) { "/dev/stdin".as_ref() } else { path }).ok();
        Self { inputs: inputs.filter_map(real).collect(), outputs: Vec::new() }
    }

    /// The real path of one more output.
    fn claim(&mut self, flag: &str, path: &Path) -> Result<PathBuf> {
        let refuse =
            |reason: &dyn std::fmt::Display| Error::Output(format!("{flag}{}: {reason}", path.display()));
        let target = resolve(path).map_err(|error| refuse(&error))?;
        let is_file = !is_device(&target);
        let faults = [
            (is_stdin(path), "only --json can be printed"),
            (target.is_dir(), "it is a folder"),
            (
                is_file && self.inputs.iter().any(|input| target.starts_with(input)),
                "it would overwrite or change an input",
            ),
            (is_file && self.outputs.contains(&target), "another output has the same path"),
        ];
        if let Some((_, reason)) = faults.iter().find(|fault| fault.0) {
            return Err(refuse(reason));
        }
        self.outputs.push(target.clone());
        Ok(target)
    }
}

/// The real path of a file that need not exist yet.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    if is_device(path) {
        return Ok(path.to_owned());
    }
    fs::canonicalize(path).or_else(|error| {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(".".as_ref());
        Ok(fs::canonicalize(folder)?.join(path.file_name().ok_or(error)?))
    })
}

/// Whether it is a pipe or the like, which is written to and not replaced.
fn is_device(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}

pub(crate) fn write(path: &Path, fill: impl FnOnce(&mut fs::File) -> io::Result<()>) -> Result<()> {
    replace(path, fill).map_err(|error| Error::Output(format!("{}: {error}", path.display())))
}

fn replace(path: &Path, fill: impl FnOnce(&mut fs::File) -> io::Result<()>) -> io::Result<()> {
    if is_device(path) {
        return fill(&mut fs::File::create(path)?);
    }
    // A plain new file, so that it gets the user's usual permissions.
    let mut file =
        tempfile::Builder::new().make_in(path.parent().unwrap_or(path), |path| fs::File::create_new(path))?;
    if let Ok(old) = path.metadata() {
        file.as_file().set_permissions(old.permissions())?;
    }
    fill(file.as_file_mut())?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}
