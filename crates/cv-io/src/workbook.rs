//! Workbooks: xlsx, xls and ods.

use std::io::{self, Cursor, Read};

use calamine::{Data, DataRef, Reader as _, Sheets, Style};
use cv_core::table::{Kind, Schema, Table};

use crate::cell::Cell;
use crate::error::{Result, quote};
use crate::header::{Layout, Slot, likeliest};
use crate::reader::guarded;
use crate::rows::Rows;
use crate::{Decimal, Error, Reader, limits};

type Book<'a> = Sheets<Cursor<&'a [u8]>>;

pub(crate) fn read(reader: &Reader, bytes: &[u8], schema: &Schema) -> Result<Table> {
    guarded(|| {
        check_unpacked_size(bytes)?;
        let unknown = |_| {
            Error::new(
                "this is no xlsx, xls or ods workbook that can be opened; is it damaged, or locked by a password?",
            )
        };
        let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unknown)?;
        let (sheet, header_row, layout) = choose_sheet(reader, &mut book, schema)?;
        let mut rows = Rows::new(reader, &layout);
        let unstated =
            |slot: &&Slot| slot.percent && slot.role.is_some_and(|role| !reader.percent.contains(&role));
        let doubtful = layout.slots.iter().filter(unstated).filter(|_| !matches!(book, Sheets::Xlsx(_)));
        let mut doubts: Vec<Doubt> = doubtful.map(|slot| Doubt { slot, small: 0, large: 0 }).collect();
        let has_blanks = each_row(&mut book, &sheet, |row, cells| {
            // Notes beside a table are no part of it, and no cell of a sheet can slip a column.
            cells.resize(layout.width, Cell::EMPTY);
            if row > header_row {
                doubts.iter_mut().for_each(|doubt| doubt.see(cells));
                rows.push(cells, row)?;
            }
            Ok(true)
        })?;
        if has_blanks {
            check_calculated(&mut book, &sheet, header_row, &layout)?;
        }
        doubts.iter().try_for_each(Doubt::settle)?;
        let mut table = rows.finish(Some(Decimal::Point))?;
        table.source.sheet = Some(sheet);
        Ok(table)
    })
}

/// A column under a header with a %, in a workbook whose cell formats cannot be read. A cell that
/// shows 2.5% holds 0.025 there.
struct Doubt<'a> {
    slot: &'a Slot,
    /// The numbers up to 1 in size, but for 0, and those above.
    small: u64,
    large: u64,
}

impl Doubt<'_> {
    fn see(&mut self, cells: &[Cell]) {
        if let Cell::Number(number) = cells[self.slot.index] {
            self.small += u64::from(number != 0.0 && number.abs() <= 1.0);
            self.large += u64::from(number.abs() > 1.0);
        }
    }

    fn settle(&self) -> Result<()> {
        // One probability above 1 shows percentages; a few losses above 1 do not.
        let is_open = |kind| {
            if kind == Kind::Probability {
                self.large == 0 && self.small > 0
            } else {
                self.small > self.large
            }
        };
        let Some(role) = self.slot.role.filter(|role| is_open(role.kind())) else { return Ok(()) };
        let reason = format!(
            "its numbers may be percentages, or fractions formatted as such; say the first with --percent {role}, and for the second save as xlsx or CSV"
        );
        Err(Error::new(reason).in_column(&self.slot.header))
    }
}

/// Refuses a formula that a script saved without its value, which would pass for an empty cell.
fn check_calculated(book: &mut Book, sheet: &str, header_row: u64, layout: &Layout) -> Result<()> {
    let Sheets::Xlsx(book) = book else { return Ok(()) };
    let mut stream = book.worksheet_cells_reader(sheet).map_err(Error::new)?;
    while let Some(cell) = stream.next_cell_with_formula_metadata().map_err(Error::new)? {
        let row = u64::from(cell.pos.0) + 1;
        if cell.formula.is_some()
            && cell.value == DataRef::Empty
            && row > header_row
            && let Some(slot) = layout.slots.iter().find(|slot| slot.index == cell.pos.1 as usize)
        {
            let reason = "the formula was never calculated; open the workbook in a spreadsheet and save it";
            return Err(Error::new(reason).at(row).in_column(&slot.header));
        }
    }
    Ok(())
}

fn check_unpacked_size(bytes: &[u8]) -> Result<()> {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return Ok(()) };
    let too_large = || Error::too_many("bytes in an unpacked workbook", limits::WORKBOOK_BYTES);
    let stated = (0..archive.len()).filter_map(|i| Some(archive.by_index_raw(i).ok()?.size()));
    if stated.fold(0, u64::saturating_add) > limits::WORKBOOK_BYTES {
        return Err(too_large());
    }
    // The sizes that an archive states may be wrong.
    let mut left = limits::WORKBOOK_BYTES;
    for i in 0..archive.len() {
        let size = io::copy(&mut archive.by_index(i).map_err(Error::new)?.take(left + 1), &mut io::sink())
            .map_err(Error::new)?;
        left = left.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

/// The sheet to read, the row of its header, and its columns.
fn choose_sheet(reader: &Reader, book: &mut Book, schema: &Schema) -> Result<(String, u64, Layout)> {
    let all = book.sheet_names();
    let list = |names: &[String]| names.iter().map(|name| quote(name)).collect::<Vec<_>>().join(", ");
    let mut headers = Vec::new();
    for sheet in all.iter().filter(|name| {
        reader.sheet.as_ref().is_none_or(|wanted| name.trim().to_lowercase() == wanted.trim().to_lowercase())
    }) {
        let mut candidates = Vec::new();
        each_row(book, sheet, |row, cells| {
            let header: Vec<String> = cells.iter().map(Cell::text).collect();
            let likeness = reader.likeness(&header, schema);
            candidates.push((likeness, (likeness, (sheet.clone(), row, header))));
            Ok(candidates.len() <= limits::ROWS_ABOVE_HEADER)
        })?;
        headers.extend(likeliest(candidates));
    }
    let fits = headers.iter().filter(|(_, (_, _, header))| reader.layout(header, schema).is_ok());
    let fitting: Vec<String> = fits.map(|(_, (sheet, ..))| sheet.clone()).collect();
    if fitting.len() > 1 {
        return Err(Error::new(format!(
            "the sheets {} all have the columns; choose one with --sheet",
            list(&fitting)
        )));
    }
    headers.retain(|(_, (sheet, ..))| fitting.is_empty() || fitting.contains(sheet));
    let (sheet, row, header) = likeliest(headers).ok_or_else(|| match &reader.sheet {
        Some(wanted) => Error::new(format!(
            "no sheet with cells is called {}; the sheets are {}",
            quote(wanted),
            list(&all)
        )),
        None => Error::new("every sheet is empty"),
    })?;
    Ok((sheet, row, reader.layout(&header, schema)?))
}

/// Visits the rows that have cells, by their number from 1, while `visit` returns true.
/// Returns whether the sheet stores a cell without a value.
fn each_row(
    book: &mut Book,
    sheet: &str,
    mut visit: impl FnMut(u64, &mut Vec<Cell<'static>>) -> Result<bool>,
) -> Result<bool> {
    let (mut cells, mut current, mut has_blanks) = (Vec::new(), 0, false);
    let mut add = |next: Option<((u32, u32), Data)>, is_percent: bool| -> Result<bool> {
        let row = next.as_ref().map_or(0, |((row, _), _)| u64::from(*row) + 1);
        if row != current && !cells.is_empty() {
            if !visit(current, &mut cells)? {
                return Ok(false);
            }
            cells.clear();
        }
        let Some(((_, column), data)) = next else { return Ok(false) };
        if column as usize >= limits::COLUMNS {
            return Err(Error::too_many("columns", limits::COLUMNS));
        }
        current = row;
        has_blanks |= data == Data::Empty;
        if data != Data::Empty {
            cells.resize(cells.len().max(column as usize + 1), Cell::EMPTY);
            cells[column as usize] = cell(data, is_percent);
        }
        Ok(true)
    };
    if let Sheets::Xlsx(book) = book {
        // Streaming, because a range is dense: one stray cell far from the table would fill memory.
        let mut stream = match book.worksheet_cells_reader(sheet) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(false),
            stream => stream.map_err(Error::new)?,
        };
        let percents: Vec<bool> = stream.styles().iter().map(shows_percent).collect();
        loop {
            let (cell, style) = stream.next_cell_with_style_id().map_err(Error::new)?.unzip();
            let cell = cell.map(|cell| (cell.get_position(), cell.get_value().clone().into()));
            if !add(cell, style.and_then(|style| percents.get(style)) == Some(&true))? {
                return Ok(has_blanks);
            }
        }
    }
    let range = book.worksheet_range(sheet).map_err(Error::new)?;
    let (top, left) = range.start().unwrap_or_default();
    let mut used = range
        .used_cells()
        .map(|(row, column, data)| ((top + row as u32, left + column as u32), data.clone()));
    while add(used.next(), false)? {}
    Ok(has_blanks)
}

/// Whether a format multiplies by 100, which a quoted or escaped % does not.
fn shows_percent(style: &Style) -> bool {
    style.number_format.as_ref().is_some_and(|format| {
        let mut unquoted = format.format_code.split('"').step_by(2);
        matches!(format.format_id, Some(9 | 10)) || unquoted.any(|part| part.replace("\\%", "").contains('%'))
    })
}

fn cell(data: Data, is_percent: bool) -> Cell<'static> {
    match data {
        Data::Float(number) if is_percent => Cell::Share(number),
        Data::Float(number) => Cell::Number(number),
        Data::DateTime(time) if time.is_datetime() => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            Cell::owned(format!("{year:04}-{month:02}-{day:02}"))
        }
        other => Cell::owned(other),
    }
}
