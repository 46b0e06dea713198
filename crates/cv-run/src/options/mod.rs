//! The options of a job, by name.

mod declare;
mod list;
mod lists;
mod spec;
mod typed;

use std::path::Path;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Map, Value};

pub use self::list::Options;
pub use self::spec::{OptionSpec, Shape};
pub(crate) use self::typed::Data;
use crate::error::{Error, Result};

impl OptionSpec {
    /// The option with this name or flag.
    ///
    /// # Errors
    /// If there is none. The message proposes the nearest.
    pub fn named(name: &str) -> Result<&'static Self> {
        let flag = name.replace('_', "-");
        Self::ALL.iter().find(|spec| spec.name == name || spec.flag() == flag).ok_or_else(|| {
            let distance = |spec: &&Self| strsim::damerau_levenshtein(spec.name, name);
            let nearest =
                Self::ALL.iter().min_by_key(distance).filter(|spec| distance(spec) <= 1 + name.len() / 3);
            let proposal = nearest.map_or(String::new(), |spec| format!("; did you mean `{}`?", spec.name));
            Error::usage(format!("unknown field `{name}`{proposal}"))
        })
    }
}

impl Options {
    /// Sets an option by its name or flag. Null unsets it.
    ///
    /// # Errors
    /// If there is no such option, or the value does not fit it.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<()> {
        let spec = OptionSpec::named(name)?;
        self.assign(spec.name, &value.into())
            .map_err(|reason| Error::usage(format!("--{}: {reason}", spec.flag())))
    }

    /// Sets an option that takes a path, which need not be Unicode.
    ///
    /// # Errors
    /// As [`Self::set`].
    pub fn set_path(&mut self, name: &str, path: &Path) -> Result<()> {
        self.set(name, path.to_string_lossy())?;
        let name = OptionSpec::named(name)?.name;
        self.paths().into_iter().filter(|found| found.0 == name).for_each(|found| path.clone_into(found.1));
        Ok(())
    }

    /// Takes the relative paths of inputs to start in one folder, and those of outputs in another.
    pub(crate) fn anchor(&mut self, inputs: &Path, outputs: &Path) {
        for (name, path) in self.paths().into_iter().filter(|(_, path)| path.as_os_str() != "-") {
            *path = if crate::output::WRITTEN.contains(&name) { outputs } else { inputs }.join(&path);
        }
    }

    /// The options that are set, with their values.
    pub fn iter(&self) -> impl Iterator<Item = (&'static OptionSpec, Value)> {
        OptionSpec::ALL.iter().filter_map(|spec| Some((spec, self.get(spec.name)?)))
    }
}

impl Serialize for Options {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter().map(|(spec, value)| (spec.name, value)))
    }
}

impl<'de> Deserialize<'de> for Options {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let mut options = Self::default();
        for (name, value) in Map::deserialize(deserializer)? {
            options.set(&name, value).map_err(D::Error::custom)?;
        }
        Ok(options)
    }
}
