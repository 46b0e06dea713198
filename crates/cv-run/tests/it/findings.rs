//! Findings, the proposed assessment, and the previous report. The files are counts whose faults are plain arithmetic.

use std::path::PathBuf;

use cv_report::{Report, Status};
use cv_testkit::{fails, testdata};
use serde_json::json;

use crate::{Desk, attempt, example, run};

const PDS: [f64; 4] = [0.01, 0.02, 0.04, 0.08];

/// Three segments with four grades each. `cell` gives a segment's and a grade's obligors and default rate.
fn counts(desk: &Desk, name: &str, cell: impl Fn(&str, usize) -> (f64, f64)) -> PathBuf {
    let line = |segment: &str, grade: usize| {
        let (obligors, rate) = cell(segment, grade);
        format!("{segment},G{grade},{},{obligors},{},{obligors}", PDS[grade], (obligors * rate).round())
    };
    let lines = ["Corporate", "Retail", "SME"]
        .into_iter()
        .flat_map(|segment| (0..4).map(move |grade| line(segment, grade)));
    desk.file(name, "segment,grade,pd,obligors,defaults,exposure", lines)
}

fn sound(desk: &Desk) -> PathBuf {
    counts(desk, "sound.csv", |_, grade| (5000.0, PDS[grade]))
}

fn weak_segment(desk: &Desk) -> PathBuf {
    counts(desk, "segment.csv", |segment, grade| {
        (5000.0, PDS[grade] * if segment == "SME" { 1.5 } else { 1.0 })
    })
}

fn found(report: &Report) -> Vec<(&str, u8, Status)> {
    report
        .findings
        .iter()
        .flatten()
        .map(|finding| (finding.id.as_str(), finding.severity, finding.status))
        .collect()
}

#[test]
fn a_sound_model_has_no_finding_and_a_list_of_what_was_not_tested() {
    let desk = Desk::new();
    let report = run("pd", &sound(&desk), json!({}));
    assert_eq!((found(&report), report.assessment), (vec![], Some(1)));
    assert!(
        report
            .untested
            .iter()
            .any(|untested| untested.area == "stability" && untested.reason.contains("reference"))
    );
}

#[test]
fn one_weak_segment_is_one_finding_that_names_it() {
    let desk = Desk::new();
    // 375 defaults too many are a sixth of the 2,250 expected, between the limits of 15% and 30%.
    let report = run("pd", &weak_segment(&desk), json!({}));
    assert_eq!((found(&report), report.assessment), (vec![("pd_too_low", 3, Status::New)], Some(3)));
    let finding = &report.findings.as_ref().unwrap()[0];
    assert_eq!(finding.title, "The PDs are too low in segment SME");
    assert!(
        finding.text.contains("1,125 defaults where the PDs expected 750") && finding.text.contains("16.67%"),
        "{}",
        finding.text
    );
    assert!(
        finding.based_on.contains(&"jeffreys".into())
            && finding.based_on.contains(&"segment_level_holm".into())
    );

    for (options, severity) in [
        (json!({ "thresholds": { "miss_major": 0.2 } }), 2),
        (json!({ "thresholds": { "miss_severe": 0.16 } }), 4),
        (
            json!({ "lgd": 0.45, "asset_class": "corporate", "thresholds": { "rwa_major": 0.01, "rwa_severe": 0.02 } }),
            4,
        ),
        (
            json!({ "lgd": 0.45, "asset_class": "corporate", "thresholds": { "rwa_major": 0.2, "rwa_severe": 0.3 } }),
            2,
        ),
    ] {
        assert_eq!(run("pd", &weak_segment(&desk), options).assessment, Some(severity));
    }
}

#[test]
fn a_collapse_in_ranking_takes_in_the_grades_that_it_makes_fail() {
    let (desk, flat) = (Desk::new(), [0.033, 0.036, 0.039, 0.042]);
    let report = run(
        "pd",
        &counts(&desk, "flat.csv", |_, grade| (5000.0, flat[grade])),
        json!({ "reference": sound(&desk) }),
    );
    assert_eq!(found(&report), [("weak_ranking", 4, Status::New)]);
    assert!(report.findings.unwrap()[0].based_on.contains(&"holm".into()));
}

#[test]
fn a_shift_is_a_finding_only_if_it_is_too_large_for_chance() {
    let desk = Desk::new();
    let shifted =
        |size: f64| counts(&desk, "shifted.csv", |_, grade| (size * [1.0, 2.0, 3.0, 6.0][grade], PDS[grade]));
    let reference =
        desk.file("reference.csv", "grade,obligors", (0..4).map(|grade| format!("G{grade},15000")));
    let options = json!({ "reference": reference, "grade_order": "ascending" });
    assert_eq!(found(&run("pd", &shifted(2000.0), options.clone())), [("population_shift", 3, Status::New)]);
    let few = desk.file("few.csv", "grade,obligors", ["G0,1", "G1,2", "G2,3", "G3,6"]);
    let report = run("pd", &few, options);
    assert_eq!(
        (report.verdict(), found(&report), report.assessment),
        (cv_report::Verdict::Red, vec![], None)
    );
}

#[test]
fn findings_continue_close_or_stay_open_untested() {
    let desk = Desk::new();
    let (first, second) = (desk.path("first.json"), desk.path("second.json"));
    run("pd", &weak_segment(&desk), json!({ "json": first }));
    assert_eq!(
        found(&run("pd", &weak_segment(&desk), json!({ "previous": first }))),
        [("pd_too_low", 3, Status::Continuing)]
    );

    let cured = run("pd", &sound(&desk), json!({ "previous": first, "json": second }));
    assert_eq!((found(&cured), cured.assessment), (vec![("pd_too_low", 3, Status::Closed)], Some(1)));
    let defaults =
        cured.previous.unwrap().figures.into_iter().find(|figure| figure.id == "defaults").unwrap();
    assert_eq!((defaults.previous, defaults.current), (Some(2625.0), Some(2250.0)));
    assert_eq!(found(&run("pd", &sound(&desk), json!({ "previous": second }))), []);

    let no_outcomes = desk.file("live.csv", "grade,pd,obligors", ["A,0.01,100", "B,0.02,100"]);
    assert_eq!(
        found(&run("pd", &no_outcomes, json!({ "previous": first }))),
        [("pd_too_low", 3, Status::Continuing)]
    );
    fails(attempt("lgd", &example("lgd"), json!({ "previous": first, "draws": 2 })), "PD model validation");
    fails(attempt("pd", &sound(&desk), json!({ "previous": first, "json": first })), "would overwrite");
    fails(attempt("pd", &sound(&desk), json!({ "previous": example("lgd") })), "not a report");
}

#[test]
fn a_report_without_findings_is_assessed_by_todays_rules() {
    let desk = Desk::new();
    let mut old = run("pd", &weak_segment(&desk), json!({}));
    (old.findings, old.assessment) = (None, None);
    std::fs::write(desk.path("old.json"), old.to_json().unwrap()).unwrap();
    let report = run("pd", &sound(&desk), json!({ "previous": desk.path("old.json") }));
    assert_eq!(
        (found(&report), report.previous.as_ref().unwrap().assessment),
        (vec![("pd_too_low", 3, Status::Closed)], Some(3))
    );
    let released = run("pd", &sound(&desk), json!({ "previous": testdata("formats/report_1.json") }));
    assert!(
        released
            .previous
            .unwrap()
            .figures
            .iter()
            .any(|figure| figure.id == "auc" && figure.previous.is_some())
    );
}

#[test]
fn an_lgd_that_is_too_low_is_rated_by_its_effect_on_rwa() {
    let desk = Desk::new();
    let lines = (0..400).map(|i| {
        format!(
            "{0},{1}",
            0.2 + 0.2 * f64::from(i % 2),
            1.07 * (0.2 + 0.2 * f64::from(i % 2)) + [-0.05, 0.05][i as usize / 2 % 2]
        )
    });
    let report = run("lgd", &desk.file("lgd.csv", "predicted,realised", lines), json!({ "draws": 2 }));
    assert_eq!(found(&report), [("estimates_biased", 3, Status::New)]);
    assert!(report.findings.unwrap()[0].text.contains("about 7.00% higher"));
}
