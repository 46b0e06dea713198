//! Tables that are saved.

use cv_core::table::{Role, Schema, Table};
use cv_io::{Reader, SampleFormat, write_table};
use cv_testkit::fails;

use crate::{content, read};

const FILE: &str = "Loan ID;Year;Rating;PD (%);default_date;Defaulted;pd;home\n\
    L-1;2024;A;0,03;;;7;own\n007;2023;\"B, \"\"weak\"\"\";2,5;31.03.2024;yes;1.234,5;\n8;2023;A;1e-10;;no;;rent\n";

fn schema() -> Schema {
    let optional = [Role::Id, Role::Period, Role::Grade, Role::Pd, Role::DefaultDate];
    Schema::default()
        .form(&[Role::Default], &optional)
        .with_gaps(&[Role::DefaultDate])
        .with_factors()
        .with_outcome(Role::Default)
}

fn saved(table: &Table, format: SampleFormat) -> Vec<u8> {
    let mut bytes = Vec::new();
    write_table(table, format, &mut bytes).unwrap();
    bytes
}

#[test]
fn roles_are_the_headers_and_pending_rows_come_last() {
    let table =
        Reader::default().keep_id_texts().column(Role::Pd, "PD (%)").read("f", FILE.as_bytes(), &schema());
    let expected = "id,period,grade,pd,default,default_date,pd_factor,home\n\
        007,2023,\"B, \"\"weak\"\"\",0.025,1,2024-03-31,1234.5,\n8,2023,A,1e-12,0,,,rent\nL-1,2024,A,0.0003,,,7,own\n";
    assert_eq!(String::from_utf8(saved(&table.unwrap(), SampleFormat::Csv)).unwrap(), expected);
}

#[test]
fn a_saved_table_reads_back_the_same() {
    let row = |i: u32| {
        let (amount, flag) =
            if i % 999 == 5 { ("unknown".into(), "1") } else { ((f64::from(i) / 8.0).to_string(), "0") };
        let (year, flag) = if i < 39_000 { (2023, flag) } else { (2024, "") };
        format!(
            "L{i},{year}Q1,G{},{},,{flag},{amount},{}\n",
            i % 7,
            1.0 / f64::from(i + 1),
            ["", "a;b"][i as usize % 2]
        )
    };
    let file = "id,period,grade,pd,default_date,default,amount,home\n".to_owned()
        + &(0..40_000).map(row).collect::<String>();
    let reader = Reader::default().keep_id_texts();
    let table = reader.read("f", file.as_bytes(), &schema()).unwrap();
    assert!(table.pending.is_some() && table.words("amount").is_some());
    let formats = [SampleFormat::Csv, SampleFormat::Parquet];
    for &format in &formats[..if cfg!(feature = "parquet") { 2 } else { 1 }] {
        assert!(
            content(&reader.read("f", &saved(&table, format)[..], &schema()).unwrap()) == content(&table),
            "{format:?}"
        );
    }
}

#[test]
fn what_cannot_be_saved_is_an_error() {
    fails(write_table(&read("id,default\nL-1,0\n").unwrap(), SampleFormat::Csv, Vec::new()), "keep_id_texts");
    fails(write_table(&Table::new("empty"), SampleFormat::Csv, Vec::new()), "no columns");
    fails(write_table(&read("default\n0\n").unwrap(), SampleFormat::Csv, &mut [0; 3][..]), "the sample: ");
}
