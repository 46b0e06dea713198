//! Holds the crates to the table in docs/architecture.md.

use std::process::Command;

use serde_json::Value;

const METHODS: [&str; 9] = [
    "cv-calib",
    "cv-discrim",
    "cv-fli",
    "cv-ldp",
    "cv-lgd",
    "cv-lifetime",
    "cv-mrm",
    "cv-scorecard",
    "cv-vasicek",
];

fn cargo(arguments: &str) -> String {
    let output = Command::new(env!("CARGO")).args(arguments.split(' ')).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn may_use(user: &str, used: &str) -> bool {
    match user {
        "xtask" | "cv-testkit" => true,
        "cv-core" => false,
        "cv-io" | "cv-report" | "cv-sample" => used == "cv-core",
        "cv-suite" => ["cv-core", "cv-report"].contains(&used) || METHODS.contains(&used),
        "cv-run" => ["cv-core", "cv-io", "cv-report", "cv-sample", "cv-suite"].contains(&used),
        "cv-cli" | "cv-r" => ["cv-report", "cv-run"].contains(&used),
        "cv-python" => ["credit-validation", "cv-cli", "cv-report", "cv-run"].contains(&used),
        "credit-validation" => !["cv-cli", "cv-python", "cv-r", "cv-testkit", "xtask"].contains(&used),
        method if METHODS.contains(&method) => used == "cv-core",
        other => panic!("{other} has no layer"),
    }
}

#[test]
fn each_crate_uses_only_what_its_layer_allows() {
    let metadata: Value = serde_json::from_str(&cargo("metadata --format-version 1 --no-deps")).unwrap();
    let mut edges = 0;
    for package in metadata["packages"].as_array().unwrap() {
        let dependencies = package["dependencies"].as_array().unwrap().iter();
        for used in dependencies.filter(|used| used["path"].is_string() && used["kind"] != "dev") {
            let (user, used) = (package["name"].as_str().unwrap(), used["name"].as_str().unwrap());
            assert!(may_use(user, used), "{user} must not use {used}");
            edges += 1;
        }
    }
    assert!(edges > METHODS.len());
}

#[test]
fn discrimination_alone_compiles_nothing_heavy() {
    let tree = cargo("tree --package cv-discrim --edges normal --prefix none");
    let names: Vec<&str> = tree.lines().filter_map(|line| line.split(' ').next()).collect();
    assert!(names.contains(&"cv-core"));
    for heavy in ["nalgebra", "argmin", "calamine", "csv", "parquet", "serde_json", "zip"] {
        assert!(!names.contains(&heavy), "cv-discrim compiles {heavy}");
    }
}
