//! The HTML report in headless Chromium.

use std::process::Command;

use crate::{Desk, example, golden, outputs, printed};

fn chromium(desk: &Desk, action: &str) -> String {
    let mut command = Command::new("chromium");
    command.current_dir(&desk.0).args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run"]);
    command.args(["--disable-background-networking", "--disable-component-update", "--disable-sync"]);
    // Chromium refuses to start its sandbox as root.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&desk.0.path().metadata().unwrap()) == 0 {
        command.arg("--no-sandbox");
    }
    let page = format!("file://{}", desk.0.path().join("report.html").display());
    let output =
        command.args(["--user-data-dir=profile", action, &page]).output().expect("chromium is on PATH");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs Chromium"]
fn every_report_stands_alone_and_its_contents_lead_somewhere() {
    for (_, arguments) in golden::RUNS {
        let desk = Desk::new();
        printed(example(arguments).arg("--html").arg(desk.0.path().join("report.html")));
        let page = chromium(&desk, "--dump-dom");
        assert!(
            page.contains("<svg")
                && !page.contains("<script")
                && !page.contains("src=")
                && !page.contains("NaN")
        );
        let links: Vec<&str> =
            page.split("href=\"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
        assert!(links.len() > 2);
        for link in links {
            assert!(page.contains(&format!("id=\"{}\"", link.strip_prefix('#').unwrap())), "{link}");
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn users_text_runs_no_script_and_the_report_prints() {
    let desk = Desk::with("file", outputs::HOSTILE);
    printed(&mut desk.command("pd file --html report.html"));
    let page = chromium(&desk, "--dump-dom");
    assert!(page.contains("<title>PD model validation") && page.contains("&lt;script&gt;"));
    chromium(&desk, "--print-to-pdf=report.pdf");
    let pdf = desk.read("report.pdf");
    assert!(pdf.starts_with(b"%PDF") && pdf.windows(11).filter(|mark| mark == b"/Type /Page").count() > 2);
}
