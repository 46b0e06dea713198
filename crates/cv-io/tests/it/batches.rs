//! Arrow batches in memory.

use std::sync::Arc;

use cv_core::table::{Role, Schema, Table};
use cv_io::arrow_array::types::{Int8Type, Int32Type};
use cv_io::arrow_array::{
    ArrayRef, BooleanArray, Date32Array, Decimal128Array, DictionaryArray, Float32Array, Float64Array,
    Int8Array, Int64Array, LargeStringArray, ListArray, RecordBatch, RecordBatchIterator, StringArray,
    StringViewArray, TimestampSecondArray, UInt8Array, UInt64Array,
};
use cv_io::arrow_schema::{self, ArrowError, DataType, Field};
use cv_io::{Error, Missing, Reader, Totals};
use cv_testkit::{fails, on_threads, seeded};
use proptest::prelude::*;

use crate::rules::{above, is};
use crate::{content, labels, loans, warns};

/// Reads columns in batches of so many rows.
fn read_cut(
    reader: &Reader,
    schema: &Schema,
    columns: Vec<(&str, ArrayRef)>,
    len: usize,
) -> Result<Table, Error> {
    let all = RecordBatch::try_from_iter(columns).unwrap();
    let batches =
        (0..all.num_rows()).step_by(len).map(|start| Ok(all.slice(start, len.min(all.num_rows() - start))));
    reader.read_arrow("frame", RecordBatchIterator::new(batches, all.schema()), schema)
}

/// Reads one column beside the default flag.
fn read_one(header: &str, array: impl cv_io::arrow_array::Array + 'static) -> Result<Table, Error> {
    let flags = Arc::new(BooleanArray::from(vec![false; array.len()]));
    read_cut(&Reader::default(), &loans(), vec![(header, Arc::new(array)), ("default", flags)], 100)
}

fn strings(cells: Vec<Option<&str>>, layout: usize) -> ArrayRef {
    match layout {
        0 => Arc::new(StringArray::from(cells)),
        1 => Arc::new(LargeStringArray::from(cells)),
        2 => Arc::new(StringViewArray::from(cells)),
        _ => Arc::new(DictionaryArray::<Int8Type>::from_iter(cells)),
    }
}

/// Numbers with so many decimals, as one of four types.
fn numbers(digits: Vec<Option<i64>>, scale: i8, layout: usize) -> ArrayRef {
    let texts: Vec<Option<String>> =
        digits.iter().map(|digits| Some(format!("{}e-{scale}", (*digits)?))).collect();
    match layout {
        0 => Arc::new(Float64Array::from_iter(texts.iter().map(|text| text.as_ref()?.parse().ok()))),
        1 => Arc::new(Float32Array::from_iter(texts.iter().map(|text| text.as_ref()?.parse().ok()))),
        2 if scale == 0 => Arc::new(Int64Array::from(digits)),
        2 => Arc::new(Float64Array::from_iter_values(
            texts.iter().map(|text| text.as_ref().map_or(f64::NAN, |text| text.parse().unwrap())),
        )),
        _ => {
            let array = Decimal128Array::from_iter(digits.iter().map(|digits| digits.map(i128::from)));
            Arc::new(array.with_precision_and_scale(18, scale).unwrap())
        }
    }
}

fn mostly<T: std::fmt::Debug>(values: impl Strategy<Value = T>) -> impl Strategy<Value = Option<T>> {
    prop::option::weighted(0.97, values)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn batches_give_the_table_of_the_same_rows_as_text(
        rows in prop::collection::vec(
            (mostly(0..99_999_i64), 1..4_i32, mostly("[AB]| A|é|A long name of a grade[12]"), mostly(0..=10_000_i64), mostly(0..2_i64), mostly("own|rent|7")),
            1..50,
        ),
        layouts in prop::array::uniform5(0..4_usize),
        len in 1..60_usize,
        (is_filtered, has_gaps, is_last_open) in any::<(bool, bool, bool)>(),
    ) {
        let flag = |day: i32, flag: Option<i64>| flag.filter(|_| day < 3 || !is_last_open);
        let show = |number: Option<i64>| number.map_or(String::new(), |number| number.to_string());
        let line = |(id, day, grade, pd, default, home): &(_, i32, Option<String>, Option<i64>, _, Option<String>)| {
            let (pd, word) = (pd.map_or(String::new(), |pd| (pd as f64 / 1e4).to_string()), |word: &Option<String>| word.clone().unwrap_or_default());
            format!("{},1970-01-0{},{},{pd},{},{},{pd}\n", show(*id), day + 1, word(grade), show(flag(*day, *default)), word(home))
        };
        let text = "id,date,grade,pd,default,home,share\n".to_owned() + &rows.iter().map(line).collect::<String>();
        let pds = numbers(rows.iter().map(|row| row.3).collect(), 4, layouts[2]);
        let columns: Vec<(&str, ArrayRef)> = vec![
            ("id", numbers(rows.iter().map(|row| row.0).collect(), 0, layouts[0])),
            ("date", Arc::new(Date32Array::from_iter_values(rows.iter().map(|row| row.1)))),
            ("grade", strings(rows.iter().map(|row| row.2.as_deref()).collect(), layouts[1])),
            ("pd", pds.clone()),
            ("default", numbers(rows.iter().map(|row| flag(row.1, row.4)).collect(), 0, layouts[3])),
            ("home", strings(rows.iter().map(|row| row.5.as_deref()).collect(), layouts[4])),
            ("share", pds),
        ];
        let gaps = if has_gaps { &[Role::Id, Role::Grade, Role::Pd][..] } else { &[] };
        let schema = loans().with_gaps(gaps).with_factors().with_outcome(Role::Default);
        let mut reader = Reader::default().missing(Missing::Drop);
        if is_filtered {
            reader = reader.filter(is("home", "own")).filter(above("pd", 0.2));
        }
        let seen = |table: Table| (content(&table), table.source.steps);
        let expected = reader.read("frame", text.as_bytes(), &schema).map(seen);
        prop_assert_eq!(read_cut(&reader, &schema, columns, len).map(seen), expected);
    }
}

#[test]
fn a_dictionary_of_numbers_gives_each_row_its_number() {
    let values = Arc::new(Float32Array::from(vec![Some(0.3), None, Some(0.1), Some(0.2)]));
    let keys = Int8Array::from(vec![Some(2), Some(0), None, Some(3), Some(1), Some(0), Some(2)]);
    let columns: Vec<(&str, ArrayRef)> = vec![
        ("pd", Arc::new(DictionaryArray::new(keys, values))),
        ("default", Arc::new(BooleanArray::from(vec![false, true, false, true, false, false, true]))),
    ];
    // Batches longer and shorter than the dictionary.
    for len in [7, 2] {
        let reader = Reader::default().missing(Missing::Drop);
        let all = read_cut(&reader, &loans(), columns.clone(), len).unwrap();
        assert_eq!(all.numbers(Role::Pd).unwrap(), [0.1, 0.3, 0.2, 0.3, 0.1]);
        let risky = read_cut(&reader.filter(above("pd", 0.15)), &loans(), columns.clone(), len).unwrap();
        assert_eq!(risky.numbers(Role::Pd).unwrap(), [0.3, 0.2, 0.3]);
        assert_eq!(risky.flags(Role::Default).unwrap(), [true, true, false]);
    }
}

#[test]
fn many_batches_keep_their_order_and_their_lines() {
    let columns = |bad: u8| -> Vec<(&str, ArrayRef)> {
        let flags = (0..600_000).map(|row| if row == 555_554 { bad } else { 0 });
        vec![
            ("score", Arc::new(Int64Array::from_iter_values(0..600_000))),
            ("default", Arc::new(UInt8Array::from_iter_values(flags))),
        ]
    };
    for (threads, len) in [(1, 600_000), (3, 7001)] {
        let read = |bad| on_threads(threads, || read_cut(&Reader::default(), &loans(), columns(bad), len));
        assert!(
            read(1).unwrap().numbers(Role::Score).unwrap().iter().copied().eq((0..600_000).map(f64::from))
        );
        fails(read(2), "frame, line 555555, column \"default\": \"2\" is not a flag");
    }
}

#[test]
fn a_bad_value_is_refused_as_in_text() {
    fails(
        read_one("score", Float64Array::from(vec![1.0, f64::INFINITY])),
        "line 2, column \"score\": \"inf\"",
    );
    fails(read_one("pd", Float64Array::from(vec![0.5, 2.5])), "--percent pd");
    fails(
        read_one("pd", Float64Array::from(vec![Some(0.5), None])),
        "line 2, column \"pd\": \"null\" is a missing value",
    );
    fails(read_one("pd", Date32Array::from(vec![0])), "\"1970-01-01\" is not a probability");
    fails(read_one("period", Date32Array::from(vec![i32::MAX])), "is not a year");
    let lists = ListArray::from_iter_primitive::<Int32Type, _, _>([Some([Some(1)])]);
    fails(read_one("score", lists.clone()), "is no single number, text or date");
    assert_eq!(read_one("unused", lists).unwrap().rows(), 1);
    fails(read_one("pd", Float64Array::from(Vec::<f64>::new())), "no rows");
}

#[test]
fn a_row_of_totals_is_found_in_any_layout_of_text() {
    for layout in 0..4 {
        let columns = |last| {
            vec![
                ("id", strings(vec![Some("a"), Some(last)], layout)),
                ("default", numbers(vec![Some(1); 2], 0, 2)),
            ]
        };
        fails(read_cut(&Reader::default(), &loans(), columns("Total"), 2), "may be a sum");
        assert_eq!(
            read_cut(&Reader::default().totals(Totals::Drop), &loans(), columns("Total"), 2).unwrap().rows(),
            1
        );
        assert_eq!(read_cut(&Reader::default(), &loans(), columns("Totalitarian"), 2).unwrap().rows(), 2);
    }
}

#[test]
fn long_ids_keep_every_digit() {
    let ids = [(1 << 53) + 1, 10_u64.pow(18), u64::MAX];
    let text = crate::read(crate::column("id", &ids.map(|id| id.to_string()).each_ref().map(String::as_str)))
        .unwrap();
    for rows in [2, 3] {
        let table = read_one("id", UInt64Array::from(ids[..rows].to_vec())).unwrap();
        assert_eq!(table.integers(Role::Id).unwrap(), &text.integers(Role::Id).unwrap()[..rows]);
    }
    warns(&read_one("id", Float64Array::from(vec![1e17])).unwrap(), "seems to have lost digits");
}

#[test]
fn a_stored_string_is_no_marker() {
    assert_eq!(
        labels(&read_one("grade", StringArray::from(vec!["NA", "EU"])).unwrap(), Role::Grade),
        ["NA", "EU"]
    );
    fails(read_one("pd", StringArray::from(vec!["0.1", "NA"])), "\"NA\" is a missing value");
}

#[test]
fn an_instant_falls_on_the_day_of_its_own_zone() {
    // 2023-12-31 23:00 UTC, by `date -u -d @1704063600`.
    let read =
        |zone: &str| read_one("date", TimestampSecondArray::from(vec![1_704_063_600]).with_timezone(zone));
    for (zone, day) in [
        ("UTC", "2023-12-31"),
        ("Europe/Berlin", "2024-01-01"),
        ("+01:00", "2024-01-01"),
        ("-23:30", "2023-12-30"),
    ] {
        assert_eq!(labels(&read(zone).unwrap(), Role::Period), [day]);
    }
    warns(&read("UTC").unwrap(), "times such as 23:00 UTC");
    fails(read("Mars/Olympus"), "the time zone \"Mars/Olympus\" is not known");
}

#[test]
fn a_fiscal_period_of_pandas_is_its_last_day() {
    let read = |frequency: &str, ordinal: i64| {
        let metadata = [
            ("ARROW:extension:name", "pandas.period".to_owned()),
            ("ARROW:extension:metadata", format!(r#"{{"freq": "{frequency}"}}"#)),
        ];
        let metadata: std::collections::HashMap<String, String> =
            metadata.map(|(key, value)| (key.to_owned(), value)).into();
        let fields = Arc::new(arrow_schema::Schema::new(vec![
            Field::new("period", DataType::Int64, false).with_metadata(metadata),
        ]));
        let batch = RecordBatch::try_new(fields.clone(), vec![Arc::new(Int64Array::from(vec![ordinal]))]);
        Reader::default().read_arrow(
            "frame",
            RecordBatchIterator::new([batch], fields),
            &Schema::default().form(&[Role::Period], &[]),
        )
    };
    // From pandas: Period(ordinal=…, freq=…).end_time.
    for (frequency, ordinal, name) in
        [("M", 647, "2023-12"), ("Q-MAR", 216, "2023-06-30"), ("Y-JUN", 54, "2024-06-30")]
    {
        assert_eq!(labels(&read(frequency, ordinal).unwrap(), Role::Period), [name]);
    }
    fails(read("W-SUN", 2800), "periods of the frequency \"W-SUN\" are not read");
}

#[test]
fn a_stream_that_fails_gives_no_table() {
    let batch = RecordBatch::try_from_iter([("default", numbers(vec![Some(1)], 0, 2))]).unwrap();
    let batches = [Ok(batch.clone()), Err(ArrowError::ComputeError("the query was cancelled".into()))];
    fails(
        Reader::default().read_arrow("frame", RecordBatchIterator::new(batches, batch.schema()), &loans()),
        "the query was cancelled",
    );
}
