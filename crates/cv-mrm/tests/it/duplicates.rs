//! Rows that repeat an earlier one.

use std::collections::HashSet;

use cv_core::Date;
use cv_core::simulate::Stream;
use cv_core::table::{Column, Labels};
use cv_mrm::duplicate_rows;
use cv_testkit::fails;

#[test]
fn the_duplicates_are_the_rows_beyond_the_distinct_ones() {
    let mut stream = Stream::new(1, 0);
    // Enough rows for several threads, of which about a quarter repeat.
    let rows: Vec<[usize; 5]> =
        (0..60_000).map(|_| [20, 20, 12, 10, 2].map(|kinds| stream.index(kinds))).collect();
    let each = |column: usize| rows.iter().map(move |row| row[column]);
    let columns = [
        Column::Numbers(each(0).map(|i| if i == 0 { f64::NAN } else { i as f64 - 10.0 }).collect()),
        Column::Integers(each(1).map(|i| i as u64).collect()),
        Column::Labels(Labels::from_values(&Vec::from_iter(each(2).map(|i| format!("R{i}")))).unwrap()),
        Column::Dates(
            each(3).map(|i| (i > 0).then(|| Date::from_unix_days(i as i64 - 5).unwrap())).collect(),
        ),
        Column::Flags(each(4).map(|i| i == 1).collect()),
    ];
    let distinct = HashSet::<_>::from_iter(&rows).len();
    assert_eq!(duplicate_rows(&columns.each_ref()).unwrap(), (rows.len() - distinct) as u64);
}

#[test]
fn columns_of_unequal_length_are_refused() {
    let [none, one, two] = [0, 1, 2].map(|rows| Column::Flags(vec![true; rows]));
    fails(duplicate_rows(&[&one, &two]), "columns");
    fails(duplicate_rows(&[&none, &two]), "columns");
    fails(duplicate_rows(&[]), "columns");
}
