//! Columns of days, and days as serial numbers.

use cv_core::table::{Role, Schema};
use cv_io::{DateNumbers, DateOrder, Error, Reader};
use cv_testkit::fails;

use crate::{column, labels, read, read_with, texts, warns};

fn days(reader: &Reader, cells: &[&str]) -> Result<Vec<String>, Error> {
    let schema =
        Schema::default().form(&[Role::Default, Role::DefaultDate], &[]).with_gaps(&[Role::DefaultDate]);
    let table = reader.read("f", column("default_date", cells).as_bytes(), &schema)?;
    Ok(texts(table.column(Role::DefaultDate).unwrap()))
}

#[test]
fn a_day_has_many_spellings_and_may_be_missing() {
    let cells = ["2024-03-31", "31.03.2024", "31MAR2024:23:59:59", "20240331", "March 31, 2024", "", "NA"];
    let expected = [["2024-03-31"; 5].as_slice(), &["", ""]].concat();
    assert_eq!(days(&Reader::default(), &cells).unwrap(), expected);
    assert_eq!(days(&Reader::default(), &["2024-02", "Dec-23"]).unwrap(), ["2024-02-29", "2023-12-31"]);
}

#[test]
fn the_last_row_may_show_the_order_of_day_and_month() {
    let reader = Reader::default();
    for (last, first) in [("13/01/2024", "2024-04-03"), ("01/13/2024", "2024-03-04")] {
        let cells = [vec!["03/04/2024"; 40_000], vec![last]].concat();
        assert_eq!(days(&reader, &cells).unwrap(), [vec![first; 40_000], vec!["2024-01-13"]].concat());
    }
    fails(
        days(&reader, &["05/05/2024", "03/04/2024"]),
        "line 3, column \"default_date\": \"03/04/2024\" may have",
    );
    fails(days(&reader, &["13/01/2024", "01/13/2024"]), "has day and month in another order");
    fails(days(&reader.date_order(DateOrder::MonthFirst), &["13/01/2024"]), "is no date");
}

#[test]
fn what_is_no_day_is_refused() {
    for (cells, words) in [
        (["2024-03-31", "2023-02-29"], "is not a date"),
        (["2024-03-31", "0"], "is not a date"),
        (["2024-03-31", "2024"], "another kind of period"),
        (["2020.09", "2020.1"], "January, or October"),
        (["2024-03-31", "45291"], "add --serial-dates excel or sas"),
    ] {
        fails(days(&Reader::default(), &cells), words);
    }
}

#[test]
fn serial_numbers_are_days_when_asked_for() {
    let (file, excel) = (column("period", &["44926", "45291"]), Reader::default().dates(DateNumbers::Excel));
    assert_eq!(labels(&read_with(&excel, &file).unwrap(), Role::Period), ["2022-12-31", "2023-12-31"]);
    let unasked = read(&file).unwrap();
    assert_eq!(labels(&unasked, Role::Period), ["44926", "45291"]);
    warns(&unasked, "44926 is 2022-12-31 with --serial-dates excel");

    // Excel's own first and last days, and those around its 29 February 1900.
    let ends = days(&excel, &["1", "59", "61", "45291,75", "2958465"]).unwrap();
    assert_eq!(ends, ["1900-01-01", "1900-02-28", "1900-03-01", "2023-12-31", "9999-12-31"]);
    fails(days(&excel, &["60"]), "is not a date");
    let sas = days(&Reader::default().dates(DateNumbers::Sas), &["0", "-1", "366"]).unwrap();
    assert_eq!(sas, ["1960-01-01", "1959-12-31", "1961-01-01"]);
}

#[test]
fn years_and_compact_dates_are_no_serial_numbers() {
    let reader = Reader::default().dates(DateNumbers::Excel);
    for (cell, name) in
        [("2024", "2024"), ("202403", "202403"), ("20240331", "2024-03-31"), ("18991231:00", "1899-12-31")]
    {
        assert_eq!(labels(&read_with(&reader, column("period", &[cell])).unwrap(), Role::Period), [name]);
    }
}

#[test]
fn periods_of_the_calendar_know_their_last_days() {
    let last_days = |cells: &[&str]| {
        let table = read(column("period", cells)).unwrap();
        Some(table.labels(Role::Period).unwrap().days()?.iter().map(ToString::to_string).collect::<Vec<_>>())
    };
    for (cells, expected) in [
        (["2024", "2023"], ["2023-12-31", "2024-12-31"]),
        (["2024H1", "2023H2"], ["2023-12-31", "2024-06-30"]),
        (["Q3 2024", "2024Q1"], ["2024-03-31", "2024-09-30"]),
        (["202402", "Feb-23"], ["2023-02-28", "2024-02-29"]),
        (["15.03.2024", "2024-03-14"], ["2024-03-14", "2024-03-15"]),
    ] {
        assert_eq!(last_days(&cells).unwrap(), expected);
    }
    assert_eq!(last_days(&["T1", "T2"]), None);
}

#[test]
fn a_year_of_four_digits_gets_no_century() {
    let cells = ["0001-01-01 00:00:00", "01.01.0001", "01.01.01", "31-Dec-70"];
    assert_eq!(
        days(&Reader::default(), &cells).unwrap(),
        ["0001-01-01", "0001-01-01", "2001-01-01", "1970-12-31"]
    );
}
