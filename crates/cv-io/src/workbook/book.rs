//! Opens a workbook, and walks the rows of a sheet.

use std::io::{self, Cursor, Read};

use calamine::{CellErrorType, Data, Reader as _, Sheets, Style};

use crate::cell::Cell;
use crate::error::{Error, Result};
use crate::limits;

pub(super) type Book<'a> = Sheets<Cursor<&'a [u8]>>;

pub(super) fn open(bytes: &[u8]) -> Result<Book<'_>> {
    check_unpacked_size(bytes)?;
    let unknown =
        "this is no xlsx, xls or ods workbook that can be opened; is it damaged, or locked by a password?";
    calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|_| Error::new(unknown))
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

/// Visits the rows that have cells, by their number from 1, while `visit` returns true.
pub(super) fn each_row(
    book: &mut Book,
    sheet: &str,
    mut visit: impl FnMut(u64, &mut Vec<Cell<'static>>) -> Result<bool>,
) -> Result<()> {
    let (mut cells, mut current) = (Vec::new(), 0);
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
        if data != Data::Empty {
            cells.resize(cells.len().max(column as usize + 1), Cell::EMPTY);
            cells[column as usize] = cell(data, is_percent);
        }
        Ok(true)
    };
    if let Sheets::Xlsx(book) = book {
        // Streaming, because a range is dense: one stray cell far from the table would fill memory.
        let mut stream = match book.worksheet_cells_reader(sheet) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(()),
            stream => stream.map_err(Error::new)?,
        };
        let percents: Vec<bool> = stream.styles().iter().map(shows_percent).collect();
        loop {
            let (cell, style) = stream.next_cell_with_style_id().map_err(Error::new)?.unzip();
            let cell = cell.map(|cell| (cell.get_position(), cell.get_value().clone().into()));
            if !add(cell, style.and_then(|style| percents.get(style)) == Some(&true))? {
                return Ok(());
            }
        }
    }
    let range = book.worksheet_range(sheet).map_err(Error::new)?;
    let (top, left) = range.start().unwrap_or_default();
    let mut used = range
        .used_cells()
        .map(|(row, column, data)| ((top + row as u32, left + column as u32), data.clone()));
    while add(used.next(), false)? {}
    Ok(())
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
        Data::Int(number) => Cell::Number(number as f64),
        Data::DateTime(time) if time.is_datetime() => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            Cell::owned(format!("{year:04}-{month:02}-{day:02}"))
        }
        Data::Error(error) => Cell::Absent(match error {
            CellErrorType::Div0 => "#DIV/0!",
            CellErrorType::NA => "#N/A",
            CellErrorType::Name => "#NAME?",
            CellErrorType::Null => "#NULL!",
            CellErrorType::Num => "#NUM!",
            CellErrorType::Ref => "#REF!",
            CellErrorType::Value => "#VALUE!",
            CellErrorType::Spill => "#SPILL!",
            CellErrorType::Calc => "#CALC!",
            _ => "#ERROR",
        }),
        other => Cell::owned(other),
    }
}
