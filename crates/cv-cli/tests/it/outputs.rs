//! Exit status, output files, and users' text in them.

use std::process::Stdio;

use calamine::{Data, Reader, Xlsx};

use crate::{Desk, PROGRAM, example, printed, whole};

/// Defaults that are amber (p = 0.039) at a PD of 9.66% (Djurovic 2025, §9.21).
const AMBER: &str = "grade,obligors,defaults,pd\nA,49,0,0.0001\nB,99,15,0.0966\n";
pub const HOSTILE: &str = "grade,segment,obligors,defaults,pd\n\
    <script>document.title='ran'</script>,</title><img src=x onerror=document.title='ran'>,100,1,0.01\n\
    =1+1,\x1b[31mred,100,30,0.02\n\x1b]0;title\x07\u{9b}2J,@SUM(1),100,60,0.03\n";

#[test]
fn the_exit_status_follows_the_summary() {
    let rows = [("0.14,1\n", 10), ("0.14,0\n", 30), ("0.067,1\n", 5), ("0.067,0\n", 54)];
    let desk =
        Desk::with("file", "pd,default\n".to_owned() + &rows.map(|(row, times)| row.repeat(times)).concat());
    for (flags, status) in [("", 0), ("--fail-on red", 0), ("--fail-on amber", 1), ("--fail-on blue", 2)] {
        desk.command(&format!("pd file {flags}")).assert().code(status);
    }
    example("pd loans.csv --fail-on red").assert().code(1);
}

#[test]
fn bad_usage_names_its_cause() {
    let desk = Desk::with("file", AMBER);
    desk.refuses("pd absent.csv", "absent.csv");
    desk.refuses("pd file --rho 1.5", "1.5");
    desk.refuses("pd file --column colour=x", "colour");
    desk.refuses("pd file --column realised=pd", "no role `realised`");
    desk.refuses("pd file --grade-order A", "does not list the grade \"B\"");
    desk.refuses("ldp file --reference file", "takes no --reference");
    Desk::with("file", "grade,obligors,defaults,pd\nA,5,6,0.1\n")
        .refuses("pd file", "6 exceed the 5 obligors");
    Desk::with("file", "predicted,realised\n0.1,0.2\n").refuses("lgd file --draws 999999999999", "100000000");
}

#[test]
fn the_summary_fits_one_screen() {
    let text = printed(&mut example("pd loans.csv"));
    assert!(text.lines().count() <= 40 && text.lines().all(|line| line.chars().count() <= 100), "{text}");
    assert!(text.contains("The PD is too low in grade R5"));
}

#[test]
fn the_same_inputs_give_the_same_bytes_on_any_number_of_threads() {
    for arguments in [
        "pd loans.csv",
        "lgd lgd.csv --reference lgd_reference.csv --draws 100",
        "capital exposures.csv --draws 2000",
    ] {
        let json =
            |threads| printed(example(arguments).args(["--json", "-"]).env("RAYON_NUM_THREADS", threads));
        assert!(json("1") == json("3"), "{arguments}");
    }
    let loss = |seed| {
        whole(&crate::report(example("capital exposures.csv --draws 500 --seed").arg(seed)), "loss_quantile")
            .value
    };
    assert_ne!(loss("1"), loss("2"));
}

#[test]
fn no_output_replaces_an_input_or_survives_a_failure() {
    let desk = Desk::with("file", AMBER);
    desk.write("old.html", "old");
    desk.write("bad", "pd,default\nx,0\n");
    desk.refuses("pd file --json ./file", "would overwrite");
    desk.refuses("pd bad --reference file --xlsx file", "would overwrite");
    desk.refuses("pd file --html out --json out", "same path");
    desk.refuses("pd file --html nowhere/out.html", "nowhere/out.html");
    desk.refuses("pd bad --html old.html", "bad, line 2, column \"pd\": \"x\"");
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("file", desk.0.path().join("link")).unwrap();
        desk.refuses("pd file --html link", "would overwrite");
        std::fs::remove_file(desk.0.path().join("link")).unwrap();
    }
    assert_eq!((desk.read("file"), desk.read("old.html")), (AMBER.into(), "old".into()));
    printed(&mut desk.command("pd file --html old.html"));
    assert!(desk.read("old.html").ends_with(b"</html>") || desk.read("old.html").ends_with(b"</html>\n"));
    assert_eq!(std::fs::read_dir(desk.0.path()).unwrap().count(), 3);
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (desk, (reader, writer)) = (Desk::with("file", AMBER), std::io::pipe().unwrap());
    drop(reader);
    let mut command = std::process::Command::new(PROGRAM);
    let output = command
        .current_dir(&desk.0)
        .args(["pd", "file"])
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn users_text_is_inert_in_every_form() {
    let desk = Desk::with("file", HOSTILE);
    for flags in ["--verbose --html out.html --xlsx out.xlsx", "--json -", "--grade-order A"] {
        let output = desk.command(&format!("pd file {flags}")).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(!text.is_empty() && text.chars().all(|c| c == '\n' || !c.is_control()), "{text:?}");
    }
    assert!(desk.report("pd file").find("jeffreys", &[("grade", "\x1b]0;title\x07\u{9b}2J")]).is_some());
    let html = String::from_utf8(desk.read("out.html")).unwrap();
    assert!(!html.contains("<script") && !html.contains("<img") && html.contains("document.title"));

    let mut book = Xlsx::new(std::io::Cursor::new(desk.read("out.xlsx"))).unwrap();
    assert!(book.sheet_names().iter().all(|sheet| book.worksheet_formula(sheet).unwrap().is_empty()));
    let calibration = book.worksheet_range("Calibration").unwrap();
    let row = calibration.rows().find(|row| row[0] == Data::String("=1+1".into())).unwrap();
    assert_eq!(row[1..5], [100.0, 30.0, 0.02, 0.3].map(Data::Float));
}

#[test]
fn help_has_examples_and_completions_have_flags() {
    for command in ["", "pd", "lgd", "ldp", "vasicek", "capital", "factors"] {
        let help = printed(example(command).arg("--help"));
        assert!(help.contains(&format!("Examples:\n  credit-validation {command}")), "{help}");
    }
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(printed(example("completions").arg(shell)).contains("score-direction"));
    }
}
