//! The configuration file.

use std::path::Path;

use serde_json::Value;
use toml::de::{DeTable, DeValue};

use crate::command::Command;
use crate::error::{Error, Result};
use crate::options::{OptionSpec, Options, Shape};

const VERSION: i64 = 1;
pub(crate) const MAX_BYTES: u64 = 1 << 20;

/// A configuration file that changes nothing, with every key explained in a comment.
pub fn default_config() -> String {
    let mut text = format!(
        "# Settings for credit-validation. Use them with --config; a flag overrides its setting.\n\
         # A command passes over the keys and roles that it does not have.\n\
         # A relative path starts in the folder of this file.\n\n\
         # The version of this format.\nversion = {VERSION}\n"
    );
    let mut group = "";
    for spec in OptionSpec::ALL.iter().filter(|spec| !["config", "thresholds"].contains(&spec.name)) {
        if std::mem::replace(&mut group, spec.group) != spec.group {
            text += &format!("\n# ---- {group} ----\n");
        }
        text += &format!("\n# {}.\n", spec.help(None));
        let takers: Vec<&str> = Command::ALL
            .iter()
            .filter(|&&command| spec.applies_to(command))
            .map(|command| command.name())
            .collect();
        if takers.len() < Command::ALL.len() {
            text += &format!("# Used by {}.\n", takers.join(", "));
        }
        if let Shape::Choice(words) = spec.shape {
            text += &format!("# One of {}.\n", words.join(", "));
        }
        text += &format!("# {} = {}\n", spec.name, spec.example);
    }
    text + include_str!("thresholds.toml")
}

impl Options {
    /// Reads a configuration file. Its relative paths start in its own folder.
    ///
    /// # Errors
    /// If it cannot be read, is larger than 1 MiB, or fails [`Self::from_toml`].
    pub fn open(path: &Path) -> Result<Self> {
        let read = Self::from_toml(&crate::files::text(path, MAX_BYTES)?);
        let (mut options, folder) = (
            read.map_err(|error| Error::usage(format!("{}: {error}", path.display())))?,
            path.parent().unwrap_or(path),
        );
        options.anchor(folder, folder);
        Ok(options)
    }

    /// Reads the text of a configuration file.
    ///
    /// # Errors
    /// If it is no TOML, has no `version` or a later one, or has an unknown key or a bad value.
    pub fn from_toml(text: &str) -> Result<Self> {
        Self::from_table(text, &versioned(text)?, &["version"])
    }

    /// Reads a table of a TOML text, but for some keys.
    pub(crate) fn from_table(text: &str, table: &DeTable, others: &[&str]) -> Result<Self> {
        let at = |offset, reason: &dyn std::fmt::Display| at(text, offset, reason);
        let mut options = Self::default();
        for (key, value) in table.iter().filter(|(key, _)| !others.contains(&&key.get_ref()[..])) {
            let spec = OptionSpec::named(key.get_ref()).map_err(|error| at(key.span().start, &error))?;
            if spec.name == "config" && others == ["version"] {
                return Err(at(key.span().start, &"a configuration cannot name another"));
            }
            // A table's entries are read one by one, so that a fault has its own line.
            let parts: Vec<(usize, Value)> = match value.get_ref() {
                DeValue::Table(entries) => (entries.iter())
                    .map(|(key, value)| (key.span().start, [(&key.get_ref()[..], plain(value.get_ref()))]))
                    .map(|(offset, entry)| (offset, entry.into_iter().collect()))
                    .collect(),
                other => vec![(key.span().start, plain(other))],
            };
            for (offset, value) in parts {
                let mut part = Self::default();
                part.assign(spec.name, &value)
                    .map_err(|reason| at(offset, &format!("{reason} (in `{}`)", spec.name)))?;
                options = part.over(options);
            }
        }
        Ok(options)
    }
}

/// An error that names the line of a place in a text.
pub(crate) fn at(text: &str, offset: usize, reason: &dyn std::fmt::Display) -> Error {
    let line = text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1;
    Error::usage(format!("line {line}: {reason}"))
}

/// The table of a TOML text that has this version.
pub(crate) fn versioned(text: &str) -> Result<DeTable<'_>> {
    let table = DeTable::parse(text)
        .map_err(|error| at(text, error.span().unwrap_or(0..0).start, &error.message()))?
        .into_inner();
    // The version comes first: a later one may have keys that this one would call unknown.
    match table.get("version").and_then(|version| plain(version.get_ref()).as_i64()) {
        Some(VERSION) => Ok(table),
        Some(other) => {
            Err(Error::usage(format!("it has version {other}, but this program reads version {VERSION}")))
        }
        None => Err(Error::usage(format!("it must start with `version = {VERSION}`"))),
    }
}

/// A TOML value as any door's. A date, and a number that JSON lacks, become text.
fn plain(value: &DeValue) -> Value {
    match value {
        DeValue::String(text) => text.as_ref().into(),
        DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix())
            .map_or_else(|_| number.as_str().into(), Value::from),
        // As text, a grade called 1.0 keeps its name.
        DeValue::Float(number) => number.as_str().into(),
        DeValue::Boolean(on) => (*on).into(),
        DeValue::Datetime(date) => date.to_string().into(),
        DeValue::Array(items) => items.iter().map(|item| plain(item.get_ref())).collect(),
        DeValue::Table(table) => {
            table.iter().map(|(key, value)| (&key.get_ref()[..], plain(value.get_ref()))).collect()
        }
    }
}
