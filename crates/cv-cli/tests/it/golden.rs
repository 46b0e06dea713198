//! Detects change in the results and in their documentation. `cargo xtask golden` rewrites both.

use std::collections::BTreeSet;
use std::path::Path;

use cv_run::{Command, Options};
use cv_testkit::testdata;
use serde_json::Value;

use crate::{example, report};

/// Relative, which leaves room for another platform's `exp` and `ln` under an optimiser.
const TOLERANCE: f64 = 1e-6;

pub const RUNS: &[(&str, &str)] = &[
    ("pd", "pd loans.csv --rho 0.05 --lgd 0.45 --asset-class corporate"),
    ("lgd", "lgd lgd.csv --reference lgd_reference.csv --draws 200"),
    ("ldp", "ldp low_default.csv"),
    ("vasicek", "vasicek default_history.csv"),
    ("capital", "capital exposures.csv --draws 10000"),
    ("factors", "factors applications.csv --reference applications_reference.csv"),
    ("slotting", "slotting slots.csv --recoveries recoveries.csv"),
    ("benchmark", "benchmark ratings.csv"),
    (
        "macro",
        "macro economy.csv --target default_rate --predictors gdp,unemployment --lags gdp=1 --signs gdp=negative,unemployment=positive --link logit --scenarios scenarios.csv",
    ),
    ("scorecard", "scorecard borrowers.csv"),
    ("workout", "workout cash_flows.csv --discount-rate 0.05"),
    ("migration", "migration rating_changes.csv"),
    ("lifetime", "lifetime loan_lives.csv --term-structure lifetime_pds.csv --pd-kind cumulative"),
    ("ecl", "ecl stages.csv --term-structure scenario_pds.csv --pd-kind cumulative"),
];

/// The stored text, after `current` has replaced it if that is asked for.
fn stored(path: &Path, current: &str) -> String {
    if std::env::var_os("CV_REWRITE_GOLDEN").is_some() {
        std::fs::write(path, current).unwrap();
    }
    std::fs::read_to_string(path).unwrap()
}

fn agree(a: &Value, b: &Value) -> bool {
    match (a, b, a.as_f64().zip(b.as_f64())) {
        (.., Some((a, b))) => (a - b).abs() <= TOLERANCE * a.abs().max(b.abs()) + 1e-15,
        (Value::Object(a), Value::Object(b), _) => {
            a.keys().eq(b.keys()) && a.values().zip(b.values()).all(|(a, b)| agree(a, b))
        }
        _ => a == b,
    }
}

#[test]
fn the_examples_give_their_golden_results() {
    for (name, arguments) in RUNS {
        let report = serde_json::to_value(report(&mut example(arguments))).unwrap();
        let items = ["warnings", "summary", "findings", "untested", "results"]
            .map(|key| report[key].as_array().cloned().unwrap_or_default())
            .concat();
        let keys: BTreeSet<_> = report["results"]
            .as_array()
            .unwrap()
            .iter()
            .map(|item| format!("{}{}", item["id"], item["scope"]))
            .collect();
        assert_eq!(keys.len(), report["results"].as_array().unwrap().len(), "{name} repeats an id and scope");

        let lines: String = items.iter().map(|item| format!("{item}\n")).collect();
        let golden = stored(&testdata(&format!("golden/{name}.jsonl")), &lines);
        for (item, line) in items.iter().zip(golden.lines()) {
            assert!(agree(item, &serde_json::from_str(line).unwrap()), "{name} was\n{line}\nand is\n{item}");
        }
        assert_eq!(items.len(), golden.lines().count(), "{name}");
    }
}

#[test]
fn the_docs_list_every_result() {
    let mut page = "# Results\n\nEvery id in the JSON, by command. `cargo xtask golden` writes this page from the reports' own \
        glossary.\nA result whose input was not given is absent; [reports.md](reports.md) describes the fields.\n"
        .to_owned();
    assert_eq!(RUNS.len(), Command::ALL.len());
    for command in Command::ALL {
        let terms = command.validation(&Options::default()).unwrap().terms();
        page += &format!("\n## `{command}`\n\n| Id | Name | Meaning |\n|---|---|---|\n");
        page.extend(
            terms.iter().map(|term| format!("| `{}` | {} | {} |\n", term.id, term.name, term.meaning)),
        );
    }
    assert!(stored(&testdata("../docs/validator/results.md"), &page) == page, "run `cargo xtask golden`");
}
