//! Times us and our peers on the same data, and checks that the answers agree.

mod command_files;
mod commands;
mod extracts;
pub mod jobs;
pub mod lifetime;
mod loan_file;
mod peers;
mod python;
mod scorecard;

use std::fs;
use std::path::Path;
use std::time::Instant;

use cv_core::simulate::Stream;
use serde_json::Value;

use self::commands::Commands;
use self::jobs::{JOBS, Job};
use self::peers::{Peers, Timing};
use crate::{Result, cargo, run};

/// Prints the tables of docs/rust/performance.md.
pub fn compare(only: &[String], large: bool) -> Result<()> {
    let is_wanted = |key: &str| only.is_empty() || only.iter().any(|wanted| wanted == key);
    let release = std::env::current_exe()?.with_file_name("");
    let scratch = release.join("../bench");
    fs::create_dir_all(&scratch)?;
    let peers = Peers::install(&scratch)?;
    println!("| Job | Ours | Peer | Its time | Ratio | Target |\n|---|--:|---|--:|--:|--:|");
    for job in JOBS.iter().filter(|job| is_wanted(job.key)) {
        library_job(job, &peers, &scratch)?;
    }
    let program = release.join("credit-validation");
    let commands = Commands { program: &program, peers: &peers, scratch: &scratch };
    let on_the_command: [(&str, &dyn Fn() -> Result<()>); 6] = [
        ("extracts", &|| extracts::compare(&program, &peers, &scratch)),
        ("commands", &|| commands.against_release()),
        ("project", &|| commands.project()),
        ("scorecard", &|| scorecard::compare(&program, &scratch)),
        ("pd", &|| pd_command(&program, &peers, &scratch, large)),
        ("growth", &|| commands.growth()),
    ];
    for (_, compare) in on_the_command.iter().filter(|(key, _)| is_wanted(key)) {
        run(&mut cargo("build --quiet --release --package cv-cli"))?;
        compare()?;
    }
    python::compare(is_wanted, &scratch)?;
    lifetime::compare(is_wanted, &scratch, 1_000_000)
}

fn row(title: &str, ours: f64, peer: &str, theirs: f64, target: f64) {
    let (ratio, missed) = (theirs / ours, if theirs / ours < target { ", missed" } else { "" });
    println!("| {title} | {:.1} ms | {peer} | {theirs:.2} s | {ratio:.2}× | {target}×{missed} |", 1e3 * ours);
}

fn library_job(job: &Job, peers: &Peers, scratch: &Path) -> Result<()> {
    let data = (job.data)(&mut Stream::new(1, 0));
    let file = scratch.join("columns.f64");
    let values = std::iter::once(data.len() as f64).chain(data.iter().flatten().copied());
    fs::write(&file, values.flat_map(f64::to_le_bytes).collect::<Vec<u8>>())?;
    let theirs = peers.time(job.key, &[&file])?;

    let (work, mut ours) = ((job.prepare)(&data)?, Timing { seconds: f64::MAX, answers: Vec::new() });
    for _ in 0..5 {
        let start = Instant::now();
        ours.answers = work()?;
        ours.seconds = ours.seconds.min(start.elapsed().as_secs_f64());
    }
    if !(job.agree)(&ours.answers, &theirs.answers) {
        return Err(format!(
            "{}: we give {:?}, and {} {:?}",
            job.title, ours.answers, job.peer, theirs.answers
        )
        .into());
    }
    row(job.title, ours.seconds, job.peer, theirs.seconds, job.target);
    Ok(())
}

fn pd_command(program: &Path, peers: &Peers, scratch: &Path, large: bool) -> Result<()> {
    const ROWS: u64 = 10_000_000;
    let (file, mut memory) = (scratch.join("loans.csv"), String::new());
    let cases = [(ROWS, 0), (ROWS, 10), (10 * ROWS, 0)];
    for (rows, unused) in cases.into_iter().take(if large { 3 } else { 2 }) {
        loan_file::write(&file, rows, unused)?;
        let ours = peers.time("command", &[program, &file])?;
        let (peak, html) = (ours.answers[0], fs::metadata(file.with_extension("html"))?.len() / 1000);
        let (millions, seconds, each) = (rows / 1_000_000, ours.seconds, peak / rows as f64);
        memory += &format!(
            "| {millions}M | {unused} | {seconds:.2} s | {:.0} MB | {each:.1} | {html} kB |\n",
            peak / 1e6
        );
        if (rows, unused) != cases[0] {
            continue;
        }
        let report: Value = serde_json::from_slice(&fs::read(file.with_extension("json"))?)?;
        let whole = |id: &str| {
            let mut results = report["results"].as_array()?.iter();
            results.find(|result| result["id"] == id && result["scope"] == serde_json::json!({}))?["value"]
                .as_f64()
        };
        for (key, peer, target) in [
            ("pandas", "pandas read, group and AUC only", 5.0),
            ("polars", "polars reading it and no more", 0.8),
        ] {
            let theirs = peers.time(key, &[&file])?;
            let mut answers = ["defaults", "auc"].into_iter().zip(&theirs.answers);
            if !answers.all(|(id, theirs)| whole(id).is_some_and(|ours| (ours - theirs).abs() < 1e-12)) {
                return Err(format!("{peer} gives {:?}, and our report does not", theirs.answers).into());
            }
            row("`pd`, whole report, 10M-row CSV", ours.seconds, peer, theirs.seconds, target);
        }
    }
    println!(
        "\n| Rows | Unused columns | Time | Peak memory | Bytes a row | HTML |\n|--:|--:|--:|--:|--:|--:|\n{memory}"
    );
    Ok(fs::remove_file(file)?)
}
