//! What the fuzz targets share.

use cv_core::table::{Role, Schema, Table};
use cv_io::{Error, Reader};

/// Keeps all work on the fuzzer's thread, so that an input always covers the same code.
pub fn stay_on_one_thread() {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
}

/// Reads one cell as a role. Many rows have it, so that both the quick and the careful parser see it.
pub fn read_cell(reader: &Reader, role: Role, cell: &str) -> Result<Table, Error> {
    let is_plain = !cell.contains([';', '"', '\n', '\r']);
    let cell = if is_plain { cell.to_owned() } else { format!("\"{}\"", cell.replace('"', "\"\"")) };
    let file = format!("{role};default\n{}", format!("{cell};0\n").repeat(12));
    let schema = Schema::default().form(&[role, Role::Default], &[]);
    reader.clone().delimiter(';').read("f", file.as_bytes(), &schema)
}

/// All values of a table and of its pending rows, in a form in which NaN equals NaN.
pub fn content(table: &Table) -> String {
    let words: Vec<_> = table.factors().iter().map(|(name, _)| table.words(name)).collect();
    let (columns, pending) = (table.columns().collect::<Vec<_>>(), table.pending.as_deref().map(content));
    format!("{columns:?} {:?} {words:?} {pending:?} {:?}", table.factors(), table.source.steps)
}

/// Asserts that the steps account for every row that was read.
pub fn check_steps(table: &Table) {
    let (steps, pending) = (&table.source.steps, table.pending.as_ref().map_or(0, |rows| rows.rows()));
    assert!(steps.is_sorted_by(|a, b| a.rows >= b.rows));
    assert_eq!(steps[steps.len() - 1].rows, table.rows() as u64);
    assert_eq!(steps[0].rows, (table.rows() + pending) as u64 + table.source.excluded);
}
