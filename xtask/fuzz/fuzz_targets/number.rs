//! A cell is a finite number or an error. It is the standard library's number, and never depends on a guess.
#![no_main]

use cv_core::table::Role;
use cv_fuzz::{read_cell, stay_on_one_thread};
use cv_io::{Decimal, Reader};

fn number(reader: Reader, cell: &str) -> Option<f64> {
    let table = read_cell(&reader, Role::Score, cell).ok()?;
    let values = table.numbers(Role::Score).unwrap();
    assert!(values.len() == 12 && values.iter().all(|value| value.is_finite() && *value == values[0]));
    Some(values[0])
}

libfuzzer_sys::fuzz_target!(init: stay_on_one_thread(), |cell: &str| {
    let marked = |mark, cell: &str| number(Reader::default().decimal(mark), cell);
    let (point, comma) = (marked(Decimal::Point, cell), marked(Decimal::Comma, cell));
    if let Some(expected) = cell.parse::<f64>().ok().filter(|value| value.is_finite()) {
        assert!(point == Some(expected) || point.is_none() && cell.contains(['e', 'E']));
    }
    let swap = |c| if c == '.' { ',' } else if c == ',' { '.' } else { c };
    if let Some(swapped) = marked(Decimal::Comma, &cell.chars().map(swap).collect::<String>()) {
        assert_eq!(point, Some(swapped));
    }
    // A percentage is never in the thousands, which settles its mark.
    if let Some(unstated) = number(Reader::default(), cell).filter(|_| !cell.contains('%')) {
        assert!(point.or(comma).is_some() && [point, comma].iter().flatten().all(|&value| value == unstated));
    }
});
