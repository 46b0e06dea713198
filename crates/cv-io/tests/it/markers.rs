use cv_core::table::{Role, Schema};
use cv_io::{Missing, Reader};
use cv_testkit::fails;

use crate::{column, factor, labels, read, read_with, texts};

fn marking(markers: &[&str]) -> Reader {
    Reader::default().missing_markers(markers.iter().map(|&marker| marker.to_owned()).collect())
}

#[test]
fn every_error_of_a_spreadsheet_is_missing() {
    for marker in ["#N/A", "#DIV/0!", "#SPILL!", "#CALC!", "<NA>", "\\N"] {
        fails(read(column("grade", &["A", marker])), "is a missing value");
    }
}

#[test]
fn stated_markers_replace_the_usual_ones() {
    let file = column("grade", &["NA", "EU", "unrated"]);
    fails(read(&file), "if it is a label, list the true markers with --na");
    assert_eq!(labels(&read_with(&marking(&[""]), &file).unwrap(), Role::Grade), ["NA", "EU", "unrated"]);
    let table = read_with(&marking(&["UNRATED"]).missing(Missing::Drop), &file).unwrap();
    assert_eq!(labels(&table, Role::Grade), ["NA", "EU"]);
    fails(read_with(&marking(&["x"]), column("score", &["1", "NaN"])), "\"NaN\" is not a finite number");
    fails(read_with(&marking(&["x"]), column("score", &["1", ""])), "is a missing value");
}

#[test]
fn a_number_marks_by_its_value() {
    let schema =
        Schema::default().form(&[Role::Default], &[Role::Score]).with_gaps(&[Role::Score]).with_factors();
    let file = "score,age,default\n".to_owned() + &"-999,999,0\n1.5,-999.0,1\n".repeat(20);
    let table = marking(&["-999"]).read("f", file.as_bytes(), &schema).unwrap();
    assert_eq!(texts(table.column(Role::Score).unwrap()), ["", "1.5"].repeat(20));
    assert_eq!(texts(factor(&table, "age")), ["999", ""].repeat(20));
}
