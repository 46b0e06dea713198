//! A small clean file for each command, to be saved in other forms.

use cv_report::Finding;
use cv_testkit::testdata;

use crate::Desk;

pub type Rows = Vec<Vec<String>>;

pub struct Sample {
    /// The command with its options, but without the file.
    pub command: &'static str,
    /// The header, then the data.
    pub rows: Rows,
    results: Vec<Finding>,
}

impl Sample {
    /// Asserts that a file gives the results of the clean one.
    #[track_caller]
    pub fn is_same(&self, form: &str, desk: &Desk, arguments: &str) {
        let report = desk.report(&format!("{} {arguments}", self.command));
        assert!(report.results == self.results, "{} reads {form} otherwise", self.command);
        assert_eq!((report.inputs[0].rows as usize, report.inputs[0].excluded), (self.rows.len() - 1, 0));
    }

    pub fn results(&self) -> &[Finding] {
        &self.results
    }
}

pub fn text(rows: &Rows, delimiter: &str) -> String {
    rows.iter().map(|row| row.join(delimiter) + "\n").collect()
}

/// Every n-th row of each example. `xtask/oracles/xls_files.py` takes the same rows.
pub fn all() -> Vec<Sample> {
    let sample = |(command, file, step)| {
        let file = std::fs::read_to_string(testdata(&format!("examples/{file}.csv"))).unwrap();
        let lines = file.lines().take(1).chain(file.lines().skip(1).step_by(step));
        let rows: Rows = lines.map(|line| line.split(',').map(str::to_owned).collect()).collect();
        let results =
            Desk::with("clean.csv", text(&rows, ",")).report(&format!("{command} clean.csv")).results;
        assert!(results.len() > 10);
        Sample { command, rows, results }
    };
    [
        ("pd", "loans", 100),
        ("lgd --draws 20", "lgd", 20),
        ("ldp --grade-order ascending --theta 0", "low_default", 1),
        ("vasicek", "default_history", 3),
        ("capital --draws 200", "exposures", 20),
        ("factors", "applications", 20),
    ]
    .map(sample)
    .into()
}
