//! Detects change in the results and in their documentation. `cargo xtask golden` rewrites both.

use std::collections::BTreeSet;
use std::path::Path;

use cv_suite::{
    CapitalValidation, FactorsValidation, LdpValidation, LgdValidation, PdValidation, Term, Validation,
    VasicekValidation,
};
use cv_testkit::testdata;
use serde_json::Value;

use crate::{example, report};

/// Relative, which leaves room for another platform's `exp` and `ln` under an optimiser.
const TOLERANCE: f64 = 1e-6;

pub const RUNS: [(&str, &str); 6] = [
    ("pd", "pd loans.csv --rho 0.05 --lgd 0.45 --asset-class corporate"),
    ("lgd", "lgd lgd.csv --reference lgd_reference.csv --draws 200"),
    ("ldp", "ldp low_default.csv"),
    ("vasicek", "vasicek default_history.csv"),
    ("capital", "capital exposures.csv --draws 10000"),
    ("factors", "factors applications.csv --reference applications_reference.csv"),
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
        let items =
            ["warnings", "summary", "results"].map(|key| report[key].as_array().unwrap().clone()).concat();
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
    let terms: [&[Term]; 6] = [
        PdValidation::default().terms(),
        LgdValidation::default().terms(),
        LdpValidation::default().terms(),
        VasicekValidation::default().terms(),
        CapitalValidation::default().terms(),
        FactorsValidation::default().terms(),
    ];
    let mut page = "# Results\n\nEvery id in the JSON, by command. `cargo xtask golden` writes this page from the reports' own \
        glossary.\nA result whose input was not given is absent; [reports.md](reports.md) describes the fields.\n"
        .to_owned();
    for ((command, _), terms) in RUNS.iter().zip(terms) {
        page += &format!("\n## `{command}`\n\n| Id | Name | Meaning |\n|---|---|---|\n");
        page.extend(
            terms.iter().map(|term| format!("| `{}` | {} | {} |\n", term.id, term.name, term.meaning)),
        );
    }
    assert!(stored(&testdata("../docs/results.md"), &page) == page, "run `cargo xtask golden`");
}
