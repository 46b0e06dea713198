//! The `scorecard` command against optbinning's `Scorecard`.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use cv_core::regression::logistic;
use cv_core::simulate::Stream;

use super::row;
use crate::{Result, root};

const NUMBERS: usize = 16;
const CATEGORIES: usize = 4;
/// The two sides choose other cuts, so their AUCs on the same test rows are only close.
const AUC_GAP: f64 = 0.005;

/// Fits both to 700,000 rows, and tests them on 300,000. `scratch` holds the peers' environment.
pub fn compare(program: &Path, scratch: &Path) -> Result<()> {
    let files = ["development.csv", "test.csv"].map(|name| scratch.join(name));
    applications(&files[0], 700_000, Stream::new(1, 0))?;
    applications(&files[1], 300_000, Stream::new(1, 1))?;
    let mut command = Command::new(scratch.join("python/bin/python"));
    command.arg(root().join("xtask/peers/scorecards.py")).arg(program).args(&files).stderr(Stdio::inherit());
    let [ours, our_auc, theirs, their_auc]: [f64; 4] =
        serde_json::from_slice(&command.output()?.stdout).map_err(|_| "the scorecard's benchmark failed")?;
    if (our_auc - their_auc).abs() > AUC_GAP {
        return Err(format!("our scorecard has the AUC {our_auc}, and optbinning's {their_auc}").into());
    }
    let peer = format!("optbinning's `Scorecard`, AUC {their_auc:.4} against our {our_auc:.4}");
    row("`scorecard`, 1M-row CSV with 20 factors", ours, &peer, theirs, 20.0);
    Ok(files.iter().try_for_each(fs::remove_file)?)
}

/// Correlated factors of falling strength. Every fourth number is missing in 5% of the rows.
fn applications(path: &Path, rows: usize, mut stream: Stream) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    let header: String = (1..=NUMBERS + CATEGORIES).map(|factor| format!("factor{factor},")).collect();
    writeln!(file, "{header}default")?;
    for _ in 0..rows {
        let (shared, mut log_odds) = (stream.normal(), -3.5);
        for factor in 0..NUMBERS {
            let value = 0.4 * shared + stream.normal();
            log_odds += (0.35 - 0.02 * factor as f64) * value * [1.0, -1.0][factor % 2];
            if factor % 4 != 3 || stream.uniform() >= 0.05 {
                write!(file, "{:.2}", 1000.0 * (0.5 * value).exp())?;
            }
            write!(file, ",")?;
        }
        for _ in 0..CATEGORIES {
            let level = stream.index(6);
            log_odds += 0.1 * (level as f64 - 2.5);
            write!(file, "{},", ["C", "A", "F", "B", "E", "D"][level])?;
        }
        writeln!(file, "{}", u8::from(stream.uniform() < logistic(log_odds)))?;
    }
    // Writing back to disk must not compete with what is timed.
    Ok(file.into_inner()?.sync_all()?)
}
