//! The configuration file, and what earlier releases saved.

use cv_report::{Report, Verdict};
use cv_testkit::testdata;

use crate::{Desk, printed, whole};

const FILE: &str = "class,n,bad,pd\nB,99,15,0.0966\nA,50,1,0.01\n";

#[test]
fn the_printed_default_changes_nothing() {
    let desk = Desk::with("file", FILE);
    desk.write("c.toml", printed(&mut desk.command("config")));
    let run = "pd file --column grade=class --column defaults=bad";
    assert_eq!(desk.report(&format!("{run} --config c.toml")), desk.report(run));
}

#[test]
fn a_configuration_of_version_1_sets_columns_order_and_thresholds() {
    let desk = Desk::with("file", FILE);
    desk.write("c.toml", std::fs::read(testdata("formats/config_1.toml")).unwrap());
    let report = desk.report("pd file --config c.toml");
    // p = 0.039, which the default policy calls amber.
    assert_eq!(report.find("jeffreys", &[("grade", "B")]).unwrap().verdict, Verdict::Red);
    assert!(whole(&report, "auc_by_grade").value < Some(0.5));
    assert_eq!(report.settings["seed"], 7.into());
    assert!(
        whole(&desk.report("pd file --config c.toml --grade-order A,B"), "auc_by_grade").value > Some(0.5)
    );
}

#[test]
fn a_report_of_schema_1_opens_whole() {
    let saved = std::fs::read_to_string(testdata("formats/report_1.json")).unwrap();
    let value = |json: &str| serde_json::from_str::<serde_json::Value>(json).unwrap();
    assert_eq!(value(&Report::from_json(&saved).unwrap().to_json().unwrap()), value(&saved));
    cv_testkit::fails(Report::from_json(r#"{"schema": 2}"#), "2");
}

#[test]
fn a_faulty_configuration_is_refused() {
    let desk = Desk::with("file", "pd,default\n0.1,0\n");
    for (text, words) in [
        ("seed = 1", "version = 1"),
        ("version = 2\nnew = 1", "version 2"),
        ("version = 1\nsead = 1", "line 2: unknown field `sead`"),
        ("version = 1\n[thresholds]\np_ambre = 0.1", "line 3: unknown field `p_ambre`"),
        ("version = 1\n[columns]\ncolour = \"x\"", "`colour`"),
        ("version = 1\n[thresholds]\np_red = 0.2", "p_red"),
        ("version = 1\n[thresholds]\np_amber = nan", "p_amber"),
    ] {
        desk.write("c.toml", text);
        desk.refuses("pd file --config c.toml", words);
    }
}
