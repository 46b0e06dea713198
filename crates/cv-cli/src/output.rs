//! Writes the report: whole or not at all, and never over an input.

use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use cv_report::{Detail, Report, Style, printable};

use crate::Result;
use crate::args::Common;
use crate::input::is_stdin;

type Render = fn(&Report) -> std::result::Result<Vec<u8>, cv_report::Error>;

pub struct Outputs {
    /// Each path with its links resolved.
    files: Vec<(PathBuf, Render)>,
    prints_json: bool,
    detail: Detail,
}

impl Outputs {
    /// Checks the paths before any work is done.
    pub fn new(common: &Common) -> Result<Self> {
        let prints_json = common.json.as_deref().is_some_and(is_stdin);
        let wanted: [(&str, Option<&PathBuf>, Render); 3] = [
            ("--html", common.html.as_ref(), |report| report.to_html().map(String::into_bytes)),
            ("--xlsx", common.xlsx.as_ref(), Report::to_xlsx),
            ("--json", common.json.as_ref().filter(|_| !prints_json), |report| {
                report.to_json().map(String::into_bytes)
            }),
        ];
        let inputs =
            [Some(&common.file), common.reference.as_ref(), common.config.as_ref()].into_iter().flatten();
        let inputs: Vec<PathBuf> = inputs
            .filter_map(|path| {
                fs::canonicalize(if is_stdin(path) { "/dev/stdin".as_ref() } else { path.as_path() }).ok()
            })
            .collect();
        let mut files: Vec<(PathBuf, Render)> = Vec::new();
        for (flag, path, render) in wanted {
            let Some(path) = path else { continue };
            let refuse = |reason: &dyn std::fmt::Display| format!("{flag} {}: {reason}", path.display());
            let target = resolve(path).map_err(|error| refuse(&error))?;
            let faults = [
                (is_stdin(path), "only --json can be printed"),
                (target.is_dir(), "it is a folder"),
                (
                    !is_device(&target) && inputs.iter().any(|input| target.starts_with(input)),
                    "it would overwrite or change an input",
                ),
                (
                    !is_device(&target) && files.iter().any(|(other, _)| *other == target),
                    "another output has the same path",
                ),
            ];
            if let Some((_, reason)) = faults.iter().find(|fault| fault.0) {
                return Err(refuse(reason).into());
            }
            files.push((target, render));
        }
        Ok(Self { files, prints_json, detail: if common.verbose { Detail::Full } else { Detail::Summary } })
    }

    pub fn save(&self, report: &Report) -> Result<()> {
        for (path, render) in &self.files {
            write(path, &render(report)?).map_err(|error| format!("{}: {error}", path.display()))?;
        }
        Ok(())
    }

    pub fn print(&self, report: &Report) -> Result<()> {
        let is_coloured =
            io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let style = if is_coloured { Style::Coloured } else { Style::Plain };
        print(&if self.prints_json { report.to_json()? } else { report.to_terminal(self.detail, style) })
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

fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if is_device(path) {
        return fs::write(path, bytes);
    }
    // A plain new file, so that it gets the user's usual permissions.
    let mut file =
        tempfile::Builder::new().make_in(path.parent().unwrap_or(path), |path| fs::File::create_new(path))?;
    if let Ok(old) = path.metadata() {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}

/// Prints to standard output. A reader that has left, as `head` does, is no error.
pub fn print(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("standard output: {error}").into())
        }
        _ => Ok(()),
    }
}

/// Prints a warning or an error. If standard error is closed, there is nowhere left to say so.
pub fn remark(kind: &str, text: &str) {
    let _ = writeln!(io::stderr(), "{kind}: {}", printable(text));
}
