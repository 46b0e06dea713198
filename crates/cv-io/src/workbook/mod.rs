//! Workbooks: xlsx, xls and ods.

mod book;
mod choice;
mod formulas;
mod markup;
mod merges;
mod percent;

use calamine::Sheets;
use cv_core::table::{Schema, Table};

use self::book::each_row;
use self::markup::Markup;
use self::merges::Merges;
use self::percent::Doubt;
use crate::cell::Cell;
use crate::error::{Result, guarded, quote, row_count};
use crate::hints::Hints;
use crate::plan::Plan;
use crate::rows::Rows;
use crate::settings::Settings;

pub(crate) fn read(settings: &Settings, bytes: &[u8], schema: &Schema) -> Result<Table> {
    guarded(|| {
        let mut book = book::open(bytes)?;
        let (sheet, header_row, layout) = choice::choose(settings, &mut book, schema)?;
        let markup = Markup::read(&mut book, bytes, &sheet)?;
        formulas::check_calculated(&mut book, &sheet, header_row, &layout, &markup)?;
        let mut plan = Plan::typed(settings, layout);
        if plan.hints.are_wanted() {
            each_row(&mut book, &sheet, |row, cells| {
                plan.hints.see(if row > header_row { cells } else { &[] });
                Ok(row < header_row + Hints::ROWS as u64)
            })?;
        }
        let (mut rows, mut merges) =
            (Rows::new(&plan), Merges::new(&markup.merged, header_row, &plan.layout)?);
        let mut doubts = if matches!(book, Sheets::Xlsx(_)) { Vec::new() } else { Doubt::all(&plan) };
        let (mut hidden, mut first_hidden) = (0, None);
        each_row(&mut book, &sheet, |row, cells| {
            // Notes beside a table are no part of it, and no cell of a sheet can slip a column.
            cells.resize(plan.layout.width, Cell::EMPTY);
            if row > header_row {
                merges.fill(row, cells);
                doubts.iter_mut().for_each(|doubt| doubt.see(cells));
                if markup.is_hidden(row) {
                    (hidden, first_hidden) = (hidden + 1, first_hidden.or(Some(row)));
                }
                rows.push(cells, row)?;
            }
            Ok(true)
        })?;
        doubts.iter().try_for_each(Doubt::settle)?;
        let mut table = rows.finish()?;
        table.warnings.extend(first_hidden.map(|first| {
            let (sheet, rows) = (quote(&sheet), row_count(hidden));
            format!("sheet {sheet} has {rows} hidden, the first at line {first}; hidden rows are read like the others, and --where leaves rows out")
        }));
        table.source.sheet = Some(sheet);
        Ok(table)
    })
}
