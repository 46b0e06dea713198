//! Sections, tables and charts made of recorded results.

use cv_report::{Axis, Block, Cell, Chart, Finding, Grid, Point, Scope, Section, Unit, Verdict};

use super::Draft;
use crate::Term;

/// The part of a result that a column shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pick {
    Count,
    Value,
    Interval,
    Lower,
    Upper,
    /// The p-value, with its verdict.
    Test,
    /// The p-value alone.
    PValue,
    Power,
    Statistic,
    /// The square of the standard error.
    Variance,
}

impl Draft<'_> {
    pub fn section(&mut self, title: &str) {
        self.report.sections.push(Section::new(title));
    }

    /// The sections that `lay_out` adds, which are no part of the report.
    pub fn aside<T>(&mut self, lay_out: impl FnOnce(&mut Self) -> T) -> (Vec<Section>, T) {
        let own = std::mem::take(&mut self.report.sections);
        let made = lay_out(self);
        (std::mem::replace(&mut self.report.sections, own), made)
    }

    /// A table of some named cells, without the empty ones.
    pub fn facts(&mut self, title: impl Into<String>, facts: impl IntoIterator<Item = (&'static str, Cell)>) {
        let mut grid = Grid::new(title, &["Item", "Value"]);
        grid.rows = facts
            .into_iter()
            .filter(|fact| fact.1 != Cell::Empty)
            .map(|(name, cell)| vec![name.into(), cell])
            .collect();
        self.grid(grid);
    }

    pub fn block(&mut self, block: Block) {
        self.report
            .sections
            .last_mut()
            .into_iter()
            .zip([block])
            .for_each(|(section, block)| section.blocks.push(block));
    }

    pub fn text(&mut self, text: impl Into<String>) {
        self.block(Block::Text(text.into()));
    }

    /// Adds a chart without its empty series, unless all are.
    pub fn chart(&mut self, mut chart: Chart) {
        chart.series.retain(|series| !series.points.is_empty());
        if !chart.series.is_empty() {
            self.block(Block::Chart(chart));
        }
    }

    /// A result's values over some scopes, at 0, 1, 2, …, with their intervals.
    pub fn points(&self, id: &str, scopes: &[(String, Scope)]) -> Vec<Point> {
        let robust = format!("{id}_robust");
        let point = |(i, (_, scope)): (usize, &(String, Scope))| {
            // Where rows are not independent, the robust form has the interval that holds.
            let finding = self.get(&robust, scope).filter(|_| self.is_robust).or(self.get(id, scope))?;
            Some((i as f64, finding.value?, finding.lower.zip(finding.upper)).into())
        };
        scopes.iter().enumerate().filter_map(point).collect()
    }

    /// A table with a row for each of `ids` that the scope has.
    pub fn list(&mut self, title: impl Into<String>, scope: &Scope, ids: &[&str]) -> Option<&mut Grid> {
        let mut grid = Grid::new(
            title,
            &["Result", "Value", "Interval", "Monte Carlo error", "Statistic", "p-value", "Power", "Method"],
        );
        for id in ids {
            let (Some(finding), Some(term)) = (self.get(id, scope), self.term(id)) else { continue };
            let [value, interval, test, power] = [Pick::Value, Pick::Interval, Pick::Test, Pick::Power]
                .map(|pick| cell(finding, pick, term.unit));
            let note = finding.reason.as_ref().or(finding.method.as_ref()).map_or(Cell::Empty, Cell::from);
            let statistic =
                finding.statistic.map_or(Cell::Empty, |statistic| Cell::Figure(statistic, Unit::Number));
            let test = if finding.verdict == Verdict::Undefined { Cell::Empty } else { test };
            let mc_error = finding.mc_error.filter(|_| finding.p_value.is_none());
            let mc_error = mc_error.map_or(Cell::Empty, |error| Cell::Figure(error, term.unit));
            grid.rows.push(vec![term.name.into(), value, interval, mc_error, statistic, test, power, note]);
            self.explain(term);
        }
        self.grid(grid)
    }

    /// A table with a row for each scope, and those of the columns (heading, id, part) that have results.
    pub fn table(
        &mut self,
        title: impl Into<String>,
        key: &str,
        rows: &[(String, Scope)],
        columns: &[(&str, &str, Pick)],
    ) -> Option<&mut Grid> {
        let mut grid = Grid::new(
            title,
            &[key].into_iter().chain(columns.iter().map(|column| column.0)).collect::<Vec<_>>(),
        );
        for (name, scope) in rows {
            let cells: Vec<Cell> = columns.iter().map(|&(_, id, pick)| self.cell(id, scope, pick)).collect();
            if cells.iter().any(|cell| *cell != Cell::Empty) {
                grid.rows.push([vec![name.into()], cells].concat());
            }
        }
        for &(_, id, _) in columns {
            if let Some(term) =
                self.term(id).filter(|_| rows.iter().any(|(_, scope)| self.get(id, scope).is_some()))
            {
                self.explain(term);
            }
        }
        self.grid(grid)
    }

    /// Adds a table without its empty columns, unless it has no rows.
    pub fn grid(&mut self, mut grid: Grid) -> Option<&mut Grid> {
        for column in (0..grid.columns.len()).rev() {
            if grid.rows.iter().all(|row| row[column] == Cell::Empty) {
                grid.columns.remove(column);
                grid.rows.iter_mut().for_each(|row| drop(row.remove(column)));
            }
        }
        let section = self.report.sections.last_mut().filter(|_| !grid.rows.is_empty())?;
        if let Block::Grid(grid) = section.blocks.push_mut(Block::Grid(grid)) { Some(grid) } else { None }
    }

    /// Puts a table, if there is one, on the terminal's first screen.
    pub fn headline(grid: Option<&mut Grid>) {
        grid.into_iter().for_each(|grid| grid.is_headline = true);
    }

    /// As [`Self::points`], for scopes whose names are numbers and give the places.
    pub fn curve(&self, id: &str, scopes: &[(String, Scope)]) -> Vec<Point> {
        let placed =
            |point: Point| Some((scopes[point.x as usize].0.parse().ok()?, point.y, point.interval).into());
        self.points(id, scopes).into_iter().filter_map(placed).collect()
    }

    pub fn cell(&self, id: &str, scope: &Scope, pick: Pick) -> Cell {
        self.get(id, scope)
            .zip(self.term(id))
            .map_or(Cell::Empty, |(finding, term)| cell(finding, pick, term.unit))
    }

    fn term(&self, id: &str) -> Option<Term> {
        self.terms.iter().find(|term| term.id == id).copied()
    }

    /// Explains results that a grid of the caller's own making shows.
    pub fn explain_ids(&mut self, ids: &[&str]) {
        self.terms.iter().filter(|term| ids.contains(&term.id)).for_each(|&term| self.explain(term));
    }

    /// Explains a result in the first section that shows it.
    fn explain(&mut self, term: Term) {
        let is_new = self
            .report
            .sections
            .iter()
            .flat_map(|section| &section.glossary)
            .all(|(name, _)| name != term.name);
        if let Some(section) = self.report.sections.last_mut().filter(|_| is_new) {
            section.glossary.push((term.name.to_owned(), term.meaning.to_owned()));
        }
    }
}

fn cell(finding: &Finding, pick: Pick, unit: Unit) -> Cell {
    let figure = |figure: Option<f64>, unit| figure.map(|figure| Cell::Figure(figure, unit));
    let judged = |value: Option<f64>, unit| match finding.verdict {
        Verdict::Info | Verdict::Undefined => figure(value, unit),
        verdict => value.map(|value| Cell::Judged(value, unit, verdict)),
    };
    let cell = match pick {
        Pick::Count => figure(Some(finding.n as f64), Unit::Amount),
        Pick::Value if finding.p_value.is_none() => judged(finding.value, unit),
        Pick::Value => figure(finding.value, unit),
        Pick::Interval => finding
            .lower
            .zip(finding.upper)
            .map(|(lower, upper)| format!("{} to {}", unit.format(lower), unit.format(upper)).into()),
        Pick::Lower => figure(finding.lower, unit),
        Pick::Upper => figure(finding.upper, unit),
        Pick::Test => judged(finding.p_value, Unit::PValue),
        Pick::PValue => figure(finding.p_value, Unit::PValue),
        Pick::Statistic => figure(finding.statistic, Unit::Number),
        Pick::Variance => figure(finding.std_error.map(|error| error * error), Unit::Number),
        Pick::Power => figure(finding.power, Unit::Percent),
    };
    let is_undefined =
        finding.verdict == Verdict::Undefined && matches!(pick, Pick::Value | Pick::Test | Pick::PValue);
    cell.unwrap_or(if is_undefined {
        Cell::Undefined(finding.reason.clone().unwrap_or_default())
    } else {
        Cell::Empty
    })
}

/// An axis with the names of some scopes.
pub(crate) fn categories(title: &str, scopes: &[(String, Scope)]) -> Axis {
    Axis::Categories(title.to_owned(), scopes.iter().map(|(name, _)| name.clone()).collect())
}
