//! The readers' tests. That every command gives the same results from every format is tested in `cv-cli`.
#![allow(clippy::unwrap_used, clippy::panic)]

mod archives;
#[cfg(feature = "arrow")]
mod batches;
mod cells;
mod dates;
mod derived;
mod factors;
mod filters;
#[cfg(feature = "parquet")]
mod folders;
mod formulas;
mod fuzz;
mod headers;
mod ids;
mod limits;
mod markers;
mod outcomes;
mod periods;
mod properties;
mod rules;
mod samples;
mod sheets;
#[cfg(any(feature = "arrow", feature = "statistical"))]
mod stored;

use cv_core::table::{Column, Role, Schema, Table};
use cv_io::{Error, Reader};

/// Reads a file that needs a default flag, and may have any usual column of loans.
fn read_with(reader: &Reader, file: impl AsRef<[u8]>) -> Result<Table, Error> {
    reader.read("f.csv", file.as_ref(), &loans())
}

fn loans() -> Schema {
    let optional = [Role::Pd, Role::Grade, Role::Period, Role::Exposure, Role::Score, Role::Id];
    Schema::default().form(&[Role::Default], &optional)
}

fn read(file: impl AsRef<[u8]>) -> Result<Table, Error> {
    read_with(&Reader::default(), file)
}

fn read_as(schema: &Schema, file: impl AsRef<[u8]>) -> Result<Table, Error> {
    Reader::default().read("f.csv", file.as_ref(), schema)
}

/// A file of one column beside the default flag.
fn column(header: &str, cells: &[&str]) -> String {
    cells.iter().fold(format!("{header};default\n"), |file, cell| file + cell + ";0\n")
}

fn labels(table: &Table, role: Role) -> Vec<&str> {
    let labels = table.labels(role).unwrap();
    labels.codes().iter().map(|&code| labels.names()[usize::from(code)].as_str()).collect()
}

/// Each row's value as text, which is empty at a gap.
fn texts(column: &Column) -> Vec<String> {
    match column {
        Column::Numbers(values) => values.iter().map(|value| value.to_string().replace("NaN", "")).collect(),
        Column::Flags(flags) => flags.iter().map(|&flag| u8::from(flag).to_string()).collect(),
        Column::Integers(values) => values.iter().map(u64::to_string).collect(),
        Column::Labels(labels) => {
            labels.codes().iter().map(|&code| labels.names()[usize::from(code)].clone()).collect()
        }
        Column::Dates(days) => days.iter().map(|day| day.map_or(String::new(), String::from)).collect(),
        other => panic!("{other:?}"),
    }
}

fn factor<'a>(table: &'a Table, name: &str) -> &'a Column {
    &table.factors().iter().find(|(own, _)| own == name).unwrap_or_else(|| panic!("no factor {name}")).1
}

fn factor_names(table: &Table) -> Vec<&str> {
    table.factors().iter().map(|(name, _)| &name[..]).collect()
}

fn steps(table: &Table) -> Vec<(&str, u64)> {
    table.source.steps.iter().map(|step| (&step.step[..], step.rows)).collect()
}

/// All values of a table and of its pending rows, in a form in which NaN equals NaN.
fn content(table: &Table) -> String {
    let words: Vec<_> = table.factors().iter().map(|(name, _)| table.words(name)).collect();
    let (columns, pending) = (table.columns().collect::<Vec<_>>(), table.pending.as_deref().map(content));
    format!("{columns:?} {:?} {words:?} {pending:?}", table.factors())
}

#[track_caller]
fn warns(table: &Table, words: &str) {
    assert!(
        table.warnings.iter().any(|warning| warning.contains(words)),
        "{words:?} is not in {:?}",
        table.warnings
    );
}

#[test]
fn a_reader_may_cross_threads_and_panics() {
    fn holds<T: Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe>(reader: T) -> T {
        reader
    }
    let reader = holds(Reader::default().filter(rules::above("pd", 0.5)));
    let table = std::thread::spawn(move || read_with(&reader, "pd,default\n0.1,0\n0.9,1\n")).join().unwrap();
    assert_eq!(table.unwrap().rows(), 1);
}
