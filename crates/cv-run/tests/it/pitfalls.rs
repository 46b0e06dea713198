//! Faults that a validator would not notice, each with its right value.

use cv_report::Verdict;
use cv_testkit::{close, fails, paper_data, printed};
use serde_json::json;

use crate::{Desk, attempt, line, result, run, value, warns};

#[test]
fn a_defaulted_exposure_takes_its_elbe() {
    let desk = Desk::new();
    let file = desk.file(
        "book.csv",
        "pd,lgd,exposure,asset_class,best",
        ["1,0.45,100,mortgage,0.35", "0.01,0.2,0,mortgage,"],
    );
    let report = run("capital", &file, json!({ "columns": { "elbe": "best" }, "draws": 2000 }));
    close(value(&report, "rwa", &[]), 125.0, 1e-12);
    close(value(&report, "expected_loss", &[]), 35.0, 1e-12);
    warns(&run("capital", &file, json!({ "draws": 2000 })), "--column elbe=NAME");
}

#[test]
fn floors_and_advice_work() {
    let desk = Desk::new();
    let book = |pd: f64| desk.file("book.csv", "pd,lgd,exposure", [format!("{pd},0.45,100")]);
    printed(
        value(&run("capital", &book(1e-4), json!({ "scaling": "basel2", "pd_floor": "basel2" })), "rwa", &[]),
        "15.31",
    );
    warns(&run("capital", &book(0.01), json!({ "asset_class": "sme:25000000" })), "sales are in millions");
    let mut sovereign = json!({ "asset_class": "sovereign", "pd_floor": "basel3" });
    fails(attempt("capital", &book(5e-6), sovereign.clone()), r#"--derive 'pd=GREATEST("pd", 0.0001)'"#);
    sovereign["derive"] = json!(r#"pd=GREATEST("pd", 0.0001)"#);
    assert!(value(&run("capital", &book(5e-6), sovereign), "rwa", &[]) > 0.0);
}

#[test]
fn the_warning_of_defaulted_rows_prints_a_filter_that_works() {
    let desk = Desk::new();
    for (header, pds, printed, filter) in [
        ("pd", [0.01, 0.02, 1.0], r#"--where "pd < 1""#, "pd < 1"),
        ("PD (%)", [1.0, 2.0, 100.0], r#"--where '"PD (%)" < 100'"#, r#""PD (%)" < 100"#),
    ] {
        let file = desk.file(
            "loans.csv",
            &format!("{header},default"),
            pds.iter().zip([0, 1, 1]).map(|(pd, default)| format!("{pd},{default}")),
        );
        warns(&run("pd", &file, json!({})), printed);
        assert_eq!(run("pd", &file, json!({ "where": filter })).inputs[0].rows, 2);
    }
}

#[test]
fn any_headers_give_a_workbook() {
    let desk = Desk::new();
    let long = "months_since_last_delinquency";
    let header = format!(
        "default,{long}_12m,{long}_24m,Age,age,Summary,History,\"two\nlines\",[/],{}",
        "😀".repeat(20)
    );
    let file = desk.file(
        "factors.csv",
        &header,
        (0..100).map(|row| format!("{}{}", row % 2, format!(",{}", row % 7).repeat(9))),
    );
    assert_eq!(
        run("factors", &file, json!({ "xlsx": desk.path("report.xlsx") }))
            .sections
            .iter()
            .filter(|section| section.title.starts_with(long))
            .count(),
        2
    );
    assert!(std::fs::read(desk.path("report.xlsx")).unwrap().starts_with(b"PK"));
}

#[test]
#[ignore = "needs CV_DATA"]
fn public_files_run_as_stored() {
    let report = run("pd", &paper_data("meliora_pd.csv"), json!({}));
    for (grade, p) in [("A", "0.01995857"), ("B", "0.84955196"), ("C", "0.59864873")] {
        printed(result(&report, "jeffreys", &[("grade", grade)]).p_value.unwrap(), p);
    }
    let ungraded = run("pd", &paper_data("meliora_pd.csv"), json!({ "columns": { "grade": "" } }));
    assert_eq!(
        [line(&ungraded, "calibration").verdict, line(&ungraded, "shape").verdict],
        [Verdict::Green, Verdict::Red]
    );
    let factors = run("factors", &paper_data("hmeq.sas7bdat"), json!({ "columns": { "default": "BAD" } }));
    assert_eq!(value(&factors, "missing_share", &[("factor", "DEBTINC")]), 1267.0 / 5960.0);
}
