//! Refuses formulas that a script saved and no spreadsheet ever calculated.

use std::collections::BTreeMap;

use calamine::{DataRef, Sheets};

use super::book::Book;
use super::markup::Markup;
use crate::error::{Error, Result};
use crate::header::Layout;

/// Such a formula has no value, which would pass for an empty cell. Or it has the value 0, like every
/// other in its column, in a workbook that asks to be calculated when it is opened.
pub(super) fn check_calculated(
    book: &mut Book,
    sheet: &str,
    header_row: u64,
    layout: &Layout,
    markup: &Markup,
) -> Result<()> {
    let (Sheets::Xlsx(book), true) = (book, markup.has_formulas) else { return Ok(()) };
    let slots = layout.slots.iter().filter_map(|slot| Some((slot.index()?, &slot.header)));
    let headers: BTreeMap<usize, &String> =
        slots.chain(layout.inputs.iter().map(|input| (input.index, &input.header))).collect();
    let refuse = |row: u64, column: usize| {
        let reason = "the formula was never calculated; open the workbook in a spreadsheet and save it";
        Err(Error::new(reason).at(row).in_column(headers[&column]))
    };
    // By column: its first formula's row, and whether all its formulas are 0.
    let mut zeros: BTreeMap<usize, (u64, bool)> = BTreeMap::new();
    let mut stream = book.worksheet_cells_reader(sheet).map_err(Error::new)?;
    while let Some(cell) = stream.next_cell_with_formula_metadata().map_err(Error::new)? {
        let (row, column) = (u64::from(cell.pos.0) + 1, cell.pos.1 as usize);
        if cell.formula.is_none() || row <= header_row || !headers.contains_key(&column) {
            continue;
        }
        zeros.entry(column).or_insert((row, true)).1 &= match cell.value {
            DataRef::Empty => return refuse(row, column),
            DataRef::Float(number) => number == 0.0,
            DataRef::Int(number) => number == 0,
            DataRef::DateTime(time) => time.as_f64() == 0.0,
            _ => false,
        };
    }
    let first = zeros
        .into_iter()
        .filter(|&(_, (_, are_zero))| are_zero && markup.wants_calculation)
        .min_by_key(|&(_, (row, _))| row);
    first.map_or(Ok(()), |(column, (row, _))| refuse(row, column))
}
