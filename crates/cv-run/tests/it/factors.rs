//! Risk factors that would flatter or mislead.

use cv_core::simulate::Stream;
use cv_report::Verdict;
use cv_testkit::{close, fails};
use serde_json::json;

use crate::{Desk, attempt, line, result, run, value};

/// Rows of a default flag and what `cells` makes of the row, its risk and the stream.
fn rows(seed: u64, count: usize, cells: impl Fn(usize, f64, &mut Stream) -> String) -> Vec<String> {
    let mut stream = Stream::new(seed, 0);
    let mut row = |row| {
        let risk = stream.normal();
        format!("{},{}", u8::from(risk + 2.0 * stream.normal() > 2.0), cells(row, risk, &mut stream))
    };
    (0..count).map(&mut row).collect()
}

#[test]
fn noise_with_many_categories_is_worth_nothing_on_held_out_rows() {
    let desk = Desk::new();
    let file = desk.file(
        "loans.csv",
        "default,postcode,risk",
        rows(1, 2000, |_, risk, stream| format!("P{},{risk}", stream.index(400))),
    );
    let report = run("factors", &file, json!({}));
    let postcode = |id| value(&report, id, &[("factor", "postcode")]);
    // With about 370 defaults, the AUC of noise has a standard error below 0.025.
    assert!(
        postcode("auc") > 0.75
            && (postcode("auc_cv") - 0.5).abs() < 0.05
            && postcode("information_value_cv") < postcode("information_value") / 5.0
    );
    assert!(line(&report, "strength").text.contains("risk has the highest"));
}

#[test]
fn a_word_and_a_code_get_bins_of_their_own_in_their_own_factor() {
    let desk = Desk::new();
    let cells = |row: usize, risk: f64, _: &mut Stream| match row {
        0 => "unknown,5,1".to_owned(),
        1..100 => "999,999,1".to_owned(),
        _ => format!("{:.1},{},1", 40.0 - 5.0 * risk, row % 1500),
    };
    let file = desk.file("loans.csv", "default,age,balance,flag", rows(2, 2000, cells));
    let report = run("factors", &file, json!({ "special": "age=999" }));
    let size = |factor, bin| report.find("woe", &[("factor", factor), ("bin", bin)]).map(|found| found.n);
    assert_eq!(
        [size("age", "= unknown"), size("age", "= 999"), size("balance", "= 999")],
        [Some(1), Some(99), None]
    );
    assert!(line(&report, "data quality").text.contains("Constant: flag. Words among the numbers: age."));
    fails(attempt("factors", &file, json!({ "special": "agee=999" })), "\"agee\" is no factor");
}

#[test]
fn drift_within_a_file_is_red_for_its_month_alone() {
    let desk = Desk::new();
    let cells = |row: usize, risk: f64, stream: &mut Stream| {
        format!(
            "2024-0{},{},{risk},{}",
            1 + row / 1000,
            stream.normal() + f64::from(row / 1000 == 1),
            2.0 * risk + 0.1 * stream.normal()
        )
    };
    let report = run(
        "factors",
        &desk.file("loans.csv", "default,period,noise,risk,twin", rows(3, 3000, cells)),
        json!({}),
    );
    let verdict = |factor, period| result(&report, "psi", &[("factor", factor), ("period", period)]).verdict;
    assert_eq!(
        [verdict("noise", "2024-02"), verdict("noise", "2024-03"), verdict("risk", "2024-02")],
        [Verdict::Red, Verdict::Green, Verdict::Green]
    );
    assert!(
        line(&report, "over time").verdict == Verdict::Red
            && report.to_html().unwrap().contains("PSI by period")
    );
    close(
        value(&report, "correlation", &[("factor", "risk"), ("with", "twin")]),
        2.0 / 4.01_f64.sqrt(),
        2e-4,
    );
    assert_eq!(result(&report, "vif", &[("factor", "twin")]).verdict, Verdict::Amber);
}

#[test]
fn a_shifted_file_is_not_representative() {
    let desk = Desk::new();
    let file = |seed: u64, shift: f64| {
        desk.file(
            &format!("{seed}.csv"),
            "default,risk,income",
            rows(seed, 3000, |_, risk, stream| format!("{risk},{}", stream.normal() + shift)),
        )
    };
    let [alike, shifted] =
        [0.0, 1.0].map(|shift| run("factors", &file(4, shift), json!({ "reference": file(5, 0.0) })));
    assert_eq!(
        [&alike, &shifted].map(|report| line(report, "representative").verdict),
        [Verdict::Green, Verdict::Red]
    );
    assert!(line(&shifted, "representative").text.ends_with("Significantly different: income."));
    close(value(&shifted, "wasserstein", &[("factor", "income")]), 1.0, 0.1);
}
