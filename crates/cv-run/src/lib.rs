//! A validation job as data, and running it.
//!
//! The command, its configuration file and the bindings each turn their own syntax into a [`Job`].
//! They learn the commands from [`Command::ALL`] and the options from [`OptionSpec::ALL`], so none of
//! them knows an option by name.
//!
//! ```
//! use cv_run::{Command, Job};
//!
//! let loans = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/examples/loans.csv");
//! let report = Job::new(Command::Pd, loans).with("rho", 0.12)?.run()?;
//! assert!(report.find("correlated_portfolio", &[]).is_some());
//! # Ok::<(), cv_run::Error>(())
//! ```

mod command;
mod config;
mod document;
mod error;
mod files;
mod frames;
mod input;
mod job;
mod options;
mod output;
mod progress;
mod project;
mod run;
mod sample;
mod validation;

pub use command::Command;
pub use config::default_config;
pub use cv_io::{arrow_array, arrow_schema};
pub use error::Error;
pub use frames::Frames;
pub use job::Job;
pub use options::{OptionSpec, Options, Shape};
pub use output::{Form, save};
pub use progress::Progress;
pub use project::{Project, ProjectOutcome};
pub use run::Outcome;
