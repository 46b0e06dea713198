//! The configuration file.

use std::io::Read;
use std::path::Path;

use serde_json::Value;
use toml::de::{DeTable, DeValue};

use crate::command::Command;
use crate::error::{Error, Result};
use crate::options::{OptionSpec, Options, Shape};

const VERSION: i64 = 1;
const MAX_BYTES: u64 = 1 << 20;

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
        let read = || -> std::result::Result<Self, Box<dyn std::error::Error>> {
            let mut bytes = Vec::new();
            std::fs::File::open(path)?.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
            if bytes.len() as u64 > MAX_BYTES {
                return Err(format!("more than the limit of {MAX_BYTES} bytes").into());
            }
            Ok(Self::from_toml(str::from_utf8(&bytes).map_err(|_| "TOML must be saved as UTF-8")?)?)
        };
        let mut options = read().map_err(|error| Error::usage(format!("{}: {error}", path.display())))?;
        options.anchor(path.parent().unwrap_or(path));
        Ok(options)
    }

    /// Reads the text of a configuration file.
    ///
    /// # Errors
    /// If it is no TOML, has no `version` or a later one, or has an unknown key or a bad value.
    pub fn from_toml(text: &str) -> Result<Self> {
        let at = |offset: usize, reason: &dyn std::fmt::Display| {
            let line = text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1;
            Error::usage(format!("line {line}: {reason}"))
        };
        let table =
            DeTable::parse(text).map_err(|error| at(error.span().unwrap_or(0..0).start, &error.message()))?;
        // The version comes first: a later one may have keys that this one would call unknown.
        match table.get_ref().get("version").and_then(|version| plain(version.get_ref()).as_i64()) {
            Some(VERSION) => {}
            Some(other) => {
                return Err(Error::usage(format!(
                    "it has version {other}, but this program reads version {VERSION}"
                )));
            }
            None => return Err(Error::usage(format!("it must start with `version = {VERSION}`"))),
        }
        let mut options = Self::default();
        for (key, value) in table.get_ref().iter().filter(|(key, _)| key.get_ref() != "version") {
            let spec = OptionSpec::named(key.get_ref()).map_err(|error| at(key.span().start, &error))?;
            if spec.name == "config" {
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
