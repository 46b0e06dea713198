//! The flags, result ids and JSON fields of release 1.0.0, which `names_1.json` lists from that program's own output.

use std::collections::BTreeSet;

use cv_run::{Command, Options};
use serde_json::Value;

use crate::{example, golden, printed};

/// Every key, after those that lead to it.
fn fields(value: &Value, path: &str, found: &mut BTreeSet<String>) {
    value.as_array().into_iter().flatten().for_each(|item| fields(item, path, found));
    for (key, value) in value.as_object().into_iter().flatten() {
        found.insert(format!("{path}{key}"));
        fields(value, &format!("{path}{key}."), found);
    }
}

#[test]
fn every_released_name_is_still_there() {
    let released: Value =
        serde_json::from_slice(&std::fs::read(cv_testkit::testdata("formats/names_1.json")).unwrap())
            .unwrap();
    assert_eq!(released.as_object().unwrap().len(), 6);
    for (name, arguments) in golden::RUNS.iter().filter(|run| released.get(run.0).is_some()) {
        let report: Value = serde_json::from_str(&printed(example(arguments).args(["--json", "-"]))).unwrap();
        let (help, mut keys) = (printed(&mut example(&format!("{name} --help"))), BTreeSet::new());
        fields(&report, "", &mut keys);
        let terms = name.parse::<Command>().unwrap().validation(&Options::default()).unwrap().terms();
        let today: [(&str, BTreeSet<&str>); 4] = [
            ("flags", help.split_whitespace().collect()),
            ("ids", terms.iter().map(|term| term.id).collect()),
            (
                "given",
                report["results"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|result| result["id"].as_str().unwrap())
                    .collect(),
            ),
            ("fields", keys.iter().map(String::as_str).collect()),
        ];
        for (kind, known) in today {
            let lost: Vec<&str> = released[name][kind]
                .as_str()
                .unwrap()
                .split(' ')
                .filter(|word| !known.contains(word))
                .collect();
            assert!(lost.is_empty(), "`{name}` has lost the {kind} {lost:?}");
        }
    }
}
