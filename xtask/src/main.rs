//! The workspace's own tasks. Run `cargo xtask --help`.

mod examples;

use std::path::{Path, PathBuf};

use clap::Parser;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

#[derive(Parser)]
#[command(name = "cargo xtask")]
enum Task {
    /// Rewrite the synthetic files in testdata/examples
    Examples,
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Examples => examples::all()?.into_iter().try_for_each(|(name, text)| {
            Ok(std::fs::write(root().join("testdata/examples").join(name), text)?)
        }),
    }
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}
