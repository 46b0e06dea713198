//! The report as one HTML file that needs no network and no script.

use std::borrow::Cow;

use askama::Template;

use crate::outline::LIGHTS;
use crate::section::MAX_ROWS;
use crate::svg::Svg;
use crate::text::{capitalised, printable, shortened};
use crate::{Block, Cell, Error, Grid, HeatMap, Report, Section, Unit};

/// A wider matrix has no room for its figures.
const MAX_HEAT_MAP: usize = 40;

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    report: &'a Report,
    sections: Vec<Cow<'a, Section>>,
}

impl Report {
    /// The HTML page, with its contents, charts and print styles.
    ///
    /// # Errors
    /// If the template fails, which no report causes.
    pub fn to_html(&self) -> Result<String, Error> {
        Page { report: self, sections: self.body() }.render().map_err(Error::render)
    }
}

/// Whether a block takes half the page's width.
fn is_half(block: &Block) -> bool {
    matches!(block, Block::Chart(_))
        || matches!(block, Block::Grid(grid) if grid.columns.len() <= 4 && !has_sentences(grid))
}

/// Neighbouring halves share a row.
fn runs(blocks: &[Block]) -> impl Iterator<Item = &[Block]> {
    blocks.chunk_by(|a, b| is_half(a) && is_half(b))
}

fn has_sentences(grid: &Grid) -> bool {
    grid.rows.iter().flatten().any(|cell| matches!(cell, Cell::Text(text) if text.len() > 60))
}

fn alignment(grid: &Grid) -> Vec<&'static str> {
    (0..grid.columns.len()).map(|column| if grid.is_numeric(column) { "n" } else { "t" }).collect()
}

fn fits(map: &HeatMap) -> bool {
    map.columns.len().max(map.rows.len()) <= MAX_HEAT_MAP
}

fn shade(map: &HeatMap, figure: &f64) -> String {
    let depth = map.depth(*figure);
    format!("background:rgba(31,95,160,{depth:.2});color:{}", if depth > 0.62 { "#fff" } else { "inherit" })
}

fn amount(count: &u64) -> String {
    Unit::Amount.format(*count as f64)
}

fn in_cell(map: &HeatMap, figure: &f64) -> String {
    map.shown(*figure)
}

fn figure(value: &f64, unit: &Unit) -> String {
    unit.format(*value)
}
