//! Tables whose heading repeats on each page.

use super::body::{WIDTH, run};
use crate::section::MAX_ROWS;
use crate::{Cell, Grid, HeatMap, Verdict};

/// A wider matrix has no room for its figures.
const MAX_HEAT_MAP: usize = 26;
/// A table of up to this many rows is kept on one page.
const KEPT_TOGETHER: usize = 14;

/// A cell's text, and its fill and text colours.
type Painted = (String, Option<(String, &'static str)>);

pub(super) fn of_grid(grid: &Grid) -> String {
    let paint = |cell: &Cell| {
        let colours = match cell.verdict() {
            Some(Verdict::Green) => Some(("DCF0E0", "14592A")),
            Some(Verdict::Amber) => Some(("FFE2A3", "6B4300")),
            Some(Verdict::Red) => Some(("B82222", "FFFFFF")),
            _ => None,
        };
        (cell.to_string().trim_end().to_owned(), colours.map(|(fill, text)| (fill.to_owned(), text)))
    };
    let rows: Vec<Vec<Painted>> =
        grid.rows.iter().take(MAX_ROWS).map(|row| row.iter().map(paint).collect()).collect();
    table(
        &grid.columns,
        &(0..grid.columns.len()).map(|column| grid.is_numeric(column)).collect::<Vec<_>>(),
        &rows,
    )
}

pub(super) fn of_heat_map(map: &HeatMap) -> Option<String> {
    let paint = |&figure: &f64| {
        let depth = map.depth(figure);
        let fill = [31.0, 95.0, 160.0]
            .map(|full: f64| format!("{:02X}", (255.0 + (full - 255.0) * depth) as u8))
            .concat();
        (map.shown(figure), Some((fill, if depth > 0.62 { "FFFFFF" } else { "000000" })))
    };
    let rows =
        map.rows.iter().take(MAX_ROWS).map(|(name, figures)| {
            [(name.clone(), None)].into_iter().chain(figures.iter().map(paint)).collect()
        });
    let headings =
        [vec![if map.scale.is_some() { "" } else { "%" }.to_owned()], map.columns.clone()].concat();
    let is_numeric: Vec<bool> = (0..headings.len()).map(|column| column > 0).collect();
    (map.columns.len() <= MAX_HEAT_MAP).then(|| table(&headings, &is_numeric, &rows.collect::<Vec<_>>()))
}

/// Each column gets room for its longest word, and what is left goes to those with the longest texts.
fn widths(headings: &[String], rows: &[Vec<Painted>], character: usize) -> Vec<usize> {
    let texts = |column: usize| rows.iter().filter_map(move |row| Some(row.get(column)?.0.as_str()));
    let room = |characters: usize| character * (characters + 2);
    let longest_word = |column| {
        texts(column)
            .chain([headings[column].as_str()])
            .flat_map(str::split_whitespace)
            .map(|word| word.chars().count())
            .max()
    };
    let least: Vec<usize> =
        (0..headings.len()).map(|column| room(longest_word(column).unwrap_or(1).min(24))).collect();
    let wanted = |column: usize| {
        room(texts(column).map(|text| text.chars().count()).max().unwrap_or(0).min(90))
            .saturating_sub(least[column])
    };
    let more: Vec<usize> = (0..headings.len()).map(wanted).collect();
    let (spare, all) = (WIDTH.saturating_sub(least.iter().sum()), more.iter().sum::<usize>().max(1));
    let widths: Vec<usize> =
        least.iter().zip(&more).map(|(least, more)| least + more * spare.min(all) / all).collect();
    widths.iter().map(|width| width * WIDTH / widths.iter().sum::<usize>()).collect()
}

fn table(headings: &[String], is_numeric: &[bool], rows: &[Vec<Painted>]) -> String {
    // A character's width allows for a broader font than Arial, which a reader may lack.
    let (style, character) = if headings.len() > 8 { ("TableTextSmall", 86) } else { ("TableText", 106) };
    let widths = widths(headings, rows, character);
    let row = |cells: &[Painted], place: usize| {
        let keep = if place == 0 || rows.len() <= KEPT_TOGETHER && place < rows.len() {
            "<w:keepNext/>"
        } else {
            ""
        };
        let cell = |(column, (&width, &is_numeric)): (usize, (&usize, &bool))| {
            let (text, colours) = cells.get(column).cloned().unwrap_or_default();
            let fill = colours.as_ref().map_or(String::new(), |(fill, _)| {
                format!(r#"<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>"#)
            });
            let font = colours
                .map_or(if place == 0 { "<w:b/>".to_owned() } else { String::new() }, |(_, text)| {
                    format!(r#"<w:color w:val="{text}"/>"#)
                });
            let side = if is_numeric { r#"<w:jc w:val="right"/>"# } else { "" };
            format!(
                r#"<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{fill}</w:tcPr><w:p><w:pPr><w:pStyle w:val="{style}"/>{keep}{side}</w:pPr>{}</w:p></w:tc>"#,
                run(&font, &text)
            )
        };
        let cells: String = widths.iter().zip(is_numeric).enumerate().map(cell).collect();
        format!(
            "<w:tr><w:trPr><w:cantSplit/>{}</w:trPr>{cells}</w:tr>",
            if place == 0 { "<w:tblHeader/>" } else { "" }
        )
    };
    let heading: Vec<Painted> = headings.iter().map(|heading| (heading.clone(), None)).collect();
    let columns: String = widths.iter().map(|width| format!(r#"<w:gridCol w:w="{width}"/>"#)).collect();
    let rows: String =
        [&heading].into_iter().chain(rows).enumerate().map(|(place, cells)| row(cells, place)).collect();
    format!(
        r#"<w:tbl><w:tblPr><w:tblStyle w:val="Results"/><w:tblW w:w="{WIDTH}" w:type="dxa"/><w:tblLayout w:type="fixed"/><w:tblLook w:val="0620"/></w:tblPr><w:tblGrid>{columns}</w:tblGrid>{rows}</w:tbl>"#
    )
}
