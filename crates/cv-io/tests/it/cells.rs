use cv_core::table::{Column, Role, Schema};
use cv_io::{Decimal, Missing, Reader, Totals};
use cv_testkit::fails;

use crate::{column, labels, read, read_with};

#[test]
fn numbers_are_read_as_people_write_them() {
    for (cells, expected) in [
        (["1,234.5", "1,234"], [1234.5, 1234.0]),
        (["1.234,5", "1.234"], [1234.5, 1234.0]),
        (["0,5", "1,234"], [0.5, 1.234]),
        (["1 234 567,25", "1\u{a0}000"], [1_234_567.25, 1000.0]),
        (["1'234.5", "€ 12"], [1234.5, 12.0]),
        (["(12.5)", "3-"], [-12.5, -3.0]),
        (["1,5E-3", "2,5 %"], [0.0015, 0.025]),
    ] {
        assert_eq!(
            read(column("score", &cells)).unwrap().numbers(Role::Score).unwrap(),
            expected,
            "{cells:?}"
        );
    }
}

#[test]
fn percentages_give_the_float_of_the_fraction() {
    let stated = Reader::default().percent(Role::Pd);
    for (table, is_divided) in [
        (read(column("pd", &["0.07%", "57%"])), false),
        (read(column("PD (%)", &["0.07", "57"])), true),
        (read(column("PD in %", &["0.07%", "57%"])), false),
        (read_with(&stated, column("pd", &["0.07", "57"])), true),
    ] {
        let table = table.unwrap();
        assert_eq!(table.numbers(Role::Pd).unwrap(), [0.0007, 0.57]);
        assert_eq!(table.source.in_percent == [Role::Pd], is_divided);
    }
    fails(read(column("pd", &["0.5", "2.5"])), "line 3, column \"pd\": \"2.5\" is above 1");
    fails(read(column("pd", &["2.5"])), "--percent pd");
}

#[test]
fn an_open_decimal_mark_is_asked_for() {
    let file = column("exposure", &["7", "1,234"]);
    fails(read(&file), "line 3, column \"exposure\": \"1,234\"");
    fails(read(&file), "--decimal");
    for (mark, value) in [(Decimal::Point, 1234.0), (Decimal::Comma, 1.234)] {
        let table = read_with(&Reader::default().decimal(mark), &file).unwrap();
        assert_eq!(table.numbers(Role::Exposure).unwrap(), [7.0, value]);
    }
    let settled = read("exposure;pd;default\n1.234;0,02;0\n").unwrap();
    assert_eq!(settled.numbers(Role::Exposure).unwrap(), [1234.0]);
    fails(read(column("score", &["0.5", "0,5"])), "another decimal mark");
}

#[test]
fn flags_have_many_spellings() {
    let table = read("default\n1\n0\n1.0\n0.0\nTRUE\nfalse\nYes\nno\nY\nn\n").unwrap();
    assert_eq!(table.flags(Role::Default).unwrap(), [true, false].repeat(5));
    fails(read("default\n0\n2\n"), "f.csv, line 3, column \"default\": \"2\" is not a flag");
}

#[test]
fn non_finite_numbers_are_refused() {
    for cell in ["inf", "-Infinity", "1e999", "12abc", "1,23,4"] {
        fails(read(column("score", &["1", cell])), &format!("line 3, column \"score\": \"{cell}\""));
    }
}

#[test]
fn missing_cells_are_counted_and_dropped_only_on_request() {
    let file = "pd,note,default\n0.1,,0\nNA,x,1\n\n0.3,x,\n0.4,NA,1\n";
    fails(read(file), "line 3, column \"pd\": \"NA\" is a missing value; 2 rows have");
    fails(read(file), "--drop-missing");
    let table = read_with(&Reader::default().missing(Missing::Drop), file).unwrap();
    assert_eq!((table.numbers(Role::Pd).unwrap(), table.source.excluded), (&[0.1, 0.4][..], 2));
    assert_eq!(table.flags(Role::Default).unwrap(), [false, true]);
}

#[test]
fn a_row_of_totals_needs_a_decision() {
    let file = "grade,default\nA,0\nB,1\nTotal,1\n";
    fails(read(file), "line 4: the row \"Total\" may be a sum");
    let dropped = read_with(&Reader::default().totals(Totals::Drop), file).unwrap();
    assert_eq!((labels(&dropped, Role::Grade), dropped.source.excluded), (vec!["A", "B"], 1));
    assert_eq!(read_with(&Reader::default().totals(Totals::Keep), file).unwrap().rows(), 3);
}

#[test]
fn grades_are_listed_as_people_list_them() {
    for (cells, names) in
        [(["10", "2", "1.0"], ["1", "2", "10"]), (["R10", "R2", "R01"], ["R01", "R2", "R10"])]
    {
        assert_eq!(read(column("grade", &cells)).unwrap().labels(Role::Grade).unwrap().names(), names);
    }
}

#[test]
fn names_that_look_alike_are_merged_or_pointed_out() {
    let table = read(column("grade", &["é", "e\u{301}"])).unwrap();
    assert_eq!(table.labels(Role::Grade).unwrap().names(), ["é"]);
    for other in ["sme", "SME.", "ＳＭＥ"] {
        assert!(read(column("grade", &["SME", other])).unwrap().warnings[0].contains("count as different"));
    }
}

#[test]
fn code_pages_are_decoded() {
    let file = b"grade,default\nTr\xe8s bon,0\n";
    assert_eq!(labels(&read(file).unwrap(), Role::Grade), ["Très bon"]);
    let stated = read_with(&Reader::default().encoding("windows-1250"), file).unwrap();
    assert_eq!(labels(&stated, Role::Grade), ["Trčs bon"]);
}

#[test]
fn broken_rows_are_never_passed_over() {
    fails(read("pd,default\n0.1,0\n0,2,1\n"), "line 3: the row has 3 cells");
    fails(read("pd,default\n0.1,0\n0.2\n"), "line 3");
    fails(read("grade,default\nA,0\n\"B,1\nC,0\n"), "line 3: a quote in this row never closes");
    fails(read("pd,default\n"), "no rows");
    fails(read(""), "empty");
}

#[test]
fn a_risk_factor_is_numbers_or_categories() {
    let schema = Schema::default().form(&[Role::Default], &[]).with_factors();
    let table = Reader::default().read("f", &b"age,home,default\n31,own,0\n,1,1\n"[..], &schema).unwrap();
    let [(_, Column::Numbers(age)), (_, Column::Labels(home))] = table.factors() else { panic!("{table:?}") };
    assert!(age[0] == 31.0 && age[1].is_nan());
    assert_eq!(home.names(), ["1", "own"]);
}

#[test]
fn the_hash_is_that_of_the_bytes() {
    // From sha256sum.
    assert_eq!(
        read("default\n1\n").unwrap().source.sha256,
        "cfaa7fdeb75531e8610ec6aedf0e216d78315f72886ed54c084fd1e1ff2bc7c0"
    );
}
