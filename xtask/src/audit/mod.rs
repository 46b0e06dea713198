//! Simulates every hypothesis test under its null and under an alternative.

mod calib;
mod classical;
mod discrim;
mod findings;
mod fli;
mod ldp;
mod lgd;
mod lifetime;
mod mrm;
mod sampled;
mod scorecard;
mod study;
mod vasicek;

use std::fmt::Write;

use self::study::Audit;
use crate::Result;

type Studies = fn(&mut Audit) -> cv_core::Result<()>;

const CRATES: &[(&str, Studies)] = &[
    ("cv-core", classical::studies),
    ("cv-discrim", discrim::studies),
    ("cv-calib", calib::studies),
    ("cv-vasicek", vasicek::studies),
    ("cv-lgd", lgd::studies),
    ("cv-ldp", ldp::studies),
    ("cv-mrm", mrm::studies),
    ("cv-scorecard", scorecard::studies),
    ("cv-fli", fli::studies),
    ("cv-lifetime", lifetime::studies),
    ("sampled-discrim", sampled::discrimination),
    ("sampled-calib", sampled::calibration),
    ("sampled-mrm", sampled::representativeness),
    ("sampled-lgd", sampled::losses),
    ("findings", findings::studies),
];

/// Prints the tables of docs/auditor/verification.md, and fails if a test breaks what is claimed of it.
pub fn run(only: &[String], draws: u64) -> Result<()> {
    if let Some(unknown) = only.iter().find(|wanted| CRATES.iter().all(|(name, _)| name != wanted)) {
        return Err(format!("{unknown} is no crate with tests").into());
    }
    let mut failures = String::new();
    for (name, studies) in CRATES.iter().filter(|(name, _)| only.is_empty() || only.iter().any(|o| o == name))
    {
        let mut audit = Audit::new(draws);
        studies(&mut audit)?;
        println!("### `{name}`\n{}", audit.tables);
        audit.failures.iter().try_for_each(|failure| writeln!(failures, "{name}: {failure}"))?;
    }
    eprint!("{failures}");
    if failures.is_empty() { Ok(()) } else { Err("the audit failed".into()) }
}
