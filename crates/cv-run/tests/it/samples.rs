//! From records to the sample, against DuckDB.

use std::path::Path;

use cv_report::{Report, Verdict};
use cv_testkit::{Oracle, close, fails, paper_data};
use serde_json::{Value, json};

use crate::{Desk, attempt, example, line, result, run, value, warns};

/// Asserts that the report has exactly the oracle's cohorts, grade by grade.
fn has_cohorts(report: &Report, key: &str) {
    let by_cell =
        report.results.iter().filter(|found| found.id == "defaults" && found.scope.iter().len() == 2);
    let cells = by_cell.filter_map(|found| {
        Some(json!([found.scope.get("period")?, found.scope.get("grade")?, found.n, found.value? as u64]))
    });
    let mut cells: Vec<Value> = cells.collect();
    cells.sort_by_key(|cell| [0, 1].map(|i| cell[i].as_str().unwrap().to_owned()));
    assert_eq!(Value::from(cells), Oracle::load("sample").at(key).0);
}

fn of_snapshots(frequency: &str) -> Value {
    json!({ "cohorts": frequency, "default_events": example("default_events") })
}

#[test]
fn snapshots_and_events_give_the_cohorts_of_sql() {
    for frequency in ["yearly", "quarterly"] {
        let report = run("pd", &example("snapshots"), of_snapshots(frequency));
        has_cohorts(&report, &format!("snapshots {frequency}"));
        warns(&report, "1 default event with an id that is in no snapshot");
        assert_eq!(report.inputs[0].steps.last().unwrap().rows, report.inputs[0].rows);
        assert_eq!(report.inputs[1].purpose.as_deref(), Some("default events"));
        // Migration spans the outcome window, however often cohorts start.
        let moved = result(&report, "upper_bandwidth", &[("period", "2024-12-31")]);
        assert_eq!(moved.n, result(&report, "defaults", &[("period", "2023-12-31")]).n);
        assert!(report.to_html().unwrap().contains("Left out those in default at that date"));
    }
}

#[test]
#[ignore = "needs CV_DATA"]
fn rating_changes_give_the_cohorts_of_sql() {
    for frequency in ["yearly", "quarterly"] {
        let options = json!({
            "cohorts": frequency, "records": "changes", "default_grade": "D", "withdrawn_grade": "NR",
            "columns": { "grade": "Rating" }, "grade_order": "AAA,AA+,A+,BBB+,BB+,B+,CCC+",
        });
        has_cohorts(&run("pd", &paper_data("rating_history.csv"), options), &format!("changes {frequency}"));
    }
}

#[test]
fn every_command_with_cohorts_counts_the_same_defaults() {
    let oracle = Oracle::load("sample").cases("snapshots yearly");
    let [obligors, defaults] =
        [2, 3].map(|i| oracle.iter().map(|cell| cell.0[i].as_u64().unwrap()).sum::<u64>());
    let desk = Desk::new();
    for command in ["ldp", "vasicek"] {
        let mut options = of_snapshots("yearly");
        options["write_sample"] = json!(desk.path("counts.csv"));
        run(command, &example("snapshots"), options);
        let counts = cv_testkit::Csv::read(desk.path("counts.csv"));
        assert_eq!(
            ["obligors", "defaults"].map(|column| counts.counts(column).iter().sum::<u64>()),
            [obligors, defaults]
        );
    }
    let factors = run("factors", &example("snapshots"), of_snapshots("yearly"));
    assert_eq!(result(&factors, "auc_cv", &[("factor", "rating")]).n, obligors);
    fails(attempt("ldp", &example("snapshots"), of_snapshots("quarterly")), "windows overlap");
}

#[test]
fn a_written_sample_gives_the_same_results() {
    let desk = Desk::new();
    for name in ["sample.csv", "sample.parquet"] {
        let mut options = of_snapshots("yearly");
        (options["write_sample"], options["where"]) = (json!(desk.path(name)), json!("segment = 'Retail'"));
        assert_eq!(
            run("pd", &example("snapshots"), options).results,
            run("pd", &desk.path(name), json!({})).results
        );
    }
}

#[test]
fn a_filter_and_a_formula_are_steps_of_the_report() {
    let desk = Desk::new();
    let rows = [
        "Current;1.200,5;31.03.2024",
        "Charged Off;300;30.06.2024",
        "Fully Paid;100;30.06.2024",
        "Default;900;31.12.2023",
        "Fully Paid;500;31.01.2024",
    ];
    let file = desk.file("loans.csv", "status;pd_bp;issued", rows);
    let derive = json!({ "default": "status IN ('Charged Off', 'Default')", "pd": "pd_bp / 10000" });
    let report = run(
        "pd",
        &file,
        json!({ "where": ["status <> 'Current'", "issued >= '2024-01-01'"], "derive": derive }),
    );
    assert_eq!(report.inputs[0].steps.iter().map(|step| step.rows).collect::<Vec<_>>(), [5, 4, 3]);
    assert_eq!(value(&report, "auc", &[]), 0.5);
    close(value(&report, "mean_pd", &[]), 0.03, 1e-17);
    fails(
        attempt("pd", &file, json!({ "where": "staus = 'A'", "derive": derive })),
        "did you mean status? (at character 1",
    );
}

fn monitored(command: &str, file: &Path, reference: &Path) -> Report {
    let report = run(command, file, json!({ "reference": reference }));
    assert_eq!(line(&report, "outcomes").verdict, Verdict::Undefined);
    report
}

#[test]
fn stability_needs_no_outcomes() {
    let desk = Desk::new();
    // Three quarters against a half in the first of two bins give a PSI of ln(3)/4.
    let two = |name: &str, header: &str, first: usize, values: [&str; 2]| {
        desk.file(name, header, (0..200).map(|row| values[usize::from(row >= first)]))
    };
    for (command, header, values, scope) in [
        ("pd", "pd", ["0.01", "0.1"], &[][..]),
        ("pd", "grade,pd", ["A,0.01", "B,0.1"], &[]),
        ("lgd", "predicted", ["0.15", "0.55"], &[]),
        ("factors", "housing", ["own", "rent"], &[("factor", "housing")]),
    ] {
        let report =
            monitored(command, &two("now.csv", header, 150, values), &two("then.csv", header, 100, values));
        close(value(&report, "psi", scope), 3_f64.ln() / 4.0, 1e-15);
        assert_eq!(line(&report, "stability").verdict, Verdict::Red);
    }
}

#[test]
fn migration_needs_no_outcomes_and_can_come_from_counted_moves() {
    let desk = Desk::new();
    let rows = [
        "1,2023,A,0.01",
        "2,2023,A,0.01",
        "3,2023,A,0.01",
        "4,2023,B,0.1",
        "1,2024,A,0.01",
        "2,2024,B,0.1",
        "4,2024,B,0.1",
    ];
    let file = desk.file("loans.csv", "id,period,grade,pd", rows);
    let moves = desk.file(
        "moves.csv",
        "period,from,to,obligors",
        ["2023,A,A,1", "2023,A,B,1", "2023,A,,1", "2023,B,B,1"],
    );
    for options in [json!({}), json!({ "moves": moves, "columns": { "id": "" } })] {
        let report = run("pd", &file, options);
        assert_eq!(value(&report, "migration", &[("period", "2024"), ("from", "A"), ("to", "B")]), 1.0 / 3.0);
        close(value(&report, "hhi", &[("period", "2023")]), 0.625, 1e-15);
        assert!(
            report
                .results
                .iter()
                .all(|found| !["migration_to_default", "auc", "jeffreys"].contains(&found.id.as_str()))
        );
    }
}
