//! Files of SAS, Stata, Parquet and Arrow, against what pyreadstat, pandas and pyarrow find in them.
//! `xtask/oracles/stored_files.py` writes both.

use std::path::PathBuf;

use cv_core::table::{Role, Schema, Table};
use cv_io::{Error, Reader};
use cv_testkit::{Oracle, testdata};

use crate::rules::{above, after, divided};
use crate::{content, factor, texts};

const FILES: &[&str] = &[
    #[cfg(feature = "statistical")]
    "loans_5.xpt loans_8.xpt loans.sas7bdat compressed.sas7bdat loans_114.dta loans_117.dta loans_118.dta",
    #[cfg(feature = "arrow")]
    "pandas.feather pandas.arrows polars.arrow",
    #[cfg(feature = "parquet")]
    "pandas.parquet polars.parquet",
];

fn files() -> impl Iterator<Item = &'static str> {
    FILES.iter().flat_map(|names| names.split(' '))
}

fn path(name: &str) -> PathBuf {
    testdata("formats/stored").join(name)
}

fn schema() -> Schema {
    let optional = [Role::Id, Role::Period, Role::Grade, Role::Segment, Role::Pd, Role::DefaultDate];
    Schema::default().form(&[Role::Default], &optional).with_gaps(&[Role::DefaultDate]).with_factors()
}

fn reader(name: &str) -> Reader {
    if name.starts_with("loans_11") {
        Reader::default().column(Role::Period, "date")
    } else {
        Reader::default()
    }
}

fn open(name: &str) -> Result<Table, Error> {
    reader(name).open(path(name), &schema())
}

#[track_caller]
fn is_as_others_read_it(name: &str) {
    let (table, oracle) = (open(name).unwrap(), Oracle::load("io").at(name).0);
    let columns = oracle.as_object().unwrap();
    assert_eq!(table.columns().count() + table.factors().len(), columns.len(), "{name}");
    for (header, cells) in columns {
        let expected = cells.as_array().unwrap().iter().map(|cell| {
            let number = cell.as_f64().or(cell.as_bool().map(f64::from));
            number.map_or(cell.as_str().unwrap_or_default().to_owned(), |number| number.to_string())
        });
        let own = |(_, own): &(&Role, &String)| own.trim_start_matches('_') == header;
        let actual = match table.source.columns.iter().find(own) {
            Some((&Role::Id, _)) => table
                .integers(Role::Id)
                .unwrap()
                .iter()
                .map(|&id| table.id_text(id).unwrap().into())
                .collect(),
            Some((&role, _)) => texts(table.column(role).unwrap()),
            None => texts(factor(&table, header)),
        };
        assert_eq!(actual, expected.collect::<Vec<_>>(), "{header} in {name}");
    }
}

#[test]
fn every_cell_is_what_other_readers_find() {
    files().for_each(is_as_others_read_it);
}

#[test]
fn a_stream_or_an_archive_gives_the_table_of_the_file() {
    for name in files() {
        let (table, bytes) = (open(name).unwrap(), std::fs::read(path(name)).unwrap());
        let piped = reader(name).read(name, &bytes[..], &schema()).unwrap();
        assert_eq!((content(&piped), &piped.source.sha256), (content(&table), &table.source.sha256));
        let packed = zstd::encode_all(&bytes[..], 0).unwrap();
        assert_eq!(content(&reader(name).read(name, &packed[..], &schema()).unwrap()), content(&table));
    }
}

#[test]
fn formulas_run_in_every_format() {
    let schema = Schema::default().form(&[Role::Default, Role::Score], &[]);
    let reader = Reader::default().filter(after("seen", "2000-01-01")).filter(above("pd", 0.01));
    for name in files() {
        let table = reader.clone().derive(Role::Score, divided("id", 2.0)).open(path(name), &schema).unwrap();
        assert_eq!(table.numbers(Role::Score).unwrap(), [4.0, 5.0], "{name}");
        assert_eq!(table.source.steps.iter().map(|step| step.rows).collect::<Vec<_>>(), [6, 3, 2]);
        crate::warns(
            &table,
            "2 rows left out because a missing value makes --where \"seen > '2000-01-01'\" unknown, the first at line 2",
        );
    }
}

/// A cut may only take bytes that hold no value.
#[test]
fn a_cut_file_never_gives_other_rows() {
    for name in files() {
        let (whole, bytes) = (content(&open(name).unwrap()), std::fs::read(path(name)).unwrap());
        for kept in (1..bytes.len()).step_by(37) {
            if let Ok(table) = reader(name).read(name, &bytes[..kept], &schema()) {
                assert_eq!(content(&table), whole, "{kept} bytes of {name}");
            }
        }
    }
}

#[cfg(feature = "parquet")]
#[test]
fn spark_s_timestamps_keep_their_day_in_utc() {
    is_as_others_read_it("int96.parquet");
}

#[cfg(feature = "statistical")]
mod statistical {
    use cv_testkit::{fails, paper_data};

    use super::*;
    use crate::rules::is;

    #[test]
    fn a_catalog_beside_a_sas_file_gives_its_labels() {
        is_as_others_read_it("labelled.sas7bdat");
        crate::warns(
            &open("labelled.sas7bdat").unwrap(),
            "labelled.sas7bcat, which the file's hash does not cover",
        );
    }

    #[test]
    fn a_missing_code_is_missing_under_its_own_name() {
        is_as_others_read_it("codes.dta");
        let reader = Reader::default().column(Role::Score, "income");
        fails(
            reader.open(path("codes.dta"), &crate::loans()),
            "line 2, column \"income\": \".A\" is a missing value; 2 rows",
        );
    }

    #[test]
    fn a_formula_sees_both_the_code_and_its_label() {
        for (filter, rows) in [(is("grade", "B+"), 2), (above("grade", 1.0), 4)] {
            assert_eq!(
                reader("loans_118").filter(filter).open(path("loans_118.dta"), &schema()).unwrap().rows(),
                rows
            );
        }
    }

    #[test]
    fn a_one_that_is_labelled_good_is_no_default() {
        let reader = Reader::default().column(Role::Default, "good");
        fails(reader.open(path("codes.dta"), &crate::loans()), "\"good\" is the label of the code 1");
    }

    #[test]
    fn a_share_that_sas_shows_as_a_percentage_is_not_scaled_again() {
        let table = Reader::default().percent(Role::Pd).open(path("loans.sas7bdat"), &schema()).unwrap();
        assert_eq!(table.numbers(Role::Pd).unwrap()[3], 0.025);
    }

    #[test]
    fn a_transport_file_must_hold_one_data_set() {
        let bytes = std::fs::read(path("loans_5.xpt")).unwrap();
        // The first three records describe the library.
        fails(crate::read([&bytes[..], &bytes[240..]].concat()), "several data sets");
    }

    #[test]
    #[ignore = "needs CV_DATA"]
    fn the_home_equity_loans_are_read_as_sas_wrote_them() {
        let schema = Schema::default().form(&[Role::Default], &[]).with_factors();
        fails(Reader::default().open(paper_data("hmeq.sas7bdat"), &schema), "add --column default=BAD");
        let table = Reader::default()
            .column(Role::Default, "BAD")
            .open(paper_data("hmeq.sas7bdat"), &schema)
            .unwrap();
        let defaults = table.flags(Role::Default).unwrap().iter().filter(|&&flag| flag).count();
        assert_eq!((table.rows(), defaults, table.factors().len()), (5960, 1189, 12));
        // From pyreadstat.
        let count = |name, cell: &str| texts(factor(&table, name)).iter().filter(|own| *own == cell).count();
        assert_eq!([count("DEBTINC", ""), count("JOB", ""), count("REASON", "DebtCon")], [1267, 279, 3928]);
    }
}
