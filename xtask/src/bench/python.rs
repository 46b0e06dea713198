//! The Python package against scikit-learn and against the Rust calls that it wraps, and Spark's driver.

use std::fs;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use cv_core::simulate::Stream;
use cv_core::{Alternative, Counts, Probability};

use super::jobs::JOBS;
use super::loan_file;
use crate::{Result, root, run};

/// Each side is timed in turn so many times, so that a busy moment falls on both.
const ROUNDS: usize = 4;

/// Prints the tables of docs/python-and-r/python.md: the first for the key `python`, and the second for `spark`.
pub fn compare(is_wanted: impl Fn(&str) -> bool, scratch: &Path) -> Result<()> {
    if !is_wanted("python") && !is_wanted("spark") {
        return Ok(());
    }
    let package = Package::install(scratch)?;
    if is_wanted("python") {
        println!("\n| Job | From Python | Against | Its time | Result | Target |\n|---|--:|---|--:|--:|--:|");
        report(&package, scratch)?;
        auc(&package, scratch)?;
        scalar(&package)?;
    }
    if is_wanted("spark") { spark(&package, scratch) } else { Ok(()) }
}

/// The interpreter of an environment that has the package.
struct Package(PathBuf);

impl Package {
    fn install(scratch: &Path) -> Result<Self> {
        let home = scratch.join("package");
        run(Command::new("python3").args(["-m", "venv"]).arg(&home))?;
        let mut pip = Command::new(home.join("bin/pip"));
        pip.args(["install", "--quiet", "pandas", "pyarrow", "pyspark", "scikit-learn"]);
        run(pip.arg(root().join("crates/cv-python")).env("CARGO_TARGET_DIR", root().join("target/python")))?;
        Ok(Self(home.join("bin/python")))
    }

    /// The figures of a function of `package.py`.
    fn measure<const N: usize>(&self, key: &str, file: &Path) -> Result<[f64; N]> {
        let mut command = Command::new(&self.0);
        command.arg(root().join("xtask/peers/package.py")).arg(key).arg(file).stderr(Stdio::inherit());
        let figures: Vec<f64> = serde_json::from_slice(&command.output()?.stdout)
            .map_err(|_| format!("{key} failed in Python"))?;
        figures.try_into().map_err(|_| format!("{key} gave other figures than expected").into())
    }
}

fn missed(is_met: bool) -> &'static str {
    if is_met { "" } else { ", missed" }
}

fn agree(what: &str, python: f64, other: f64, tolerance: f64) -> Result<()> {
    if (python - other).abs() <= tolerance {
        return Ok(());
    }
    Err(format!("{what}: Python gives {python}, and the other side {other}").into())
}

/// The least time of some runs, and the answer.
fn best<T>(runs: usize, work: impl Fn() -> cv_core::Result<T>) -> Result<(f64, T)> {
    let timed = || {
        let start = Instant::now();
        work().map(|answer| (start.elapsed().as_secs_f64(), answer))
    };
    (1..runs).try_fold(timed()?, |least, _| Ok(Some(timed()?).filter(|new| new.0 < least.0).unwrap_or(least)))
}

fn report(package: &Package, scratch: &Path) -> Result<()> {
    let file = scratch.join("loans.csv");
    loan_file::write(&file, 10_000_000, 0)?;
    let [ours, our_auc, theirs, their_auc] = package.measure("report", &file)?;
    agree("the report's AUC", our_auc, their_auc, 1e-12)?;
    let ratio = theirs / ours;
    println!(
        "| `validate_pd`, 10M-row data frame | {ours:.2} s | scikit-learn's AUC alone | {theirs:.2} s | {ratio:.1}× | 5×{} |",
        missed(ratio >= 5.0)
    );
    Ok(fs::remove_file(file)?)
}

fn auc(package: &Package, scratch: &Path) -> Result<()> {
    let job = JOBS.iter().find(|job| job.key == "auc").ok_or("there is no job auc")?;
    let (data, file) = ((job.data)(&mut Stream::new(1, 0)), scratch.join("columns.f64"));
    fs::write(&file, data.iter().flatten().flat_map(|value| value.to_le_bytes()).collect::<Vec<u8>>())?;
    let (work, mut python, mut rust) = ((job.prepare)(&data)?, f64::MAX, f64::MAX);
    for _ in 0..ROUNDS {
        let ([seconds, answer], native) = (package.measure("auc", &file)?, best(5, &work)?);
        agree("the AUC", answer, native.1[0], 0.0)?;
        (python, rust) = (python.min(1e3 * seconds), rust.min(1e3 * native.0));
    }
    let excess = 100.0 * (python / rust - 1.0);
    println!(
        "| `discrim.auc`, 10M scores | {python:.0} ms | the Rust call | {rust:.0} ms | {excess:+.1}% | +10%{} |",
        missed(excess <= 10.0)
    );
    Ok(())
}

fn scalar(package: &Package) -> Result<()> {
    const CALLS: usize = 10_000;
    let call = || {
        let (counts, pd) = (Counts::new(black_box(99), 15)?, Probability::new(black_box(0.0966))?);
        cv_calib::jeffreys(counts, pd, Alternative::Greater).map(|test| black_box(test).p_value)
    };
    let (mut python, mut rust) = (f64::MAX, f64::MAX);
    for _ in 0..ROUNDS {
        let [seconds, answer] = package.measure("scalar", Path::new("-"))?;
        let native = best(5, || (0..CALLS).try_fold(0.0, |_, _| call()))?;
        agree("the Jeffreys test", answer, native.1, 0.0)?;
        (python, rust) = (python.min(1e6 * seconds), rust.min(1e6 * native.0 / CALLS as f64));
    }
    println!(
        "| `calib.jeffreys` | {python:.1} µs | the Rust call | {rust:.1} µs | {:+.1} µs | +5 µs{} |",
        python - rust,
        missed(python - rust < 5.0)
    );
    Ok(())
}

fn spark(package: &Package, scratch: &Path) -> Result<()> {
    println!(
        "\n| Loans | Rows collected | Digits | Python's peak | Driver JVM's peak | AUC's error | Its bound |"
    );
    println!("|--:|--:|--:|--:|--:|--:|--:|");
    let file = scratch.join("loans.csv");
    for millions in [1, 10] {
        loan_file::write(&file, millions * 1_000_000, 0)?;
        let [rows, digits, python, jvm, auc, bound] = package.measure("spark", &file)?;
        let [exact] = package.measure("exact_auc", &file)?;
        agree("Spark's AUC", auc, exact, bound)?;
        let error = (auc - exact).abs();
        println!(
            "| {millions}M | {rows} | {digits} | {python:.0} MB | {jvm:.0} MB | {error:.1e} | {bound:.1e} |"
        );
    }
    Ok(fs::remove_file(file)?)
}
