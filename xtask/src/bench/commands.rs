//! Whole commands: against the release, at ten times their usual size, and as a project.

use std::fs;
use std::path::Path;

use serde_json::Value;

use super::command_files as files;
use super::peers::{Peers, Timing};
use super::{extracts, loan_file, row};
use crate::{Result, root};

pub struct Commands<'a> {
    pub program: &'a Path,
    pub peers: &'a Peers,
    pub scratch: &'a Path,
}

impl Commands<'_> {
    /// An argument that starts with `@` is a file in the scratch folder, and one with `%` an example file.
    fn time(&self, program: &Path, arguments: &str) -> Result<Timing> {
        let path = |word: &str| match word.split_at(1) {
            ("@", name) => self.scratch.join(name),
            ("%", name) => root().join("testdata/examples").join(name),
            _ => word.into(),
        };
        let words: Vec<_> = arguments.split(' ').map(path).collect();
        self.peers.time(
            "process",
            &[program].into_iter().chain(words.iter().map(|word| word.as_path())).collect::<Vec<_>>(),
        )
    }

    pub fn against_release(&self) -> Result<()> {
        let released = extracts::released(self.scratch)?;
        let file = |name| self.scratch.join(name);
        files::workouts(&file("current.csv"), 100_000, 1)?;
        files::workouts(&file("reference.csv"), 100_000, 2)?;
        files::factors(&file("factors.csv"), 1_000_000, 50)?;
        // Neither of these suits the reader of short numbers, which must not slow them.
        files::spelt_factors(&file("digits.csv"), 500_000, 20, |value| value.to_string())?;
        files::spelt_factors(&file("gaps.csv"), 500_000, 20, |value| match value.to_bits() % 4 {
            0 => "NA".into(),
            _ => format!("{value:.4}"),
        })?;
        files::segments(&file("segments.csv"), 1_000_000, 1000)?;
        files::cohort(&file("cohort.csv"), 70_000, 1)?;
        files::cohort(&file("riskier.csv"), 70_000, 2)?;
        for (title, arguments, target) in [
            (
                "`lgd --reference`, 100,000 rows each, 5 periods",
                "lgd @current.csv --reference @reference.csv",
                5.0,
            ),
            ("`factors`, 1M rows × 50 columns", "factors @factors.csv", 3.0),
            ("`factors`, 500,000 rows × 20 columns of 17 digits", "factors @digits.csv", 1.0),
            ("The same with four decimals and a quarter `NA`", "factors @gaps.csv", 1.0),
            ("`pd`, 1M rows in 1,000 segments", "pd @segments.csv", 5.0),
            ("The same with `--rho`", "pd @segments.csv --rho 0.12", 5.0),
            ("`ldp --years 5`, 70,000 obligors with 70 defaults", "ldp @cohort.csv --years 5", 10.0),
            ("The same with 140 defaults", "ldp @riskier.csv --years 5", 10.0),
        ] {
            let theirs = self.time(&released, &format!("{arguments} --html @old.html --json @old.json"))?;
            let ours = self.time(self.program, &format!("{arguments} --html @new.html --json @new.json"))?;
            unchanged(&file("old.json"), &file("new.json")).map_err(|error| format!("{title}: {error}"))?;
            let cells = if arguments == "factors @factors.csv" {
                format!(", {:.1} bytes a cell", ours.answers[0] / 5e7)
            } else {
                String::new()
            };
            row(&format!("{title}{cells}"), ours.seconds, "the release", theirs.seconds, target);
        }
        Ok(())
    }

    pub fn growth(&self) -> Result<()> {
        println!(
            "\n| Command | Usual size | Time | Memory | Time at ten times that | Memory |\n|---|--:|--:|--:|--:|--:|"
        );
        type Write = Box<dyn Fn(&Path, u64) -> Result<()>>;
        let tiled =
            |name: &'static str| -> Write { Box::new(move |path, rows| files::tiled(name, path, rows)) };
        let cases: [(&str, u64, &str, Write); 14] = [
            ("pd", 1_000_000, "", Box::new(|path, rows| loan_file::write(path, rows, 0))),
            (
                "lgd",
                20_000,
                " --reference %lgd_reference.csv",
                Box::new(|path, rows| files::workouts(path, rows, 1)),
            ),
            ("ldp", 70_000, " --years 5", Box::new(|path, obligors| files::cohort(path, obligors, 1))),
            ("vasicek", 30, "", Box::new(files::economy)),
            ("capital", 10_000, "", tiled("exposures.csv")),
            ("factors", 100_000, "", Box::new(|path, rows| files::factors(path, rows, 20))),
            ("slotting", 10_000, " --recoveries %recoveries.csv", tiled("slots.csv")),
            ("benchmark", 10_000, "", tiled("ratings.csv")),
            ("macro", 80, " --target default_rate --predictors gdp,unemployment", Box::new(files::economy)),
            ("scorecard", 100_000, "", Box::new(|path, rows| files::factors(path, rows, 20))),
            ("workout", 100_000, " --discount-rate 0.05", tiled("cash_flows.csv")),
            ("migration", 1_000_000, "", tiled("rating_changes.csv")),
            (
                "lifetime",
                1_000_000,
                " --term-structure %lifetime_pds.csv --pd-kind cumulative",
                tiled("loan_lives.csv"),
            ),
            ("ecl", 500_000, " --term-structure %scenario_pds.csv --pd-kind cumulative", tiled("stages.csv")),
        ];
        for (command, size, options, write) in cases {
            print!("| `{command}` | {size} |");
            for rows in [size, 10 * size] {
                write(&self.scratch.join("file.csv"), rows)?;
                let run = self.time(
                    self.program,
                    &format!("{command} @file.csv{options} --html @new.html --json @new.json"),
                )?;
                print!(" {:.2} s | {:.0} MB |", run.seconds, run.answers[0] / 1e6);
            }
            println!();
        }
        Ok(())
    }

    pub fn project(&self) -> Result<()> {
        loan_file::write(&self.scratch.join("file.csv"), 200_000, 0)?;
        let jobs: String = (1..=50)
            .map(|model| format!("[[jobs]]\nid = 'model-{model}'\ncommand = 'pd'\nfile = 'file.csv'\n"))
            .collect();
        fs::write(
            self.scratch.join("bank.toml"),
            format!("version = 1\n[defaults]\necb = 'ecb.xlsx'\n{jobs}"),
        )?;
        let (plain, project) = (
            self.time(self.program, "pd @file.csv")?,
            self.time(self.program, "run @bank.toml --out @reports")?,
        );
        row(
            "`run`, 50 models of 200,000 rows with all documents",
            project.seconds,
            "50 plain `pd` runs",
            50.0 * plain.seconds,
            0.2,
        );
        Ok(())
    }
}

/// Fails unless every figure of the release's report is in ours.
fn unchanged(old: &Path, new: &Path) -> Result<()> {
    let results = |path: &Path| -> Result<std::collections::HashMap<String, Value>> {
        let report: Value = serde_json::from_slice(&fs::read(path)?)?;
        Ok(report["results"]
            .as_array()
            .into_iter()
            .flatten()
            .map(|result| (format!("{} {}", result["id"], result["scope"]), result.clone()))
            .collect())
    };
    let new = results(new)?;
    for (key, old) in results(old)? {
        let ours = new.get(&key).ok_or_else(|| format!("{key} is gone"))?;
        for (field, theirs) in
            old.as_object().into_iter().flatten().filter_map(|(field, value)| Some((field, value.as_f64()?)))
        {
            // The bounds of `ldp` are found to six digits.
            if !ours[field].as_f64().is_some_and(|ours| (ours - theirs).abs() <= 1e-6 * theirs.abs() + 1e-14)
            {
                return Err(format!("the {field} of {key} was {theirs}, and is {}", ours[field]).into());
            }
        }
    }
    Ok(())
}
