//! The report as a workbook. Text is written as text, so no cell is ever a formula.

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};

use crate::sheet_names::SheetNames;
use crate::text::{shortened, wrapped};
use crate::{Block, Cell, Error, Finding, Grid, Report, Section, Unit, Verdict};

/// An xlsx file with a sheet for each section.
///
/// # Errors
/// As [`Report::to_xlsx`].
pub fn workbook(sections: &[Section]) -> Result<Vec<u8>, Error> {
    let mut taken = SheetNames::reserving(&[]);
    sheets(sections.iter().map(|section| (taken.claim(&section.title), section)))
}

fn sheets<'a>(named: impl Iterator<Item = (String, &'a Section)>) -> Result<Vec<u8>, Error> {
    let mut book = Workbook::new();
    for (name, section) in named {
        let sheet = book.add_worksheet().set_name(name).map_err(Error::render)?;
        Sheet { sheet, row: 0, widths: Vec::new() }.section(section).map_err(Error::render)?;
    }
    book.save_to_buffer().map_err(Error::render)
}

impl Report {
    /// The xlsx file: a sheet for the summary, one for each section, and one with every result.
    ///
    /// # Errors
    /// If a sheet would have more than 1,048,576 rows.
    pub fn to_xlsx(&self) -> Result<Vec<u8>, Error> {
        let (summary, results) = (self.summary_section(), self.results_section());
        // The two fixed sheets keep their names, whatever the sections are called.
        let mut taken = SheetNames::reserving(&[&summary.title, &results.title]);
        let mut body = self.body();
        let inputs = self.inputs_and_settings().into_iter().map(Block::Grid).collect();
        body.push(std::borrow::Cow::Owned(Section { blocks: inputs, ..Section::new("Inputs and settings") }));
        let named = body.iter().map(|section| (taken.claim(&section.title), &**section));
        sheets(
            [(summary.title.clone(), &summary)]
                .into_iter()
                .chain(named)
                .chain([(results.title.clone(), &results)]),
        )
    }

    fn summary_section(&self) -> Section {
        let facts = self.facts().into_iter().map(|(label, value)| format!("{label}: {value}"));
        let notes = self.warnings.iter().map(|warning| format!("Note: {warning}."));
        let mut blocks = vec![Block::Heading(self.heading().to_owned())];
        blocks.extend(facts.chain(self.opinion()).map(Block::Text));
        blocks.push(Block::Grid(self.summary_grid()));
        blocks.extend(notes.map(Block::Text));
        Section { blocks, ..Section::new("Summary") }
    }

    fn results_section(&self) -> Section {
        let keys: std::collections::BTreeSet<&str> =
            self.results.iter().flat_map(|found| found.scope.iter().map(|(key, _)| key)).collect();
        let figures = [
            "value",
            "std_error",
            "lower",
            "upper",
            "statistic",
            "df",
            "df2",
            "p_value",
            "power",
            "mc_error",
        ];
        let columns = ["id"].into_iter().chain(keys.iter().copied()).chain(["n"]).chain(figures).chain([
            "verdict",
            "alternative",
            "method",
            "reason",
        ]);
        let mut grid = Grid::new("", &columns.collect::<Vec<_>>());
        let text = |text: Option<String>| text.map_or(Cell::Empty, Cell::Text);
        let row = |found: &Finding| {
            let Finding {
                value, std_error, lower, upper, statistic, df, df2, p_value, power, mc_error, ..
            } = *found;
            let mut row = vec![Cell::from(&found.id)];
            row.extend(keys.iter().map(|key| text(found.scope.get(key).map(str::to_owned))));
            row.push(Cell::Figure(found.n as f64, Unit::Amount));
            let figures = [value, std_error, lower, upper, statistic, df, df2, p_value, power, mc_error];
            row.extend(
                figures.map(|figure| figure.map_or(Cell::Empty, |figure| Cell::Figure(figure, Unit::Number))),
            );
            row.push(Cell::Verdict(found.verdict));
            row.extend(
                [found.alternative.map(|side| side.to_string()), found.method.clone(), found.reason.clone()]
                    .map(text),
            );
            row
        };
        grid.rows = self.results.iter().map(row).collect();
        Section { blocks: vec![Block::Grid(grid)], ..Section::new("All results") }
    }
}

struct Sheet<'a> {
    sheet: &'a mut Worksheet,
    row: u32,
    /// The characters that each column needs.
    widths: Vec<usize>,
}

impl Sheet<'_> {
    fn section(mut self, section: &Section) -> Result<(), XlsxError> {
        for block in &section.blocks {
            match block {
                Block::Grid(grid) => self.grid(grid)?,
                Block::HeatMap(map) => self.grid(&map.grid())?,
                Block::Heading(text) => self.line(text, &Format::new().set_bold().set_font_size(12), 1)?,
                Block::Text(text) => {
                    // A long line would run off the screen, and a wrapped cell would be as narrow as the first column.
                    wrapped(text, 140).iter().try_for_each(|line| self.line(line, &Format::new(), 1))?;
                    self.row += 1;
                }
                Block::Chart(_) => {}
            }
        }
        for (name, meaning) in &section.glossary {
            self.line(&format!("{name}. {meaning}"), &Format::new().set_font_color(0x56636f), 1)?;
        }
        (0..).zip(&self.widths).try_for_each(|(column, &width)| {
            self.sheet.set_column_width(column, width.clamp(9, 90) as f64 + 2.0).map(drop)
        })
    }

    fn line(&mut self, text: &str, format: &Format, advance: u32) -> Result<(), XlsxError> {
        self.sheet.write_string_with_format(self.row, 0, shortened(text, 30_000), format)?;
        self.row += advance;
        Ok(())
    }

    fn grid(&mut self, grid: &Grid) -> Result<(), XlsxError> {
        if !grid.title.is_empty() {
            self.line(&grid.title, &Format::new().set_bold().set_font_size(12), 1)?;
        }
        // A figure's verdict gets a column of its own, so that it stands in words as well.
        let is_judged =
            |column: usize| grid.rows.iter().any(|row| matches!(row.get(column), Some(Cell::Judged(..))));
        let judged: Vec<bool> = (0..grid.columns.len()).map(is_judged).collect();
        let heading = Format::new().set_bold().set_border_bottom(FormatBorder::Thin);
        let headings = grid
            .columns
            .iter()
            .zip(&judged)
            .flat_map(|(name, &judged)| [Some(name.into()), judged.then(|| "Verdict".into())]);
        self.cells(headings.flatten(), &heading)?;
        let body = Format::new().set_align(FormatAlign::Top);
        for row in &grid.rows {
            let beside = |cell: &Cell| cell.verdict().map_or(Cell::Empty, Cell::Verdict);
            self.cells(
                row.iter()
                    .zip(&judged)
                    .flat_map(|(cell, &judged)| [Some(cell.clone()), judged.then(|| beside(cell))])
                    .flatten(),
                &body,
            )?;
        }
        self.row += 1;
        Ok(())
    }

    fn cells(&mut self, cells: impl Iterator<Item = Cell>, format: &Format) -> Result<(), XlsxError> {
        for (column, cell) in (0..).zip(cells) {
            let text = shortened(&cell.to_string(), 30_000);
            self.widths.resize(self.widths.len().max(usize::from(column) + 1), 0);
            self.widths[usize::from(column)] = self.widths[usize::from(column)].max(text.chars().count());
            match cell {
                Cell::Empty => continue,
                Cell::Figure(value, unit) | Cell::Judged(value, unit, _) => {
                    self.sheet.write_number_with_format(
                        self.row,
                        column,
                        value,
                        &format.clone().set_num_format(pattern(value, unit)),
                    )
                }
                Cell::Verdict(verdict) => self.sheet.write_string_with_format(
                    self.row,
                    column,
                    text,
                    &coloured(format.clone(), verdict),
                ),
                _ if text.len() > 90 => self.sheet.write_string_with_format(
                    self.row,
                    column,
                    text,
                    &format.clone().set_text_wrap(),
                ),
                _ => self.sheet.write_string_with_format(self.row, column, text, format),
            }?;
        }
        self.row += 1;
        Ok(())
    }
}

fn pattern(value: f64, unit: Unit) -> &'static str {
    match (unit, value.abs()) {
        (Unit::Percent, size) if size > 0.0 && size < 1e-3 => "0.0000%",
        (Unit::Percent, _) => "0.00%",
        (_, size) if size > 0.0 && size < 1e-4 => "0.00E+00",
        (Unit::Amount | Unit::Number, size) if size >= 1000.0 || size.fract() == 0.0 => "#,##0",
        _ => "0.0000",
    }
}

fn coloured(format: Format, verdict: Verdict) -> Format {
    match verdict {
        Verdict::Green => format.set_background_color(0xdcf0e0).set_font_color(0x14592a),
        Verdict::Amber => format.set_background_color(0xffe2a3).set_font_color(0x6b4300),
        Verdict::Red => format.set_background_color(0xb82222).set_font_color(0xffffff),
        Verdict::Info | Verdict::Undefined => format,
    }
}
