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
    edited(&mut book, "<v>777</v>", "<v/>")
}

fn edited(book: &mut Workbook, from: &str, to: &str) -> Vec<u8> {
    let mut parts = zip::ZipArchive::new(Cursor::new(book.save_to_buffer().unwrap())).unwrap();
    let mut edited = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for i in 0..parts.len() {
        let part = parts.by_index(i).unwrap();
        edited.start_file(part.name().unwrap(), SimpleFileOptions::default()).unwrap();
        edited.write_all(read_to_string(part).unwrap().replace(from, to).as_bytes()).unwrap();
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

/// One loan whose PD is a formula with this saved value.
fn with_result(result: &str) -> Workbook {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet().write_row(0, 0, ["pd", "default"]).unwrap();
    sheet.write(1, 0, Formula::new("=0.45").set_result(result)).unwrap().write(1, 1, 0).unwrap();
    book
}

#[test]
fn a_zero_that_waits_to_be_calculated_is_no_value() {
    fails(read(with_result("0").save_to_buffer().unwrap()), "open the workbook in a spreadsheet and save it");
    let calculated = edited(&mut with_result("0"), r#" fullCalcOnLoad="1""#, "");
    assert_eq!(read(calculated).unwrap().numbers(Role::Pd).unwrap(), [0.0]);
}

#[test]
fn a_formula_that_failed_is_a_missing_value() {
    for error in ["#DIV/0!", "#SPILL!", "#CALC!"] {
        let file = edited(&mut with_result("#DIV/0!"), "#DIV/0!", error);
        fails(read(file), &format!("line 2, column \"pd\": \"{error}\" is a missing value"));
    }
}
