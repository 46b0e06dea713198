//! A cell is a period or an error. Its name reads as the same period, and its last day is the cell as a date.
#![no_main]

use cv_core::table::{Labels, Role};
use cv_fuzz::{read_cell, stay_on_one_thread};
use cv_io::{DateNumbers, DateOrder, Reader};

fn period(reader: &Reader, cell: &str) -> Option<Labels> {
    read_cell(reader, Role::Period, cell).ok()?.labels(Role::Period).cloned()
}

libfuzzer_sys::fuzz_target!(init: stay_on_one_thread(), |input: &[u8]| {
    let [options, rest @ ..] = input else { return };
    let Ok(cell) = str::from_utf8(rest) else { return };
    let reader = match options % 5 {
        0 => Reader::default(),
        1 => Reader::default().date_order(DateOrder::DayFirst),
        2 => Reader::default().date_order(DateOrder::MonthFirst),
        3 => Reader::default().dates(DateNumbers::Excel),
        _ => Reader::default().dates(DateNumbers::Sas),
    };
    let date = read_cell(&reader, Role::DefaultDate, cell).ok();
    let Some(labels) = period(&reader, cell) else { return assert!(date.is_none()) };
    assert_eq!(labels.names().len(), 1);
    // Normalising Unicode may change a name once, as it turns the Greek question mark into a semicolon.
    let again = period(&reader, &labels.names()[0]).unwrap();
    assert!(again == labels || !cell.is_ascii() && again.days() == labels.days());
    // With serial dates, a column of years stays years only as periods.
    if let Some(table) = date.filter(|_| options % 5 < 3) {
        assert_eq!(table.dates(Role::DefaultDate).unwrap(), [labels.days().map(|days| days[0]); 12]);
    }
});
