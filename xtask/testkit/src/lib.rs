//! What the workspace's tests share: comparisons, reference values and data files.

use std::path::{Path, PathBuf};

use cv_core::sampling::{Sampling, WeightKind};
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

/// Asserts |actual − expected| ≤ tolerance.
#[track_caller]
pub fn close(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual:?} is not within {tolerance:e} of {expected:?}");
}

/// Asserts |actual − expected| ≤ tolerance·|expected|.
#[track_caller]
pub fn relative(actual: f64, expected: f64, tolerance: f64) {
    close(actual, expected, tolerance * expected.abs());
}

/// Asserts [`close`] for each pair.
#[track_caller]
pub fn all_close(actual: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(actual.len(), expected.len(), "lengths differ");
    for (&actual, &expected) in actual.iter().zip(expected) {
        close(actual, expected, tolerance);
    }
}

/// Asserts that `actual` rounds to a figure as it is printed, such as `"0.0336"` or `"1.84e-10"`.
#[track_caller]
pub fn printed(actual: f64, figure: &str) {
    let (digits, exponent) = figure.split_once('e').unwrap_or((figure, "0"));
    let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32);
    let unit = 10_f64.powi(exponent.parse::<i32>().unwrap() - decimals);
    close(actual, figure.parse().unwrap(), 0.500_001 * unit);
}

/// Asserts that `result` is an error whose message contains `words`.
#[track_caller]
pub fn fails<T: std::fmt::Debug, E: std::fmt::Display>(result: Result<T, E>, words: &str) {
    match result {
        Ok(value) => panic!("expected an error with {words:?}, got {value:?}"),
        Err(error) => assert!(error.to_string().contains(words), "{words:?} is not in: {error}"),
    }
}

/// Asserts that `result` is an error, or holds no NaN and no infinity.
#[track_caller]
pub fn finite_or_error<T: std::fmt::Debug, E>(result: Result<T, E>) {
    let text = result.map_or(String::new(), |value| format!("{value:?}"));
    assert!(!text.split(|c: char| !c.is_alphabetic()).any(|word| word == "NaN" || word == "inf"), "{text}");
}

/// Empty, single, constant, extreme and non-finite columns.
pub fn awkward_columns() -> Vec<Vec<f64>> {
    let with = |value| vec![0.1, 0.4, value, 0.3, 0.2, 0.6];
    let mut columns = vec![vec![], vec![0.5], vec![0.0; 6], vec![0.5; 6], vec![1.0; 6], vec![5e-324; 6]];
    columns.extend([0.0, 1.0, 0.25, 1e-300, f64::MAX, f64::NAN, f64::NEG_INFINITY].map(with));
    columns.push(vec![f64::MAX, f64::MIN, f64::MAX, 0.0, -0.0, 1e300]);
    columns
}

/// The seeded configuration of every property test.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Runs `work` on exactly `threads` threads.
pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

/// A file under `testdata/`.
pub fn testdata(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata").join(name)
}

/// A file of the papers' data, in the folder that `CV_DATA` names.
pub fn paper_data(name: &str) -> PathBuf {
    let path = Path::new(&std::env::var_os("CV_DATA").expect("CV_DATA names the data folder")).join(name);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

/// Reference values that a script under `xtask/oracles/` wrote.
#[derive(Debug, Clone)]
pub struct Oracle(pub Value);

impl Oracle {
    /// Reads `testdata/oracles/NAME.json`.
    pub fn load(name: &str) -> Self {
        let text = std::fs::read_to_string(testdata(&format!("oracles/{name}.json"))).unwrap();
        Self(serde_json::from_str(&text).unwrap())
    }

    /// The value under `key`.
    #[track_caller]
    pub fn at(&self, key: &str) -> Self {
        Self(self.0.get(key).unwrap_or_else(|| panic!("no key {key}")).clone())
    }

    /// The items of the list under `key`, of which there must be some.
    #[track_caller]
    pub fn cases(&self, key: &str) -> Vec<Self> {
        let cases: Vec<Self> = self.at(key).0.as_array().unwrap().iter().cloned().map(Self).collect();
        assert!(!cases.is_empty(), "{key} is empty");
        cases
    }

    /// The number under `key`.
    #[track_caller]
    pub fn number(&self, key: &str) -> f64 {
        self.at(key).0.as_f64().unwrap()
    }

    /// The whole number under `key`.
    #[track_caller]
    pub fn count(&self, key: &str) -> u64 {
        self.at(key).0.as_u64().unwrap()
    }

    /// The text under `key`.
    #[track_caller]
    pub fn text(&self, key: &str) -> String {
        self.at(key).0.as_str().unwrap().to_owned()
    }

    /// The numbers under `key`.
    #[track_caller]
    pub fn numbers(&self, key: &str) -> Vec<f64> {
        serde_json::from_value(self.at(key).0).unwrap()
    }

    /// The lists of numbers under `key`.
    #[track_caller]
    pub fn matrix(&self, key: &str) -> Vec<Vec<f64>> {
        serde_json::from_value(self.at(key).0).unwrap()
    }
}

/// A clean CSV file, by column.
#[derive(Debug, Clone)]
pub struct Csv {
    pub header: Vec<String>,
    rows: Vec<csv::StringRecord>,
}

impl Csv {
    pub fn read(path: impl AsRef<Path>) -> Self {
        let mut reader = csv::Reader::from_path(path).unwrap();
        let header = reader.headers().unwrap().iter().map(str::to_owned).collect();
        Self { header, rows: reader.records().map(Result::unwrap).collect() }
    }

    #[track_caller]
    pub fn text(&self, column: &str) -> Vec<String> {
        let at = self
            .header
            .iter()
            .position(|name| name == column)
            .unwrap_or_else(|| panic!("no column {column}"));
        self.rows.iter().map(|row| row[at].to_owned()).collect()
    }

    #[track_caller]
    pub fn numbers(&self, column: &str) -> Vec<f64> {
        self.text(column).iter().map(|cell| cell.parse().unwrap()).collect()
    }

    #[track_caller]
    pub fn counts(&self, column: &str) -> Vec<u64> {
        self.text(column).iter().map(|cell| cell.parse().unwrap()).collect()
    }

    #[track_caller]
    pub fn flags(&self, column: &str) -> Vec<bool> {
        self.counts(column).iter().map(|&flag| flag == 1).collect()
    }
}

/// The weighted loans with repeated ids of the oracle `sampled`.
pub struct Sampled {
    pub oracle: Oracle,
    pub ids: Vec<u64>,
    pub weights: Vec<f64>,
    pub pds: Vec<f64>,
    pub defaults: Vec<bool>,
}

impl Sampled {
    pub fn load() -> Self {
        let oracle = Oracle::load("sampled");
        let column = |name: &str| oracle.at("loans").numbers(name);
        let (ids, defaults) = (
            column("id").iter().map(|&id| id as u64).collect(),
            column("default").iter().map(|&flag| flag == 1.0).collect(),
        );
        Self { ids, weights: column("weight"), pds: column("pd"), defaults, oracle }
    }

    pub fn sampling(&self) -> Sampling<'_> {
        Sampling::independent(self.ids.len())
            .weighted(&self.weights, WeightKind::Sampling)
            .unwrap()
            .by_obligor(&self.ids)
            .unwrap()
    }

    pub fn numbers(&self, column: &str) -> Vec<f64> {
        self.oracle.at("loans").numbers(column)
    }

    pub fn codes(&self, column: &str) -> Vec<u16> {
        self.numbers(column).iter().map(|&code| code as u16).collect()
    }

    /// Frequency weights from 0 to 3, and each row's index as often as they say.
    pub fn repeated(&self) -> (Vec<f64>, Vec<usize>) {
        let copies: Vec<usize> = (0..self.ids.len()).map(|row| row * 7 % 4).collect();
        let rows =
            copies.iter().enumerate().flat_map(|(row, &copies)| std::iter::repeat_n(row, copies)).collect();
        (copies.iter().map(|&copies| copies as f64).collect(), rows)
    }
}

/// A column's values at some rows.
pub fn picked<T: Copy>(column: &[T], rows: &[usize]) -> Vec<T> {
    rows.iter().map(|&row| column[row]).collect()
}
