//! Workbooks whose cells are formulas.

use std::io::{Cursor, Write, read_to_string};

use cv_core::table::Role;
use cv_testkit::fails;
use rust_xlsxwriter::{Formula, Workbook};
use zip::write::SimpleFileOptions;

use crate::read;

/// Two loans, the second of formulas, which have no value in the columns named.
fn workbook(uncalculated: &[u16]) -> Vec<u8> {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(0, 0, ["pd", "default", "note"]).unwrap().write_row(1, 0, [0.5, 0.0, 0.0]).unwrap();
    for (column, value) in (0..).zip(["0.25", "1", "2"]) {
        let saved = if uncalculated.contains(&column) { "777" } else { value };
        sheet.write(2, column, Formula::new(value).set_result(saved)).unwrap();
    }
    let mut parts = zip::ZipArchive::new(Cursor::new(book.save_to_buffer().unwrap())).unwrap();
    let mut edited = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for i in 0..parts.len() {
        let part = parts.by_index(i).unwrap();
        edited.start_file(part.name().unwrap(), SimpleFileOptions::default()).unwrap();
        edited.write_all(read_to_string(part).unwrap().replace("<v>777</v>", "<v/>").as_bytes()).unwrap();
    }
    edited.finish().unwrap().into_inner()
}

#[test]
fn a_formula_is_read_by_its_saved_value() {
    for unused in [&[][..], &[2]] {
        assert_eq!(read(workbook(unused)).unwrap().numbers(Role::Pd).unwrap(), [0.5, 0.25]);
    }
}

#[test]
fn a_formula_without_a_value_is_no_empty_cell() {
    fails(read(workbook(&[1])), "line 3, column \"default\": the formula was never calculated");
    fails(read(workbook(&[0, 1, 2])), "line 3, column \"pd\": the formula was never calculated");
}
