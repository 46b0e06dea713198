//! The tutorial, followed as it is written.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;

use cv_testkit::testdata;

use crate::{Desk, PROGRAM};

#[test]
fn each_command_runs_and_prints_what_the_tutorial_shows() {
    let desk = Desk::new();
    for file in std::fs::read_dir(testdata("examples")).unwrap().map(Result::unwrap) {
        std::fs::copy(file.path(), desk.0.path().join(file.file_name())).unwrap();
    }
    let path =
        format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let (page, mut printed, mut commands) =
        (std::fs::read_to_string(testdata("../docs/validator/tutorial.md")).unwrap(), String::new(), 0);
    for (kind, block) in page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()) {
        match kind {
            "sh" => {
                let output = Command::new("sh")
                    .current_dir(&desk.0)
                    .env("PATH", &path)
                    .args(["-c", block])
                    .output()
                    .unwrap();
                assert!(output.status.success(), "{block}{}", String::from_utf8_lossy(&output.stderr));
                (printed, commands) = (String::from_utf8(output.stdout).unwrap(), commands + 1);
            }
            "text" => assert!(printed.contains(block), "{block}is not in\n{printed}"),
            "toml" => desk.write("retail.toml", block),
            _ => assert!(
                ["snapshots.csv", "default_events.csv"]
                    .iter()
                    .any(|file| desk.read(file).starts_with(block.as_bytes()))
            ),
        }
    }
    assert_eq!(commands, 5);
    assert!(String::from_utf8(desk.read("report.json")).unwrap().contains(r#""status": "closed""#));
}
