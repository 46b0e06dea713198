//! Planted faults that the summary must not hide.

use cv_report::Verdict;
use cv_testkit::close;
use serde_json::json;

use crate::{Desk, example, line, run, value};

/// Whether a row defaults, so that any thousand consecutive ones do so at exactly the rate.
fn defaults(row: usize, rate: f64) -> u8 {
    u8::from(((row * 7 % 1000) as f64) < 1000.0 * rate - 0.5)
}

#[test]
fn a_wrong_shape_is_red_though_the_level_is_right() {
    let desk = Desk::new();
    let rows =
        (0..10_000).map(|row| format!("{},{}", 0.005 + 0.01 * (row / 1000) as f64, defaults(row, 0.05)));
    let report = run("pd", &desk.file("loans.csv", "pd,default", rows), json!({}));
    assert_eq!(
        [line(&report, "calibration").verdict, line(&report, "shape").verdict],
        [Verdict::Green, Verdict::Red]
    );
}

#[test]
fn weak_segments_and_sub_populations_are_named() {
    let desk = Desk::new();
    let row = |row: usize| {
        let (segment, pd) = (["A", "B", "C", "D"][row / 8000], [0.01, 0.1][row / 1000 % 2]);
        let rate = match segment {
            "B" => 1.5 * pd,
            "C" => 0.055,
            _ => pd,
        };
        format!("{segment},{},{pd},{}", segment.to_lowercase(), defaults(row, rate))
    };
    let report = run(
        "pd",
        &desk.file("loans.csv", "segment,region,pd,default", (0..32_000).map(row)),
        json!({ "search": ["region"] }),
    );
    let segments = line(&report, "segments");
    assert!(
        segments.verdict == Verdict::Red
            && segments.text.contains("too low in B (1.5 times")
            && segments.text.contains("poorly in C (AUC 0.500)"),
        "{segments:?}"
    );
    assert!(
        line(&report, "search").text.contains("too low where region = b (allowing for 4 sub-populations")
    );
    assert!(line(&report, "discrimination").text.contains("No AUC floor is set"));
    let floored = run("pd", &desk.path("loans.csv"), json!({ "thresholds": { "auc_amber": 0.6 } }));
    assert!(!line(&floored, "discrimination").text.contains("No AUC floor"));
}

#[test]
fn a_falling_auc_shows_in_the_trend() {
    let desk = Desk::new();
    let row = |row: usize| {
        let (year, is_risky) = (row / 4000, row / 1000 % 2);
        format!(
            "{},{},{}",
            2021 + year,
            [0.01, 0.09][is_risky],
            defaults(row, 0.05 + [-0.01, 0.01][is_risky] * (4 - year) as f64)
        )
    };
    let report = run("pd", &desk.file("loans.csv", "period,pd,default", (0..16_000).map(row)), json!({}));
    assert_eq!(
        [line(&report, "discrimination").verdict, line(&report, "trend").verdict],
        [Verdict::Green, Verdict::Red]
    );
}

#[test]
fn a_failed_calibration_shows_pds_that_would_fit() {
    let report = run(
        "pd",
        &example("loans"),
        json!({ "where": "period = 2024", "derive": { "pd": "pd / 2" }, "columns": { "period": "" } }),
    );
    for id in ["pd_shifted", "pd_quasi_moment_matching"] {
        let expected: f64 = report
            .results
            .iter()
            .filter(|found| found.id == id)
            .map(|found| found.n as f64 * found.value.unwrap())
            .sum();
        close(expected, value(&report, "defaults", &[]), 1e-9);
    }
}

#[test]
fn a_group_that_is_approved_less_or_overcharged_is_flagged() {
    let desk = Desk::new();
    let rows = (0..20_000).map(|row| {
        format!(
            "{},{},{}",
            ["f", "m"][row / 10_000],
            if row < 5000 { 0.08 } else { 0.03 },
            defaults(row, 0.03)
        )
    });
    let file = desk.file("loans.csv", "sex,pd,default", rows);
    let report = run("pd", &file, json!({ "columns": { "group": "sex" }, "cut_off": 0.05 }));
    assert_eq!(value(&report, "approval_ratio", &[]), 0.5);
    assert!(
        line(&report, "fairness").verdict == Verdict::Red
            && line(&report, "fairness").text.contains("below four fifths")
    );
}

#[test]
fn rounding_moves_the_auc_by_no_more_than_its_bound() {
    let auc = |options| run("pd", &example("loans"), options);
    let exact = auc(json!({ "columns": { "pd": "challenger" } }));
    let rounded = auc(json!({ "derive": { "pd": "ROUND(challenger, 2)" }, "rounded": 2 }));
    let error = (value(&exact, "auc", &[]) - value(&rounded, "auc", &[])).abs();
    assert!(error > 0.0 && error <= value(&rounded, "auc_rounding_bound", &[]));
}

#[test]
fn numbered_periods_overlap_only_if_many_defaults_recur() {
    let desk = Desk::new();
    // Each period has 100 defaulters among 1,000 obligors, of whom all but `step` defaulted in the one before.
    let report = |step: usize| {
        let row = |row: usize| {
            let (period, id) = (row / 1000, row % 1000);
            let defaulted = (period * step..period * step + 100).contains(&id);
            format!("{id},{},{},{}", period + 1, 0.02 + 0.001 * (id % 7) as f64, u8::from(defaulted))
        };
        run("pd", &desk.file("loans.csv", "id,period,pd,default", (0..4000).map(row)), json!({"rho": 0.12}))
    };
    let (apart, overlapping) = (report(95), report(25));
    assert_eq!(line(&apart, "trend").based_on, ["auc_trend"]);
    assert_eq!(line(&apart, "across periods").based_on, ["normal_test_t"]);
    assert_eq!(line(&overlapping, "trend").verdict, Verdict::Info);
    assert_eq!(line(&overlapping, "across periods").verdict, Verdict::Info);
}
