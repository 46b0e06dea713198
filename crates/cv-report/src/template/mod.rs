//! Fills in someone else's workbook. A library that rewrote it would drop what it does not know.

mod markup;

use std::collections::BTreeMap;
use std::io::{Cursor, Read, Write};

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use self::markup::{Element, damaged, elements, spliced};
use crate::text::{shortened, xml};
use crate::{Cell, Error};

const MAX_PART_BYTES: u64 = 64 << 20;
const BOOK: &str = "xl/workbook.xml";

type Archive = ZipArchive<Cursor<Vec<u8>>>;

/// An xlsx workbook whose cells can be set. Its formulas, styles, protection and other parts stay as they are.
#[derive(Debug)]
pub struct Template {
    archive: Archive,
    /// Each sheet's part, by the sheet's name.
    sheets: BTreeMap<String, String>,
    strings: Vec<String>,
    /// The parts that have changed.
    edited: BTreeMap<String, String>,
}

fn part(archive: &mut Archive, path: &str) -> Result<String, Error> {
    let mut text = String::new();
    archive
        .by_name(path)
        .map_err(damaged)?
        .take(MAX_PART_BYTES)
        .read_to_string(&mut text)
        .map_err(damaged)?;
    if text.len() as u64 == MAX_PART_BYTES {
        Err(damaged(format!("{path} is larger than 64 MiB")))
    } else {
        Ok(text)
    }
}

impl Template {
    /// Opens the bytes of a workbook.
    ///
    /// # Errors
    /// If they are no xlsx file.
    pub fn open(bytes: Vec<u8>) -> Result<Self, Error> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let (book, links) = (part(&mut archive, BOOK)?, part(&mut archive, "xl/_rels/workbook.xml.rels")?);
        let links = elements(&links, "Relationship")?;
        let target = |link: &Element| {
            link.get("Target").map(|path| path.strip_prefix('/').map_or(format!("xl/{path}"), str::to_owned))
        };
        let sheet = |sheet: &Element| {
            Some((
                sheet.get("name")?.to_owned(),
                target(links.iter().find(|link| link.get("Id") == sheet.get("id"))?)?,
            ))
        };
        let shared = links
            .iter()
            .find(|link| link.get("Type").is_some_and(|kind| kind.ends_with("/sharedStrings")))
            .and_then(target);
        let shared = shared.map(|path| part(&mut archive, &path)).transpose()?.unwrap_or_default();
        let strings = elements(&shared, "si")?.iter().map(Element::text).collect::<Result<_, _>>()?;
        Ok(Self {
            archive,
            sheets: elements(&book, "sheet")?.iter().filter_map(sheet).collect(),
            strings,
            edited: BTreeMap::new(),
        })
    }

    fn sheet(&mut self, name: &str) -> Result<(String, String), Error> {
        let path = self.sheets.get(name).ok_or_else(|| Error::Template(format!("it has no sheet {name}")))?;
        Ok((path.clone(), self.edited.get(path).cloned().map_or_else(|| part(&mut self.archive, path), Ok)?))
    }

    /// What a sheet's cells hold, by their places, such as `B7`. Text keeps its XML entities, and empty cells are left out.
    ///
    /// # Errors
    /// If there is no such sheet, or it is damaged.
    pub fn values(&mut self, sheet: &str) -> Result<BTreeMap<String, String>, Error> {
        let (text, mut values) = (self.sheet(sheet)?.1, BTreeMap::new());
        for cell in elements(&text, "c")? {
            let stored = elements(cell.content, "v")?.first().map(|value| value.content);
            let value = match (cell.get("t"), stored) {
                (Some("s"), Some(index)) => index
                    .parse()
                    .ok()
                    .and_then(|index: usize| self.strings.get(index))
                    .cloned()
                    .unwrap_or_default(),
                (_, Some(value)) => value.to_owned(),
                (_, None) => cell.text()?,
            };
            values.extend(cell.get("r").filter(|_| !value.is_empty()).map(|place| (place.to_owned(), value)));
        }
        Ok(values)
    }

    /// Sets some cells of a sheet. A figure becomes a number and text stays text; any other cell is emptied.
    ///
    /// # Errors
    /// If the sheet lacks one of the cells, or has a formula there.
    pub fn set(&mut self, sheet: &str, mut cells: BTreeMap<String, Cell>) -> Result<(), Error> {
        let ((path, text), mut changes) = (self.sheet(sheet)?, Vec::new());
        for cell in elements(&text, "c")? {
            let (place, formula) = (cell.get("r").unwrap_or_default(), elements(cell.content, "f")?.pop());
            let prefix = cell.name.trim_end_matches('c');
            let new = match (cells.remove(place), formula) {
                (Some(_), Some(_)) => {
                    return Err(Error::Template(format!("it has a formula in {sheet}!{place}")));
                }
                // A stored result would be stale, and not every program recalculates when asked to.
                (None, Some(formula)) => cell.rewritten("t", "", &cell.content[formula.span]),
                (None, None) => continue,
                (Some(Cell::Figure(value, _) | Cell::Judged(value, ..)), _) if value.is_finite() => {
                    cell.rewritten("t", "", &format!("<{prefix}v>{value}</{prefix}v>"))
                }
                (Some(Cell::Text(words)), _) => {
                    // Excel would read _x000A_ as a character.
                    let words = xml(&shortened(&words, 30_000)).replace("_x", "_x005F_x");
                    cell.rewritten(
                        "t",
                        r#" t="inlineStr""#,
                        &format!(
                            r#"<{prefix}is><{prefix}t xml:space="preserve">{words}</{prefix}t></{prefix}is>"#
                        ),
                    )
                }
                (Some(_), _) => cell.rewritten("t", "", ""),
            };
            changes.push((cell.span, new));
        }
        if let Some((place, _)) = cells.iter().find(|(_, cell)| **cell != Cell::Empty) {
            return Err(Error::Template(format!("it has no cell {sheet}!{place}")));
        }
        self.edited.insert(path, spliced(&text, changes));
        Ok(())
    }

    /// The bytes of the filled workbook, which asks to be recalculated when it is opened.
    ///
    /// # Errors
    /// If a part is damaged.
    pub fn save(mut self) -> Result<Vec<u8>, Error> {
        let book = part(&mut self.archive, BOOK)?;
        let asked = elements(&book, "calcPr")?
            .into_iter()
            .map(|calc| (calc.span.clone(), calc.rewritten("fullCalcOnLoad", r#" fullCalcOnLoad="1""#, "")));
        self.edited.insert(BOOK.to_owned(), spliced(&book, asked));
        let mut filled = ZipWriter::new(Cursor::new(Vec::new()));
        for index in 0..self.archive.len() {
            let file = self.archive.by_index_raw(index).map_err(damaged)?;
            let name = file.name().map_err(damaged)?.into_owned();
            match self.edited.get(&name) {
                None => filled.raw_copy_file(file).map_err(damaged)?,
                Some(text) => {
                    filled
                        .start_file(
                            name,
                            SimpleFileOptions::default().last_modified_time(zip::DateTime::default()),
                        )
                        .map_err(damaged)?;
                    filled.write_all(text.as_bytes()).map_err(Error::render)?;
                }
            }
        }
        Ok(filled.finish().map_err(Error::render)?.into_inner())
    }
}
