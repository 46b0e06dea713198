//! `cargo xtask`.

use clap::Parser;
use xtask::{Result, audit, bench, cargo, examples, root, run};

#[derive(Parser)]
#[command(name = "cargo xtask")]
enum Task {
    /// Rewrite the synthetic files in testdata/examples
    Examples,
    /// Rewrite testdata/golden and docs/validator/results.md from the product
    Golden {
        /// Fail on a difference instead
        #[arg(long)]
        check: bool,
    },
    /// Time us and our peers on the same data, and check that the answers agree
    Bench {
        /// Run only the jobs with these keys, such as auc or pd
        only: Vec<String>,
        /// Also run `pd` on 100 million rows, which needs 5 GB of disk
        #[arg(long)]
        large: bool,
    },
    /// Simulate the size and power of every hypothesis test
    Audit {
        /// Run only these crates' tests, such as cv-calib
        only: Vec<String>,
        /// Data sets under each hypothesis
        #[arg(long, default_value_t = 20_000)]
        draws: u64,
    },
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Examples => examples::all()?.into_iter().try_for_each(|(name, text)| {
            Ok(std::fs::write(root().join("testdata/examples").join(name), text)?)
        }),
        Task::Golden { check: true } => run(cargo(GOLDEN).env_remove("CV_REWRITE_GOLDEN")),
        Task::Golden { check: false } => run(cargo(GOLDEN).env("CV_REWRITE_GOLDEN", "1")),
        _ if cfg!(debug_assertions) => {
            run(cargo("run --quiet --release --package xtask --").args(std::env::args_os().skip(1)))
        }
        Task::Bench { only, large } => bench::compare(&only, large),
        Task::Audit { only, draws } => audit::run(&only, draws),
    }
}

/// With the whole workspace selected, the build is that of `cargo test --workspace`.
const GOLDEN: &str = "test --quiet --workspace --test it golden::";
