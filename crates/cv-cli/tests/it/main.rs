//! The command, run as a user runs it.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod binary_forms;
mod browser;
mod conclusions;
mod config;
mod documents;
mod golden;
mod outputs;
mod promises;
mod real_files;
mod samples;
mod text_forms;
mod tutorial;

use std::path::Path;

use assert_cmd::Command;
use cv_report::{Finding, Report};
use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_credit-validation");

/// A folder to run in.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let desk = Self::new();
        desk.write(name, content);
        desk
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        command_in(self.0.path(), arguments)
    }

    #[track_caller]
    fn report(&self, arguments: &str) -> Report {
        report(&mut self.command(arguments))
    }

    /// Asserts exit status 2, nothing on standard output, and a message with these words.
    #[track_caller]
    fn refuses(&self, arguments: &str, words: &str) {
        let output = self.command(arguments).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(2) && output.stdout.is_empty(), "{arguments}: {message}");
        assert!(message.contains(words), "{words:?} is not in: {message}");
    }
}

fn command_in(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(PROGRAM);
    command.current_dir(folder).args(arguments.split_whitespace());
    command
}

/// A command in the folder of the example files.
fn example(arguments: &str) -> Command {
    command_in(&cv_testkit::testdata("examples"), arguments)
}

#[track_caller]
fn printed(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn report(command: &mut Command) -> Report {
    Report::from_json(&printed(command.args(["--json", "-"]))).unwrap()
}

/// The result about the whole file.
#[track_caller]
fn whole<'a>(report: &'a Report, id: &str) -> &'a Finding {
    report.find(id, &[]).unwrap_or_else(|| panic!("no result {id}"))
}
