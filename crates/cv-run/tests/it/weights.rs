//! Weights and repeated obligors in whole reports.

use std::path::PathBuf;

use cv_report::{Report, Verdict};
use cv_testkit::{Sampled, close, fails, relative};
use serde_json::{Value, json};

use crate::{Desk, attempt, example, line, result, run, value, warns};

/// Every n-th row of an example: with frequency weights from 0 to 3, and written out as often as they say.
fn both(desk: &Desk, name: &str, step: usize) -> [PathBuf; 2] {
    let text = std::fs::read_to_string(example(name)).unwrap();
    let (header, rows) = text.split_once('\n').unwrap();
    let rows = || rows.lines().step_by(step).enumerate().map(|(i, row)| (row, i * 7 % 4));
    [
        desk.file(
            &format!("{name}_weighted.csv"),
            &format!("{header},times"),
            rows().map(|(row, times)| format!("{row},{times}")),
        ),
        desk.file(
            &format!("{name}_repeated.csv"),
            header,
            rows().flat_map(|(row, times)| std::iter::repeat_n(row, times)),
        ),
    ]
}

/// The results agree but for the order of summation.
fn agree(a: &Report, b: &Report) {
    assert_eq!((a.results.len(), &a.summary), (b.results.len(), &b.summary));
    for (a, b) in a.results.iter().zip(&b.results) {
        assert_eq!((&a.id, &a.scope, a.n, a.verdict), (&b.id, &b.scope, b.n, b.verdict));
        let figures = [a, b].map(|found| {
            [
                found.value,
                found.std_error,
                found.lower,
                found.upper,
                found.statistic,
                found.p_value,
                found.power,
            ]
        });
        for (x, y) in figures[0].iter().zip(figures[1]) {
            let is_near = x.zip(y).map_or(*x == y, |(x, y)| (x - y).abs() <= 1e-9 * x.abs() + 1e-13);
            assert!(is_near, "{a:?} is not {b:?}");
        }
    }
}

#[test]
fn frequency_weights_give_the_results_of_repeated_rows() {
    let desk = Desk::new();
    let capital = json!({ "columns": { "id": "" }, "rho": 0.05, "lgd": 0.45, "asset_class": "corporate" });
    for (command, name, reference, options) in [
        ("pd", "loans", Some("loans"), capital),
        (
            "pd",
            "loans",
            None,
            json!({ "columns": { "id": "", "grade": "", "group": "segment", "segment": "" }, "cut_off": 0.02, "search": "exposure" }),
        ),
        ("pd", "loans", None, json!({ "columns": { "grade": "" } })),
        ("lgd", "lgd", Some("lgd_reference"), json!({ "draws": 50 })),
        ("factors", "applications", Some("applications_reference"), json!({})),
    ] {
        let (files, references) = (both(&desk, name, 3), reference.map(|name| both(&desk, name, 3)));
        let [mut weighted, repeated] = [0, 1].map(|i| {
            let mut options = options.clone();
            options["reference"] = references.as_ref().map_or(Value::Null, |references| json!(references[i]));
            options
        });
        (weighted["weights"], weighted["columns"]["weight"]) = (json!("frequency"), json!("times"));
        agree(&run(command, &files[0], weighted), &run(command, &files[1], repeated));
    }
}

fn sampled(desk: &Desk, columns: &[&str]) -> PathBuf {
    let loans = Sampled::load();
    let cells: Vec<Vec<f64>> = columns.iter().map(|column| loans.numbers(column)).collect();
    let row = |row: usize| cells.iter().map(|column| column[row].to_string()).collect::<Vec<_>>().join(",");
    desk.file("sampled.csv", &columns.join(","), (0..loans.ids.len()).map(row))
}

#[test]
fn sampling_weights_reach_every_figure_or_it_says_so() {
    let (desk, oracle) = (Desk::new(), Sampled::load().oracle);
    let file = sampled(&desk, &["id", "weight", "pd", "default", "group"]);
    warns(&run("pd", &file, json!({})), "--column weight=");
    let report =
        run("pd", &file, json!({ "columns": { "weight": "weight", "group": "group" }, "cut_off": 0.15 }));
    for (id, expected) in [("auc", "auc"), ("auc_robust", "auc"), ("ks", "ks"), ("brier", "brier")] {
        close(value(&report, id, &[]), oracle.number(expected), 1e-14);
    }
    relative(result(&report, "auc_robust", &[]).std_error.unwrap(), oracle.number("auc_se"), 1e-12);
    relative(value(&report, "observed_to_expected", &[]), oracle.at("r").number("ratio"), 1e-12);
    close(value(&report, "approval_ratio", &[]), oracle.numbers("fairness")[1], 1e-14);
    for id in ["jeffreys", "hosmer_lemeshow", "mann_whitney", "spiegelhalter"] {
        assert_eq!(result(&report, id, &[]).reason.as_deref(), Some("it has no form for sampling weights"));
    }
    assert_eq!(
        [&line(&report, "discrimination").based_on[0], &line(&report, "calibration").based_on[0]],
        ["auc_robust", "calibration_robust"]
    );

    let weighted = json!({ "columns": { "weight": "weight" } });
    let losses = run("lgd", &sampled(&desk, &["id", "weight", "predicted", "realised"]), weighted.clone());
    close(value(&losses, "t_test", &[]), oracle.at("r").number("error"), 1e-14);
    relative(
        result(&losses, "t_test_robust", &[]).std_error.unwrap(),
        oracle.at("r").number("error_se"),
        1e-12,
    );
    assert_eq!(result(&losses, "gauc", &[]).verdict, Verdict::Undefined);
    let factors = run("factors", &sampled(&desk, &["id", "weight", "rival", "default"]), weighted);
    close(value(&factors, "auc_by_value", &[("factor", "rival")]), oracle.number("rival_auc"), 1e-14);
}

#[test]
fn a_bad_weight_is_an_error_that_names_the_row() {
    let desk = Desk::new();
    for (weights, kind, words) in [
        (["1", "-2"], "sampling", "line 3"),
        (["1", "NaN"], "sampling", "line 3"),
        (["0", "0"], "sampling", "every weight is 0, from data row 1 to row 2"),
        (["1", "2.5"], "frequency", "data row 2 has 2.5"),
    ] {
        let file = desk.file(
            "loans.csv",
            "pd,default,w",
            [format!("0.1,0,{}", weights[0]), format!("0.2,1,{}", weights[1])],
        );
        fails(attempt("pd", &file, json!({ "columns": { "weight": "w" }, "weights": kind })), words);
    }
}

#[test]
fn facilities_of_one_obligor_count_once() {
    let desk = Desk::new();
    // 26 defaults of 500 at a PD of 4% are no surprise, but 104 of 2,000 would be.
    let file = desk.file(
        "loans.csv",
        "id,pd,default",
        (0..2000).map(|row| format!("{},0.04,{}", row / 4, u8::from(row / 4 < 26))),
    );
    let report = run("pd", &file, json!({}));
    assert_eq!(
        [result(&report, "jeffreys", &[]).verdict, line(&report, "calibration").verdict],
        [Verdict::Red, Verdict::Green]
    );
    close(value(&report, "effective_obligors", &[]), 499.0, 1e-9);
}

#[test]
fn overlapping_windows_are_compared_with_the_year_ends() {
    let report = |frequency| {
        run(
            "pd",
            &example("snapshots"),
            json!({ "cohorts": frequency, "default_events": example("default_events") }),
        )
    };
    let (yearly, quarterly) = (report("yearly"), report("quarterly"));
    let [all, apart] =
        ["long_run_default_rate", "long_run_default_rate_disjoint"].map(|id| value(&quarterly, id, &[]));
    assert_eq!(apart, value(&yearly, "long_run_default_rate", &[]));
    close(value(&quarterly, "overlap_difference", &[]), all - apart, 1e-15);
    close(value(&quarterly, "long_run_test", &[]), all - value(&quarterly, "long_run_pd", &[]), 1e-15);
    assert_eq!(line(&quarterly, "across periods").based_on, ["long_run_test"]);
}
