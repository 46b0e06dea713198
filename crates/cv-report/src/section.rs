//! The parts of a report that people read.

use std::fmt;

use crate::text::{grouped, p_value, percent, shortened};
use crate::{Chart, HeatMap, Verdict};

/// A page shows this many rows of a table. The JSON and the workbook hold all.
pub(crate) const MAX_ROWS: usize = 250;

/// One topic of a report.
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Section {
    /// The heading, and the name of its sheet.
    pub title: String,
    /// Its content.
    pub blocks: Vec<Block>,
    /// The name of each result in it, and what that means in one sentence.
    pub glossary: Vec<(String, String)>,
}

impl Section {
    /// An empty section.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), blocks: Vec::new(), glossary: Vec::new() }
    }
}

/// A piece of a section.
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Block {
    /// A paragraph.
    Text(String),
    /// A table.
    Grid(Grid),
    /// A chart.
    Chart(Chart),
    /// A matrix of shares.
    HeatMap(HeatMap),
    /// A heading within the section.
    Heading(String),
}

/// A table of results.
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Grid {
    /// The caption.
    pub title: String,
    /// The columns' headings.
    pub columns: Vec<String>,
    /// The rows.
    pub rows: Vec<Vec<Cell>>,
    /// Whether the terminal's one-screen summary shows it.
    pub is_headline: bool,
}

impl Grid {
    /// A table without rows.
    pub fn new(title: impl Into<String>, columns: &[&str]) -> Self {
        Self {
            title: title.into(),
            columns: columns.iter().map(|&column| column.to_owned()).collect(),
            rows: Vec::new(),
            is_headline: false,
        }
    }

    /// What a page says below the table: why cells are undefined, and whether rows were cut.
    pub(crate) fn notes(&self) -> Vec<String> {
        let is_told = |row: &[Cell], reason: &String| {
            row.iter().any(|cell| matches!(cell, Cell::Text(text) if text == reason))
        };
        let mut reasons = std::collections::BTreeSet::new();
        for row in self.rows.iter().take(MAX_ROWS) {
            reasons.extend(row.iter().filter_map(|cell| match cell {
                Cell::Undefined(reason) if !is_told(row, reason) => Some(reason.as_str()),
                _ => None,
            }));
        }
        let undefined = (!reasons.is_empty())
            .then(|| format!("Undefined: {}.", shortened(&Vec::from_iter(reasons).join("; "), 400)));
        let cut = (self.rows.len() > MAX_ROWS).then(|| {
            format!(
                "These are the first {MAX_ROWS} of {} rows. The workbook and the JSON hold all.",
                self.rows.len()
            )
        });
        undefined.into_iter().chain(cut).collect()
    }

    /// Whether a column holds figures, which line up on the right.
    pub(crate) fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| matches!(row.get(column), Some(Cell::Figure(..) | Cell::Judged(..))))
    }
}

/// How a figure is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Unit {
    /// Four significant digits.
    Number,
    /// A share, as a percentage.
    Percent,
    /// A count or an amount of money, with its thousands grouped.
    Amount,
    /// A p-value, to four decimals.
    PValue,
}

impl Unit {
    /// A figure as every form but JSON shows it; "undefined" if it is not finite.
    pub fn format(self, value: f64) -> String {
        match self {
            _ if !value.is_finite() => "undefined".to_owned(),
            Self::Number if value.abs() >= 1e4 => grouped(value),
            Self::Number => cv_core::show::number(value),
            Self::Percent => percent(value),
            Self::Amount => grouped(value),
            Self::PValue => p_value(value),
        }
    }
}

/// A cell of a [`Grid`].
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Cell {
    /// Nothing.
    Empty,
    /// Words.
    Text(String),
    /// A figure.
    Figure(f64, Unit),
    /// A figure with the verdict on it.
    Judged(f64, Unit, Verdict),
    /// A verdict alone.
    Verdict(Verdict),
    /// A statistic that cannot be computed, and why.
    Undefined(String),
}

impl Cell {
    pub(crate) fn verdict(&self) -> Option<Verdict> {
        match *self {
            Self::Judged(.., verdict) | Self::Verdict(verdict) => Some(verdict),
            _ => None,
        }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Text(text) => f.write_str(text),
            Self::Figure(value, unit) => f.write_str(&unit.format(*value)),
            Self::Judged(value, unit, verdict) => write!(f, "{} {verdict:5}", unit.format(*value)),
            Self::Verdict(verdict) => verdict.fmt(f),
            Self::Undefined(_) => f.write_str("undefined"),
        }
    }
}

impl<T: Into<String>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self::Text(text.into())
    }
}
