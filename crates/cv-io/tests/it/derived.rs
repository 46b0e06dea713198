use cv_core::table::{Role, Schema, Value};
use cv_io::{Missing, Reader};
use cv_testkit::fails;

use crate::rules::{above, copy, divided, is, rule};
use crate::{factor_names, labels, read_with};

#[test]
fn a_formula_takes_the_place_of_a_column() {
    let reader = Reader::default()
        .derive(Role::Default, is("status", "Charged Off"))
        .derive(Role::Pd, divided("pd", 10_000.0))
        .derive(Role::Grade, above("pd", 100.0));
    let table = read_with(&reader, "status;pd\nFully Paid;25\nCharged Off;1.250,5\n").unwrap();
    assert_eq!(table.flags(Role::Default).unwrap(), [false, true]);
    assert_eq!(table.numbers(Role::Pd).unwrap(), [25.0 / 1e4, 1250.5 / 1e4]);
    assert_eq!(labels(&table, Role::Grade), ["false", "true"]);
    assert_eq!(table.source.columns[&Role::Pd], "pd / 10000");
    assert_eq!(table.source.derived, [Role::Default, Role::Pd, Role::Grade]);
}

#[test]
fn a_derived_value_is_checked_as_a_cell_is() {
    let reader = Reader::default().derive(Role::Pd, divided("bp", 100.0));
    fails(read_with(&reader, "bp,default\n50,0\n250,0\n"), "line 3, column \"bp / 100\": \"2.5\" is above 1");
    fails(read_with(&reader, "bp,default\n50,0\nx,0\n"), "line 3: in --derive \"bp / 100\": no number");
    let gap = "bp,default\n50,0\n,1\n";
    fails(read_with(&reader, gap), "\"NULL\" is a missing value; 1 row has");
    assert_eq!(read_with(&reader.missing(Missing::Drop), gap).unwrap().numbers(Role::Pd).unwrap(), [0.5]);
    fails(
        read_with(&Reader::default().derive(Role::Default, divided("n", 1.0)), "n\n1\n2\n"),
        "\"2\" is not a flag",
    );
    fails(read_with(&Reader::default().derive(Role::Lgd, copy("a")), "a,default\n1,0\n"), "do not fit");
}

#[test]
fn a_cell_that_is_passed_on_keeps_its_digits_and_its_unit() {
    let reader = Reader::default().derive(Role::Id, copy("number")).derive(Role::Pd, copy("risk (%)"));
    let table = read_with(&reader, "number,risk (%),default\n009007199254740993,2.5,0\n").unwrap();
    assert_eq!(table.id_text(table.integers(Role::Id).unwrap()[0]).unwrap(), "009007199254740993");
    assert_eq!(table.numbers(Role::Pd).unwrap(), [0.025]);
}

#[test]
fn percentages_beside_computed_numbers_need_a_decision() {
    let or_half = rule("COALESCE(risk, 0.5)", &["risk (%)"], |row| {
        Ok(if row.is_missing(0) { Value::Number(0.5) } else { Value::Cell(0) })
    });
    let (reader, file) = (Reader::default().derive(Role::Pd, or_half), "risk (%),default\n2.5,0\n,1\n");
    fails(
        read_with(&reader, file),
        "\"0.5\" may or may not be a percentage, as \"2.5\" at line 2 is; add --percent pd",
    );
    assert_eq!(
        read_with(&reader.percent(Role::Pd), file).unwrap().numbers(Role::Pd).unwrap(),
        [0.025, 0.005]
    );
}

#[test]
fn what_an_outcome_is_made_of_is_no_risk_factor() {
    let file = &b"age,dpd,defaulted,closed\n30,120,1,2024-03-31\n40,0,0,\n"[..];
    let schema = Schema::default().form(&[Role::Default], &[]).with_factors();
    let reader = Reader::default().derive(Role::Default, above("dpd", 90.0)).filter(above("age", 0.0));
    assert_eq!(factor_names(&reader.read("f", file, &schema).unwrap()), ["age", "closed"]);

    let schema =
        Schema::default().form(&[Role::DefaultDate], &[]).with_gaps(&[Role::DefaultDate]).with_factors();
    let reader = Reader::default().derive(Role::DefaultDate, copy("closed"));
    assert_eq!(factor_names(&reader.read("f", file, &schema).unwrap()), ["age", "dpd", "defaulted"]);
}

#[test]
fn a_marker_does_not_hide_the_verdict_of_a_condition() {
    let reader =
        Reader::default().derive(Role::Default, above("dpd", 90.0)).missing_markers(vec!["0".into()]);
    assert_eq!(read_with(&reader, "dpd\n5\n95\n").unwrap().flags(Role::Default).unwrap(), [false, true]);
}

#[test]
fn a_name_in_a_formula_makes_no_header_of_a_row() {
    let (reader, schema) =
        (Reader::default().derive(Role::Grade, copy("A")), Schema::default().form(&[Role::Grade], &[]));
    fails(reader.read("f", &b"n,class\n1,b\n2,a\n3,c\n"[..], &schema), "no A, but");
    let table = reader.read("f", &b"Title\n2023,A\n1,b\n"[..], &schema).unwrap();
    assert_eq!(labels(&table, Role::Grade), ["b"]);
}
