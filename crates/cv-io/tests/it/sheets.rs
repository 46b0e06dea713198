//! Hidden sheets and rows, merged cells, and the types of a workbook's cells.

use std::io::{Cursor, Write};

use cv_core::table::Role;
use cv_io::Reader;
use cv_testkit::fails;
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook, Worksheet};

use crate::rules::{after, divided};
use crate::{labels, read, read_with, steps, warns};

/// A workbook with one loan on each sheet. Each is a name, the header of the outcome, and a PD.
fn book(visible: (&str, &str, f64), hidden: (&str, &str, f64)) -> Vec<u8> {
    let mut book = Workbook::new();
    for ((name, outcome, pd), is_hidden) in [(visible, false), (hidden, true)] {
        let sheet = book.add_worksheet().set_name(name).unwrap().set_hidden(is_hidden);
        sheet.write_row(0, 0, ["pd", outcome]).unwrap().write_row(1, 0, [pd, 0.0]).unwrap();
    }
    book.save_to_buffer().unwrap()
}

fn sheet(fill: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut book = Workbook::new();
    fill(book.add_worksheet());
    book.save_to_buffer().unwrap()
}

#[test]
fn a_visible_sheet_comes_before_a_hidden_one() {
    let both = book(("New", "default", 0.1), ("Old", "default", 0.2));
    let table = read(&both).unwrap();
    assert_eq!((table.numbers(Role::Pd).unwrap(), table.source.sheet.as_deref()), (&[0.1][..], Some("New")));
    warns(&table, "also on the hidden sheet \"Old\"");
    assert_eq!(read_with(&Reader::default().sheet("Old"), &both).unwrap().numbers(Role::Pd).unwrap(), [0.2]);

    let nearly = book(("New", "dflt", 0.1), ("Old", "default", 0.2));
    fails(read(&nearly), "on sheet \"New\": no column for `default`");
    fails(read(&nearly), "hidden sheet \"Old\", which --sheet can choose");
}

#[test]
fn hidden_rows_are_read_with_a_warning() {
    let table = read(sheet(|sheet| {
        sheet.write(0, 0, "default").unwrap().write_column(1, 0, [0, 1, 1, 0]).unwrap();
        sheet.set_row_hidden(2).unwrap().set_row_hidden(3).unwrap().set_row_hidden(9).unwrap();
    }));
    assert_eq!(table.as_ref().unwrap().rows(), 4);
    warns(&table.unwrap(), "has 2 rows hidden, the first at line 3");
}

#[test]
fn a_merged_label_holds_for_each_of_its_rows() {
    let merged = |header: &'static str| {
        sheet(|sheet| {
            sheet.write_row(0, 0, [header, "grade", "default"]).unwrap();
            sheet.merge_range(1, 0, 3, 0, "2023", &Format::new()).unwrap();
            sheet.merge_range(4, 0, 6, 0, "2024", &Format::new()).unwrap();
            sheet.write_column(1, 1, ["A", "B", "C"].repeat(2)).unwrap().write_column(1, 2, [0; 6]).unwrap();
        })
    };
    assert_eq!(labels(&read(merged("period")).unwrap(), Role::Period), [["2023"; 3], ["2024"; 3]].concat());
    fails(read(merged("exposure")), "line 2, column \"exposure\": the cell is merged over several rows");
}

#[test]
fn an_ods_sheet_has_merged_cells_and_hidden_rows_too() {
    let text = |text| {
        format!(r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#)
    };
    let spanning =
        text("A").replace("<table:table-cell", r#"<table:table-cell table:number-rows-spanned="2""#);
    let content = format!(
        r#"<office:document-content><table:table table:name="Data"><table:table-row>{}{}</table:table-row>
        <table:table-row>{spanning}{}</table:table-row><table:table-row table:visibility="filter"><table:covered-table-cell/>{}</table:table-row>
        </table:table></office:document-content>"#,
        text("grade"),
        text("default"),
        text("0"),
        text("1"),
    );
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    let table = read(zip.finish().unwrap().into_inner()).unwrap();
    assert_eq!(labels(&table, Role::Grade), ["A", "A"]);
    warns(&table, "1 row hidden, the first at line 3");
}

#[test]
fn text_that_a_workbook_stores_is_no_marker() {
    let file = sheet(|sheet| {
        drop(sheet.write_row(0, 0, ["grade", "default"]).unwrap().write_row(1, 0, ["NA", "0"]))
    });
    let table = read(&file).unwrap();
    assert_eq!(labels(&table, Role::Grade), ["NA"]);
    warns(&table, "if it marks a missing value, add --na \"NA\"");
    fails(read_with(&Reader::default().missing_markers(vec!["NA".into()]), &file), "is a missing value");
}

#[test]
fn formulas_run_on_a_sheet() {
    let file = sheet(|sheet| {
        sheet.write_row(0, 0, ["start", "bp", "default"]).unwrap();
        for (row, month) in [(1, 3), (2, 4)] {
            let day = ExcelDateTime::from_ymd(2024, month, 3).unwrap();
            sheet.write_with_format(row, 0, day, &Format::new().set_num_format("mm/dd/yyyy")).unwrap();
            sheet.write_row(row, 1, [100 * row, 0]).unwrap();
        }
    });
    let reader = Reader::default().filter(after("start", "2024-03-31")).derive(Role::Pd, divided("bp", 1e4));
    let table = read_with(&reader, file).unwrap();
    assert_eq!((table.numbers(Role::Pd).unwrap(), steps(&table)[0]), (&[0.02][..], ("Rows read", 2)));
}
