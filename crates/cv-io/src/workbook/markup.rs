//! What a sheet's XML says beside its values: hidden rows, merged cells, formulas.

use std::io::{BufReader, Cursor};
use std::ops::RangeInclusive;

use calamine::{Dimensions, Sheets};
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::book::Book;
use crate::error::{Error, Result};

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

#[derive(Default)]
pub(super) struct Markup {
    /// Rows from 1, in order. An xls workbook does not tell.
    hidden: Vec<RangeInclusive<u64>>,
    pub merged: Vec<Dimensions>,
    pub has_formulas: bool,
    /// Whether the workbook asks to be calculated when it is opened.
    pub wants_calculation: bool,
}

impl Markup {
    pub fn read(book: &mut Book, bytes: &[u8], sheet: &str) -> Result<Self> {
        let (mut markup, archive) =
            (Self::default(), || ZipArchive::new(Cursor::new(bytes)).map_err(Error::new));
        match book {
            Sheets::Xlsx(_) => markup.read_xlsx(&mut archive()?, sheet)?,
            Sheets::Ods(_) => markup.read_ods(&mut archive()?, sheet)?,
            Sheets::Xls(book) => markup.merged = book.merge_cells_by_sheet_name(sheet).map_err(Error::new)?,
            Sheets::Xlsb(_) => {}
        }
        Ok(markup)
    }

    pub fn is_hidden(&self, row: u64) -> bool {
        self.hidden
            .get(self.hidden.partition_point(|rows| *rows.end() < row))
            .is_some_and(|rows| rows.contains(&row))
    }

    fn read_xlsx(&mut self, archive: &mut Archive, sheet: &str) -> Result<()> {
        let (mut id, mut target, mut row) = (None, None, 0);
        each_tag(archive, "workbook.xml", |name, tag| match name {
            "sheet" if attribute(tag, "name").as_deref() == Some(sheet) => id = attribute(tag, "id"),
            "calcPr" => self.wants_calculation = is_set(tag, "fullCalcOnLoad"),
            _ => {}
        })?;
        each_tag(archive, "workbook.xml.rels", |name, tag| {
            if name == "Relationship" && attribute(tag, "Id") == id {
                target = attribute(tag, "Target");
            }
        })?;
        // Should the part not be found, formulas are still looked for.
        self.has_formulas = true;
        let Some(target) = target else { return Ok(()) };
        let mut has_formulas = false;
        let is_found = each_tag(archive, target.trim_start_matches(['.', '/']), |name, tag| match name {
            "row" => {
                row = number(tag, "r").unwrap_or(row + 1);
                self.hidden.extend(is_set(tag, "hidden").then_some(row..=row));
            }
            "f" => has_formulas = true,
            "mergeCell" => self.merged.extend(attribute(tag, "ref").and_then(|cells| {
                let (start, end) = cells.split_once(':')?;
                Some(Dimensions::new(position(start)?, position(end)?))
            })),
            _ => {}
        })?;
        self.has_formulas = has_formulas || !is_found;
        Ok(())
    }

    fn read_ods(&mut self, archive: &mut Archive, sheet: &str) -> Result<()> {
        // The rows before this one and after it, and the columns before this cell.
        let (mut is_inside, mut row, mut rows, mut column) = (false, 0, 0, 0);
        let small = |number: u64| u32::try_from(number).unwrap_or(u32::MAX);
        each_tag(archive, "content.xml", |name, tag| match name {
            "table" => is_inside = attribute(tag, "name").as_deref() == Some(sheet),
            "table-row" if is_inside => {
                (row, rows, column) = (rows, rows + number(tag, "number-rows-repeated").unwrap_or(1), 0);
                self.hidden.extend(
                    attribute(tag, "visibility")
                        .is_some_and(|shown| shown != "visible")
                        .then_some(row + 1..=rows),
                );
            }
            "table-cell" | "covered-table-cell" if is_inside => {
                let last = number(tag, "number-rows-spanned")
                    .map(|spanned| small((row + spanned).saturating_sub(1)));
                self.merged.extend(
                    last.map(|last| Dimensions::new((small(row), small(column)), (last, small(column)))),
                );
                column += number(tag, "number-columns-repeated").unwrap_or(1);
            }
            _ => {}
        })
        .map(drop)
    }
}

/// Visits the opening tags of the part whose path so ends, by their names without a prefix. Returns
/// whether there is such a part.
fn each_tag(archive: &mut Archive, ending: &str, mut visit: impl FnMut(&str, &BytesStart)) -> Result<bool> {
    let ending = format!("/{}", ending.to_lowercase());
    let path =
        |i: usize| Some(format!("/{}", archive.name_for_index(i)?.ok()?.to_lowercase().replace('\\', "/")));
    let paths =
        (0..archive.len()).filter_map(|i| Some((path(i).filter(|path| path.ends_with(&ending))?.len(), i)));
    let Some((_, index)) = paths.min() else { return Ok(false) };
    let mut xml =
        quick_xml::Reader::from_reader(BufReader::new(archive.by_index(index).map_err(Error::new)?));
    xml.config_mut().check_end_names = false;
    let mut buffer = Vec::new();
    loop {
        match xml.read_event_into(&mut buffer).map_err(Error::new)? {
            Event::Start(tag) | Event::Empty(tag) => visit(tag.local_name().as_ref(), &tag),
            Event::Eof => return Ok(true),
            _ => {}
        }
        buffer.clear();
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag
        .attributes()
        .with_checks(false)
        .flatten()
        .find(|attribute| attribute.key.local_name().as_ref() == name)?;
    quick_xml::escape::unescape(&found.value).ok().map(Into::into)
}

fn number(tag: &BytesStart, name: &str) -> Option<u64> {
    attribute(tag, name)?.parse::<u32>().ok().map(u64::from)
}

fn is_set(tag: &BytesStart, name: &str) -> bool {
    matches!(attribute(tag, name).as_deref(), Some("1" | "true"))
}

/// The row and the column, from 0, of a reference such as B7.
fn position(reference: &str) -> Option<(u32, u32)> {
    let (letters, digits) = reference
        .split_at(reference.find(|c: char| !c.is_ascii_uppercase()).filter(|len| (1..=3).contains(len))?);
    let column = letters.bytes().fold(0, |column, letter| 26 * column + u32::from(letter - b'A') + 1);
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column - 1))
}
