//! The peers, in a scratch environment.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::{Result, root, run};

const PACKAGES: [&str; 8] =
    ["duckdb", "numpy", "optbinning", "pandas", "polars", "scikit-learn", "scipy", "statsmodels"];

pub struct Peers {
    scratch: PathBuf,
}

/// The best of several runs.
pub struct Timing {
    pub seconds: f64,
    pub answers: Vec<f64>,
}

impl Peers {
    pub fn install(scratch: &Path) -> Result<Self> {
        if !scratch.join("python").exists() {
            run(Command::new("python3").args(["-m", "venv"]).arg(scratch.join("python")))?;
        }
        run(Command::new(scratch.join("python/bin/pip")).args(["install", "--quiet"]).args(PACKAGES))?;
        Ok(Self { scratch: scratch.to_owned() })
    }

    /// Runs a function of `peers.py`, or for pROC the R script.
    pub fn time(&self, key: &str, arguments: &[&Path]) -> Result<Timing> {
        let mut command =
            if key == "delong" { self.proc()? } else { Command::new(self.scratch.join("python/bin/python")) };
        let script = root().join("xtask/peers").join(if key == "delong" { "delong.R" } else { "peers.py" });
        let output = command.arg(script).arg(key).args(arguments).stderr(Stdio::inherit()).output()?;
        let timing: Value =
            serde_json::from_slice(&output.stdout).map_err(|_| format!("the peer of {key} failed"))?;
        let seconds = timing["seconds"].as_f64().ok_or("the peer gave no time")?;
        Ok(Timing { seconds, answers: serde_json::from_value(timing["answers"].clone())? })
    }

    /// R, with Debian's pROC unpacked beside it.
    fn proc(&self) -> Result<Command> {
        let library = self.scratch.join("usr/lib/R/site-library");
        if !library.join("pROC").exists() {
            let unpack = "apt-get download r-cran-proc r-cran-plyr r-cran-rcpp && for deb in *.deb; do dpkg -x $deb .; done";
            run(Command::new("sh").current_dir(&self.scratch).args(["-c", unpack]).stdout(Stdio::null()))?;
        }
        Command::new("Rscript").arg("--version").output().map_err(|_| "pROC needs R: install r-base-core")?;
        let mut command = Command::new("Rscript");
        command.env("R_LIBS", library);
        Ok(command)
    }
}
