//! The `pd` command on extracts as banks have them, and against the release.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use cv_core::Date;
use cv_core::regression::logistic;
use cv_core::simulate::Stream;
use serde_json::Value;

use super::peers::Peers;
use super::{loan_file, row};
use crate::{RELEASE, Result, cargo, root, run};

const ROWS: u64 = 10_000_000;

pub fn compare(program: &Path, peers: &Peers, scratch: &Path) -> Result<()> {
    let (released, file) = (released(scratch)?, scratch.join("loans.csv"));
    let time = |program: &Path, file: &Path, options: &[&str]| {
        peers.time(
            "command",
            &[program, file].into_iter().chain(options.iter().map(Path::new)).collect::<Vec<_>>(),
        )
    };
    loan_file::write(&file, ROWS, 0)?;
    for (title, options, target) in
        [("without its ids", &["--column=id="][..], 1.0), ("with repeated ids", &[], 0.77)]
    {
        let (theirs, ours) = (time(&released, &file, options)?, time(program, &file, options)?);
        row(&format!("`pd`, 10M-row CSV {title}"), ours.seconds, "the release", theirs.seconds, target);
    }
    let (text, results) = (time(program, &file, &[])?, report(&file)?["results"].clone());
    let (polars, parquet) = (peers.time("parquet", &[&file])?, file.with_extension("parquet"));
    let ours = time(program, &parquet, &[])?;
    if report(&file)?["results"] != results {
        return Err("Parquet and CSV give different results".into());
    }
    row("`pd`, 10M rows of Parquet", ours.seconds, "`pd` on the same CSV", text.seconds, 1.0);
    row("The same", ours.seconds, "polars reading it and no more", polars.seconds, 0.4);
    fs::remove_file(parquet)?;

    let events = scratch.join("events.csv");
    snapshots(&file, &events)?;
    for (frequency, months) in [("yearly", "12"), ("monthly", "1")] {
        let ours =
            time(program, &file, &["--cohorts", frequency, "--default-events", &events.to_string_lossy()])?;
        let (theirs, report) = (peers.time("cohorts", &[&file, &events, Path::new(months)])?, report(&file)?);
        let defaults =
            report["results"].as_array().into_iter().flatten().find(|result| result["id"] == "defaults");
        if defaults
            .map(|defaults| ["n", "value"].map(|key| defaults[key].as_f64().unwrap_or_default()).to_vec())
            != Some(theirs.answers)
        {
            return Err(format!("DuckDB's {frequency} cohorts differ from ours").into());
        }
        let title = format!(
            "`pd --cohorts {frequency}`, 10M snapshots, {:.0} bytes a row",
            ours.answers[0] / ROWS as f64
        );
        row(&title, ours.seconds, "DuckDB, the cohorts alone", theirs.seconds, 1.0);
    }
    Ok(fs::remove_file(file)?)
}

fn report(input: &Path) -> Result<Value> {
    Ok(serde_json::from_slice(&fs::read(input.with_extension("json"))?)?)
}

/// The command of the release, built beside ours once.
pub fn released(scratch: &Path) -> Result<PathBuf> {
    let (source, program) =
        (scratch.join(RELEASE), scratch.join(RELEASE).join("target/release/credit-validation"));
    if !program.exists() {
        fs::create_dir_all(&source)?;
        run(Command::new("sh")
            .current_dir(root())
            .args(["-c", r#"git archive "$0" | tar -x -C "$1""#, RELEASE])
            .arg(&source))?;
        run(cargo("build --quiet --release --package cv-cli")
            .current_dir(&source)
            .env_remove("CARGO_TARGET_DIR"))?;
    }
    Ok(program)
}

/// Forty monthly snapshots of the same obligors, and their defaults.
fn snapshots(snapshots: &Path, events: &Path) -> Result<()> {
    let (mut file, mut defaults) =
        (BufWriter::new(File::create(snapshots)?), BufWriter::new(File::create(events)?));
    writeln!(file, "id,date,segment,grade,pd,exposure")?;
    writeln!(defaults, "id,default_date")?;
    let mut has_defaulted = vec![false; ROWS as usize / 40];
    for month in 0..40 {
        let (date, mut lasting, mut monthly) =
            (Date::new(2021, 9, 30)?.add_months(month)?, Stream::new(1, 0), Stream::new(2, month as u64));
        for (id, has_defaulted) in (1..).zip(&mut has_defaulted) {
            let (segment, exposure) =
                (["Retail", "SME", "Corporate"][lasting.index(3)], (10.0 + lasting.normal()).exp());
            let risk = 0.98 * lasting.normal() + 0.2 * monthly.normal();
            let (grade, pd) = ((7.0 + 2.0 * risk).clamp(1.0, 12.0) as u8, logistic(risk - 4.4));
            writeln!(file, "{id},{date},{segment},R{grade:02},{pd:.8},{exposure:.2}")?;
            if monthly.uniform() < pd / 12.0 && month < 39 && !std::mem::replace(has_defaulted, true) {
                writeln!(defaults, "{id},{}", Date::from_unix_days(date.unix_days() + 15)?)?;
            }
        }
    }
    defaults.flush()?;
    Ok(file.into_inner()?.sync_all()?)
}
