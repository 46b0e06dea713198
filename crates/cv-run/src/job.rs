//! A job: a command, its file and its options.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::command::Command;
use crate::error::{Error, Result};
use crate::options::{OptionSpec, Options};

/// One validation to run. As serde data it is one table: `command`, `file`, and options by name.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Job {
    /// The validation.
    pub command: Command,
    /// The file under review, or `-` for standard input.
    pub file: PathBuf,
    /// The options that were stated, which override those of their `config` file.
    #[serde(flatten)]
    pub options: Options,
    /// Those of its project, which yield to both.
    #[serde(skip)]
    pub(crate) defaults: Options,
}

impl Job {
    /// A job with no option set.
    pub fn new(command: Command, file: impl Into<PathBuf>) -> Self {
        Self { command, file: file.into(), options: Options::default(), defaults: Options::default() }
    }

    /// Sets an option by its name or flag.
    ///
    /// # Errors
    /// As [`Options::set`].
    pub fn with(mut self, name: &str, value: impl Into<Value>) -> Result<Self> {
        self.options.set(name, value).map(|()| self)
    }

    /// The options in force: those stated, over those of the configuration that the command takes.
    ///
    /// # Errors
    /// If the command does not take a stated option, or the configuration cannot be read.
    pub fn resolved(&self) -> Result<Options> {
        if let Some((spec, _)) = self.options.iter().find(|(spec, _)| !spec.applies_to(self.command)) {
            return Err(Error::usage(format!("`{}` takes no --{}", self.command, spec.flag())));
        }
        let config = self.options.config.as_ref().or(self.defaults.config.as_ref());
        let mut config = config.map_or(Ok(Options::default()), |path| Options::open(path))?;
        config = if self.options.config.is_some() {
            config.over(self.defaults.clone())
        } else {
            self.defaults.clone().over(config)
        };
        for spec in OptionSpec::ALL.iter().filter(|spec| !spec.applies_to(self.command)) {
            config.set(spec.name, Value::Null)?;
        }
        Ok(self.options.clone().over(config))
    }
}
