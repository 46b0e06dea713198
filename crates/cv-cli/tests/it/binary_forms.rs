//! Workbooks and Parquet give the results of a clean text file, in every command.

use std::io::{Cursor, Write};
use std::sync::Arc;

use cv_testkit::testdata;
use parquet::data_type::{ByteArray, ByteArrayType, DoubleType, Int64Type};
use parquet::file::writer::SerializedFileWriter;
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

use crate::samples::{self, Rows};
use crate::{Desk, report, whole};

/// A sheet of notes, then the table on each of `sheets`, under a title and beside an empty column.
fn xlsx(rows: &Rows, sheets: &[&str]) -> Vec<u8> {
    let mut book = Workbook::new();
    book.add_worksheet().write(0, 0, "Read me").unwrap();
    for name in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap().write(0, 0, "Portfolio").unwrap();
        for (row, cells) in (2..).zip(rows) {
            for (column, cell) in (1..).zip(cells) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number).unwrap(),
                    Err(_) => sheet.write(row, column, cell).unwrap(),
                };
            }
        }
    }
    book.save_to_buffer().unwrap()
}

fn ods(rows: &Rows) -> Vec<u8> {
    let cell = |cell: &String| match cell.parse::<f64>() {
        Ok(_) => format!(r#"<table:table-cell office:value-type="float" office:value="{cell}"/>"#),
        Err(_) => format!(
            r#"<table:table-cell office:value-type="string"><text:p>{cell}</text:p></table:table-cell>"#
        ),
    };
    let row = |row: &Vec<String>| {
        format!("<table:table-row>{}</table:table-row>", row.iter().map(cell).collect::<String>())
    };
    let table = format!(
        r#"<table:table table:name="Data">{}</table:table>"#,
        rows.iter().map(row).collect::<String>()
    );
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet".to_owned()),
        ("META-INF/manifest.xml", "<manifest:manifest/>".to_owned()),
        ("content.xml", format!("<office:document-content>{table}</office:document-content>")),
    ] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Shares as decimals, other numbers as doubles, and empty cells as nulls.
fn parquet(header: &[String], rows: &[Vec<String>]) -> Vec<u8> {
    let cells = |i: usize| rows.iter().map(move |row| &row[i][..]).filter(|cell| !cell.is_empty());
    let field = |(i, name): (usize, &String)| match &name[..] {
        "pd" | "realised" | "utilisation" => format!("optional int64 {name} (DECIMAL(18, 6));"),
        _ if cells(i).all(|cell| cell.parse::<f64>().is_ok()) => format!("optional double {name};"),
        _ => format!("optional binary {name} (UTF8);"),
    };
    let fields: Vec<String> = header.iter().enumerate().map(field).collect();
    let schema =
        parquet::schema::parser::parse_message_type(&format!("message loans {{ {} }}", fields.concat()));
    let mut writer =
        SerializedFileWriter::new(Vec::new(), Arc::new(schema.unwrap()), Arc::default()).unwrap();
    let mut group = writer.next_row_group().unwrap();
    for (i, field) in fields.iter().enumerate() {
        let filled: Vec<i16> = rows.iter().map(|row| i16::from(!row[i].is_empty())).collect();
        let (mut column, filled) = (group.next_column().unwrap().unwrap(), Some(&filled[..]));
        let numbers = || cells(i).map(|cell| cell.parse::<f64>().unwrap());
        if field.contains("DECIMAL") {
            let scaled: Vec<i64> = numbers().map(|number| (number * 1e6).round() as i64).collect();
            column.typed::<Int64Type>().write_batch(&scaled, filled, None)
        } else if field.contains("double") {
            column.typed::<DoubleType>().write_batch(&numbers().collect::<Vec<_>>(), filled, None)
        } else {
            column.typed::<ByteArrayType>().write_batch(
                &cells(i).map(ByteArray::from).collect::<Vec<_>>(),
                filled,
                None,
            )
        }
        .unwrap();
        column.close().unwrap();
    }
    group.close().unwrap();
    writer.into_inner().unwrap()
}

/// A folder as Spark writes it, partitioned by period if there is one.
fn spark_folder(rows: &Rows) -> Desk {
    let (desk, at) = (Desk::with("folder/_SUCCESS", ""), rows[0].iter().position(|name| name == "period"));
    let without = |row: &Vec<String>| -> Vec<String> {
        row.iter().enumerate().filter(|&(i, _)| Some(i) != at).map(|(_, cell)| cell.clone()).collect()
    };
    for group in rows[1..].chunk_by(|a, b| at.is_none_or(|at| a[at] == b[at])) {
        let folder = at.map_or("folder".to_owned(), |at| format!("folder/period={}", group[0][at]));
        for (i, part) in group.chunks(20).enumerate() {
            let part: Rows = part.iter().map(without).collect();
            desk.write(&format!("{folder}/part-{i:05}.parquet"), parquet(&without(&rows[0]), &part));
            desk.write(&format!("{folder}/.part-{i:05}.parquet.crc"), "crc");
        }
    }
    desk
}

#[test]
fn every_command_reads_every_format() {
    for sample in samples::all() {
        let (rows, name) = (&sample.rows, sample.command.split(' ').next().unwrap());
        for (form, bytes) in
            [("xlsx", xlsx(rows, &["Data"])), ("ods", ods(rows)), ("Parquet", parquet(&rows[0], &rows[1..]))]
        {
            sample.is_same(form, &Desk::with("file", &bytes), "file");
            assert!(
                report(Desk::new().command(sample.command).arg("-").write_stdin(bytes)).results
                    == sample.results()
            );
        }
        let xls = Desk::with("file", std::fs::read(testdata("formats/examples.xls")).unwrap());
        sample.is_same("xls", &xls, &format!("file --sheet {name}"));
        sample.is_same("a folder", &spark_folder(rows), "folder");
    }
}

#[test]
fn two_sheets_that_fit_need_a_choice() {
    let rows = vec![vec!["pd".into(), "default".into()], vec!["0.1".into(), "1".into()]];
    let desk = Desk::with("book.xlsx", xlsx(&rows, &["Old", "New"]));
    desk.refuses("pd book.xlsx", "\"Old\", \"New\" all have the columns; choose one with --sheet");
    desk.refuses("pd book.xlsx --sheet Newer", "no sheet with cells is called \"Newer\"");
    assert_eq!(desk.report("pd book.xlsx --sheet new").inputs[0].sheet.as_deref(), Some("New"));
}

#[test]
fn formatted_cells_keep_their_value() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet().write_row(0, 0, ["date", "pd", "default"]).unwrap();
    let format = |format| Format::new().set_num_format(format);
    sheet
        .write_with_format(1, 0, ExcelDateTime::from_ymd(2024, 4, 3).unwrap(), &format("dd/mm/yyyy"))
        .unwrap();
    sheet.write_with_format(1, 1, 0.025, &format("0.0%")).unwrap().write(1, 2, true).unwrap();
    let report = Desk::with("book.xlsx", book.save_to_buffer().unwrap()).report("pd book.xlsx");
    assert_eq!(report.find("mean_pd", &[("period", "2024-04-03")]).unwrap().value, Some(0.025));
    assert_eq!(whole(&report, "defaults").value, Some(1.0));
}

#[test]
fn a_percentage_is_scaled_once() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet().write_row(0, 0, ["PD (%)", "default"]).unwrap();
    for (row, (value, format)) in
        (1..).zip([(0.025, "0.00%"), (0.025, "0.000%"), (2.5, "0.0"), (2.5, "0.0\"%\"")])
    {
        sheet.write_with_format(row, 0, value, &Format::new().set_num_format(format)).unwrap();
        sheet.write(row, 1, 0).unwrap();
    }
    let report = Desk::with("book.xlsx", book.save_to_buffer().unwrap()).report("pd book.xlsx");
    assert_eq!(whole(&report, "mean_pd").value, Some(0.025));

    let desk = Desk::with(
        "book.ods",
        ods(&[["PD (%)", "default"], ["0.5", "0"]].map(|row| row.map(String::from).to_vec()).to_vec()),
    );
    desk.refuses("pd book.ods", "--percent pd");
    assert_eq!(whole(&desk.report("pd book.ods --percent pd"), "mean_pd").value, Some(0.005));
}

#[test]
fn a_cut_file_is_refused() {
    let rows = vec![vec!["pd".into(), "default".into()], vec!["0.1".into(), "1".into()]];
    for bytes in [xlsx(&rows, &["Data"]), ods(&rows), parquet(&rows[0], &rows[1..])] {
        Desk::with("file", &bytes[..bytes.len() / 2]).refuses("pd file", "error: file: ");
    }
}
