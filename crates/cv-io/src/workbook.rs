//! Workbooks: xlsx, xls and ods.

use std::io::{self, Cursor, Read};

use calamine::{Data, Reader as _, Sheets};
use cv_core::table::{Schema, Table};

use crate::cell::Cell;
use crate::error::{Result, quote};
use crate::header::{Layout, likeliest};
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
        each_row(&mut book, &sheet, |row, cells| {
            // Notes beside a table are no part of it, and no cell of a sheet can slip a column.
            cells.resize(layout.width, Cell::EMPTY);
            if row > header_row { rows.push(cells, row).map(|()| true) } else { Ok(true) }
        })?;
        let mut table = rows.finish(Some(Decimal::Point))?;
        table.source.sheet = Some(sheet);
        Ok(table)
    })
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
fn each_row(
    book: &mut Book,
    sheet: &str,
    mut visit: impl FnMut(u64, &mut Vec<Cell<'static>>) -> Result<bool>,
) -> Result<()> {
    let (mut cells, mut current) = (Vec::new(), 0);
    let mut add = |next: Option<((u32, u32), Data)>| -> Result<bool> {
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
        if data != Data::Empty {
            cells.resize(cells.len().max(column as usize + 1), Cell::EMPTY);
            cells[column as usize] = cell(data);
        }
        Ok(true)
    };
    if let Sheets::Xlsx(book) = book {
        // Streaming, because a range is dense: one stray cell far from the table would fill memory.
        let mut stream = match book.worksheet_cells_reader(sheet) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(()),
            stream => stream.map_err(Error::new)?,
        };
        while add(stream
            .next_cell()
            .map_err(Error::new)?
            .map(|cell| (cell.get_position(), cell.get_value().clone().into())))?
        {}
        return Ok(());
    }
    let range = book.worksheet_range(sheet).map_err(Error::new)?;
    let (top, left) = range.start().unwrap_or_default();
    let mut used = range
        .used_cells()
        .map(|(row, column, data)| ((top + row as u32, left + column as u32), data.clone()));
    while add(used.next())? {}
    Ok(())
}

fn cell(data: Data) -> Cell<'static> {
    match data {
        Data::Float(number) => Cell::Number(number),
        Data::DateTime(time) if time.is_datetime() => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            Cell::owned(format!("{year:04}-{month:02}-{day:02}"))
        }
        other => Cell::owned(other),
    }
}
