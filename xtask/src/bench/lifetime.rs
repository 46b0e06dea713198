//! Cumulative default and `migration` against their peers, and at ten times the size.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use cv_core::Date;
use cv_core::simulate::Stream;
use cv_core::table::{Column, Labels, Role, Table};
use cv_lifetime::{Exit, Loans, Prepayment};
use cv_suite::{MigrationValidation, Policy, Validation};
use serde_json::Value;

use super::peers::Timing;
use super::row;
use crate::{Result, root, run};

type Columns = Vec<Vec<f64>>;
/// The timed work, on data that are already in the library's types.
type Work = Box<dyn Fn() -> Result<Vec<f64>>>;

struct Job {
    key: &'static str,
    title: &'static str,
    /// Each peer's name, its script and its function there.
    peers: &'static [[&'static str; 3]],
    target: f64,
    data: fn(usize) -> Columns,
    prepare: fn(&Columns) -> Result<Work>,
}

const JOBS: [Job; 2] = [
    Job {
        key: "aalen_johansen",
        title: "Aalen-Johansen with its variance",
        peers: &[["survfit", "survfit.R", "survfit"], ["lifelines", "lifetime.py", "lifelines"]],
        target: 50.0,
        data: loans,
        prepare: curve,
    },
    Job {
        key: "migration",
        title: "`migration`, whole report",
        peers: &[["transitionMatrix's cohort estimator", "lifetime.py", "cohort_estimator"]],
        target: 100.0,
        data: snapshots,
        prepare: migration,
    },
];

/// Runs the wanted jobs on so many rows, and then ours alone on ten times as many.
pub fn compare(is_wanted: impl Fn(&str) -> bool, scratch: &Path, rows: usize) -> Result<()> {
    let (file, mut growth) = (scratch.join("columns.f64"), String::new());
    for job in JOBS.iter().filter(|job| is_wanted(job.key)) {
        let data = (job.data)(rows);
        let values = std::iter::once(data.len() as f64).chain(data.iter().flatten().copied());
        fs::write(&file, values.flat_map(f64::to_le_bytes).collect::<Vec<u8>>())?;
        let (ours, memory) = measure(job, data)?;
        for &[peer, script, function] in job.peers {
            let theirs = time_peer(scratch, script, function, &file)?;
            let agree = |(a, b): (&f64, &f64)| (a - b).abs() < 1e-9;
            if ours.answers.len() != theirs.answers.len()
                || !ours.answers.iter().zip(&theirs.answers).all(agree)
            {
                return Err(format!(
                    "{}: we give {:?}, and {peer} {:?}",
                    job.title, ours.answers, theirs.answers
                )
                .into());
            }
            row(
                &format!("{}, {} rows", job.title, cv_core::show::count(rows as u64)),
                ours.seconds,
                peer,
                theirs.seconds,
                job.target,
            );
        }
        let (large, large_memory) = measure(job, (job.data)(10 * rows))?;
        let [small, large] = [ours.seconds, large.seconds].map(|seconds| 1e3 * seconds);
        growth += &format!("| {} | {small:.1} ms | {large:.1} ms | {memory} | {large_memory} |\n", job.title);
    }
    if !growth.is_empty() {
        println!(
            "\n| Job | Time | At ten times the rows | Peak memory | At ten times the rows |\n|---|--:|--:|--:|--:|\n{growth}"
        );
    }
    Ok(())
}

/// Our best time, and where Linux tells it the process's peak memory meanwhile, the data included.
fn measure(job: &Job, data: Columns) -> Result<(Timing, String)> {
    let (work, mut ours) = ((job.prepare)(&data)?, Timing { seconds: f64::MAX, answers: Vec::new() });
    drop(data);
    let is_reset = fs::write("/proc/self/clear_refs", "5").is_ok();
    for _ in 0..5 {
        let start = Instant::now();
        ours.answers = work()?;
        ours.seconds = ours.seconds.min(start.elapsed().as_secs_f64());
    }
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse::<f64>().ok());
    Ok((
        ours,
        peak.filter(|_| is_reset)
            .map_or("unknown".to_owned(), |kibibytes| format!("{:.0} MB", kibibytes * 1024e-6)),
    ))
}

/// These peers get an environment of their own, so that the versions they ask for do not hold back the others.
fn time_peer(scratch: &Path, script: &str, function: &str, file: &Path) -> Result<Timing> {
    let environment = scratch.join("python-lifetime");
    let mut command = if script.ends_with(".R") {
        Command::new("Rscript")
    } else {
        if !environment.exists() {
            run(Command::new("python3").args(["-m", "venv"]).arg(&environment))?;
        }
        run(Command::new(environment.join("bin/pip")).args([
            "install",
            "--quiet",
            "lifelines",
            "transitionMatrix",
        ]))?;
        let mut python = Command::new(environment.join("bin/python"));
        python.arg("-B");
        python
    };
    let output = command
        .arg(root().join("xtask/peers").join(script))
        .arg(function)
        .arg(file)
        .stderr(Stdio::inherit())
        .output()?;
    let timing: Value =
        serde_json::from_slice(&output.stdout).map_err(|_| format!("the peer {function} failed"))?;
    let seconds = timing["seconds"].as_f64().ok_or("the peer gave no time")?;
    Ok(Timing { seconds, answers: serde_json::from_value(timing["answers"].clone())? })
}

/// Ages up to 120, and exits. Loans default at odd ages and prepay at even ones, because lifelines breaks ties
/// between the two at random, which changes its answer and slows it greatly.
fn loans(rows: usize) -> Columns {
    let mut stream = Stream::new(1, 0);
    let loan = |_| {
        let (life, seen) = (2.0 * (40.0 * stream.exponential()).floor(), 1.0 + stream.index(120) as f64);
        let exit = if stream.uniform() < 0.2 { 1.0 } else { 2.0 };
        if life + exit <= seen { (life + exit, exit) } else { (seen, 0.0) }
    };
    let (ages, exits) = (0..rows).map(loan).unzip();
    vec![ages, exits]
}

fn curve(data: &Columns) -> Result<Work> {
    let ages: Vec<u32> = data[0].iter().map(|&age| age as u32).collect();
    let exits: Vec<Exit> =
        data[1].iter().map(|&exit| [Exit::Open, Exit::Default, Exit::Prepaid][exit as usize]).collect();
    Ok(Box::new(move || {
        let points = Loans::new(&ages, &exits)?.life_table().curve(Prepayment::Competing)?.points;
        Ok(points
            .iter()
            .map(|point| point.cumulative_default)
            .chain(points.iter().map(|point| point.std_error))
            .collect())
    }))
}

const STATES: [&str; 8] = ["AAA", "AA", "A", "BBB", "BB", "B", "CCC", "D"];
const YEARS: usize = 10;

/// The id, the year and the state of obligors at ten year ends, in good years and bad.
fn snapshots(rows: usize) -> Columns {
    let (mut stream, mut columns) = (Stream::new(1, 0), vec![Vec::new(); 3]);
    for id in 0..rows / YEARS {
        let mut state = stream.index(7) as f64;
        for year in 0..YEARS {
            columns
                .iter_mut()
                .zip([id as f64, year as f64, state])
                .for_each(|(column, value)| column.push(value));
            let shock =
                0.1 * (year as f64).sin() + stream.normal() * if stream.index(20) == 0 { 2.0 } else { 0.35 };
            state = if state == 7.0 { state } else { (state + shock).round().clamp(0.0, 7.0) };
        }
    }
    columns
}

fn migration(data: &Columns) -> Result<Work> {
    let days = (0..YEARS as u32)
        .map(|year| Date::new(2015 + year, 12, 31))
        .collect::<cv_core::Result<Vec<Date>>>()?;
    let labels = |names: Vec<String>, codes: &[f64]| {
        Labels::new(names, codes.iter().map(|&code| code as u16).collect())
    };
    let table = Table::new("snapshots")
        .with(Role::Id, Column::Integers(data[0].iter().map(|&id| id as u64 + 1).collect()))?
        .with(
            Role::Period,
            Column::Labels(labels(days.iter().map(Date::to_string).collect(), &data[1])?.with_days(days)?),
        )?
        .with(Role::Grade, Column::Labels(labels(STATES.map(String::from).into(), &data[2])?))?;
    Ok(Box::new(move || {
        let report = MigrationValidation::default().run(&table, None, &Policy::default())?;
        let cells = STATES[..7]
            .iter()
            .flat_map(|from| STATES.map(|to| report.find("migration", &[("from", from), ("to", to)])?.value));
        Ok(cells.collect::<Option<_>>().ok_or("the report lacks a cell of the matrix")?)
    }))
}
