//! What a door needs to know of an option.

use crate::command::Command;

/// The kind of value that an option takes. Text is accepted for every kind, as a shell has nothing else.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// On or off. Its flag takes no value.
    Switch,
    /// A whole number.
    Integer,
    /// A number, which may be written as a percentage.
    Number,
    /// A word or a sentence.
    Text,
    /// A file's path.
    Path,
    /// A table to read: a path, or the name of one of the [`Frames`](crate::Frames).
    Data,
    /// One of these words.
    Choice(&'static [&'static str]),
    /// A list, which a flag writes with commas; or one word that stands for a list.
    Sequence,
    /// One value or several. Its flag may be repeated.
    Repeated,
    /// A table of names and their values. Its flag is `NAME=VALUE`, and may be repeated.
    Table,
}

/// One option: a flag at the shell, a key in the configuration, and a keyword in Python and R.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct OptionSpec {
    /// Its key and keyword, such as `score_direction`.
    pub name: &'static str,
    /// The kind of its value.
    pub shape: Shape,
    /// What help calls its value, such as `FILE`.
    pub value_name: &'static str,
    /// The heading under which help lists it.
    pub group: &'static str,
    /// A value in TOML, for the printed configuration.
    pub example: &'static str,
    pub(super) help: &'static str,
    /// The commands that take it, each with any help of its own. If there are none, all do.
    pub(super) commands: &'static [(Command, &'static str)],
}

impl OptionSpec {
    /// Its flag without the dashes, such as `score-direction`. A flag gives one of the `columns` at a time.
    pub fn flag(&self) -> String {
        self.name.replace("columns", "column").replace('_', "-")
    }

    /// Whether a command takes it.
    pub fn applies_to(&self, command: Command) -> bool {
        self.commands.is_empty() || self.commands.iter().any(|taker| taker.0 == command)
    }

    /// What it does, for one command or in general.
    pub fn help(&self, command: Option<Command>) -> &'static str {
        let own = self.commands.iter().find(|taker| Some(taker.0) == command && !taker.1.is_empty());
        own.map_or(self.help.trim(), |taker| taker.1)
    }
}
