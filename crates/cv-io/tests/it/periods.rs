use cv_core::table::Role;
use cv_io::{DateOrder, Reader};
use cv_testkit::fails;

use crate::{column, labels, read, read_with};

#[test]
fn periods_are_ordered_by_time() {
    for [later, earlier] in [
        ["2024", "2023"],
        ["FY2024", "FY2023"],
        ["2024.0", "2023.0"],
        ["2.024e+03", "2.023E+03"],
        ["Q1 2024", "Q4 2023"],
        ["2024Q1", "2023-Q4"],
        ["1Q24", "4Q23"],
        ["H1 2024", "H2 2023"],
        ["2024-10", "2024-9"],
        ["202401", "202312"],
        ["Apr 2024", "Mar 2024"],
        ["Jan-24", "Dec-23"],
        ["01/2024", "12/2023"],
        ["2024M01", "2023M12"],
        ["2024-01-31", "2023-12-31"],
        ["20240131", "20231231"],
        ["01.02.2024", "02.01.2024"],
        ["01/02/2024", "31/01/2024"],
        ["02/01/2024", "01/31/2024"],
        ["1 April 2024", "31-Mar-2024"],
        ["April 1, 2024", "March 31, 2024"],
        ["01APR2024:00:00:00", "31MAR2024:00:00:00"],
        ["2024-04-01T00:00:00", "2024-03-31 00:00"],
        ["T10", "T9"],
        ["2024:Q2", "2024:Q1"],
        ["Q1:2024", "Q1:2023"],
        ["2024:03", "2024:02"],
        ["2024:03:31", "2024:03:30"],
    ] {
        let table = read(column("period", &[later, earlier])).unwrap();
        assert_eq!(table.labels(Role::Period).unwrap().codes(), [1, 0], "{later} and {earlier}");
    }
}

#[test]
fn an_open_date_is_asked_for() {
    let file = column("date", &["03/04/2024"]);
    fails(read(&file), "\"03/04/2024\" may have the day or the month first; say which with --date-order");
    for (order, date) in [(DateOrder::DayFirst, "2024-04-03"), (DateOrder::MonthFirst, "2024-03-04")] {
        assert_eq!(
            labels(&read_with(&Reader::default().date_order(order), &file).unwrap(), Role::Period),
            [date]
        );
    }
}

#[test]
fn what_has_no_order_in_time_is_refused() {
    fails(read(column("period", &["2024", "spring"])), "line 3");
    fails(read(column("period", &["T22 4:0"])), "is not a year");
    fails(read(column("period", &["2023-02-29"])), "is not a year");
    fails(read(column("period", &["2024", "2024Q1"])), "another kind of period");
    fails(read(column("period", &["13/01/2024", "01/13/2024"])), "is no date");
}

#[test]
fn a_period_loses_its_time_and_the_spaces_before_it() {
    assert_eq!(labels(&read(column("period", &["MAR22   0:42"])).unwrap(), Role::Period), ["MAR22"]);
}
