//! Options as data, and in a configuration.

use cv_run::{Command, Job, OptionSpec, Options, default_config};
use cv_testkit::fails;
use serde_json::json;

use crate::{Desk, attempt, example, run};

#[test]
fn every_option_has_a_key_whose_example_is_valid_and_survives_serde() {
    let (printed, mut config) = (default_config(), "version = 1\n".to_owned());
    for spec in OptionSpec::ALL.iter().filter(|spec| spec.name != "config") {
        assert!(
            printed.contains(&format!("# {} = ", spec.name)) || printed.contains(&format!("[{}]", spec.name)),
            "{}",
            spec.name
        );
        config += &format!("{} = {}\n", spec.name, spec.example);
    }
    let mut job = Job::new(Command::Pd, "loans.csv");
    job.options = Options::from_toml(&config).unwrap();
    assert_eq!(job.options.iter().count(), OptionSpec::ALL.len() - 1);
    assert_eq!(serde_json::from_str::<Job>(&serde_json::to_string(&job).unwrap()).unwrap(), job);
}

#[test]
fn a_configuration_does_what_the_options_do() {
    let config = Desk::new();
    let keys = ["where = \"segment = 'SME'\"", "rho = 0.1", "max_bins = 3", "[derive]", "pd = \"2 * pd\""];
    let configured =
        run("pd", &example("loans"), json!({ "config": config.file("bank.toml", "version = 1", keys) }));
    assert_eq!(
        configured,
        run(
            "pd",
            &example("loans"),
            json!({ "where": "segment = 'SME'", "rho": 0.1, "derive": { "pd": "2 * pd" } })
        )
    );
}

#[test]
fn an_option_that_would_do_nothing_is_refused() {
    for (options, words) in [
        (json!({ "horizon": 6 }), "--horizon needs --cohorts"),
        (json!({ "weights": "frequency" }), "--weights needs --column weight=NAME"),
        (json!({ "reference_where": "TRUE" }), "--reference-where needs --reference"),
        (json!({ "columns": { "in_default": "default" } }), "needs --cohorts"),
        (json!({ "columns": { "pd": "pd" }, "derive": { "pd": "pd" } }), "both --column and --derive"),
        (json!({ "cut_off": 0.1 }), "--column group=NAME"),
        (json!({ "max_bins": 3 }), "`pd` takes no --max-bins"),
        (json!({ "write_sample": "sample.xlsx" }), "must end in .csv or .parquet"),
        (json!({ "write_sample": example("loans") }), "would overwrite"),
    ] {
        fails(attempt("pd", &example("loans"), options), words);
    }
}
