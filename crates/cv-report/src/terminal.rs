//! The report as text for a terminal.

use comfy_table::{CellAlignment, Table, presets};
use cv_core::table::Source;

use crate::text::{printable, shortened, wrapped};
use crate::{Block, Grid, Report, Unit, Verdict};

const WIDTH: usize = 100;
const HEADLINE_ROWS: usize = 25;

/// How much of a report the terminal gets.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Detail {
    /// The summary and the headline tables, for one screen.
    Summary,
    /// Every table.
    Full,
}

/// Whether verdicts are coloured. They are always written as words.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// No escape sequences.
    Plain,
    /// ANSI colours.
    Coloured,
}

impl Report {
    /// The text for a terminal. It leaves out the warnings, which belong on standard error.
    pub fn to_terminal(&self, detail: Detail, style: Style) -> String {
        let mut lines = vec![self.title.clone()];
        for input in &self.inputs {
            let column = |(role, header): (_, &String)| match format!("{role}") {
                role if role == *header => role,
                role => format!("{role}={header}"),
            };
            let columns: Vec<String> = input.columns.iter().map(column).collect();
            let left_out =
                if input.excluded > 0 { format!(", {} left out", input.excluded) } else { String::new() };
            let rows = Unit::Amount.format(input.rows as f64);
            let sheet = input.sheet.as_ref().map_or(String::new(), |sheet| format!(", sheet {sheet:?}"));
            let purpose = input.purpose.as_ref().map_or(String::new(), |purpose| format!(" ({purpose})"));
            let columns =
                if columns.is_empty() { String::new() } else { format!(" ({})", columns.join(", ")) };
            lines.extend(wrapped(
                &format!("{}{sheet}{purpose}: {rows} rows{left_out}{columns}", input.path),
                WIDTH,
            ));
            lines.extend(steps(input));
        }
        lines.push(String::new());
        let area_width = self.summary.iter().map(|line| line.area.len()).max().unwrap_or(0);
        let verdict_width =
            self.summary.iter().map(|line| line.verdict.to_string().len()).fold(5, usize::max);
        let indent = area_width + verdict_width + 4;
        for line in &self.summary {
            let mut start = paint(
                format!("{:area_width$}  {:verdict_width$}  ", line.area, line.verdict),
                line.verdict,
                style,
            );
            for part in wrapped(&line.text, WIDTH.saturating_sub(indent).max(40)) {
                lines.push(std::mem::replace(&mut start, " ".repeat(indent)) + &part);
            }
        }
        if let Some(proposal) = self.proposal().filter(|_| {
            self.assessment.is_some() || self.findings.iter().flatten().any(|finding| finding.is_open())
        }) {
            lines.push(String::new());
            lines.extend(wrapped(&proposal, WIDTH));
        }
        for section in self.body() {
            if detail == Detail::Full {
                lines.extend([String::new(), format!("== {} ==", printable(&section.title))]);
            }
            for block in &section.blocks {
                match (block, detail) {
                    (Block::Grid(grid), Detail::Full) => lines.extend(table(grid, usize::MAX, style)),
                    (Block::Grid(grid), _) if grid.is_headline => {
                        lines.extend(table(grid, HEADLINE_ROWS, style))
                    }
                    (Block::Text(text) | Block::Heading(text), Detail::Full) => {
                        lines.extend(wrapped(text, WIDTH))
                    }
                    _ => {}
                }
            }
        }
        lines.join("\n") + "\n"
    }
}

/// How the rows read became the sample, unless they simply are.
fn steps(input: &Source) -> Vec<String> {
    let counts: Vec<String> = input.steps.iter().map(|step| Unit::Amount.format(step.rows as f64)).collect();
    let (width, mut lines) = (counts.iter().map(String::len).max().unwrap_or(0) + 2, Vec::new());
    for (step, mut count) in input.steps.iter().zip(counts).filter(|_| input.steps.len() > 1) {
        for part in wrapped(&shortened(&step.step, 200), WIDTH - width - 2) {
            lines.push(format!("{:>width$}  {part}", std::mem::take(&mut count)));
        }
    }
    lines
}

fn table(grid: &Grid, limit: usize, style: Style) -> Vec<String> {
    let mut table = Table::new();
    // Headings break at a space, so that a column is no wider than its figures need.
    let heading = |column: &String| wrapped(column, 10).join("\n");
    table.load_style(presets::NOTHING).add_row(grid.columns.iter().map(heading));
    table.add_rows(
        grid.rows.iter().take(limit).map(|row| row.iter().map(|cell| shortened(&cell.to_string(), 48))),
    );
    for (i, column) in table.column_iter_mut().enumerate() {
        column.set_padding((0, 2));
        column.set_cell_alignment(if grid.is_numeric(i) {
            CellAlignment::Right
        } else {
            CellAlignment::Left
        });
    }
    let mut lines: Vec<String> = table.lines().map(|line| line.trim_end().to_owned()).collect();
    let heading_lines = lines.len().saturating_sub(grid.rows.len().min(limit));
    for (line, row) in lines[heading_lines..].iter_mut().zip(&grid.rows) {
        let worst = row.iter().filter_map(crate::Cell::verdict).max().filter(|&worst| worst > Verdict::Green);
        *line = paint(std::mem::take(line), worst.unwrap_or(Verdict::Info), style);
    }
    let rest = (grid.rows.len() > limit)
        .then(|| format!("… and {} more rows; --verbose shows all", grid.rows.len() - limit));
    [String::new(), printable(&grid.title)].into_iter().chain(lines).chain(rest).collect()
}

fn paint(text: String, verdict: Verdict, style: Style) -> String {
    match (style, verdict) {
        (Style::Coloured, Verdict::Green) => format!("\x1b[32m{text}\x1b[0m"),
        (Style::Coloured, Verdict::Amber) => format!("\x1b[33m{text}\x1b[0m"),
        (Style::Coloured, Verdict::Red) => format!("\x1b[31m{text}\x1b[0m"),
        _ => text,
    }
}
