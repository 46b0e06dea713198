//! A bank's inventory from one file.

use cv_run::Project;
use cv_testkit::fails;
use serde_json::json;

use crate::{Desk, run};

const COUNTS: [&str; 2] = ["A,0.01,5000,50", "B,0.05,5000,400"];

fn project(desk: &Desk, jobs: &str) -> std::path::PathBuf {
    desk.file(
        "bank.toml",
        "version = 1",
        ["[defaults]", "thresholds.p_red = 0.001", "max_bins = 4", "model.owner = 'Risk'", jobs],
    )
}

#[test]
fn each_job_gives_what_it_gives_alone_and_a_failure_costs_nothing_else() {
    let desk = Desk::new();
    let file = desk.file("counts.csv", "grade,pd,obligors,defaults", COUNTS);
    let job = |id: &str, more: &str| format!("[[jobs]]\nid = '{id}'\ncommand = 'pd'\n{more}\n");
    let jobs = [
        job("typo", "file = 'counts.csv'\nroh = 0.1"),
        job("good", "file = 'counts.csv'\nmodel.name = '<b>'\necb = 'ecb.xlsx'"),
        job("lost", "file = 'gone.csv'"),
    ];
    let (path, out) = (project(&desk, &jobs.concat()), desk.path("out"));
    std::fs::create_dir_all(out.join("lost")).unwrap();
    std::fs::write(out.join("lost/report.html"), "earlier").unwrap();
    let outcome = Project::open(&path, &out, None).unwrap().run(&()).unwrap();

    fails(outcome.jobs[0].1.clone(), "unknown field `roh`");
    fails(outcome.jobs[2].1.clone(), "gone.csv");
    let report = &outcome.jobs[1].1.as_ref().unwrap().report;
    assert_eq!(report.results, run("pd", &file, json!({ "thresholds": { "p_red": 0.001 } })).results);
    assert_eq!(report.model.len(), 2);
    for name in ["report.html", "report.docx", "report.xlsx", "report.json", "ecb.xlsx"] {
        assert!(out.join("good").join(name).is_file(), "{name}");
    }
    assert_eq!(std::fs::read_to_string(out.join("lost/report.html")).unwrap(), "earlier");
    let page = std::fs::read_to_string(outcome.overview).unwrap();
    assert!(
        page.contains("good/report.docx")
            && page.contains("The PDs are too low")
            && page.contains("gone.csv")
            && page.contains("&#60;b&#62;")
    );

    let next = Project::open(&path, &desk.path("next"), Some(&out)).unwrap().run(&()).unwrap();
    assert_eq!(
        next.jobs[1].1.as_ref().unwrap().report.findings.as_ref().unwrap()[0].status,
        cv_report::Status::Continuing
    );
    fails(Project::open(&path, &out, Some(&out)), "another than the new ones");
}

#[test]
fn a_project_whose_jobs_cannot_be_told_apart_is_refused() {
    let desk = Desk::new();
    for (jobs, words) in [
        ("", "no [[jobs]]"),
        ("[[jobs]]\nid = '../up'", "line 6: a job needs an `id`"),
        ("[[jobs]]\nid = 'a'\n[[jobs]]\nid = 'A'", "two jobs have the id"),
        ("[[models]]\nid = 'a'", "`models` does not belong here"),
    ] {
        fails(Project::open(&project(&desk, jobs), &desk.path("out"), None), words);
    }
    fails(Project::open(&desk.file("later.toml", "version = 2", [""]), &desk.path("out"), None), "version 2");
}

#[test]
fn the_example_bank_has_findings_where_its_files_have_faults() {
    let desk = Desk::new();
    let outcome = Project::open(&cv_testkit::testdata("examples/bank.toml"), &desk.path("out"), None)
        .unwrap()
        .run(&())
        .unwrap();
    let found = outcome
        .jobs
        .iter()
        .map(|(id, job)| (id.as_str(), job.as_ref().unwrap().report.findings.as_ref().unwrap().len()));
    assert_eq!(
        found.filter(|job| job.1 > 0).map(|job| job.0).collect::<Vec<_>>(),
        ["corporate-pd", "lgd", "elbe"]
    );
}
