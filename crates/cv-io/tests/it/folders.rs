//! Folders of Parquet parts, and large Parquet files.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use cv_core::table::{Role, Table};
use cv_io::arrow_array::{ArrayRef, Float64Array, Int64Array, RecordBatch};
use cv_io::{Error, Reader};
use cv_testkit::{fails, on_threads};
use parquet::arrow::ArrowWriter;
use parquet::file::properties::WriterProperties;
use tempfile::TempDir;

use crate::rules::is;
use crate::{labels, loans};

fn parquet(columns: Vec<(&str, ArrayRef)>, group_rows: usize) -> Vec<u8> {
    let batch = RecordBatch::try_from_iter(columns).unwrap();
    let properties = WriterProperties::builder().set_max_row_group_row_count(Some(group_rows)).build();
    let mut writer = ArrowWriter::try_new(Vec::new(), batch.schema(), Some(properties)).unwrap();
    writer.write(&batch).unwrap();
    writer.into_inner().unwrap()
}

/// A part in which NaN stands for null.
fn part(columns: &[(&str, &[f64])]) -> Vec<u8> {
    let array = |values: &[f64]| -> ArrayRef {
        Arc::new(Float64Array::from_iter(values.iter().map(|&value| (!value.is_nan()).then_some(value))))
    };
    parquet(columns.iter().map(|&(name, values)| (name, array(values))).collect(), 100)
}

fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let root = TempDir::new().unwrap();
    for (name, content) in files {
        fs::create_dir_all(root.path().join(name).parent().unwrap()).unwrap();
        fs::write(root.path().join(name), content).unwrap();
    }
    root
}

fn open(path: impl AsRef<Path>) -> Result<Table, Error> {
    Reader::default().open(path, &loans())
}

#[test]
fn parts_are_matched_by_name() {
    let first = part(&[("pd", &[0.1]), ("default", &[0.0])]);
    let second =
        part(&[("__index_level_0__", &[7.0]), ("default", &[1.0]), ("note", &[3.0]), ("pd", &[0.2])]);
    let table = open(folder(&[("a.parquet", &first), ("b.parquet", &second)])).unwrap();
    assert_eq!(
        (table.numbers(Role::Pd).unwrap(), table.flags(Role::Default).unwrap()),
        (&[0.1, 0.2][..], &[false, true][..])
    );

    let lacking = part(&[("default", &[1.0])]);
    fails(
        open(folder(&[("a.parquet", &first), ("b.parquet", &lacking)])),
        "b.parquet, column \"pd\": other parts have",
    );
    let null = part(&[("pd", &[0.3, f64::NAN]), ("default", &[0.0, 0.0])]);
    fails(
        open(folder(&[("a.parquet", &first), ("b.parquet", &null)])),
        "b.parquet, line 2, column \"pd\": \"null\" is a missing",
    );
    fails(open(folder(&[("a.parquet", &first), ("b.parquet", &first[..50])])), "b.parquet: ");
}

#[test]
fn a_partition_is_a_column_like_any_other() {
    let rows = part(&[("default", &[0.0, 1.0])]);
    let root = folder(&[
        ("kind=a%2Fb/year=2023/p", &rows),
        ("kind=c/year=2024/p", &rows),
        ("_temporary/0/p", &rows),
    ]);
    assert_eq!(labels(&open(&root).unwrap(), Role::Period), ["2023", "2023", "2024", "2024"]);
    let table = Reader::default().filter(is("kind", "a/b")).open(&root, &loans()).unwrap();
    assert_eq!(labels(&table, Role::Period), ["2023", "2023"]);
}

#[test]
fn a_folder_that_may_hold_stale_parts_is_refused() {
    let rows = part(&[("default", &[0.0])]);
    for (mark, content, inner, words) in [
        ("_delta_log/0.json", "", "", "Delta"),
        ("_delta_log/0.json", "", "year=2024/eu", "Delta"),
        (".hoodie/hoodie.properties", "", "", "Hudi"),
        ("year=2024/eu/.hoodie_partition_metadata", "", "year=2024/eu", "Hudi"),
        ("metadata/v1.metadata.json", "", "year=2024", "Iceberg"),
        ("_spark_metadata/0", "", "", "Spark streaming"),
        ("year=2024/eu/_started_7", "", "", "has not finished"),
        ("year=2024/eu/q._COPYING_", "", "", "has not finished"),
        (
            "year=2024/eu/_committed_7",
            r#"{"added":["q"],"removed":["p"]}"#,
            "",
            "the part \"p\" was replaced",
        ),
    ] {
        let root = folder(&[("year=2024/eu/p", &rows), (mark, content.as_bytes())]);
        fails(open(root.path().join(inner)), words);
    }
    let done =
        folder(&[("p", &rows), ("_started_7", b""), ("_committed_7", br#"{"added":["p"],"removed":["o"]}"#)]);
    assert_eq!(open(done).unwrap().rows(), 1);
}

#[test]
fn row_groups_of_any_size_keep_their_order_and_their_lines() {
    let file = |bad: i64, group_rows| {
        let flags = (0..2_200_000).map(|row| if row >= 1_654_320 { bad } else { 0 });
        let arrays = [Int64Array::from_iter_values(0..2_200_000), Int64Array::from_iter_values(flags)];
        parquet(
            ["score", "default"].into_iter().zip(arrays.map(|array| Arc::new(array) as ArrayRef)).collect(),
            group_rows,
        )
    };
    for (threads, group_rows) in [(1, 50_000), (3, 50_000), (3, 2_200_000)] {
        let read = |bad| on_threads(threads, || crate::read(file(bad, group_rows)));
        assert!(
            read(1).unwrap().numbers(Role::Score).unwrap().iter().copied().eq((0..2_200_000).map(f64::from))
        );
        fails(read(2), "line 1654321, column \"default\"");
    }
}
