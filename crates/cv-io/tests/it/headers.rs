use cv_core::table::Role;
use cv_io::Reader;
use cv_testkit::fails;

use crate::{read, read_with};

#[test]
fn synonyms_are_found_in_any_case_and_recorded() {
    let table = read(" RATING ,Default_Flag,EAD,Year\nA,0,5,2024\n").unwrap();
    let taken: Vec<(Role, &str)> =
        table.source.columns.iter().map(|(&role, name)| (role, &name[..])).collect();
    let expected = [
        (Role::Period, "Year"),
        (Role::Grade, "RATING"),
        (Role::Default, "Default_Flag"),
        (Role::Exposure, "EAD"),
    ];
    assert_eq!(taken, expected);
}

#[test]
fn two_candidates_are_both_named() {
    let file = "grade,rating,default\nA,B,0\n";
    fails(read(file), "both \"grade\" and \"rating\" could be `grade`");
    let table = read_with(&Reader::default().column(Role::Grade, "rating"), file).unwrap();
    assert_eq!(table.labels(Role::Grade).unwrap().names(), ["B"]);
    assert!(
        read_with(&Reader::default().column(Role::Grade, ""), file).unwrap().labels(Role::Grade).is_none()
    );
}

#[test]
fn a_missing_column_lists_those_there_are() {
    fails(read("pd,bad\n0.1,0\n"), "--column default=NAME");
    fails(read("pd,bad\n0.1,0\n"), "\"pd\", \"bad\"");
    fails(
        read_with(&Reader::default().column(Role::Default, "dflt"), "pd,bad\n0.1,0\n"),
        "no column is called \"dflt\"",
    );
}

#[test]
fn lines_count_from_the_top_of_the_file() {
    fails(
        read("Loans, as of December\r\n\r\ngrade,pd,default\r\n\"two\r\nlines\",0.1,0\r\nB,x,0\r\n"),
        "line 6,",
    );
}
