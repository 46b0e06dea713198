use cv_io::limits;
use cv_testkit::fails;

use crate::read;

#[test]
fn long_rows_are_refused() {
    let long = "x".repeat(limits::LINE_BYTES + 1);
    for file in [
        long.clone(),
        long.repeat(5),
        format!("grade,default\n{long},0\n"),
        format!("grade,default\n\"{long}\n"),
    ] {
        fails(read(file), &limits::LINE_BYTES.to_string());
    }
}

#[test]
fn too_many_columns_are_refused() {
    fails(read(format!("default{}\n0\n", ",x".repeat(limits::COLUMNS))), "limit of 16384 columns");
}

#[test]
fn too_many_labels_are_refused() {
    let file = |grades| (0..grades).fold("grade,default\n".to_owned(), |file, i| file + &format!("G{i},0\n"));
    assert_eq!(read(file(limits::LABELS)).unwrap().rows(), limits::LABELS);
    fails(read(file(limits::LABELS + 1)), "column \"grade\": more than the limit of 10000 distinct values");
}

#[test]
fn a_workbook_that_unpacks_beyond_the_limit_is_refused() {
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().write(0, 0, "default").unwrap();
    let mut bytes = book.save_to_buffer().unwrap();
    // The unpacked size in the first entry of the archive's directory.
    let entry = bytes.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
    bytes[entry + 24..entry + 28].copy_from_slice(&(3_u32 << 30).to_le_bytes());
    fails(read(bytes), "bytes in an unpacked workbook");
}
