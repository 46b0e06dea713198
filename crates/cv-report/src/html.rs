//! The report as one HTML file that needs no network and no script.

use std::collections::BTreeSet;

use askama::Template;

use crate::svg::Svg;
use crate::text::{printable, shortened};
use crate::{Block, Cell, Error, Grid, HeatMap, Report, Unit};

/// Longer tables are cut, with a note; the JSON and the workbook hold every row.
const MAX_ROWS: usize = 250;
/// A wider matrix has no room for its figures.
const MAX_HEAT_MAP: usize = 40;

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    report: &'a Report,
}

impl Report {
    /// The HTML page, with its contents, charts and print styles.
    ///
    /// # Errors
    /// If the template fails, which no report causes.
    pub fn to_html(&self) -> Result<String, Error> {
        Page { report: self }.render().map_err(Error::render)
    }
}

/// Whether a block takes half the page's width.
fn is_half(block: &Block) -> bool {
    matches!(block, Block::Chart(_)) || matches!(block, Block::Grid(grid) if grid.columns.len() <= 4)
}

/// Neighbouring halves share a row.
fn runs(blocks: &[Block]) -> impl Iterator<Item = &[Block]> {
    blocks.chunk_by(|a, b| is_half(a) && is_half(b))
}

/// Why cells of a table are undefined, for those who read it on paper.
fn reasons(grid: &Grid) -> String {
    let is_told = |row: &&Vec<Cell>, reason: &String| {
        row.iter().any(|cell| matches!(cell, Cell::Text(text) if text == reason))
    };
    let mut reasons = BTreeSet::new();
    for row in grid.rows.iter().take(MAX_ROWS) {
        reasons.extend(row.iter().filter_map(|cell| match cell {
            Cell::Undefined(reason) if !is_told(&row, reason) => Some(reason.as_str()),
            _ => None,
        }));
    }
    shortened(&Vec::from_iter(reasons).join("; "), 400)
}

fn alignment(grid: &Grid) -> Vec<&'static str> {
    (0..grid.columns.len()).map(|column| if grid.is_numeric(column) { "n" } else { "t" }).collect()
}

fn fits(map: &HeatMap) -> bool {
    map.columns.len().max(map.rows.len()) <= MAX_HEAT_MAP
}

/// A share's cell. The root keeps small shares visible beside the diagonal.
fn shade(map: &HeatMap, figure: &f64) -> String {
    let depth = map
        .scale
        .map_or(figure.sqrt(), |(lightest, darkest)| (figure.abs() - lightest) / (darkest - lightest));
    let depth = if depth > 0.0 { depth.min(1.0) } else { 0.0 };
    format!("background:rgba(31,95,160,{depth:.2});color:{}", if depth > 0.62 { "#fff" } else { "inherit" })
}

fn amount(count: &u64) -> String {
    Unit::Amount.format(*count as f64)
}

fn capitalised(text: &str) -> String {
    let mut chars = text.chars();
    chars.next().map_or(String::new(), |first| first.to_uppercase().chain(chars).collect())
}

fn in_cell(map: &HeatMap, share: &f64) -> String {
    match 100.0 * share {
        _ if map.scale.is_some() => {
            if share.is_finite() {
                format!("{share:.2}")
            } else {
                String::new()
            }
        }
        percent if !percent.is_finite() => Unit::Percent.format(*share),
        percent if percent > 0.0 => format!("{percent:.1}"),
        _ => String::new(),
    }
}

fn figure(value: &f64, unit: &Unit) -> String {
    unit.format(*value)
}
