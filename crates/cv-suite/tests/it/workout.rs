use cv_core::Probability;
use cv_core::table::Role;
use cv_io::{SampleFormat, write_table};
use cv_report::Verdict::{Info, Undefined};
use cv_suite::{Censoring, LgdValidation, Policy, Validation, WorkoutValidation};
use cv_testkit::{close, fails};

use crate::common::*;

const HEADER: &str = "id,default_date,exposure,closed,date,cash_flow\n";
/// At 10%, A loses 1 − (726/1.21 − 50)/1000, B gains 20%, C loses all, and the open D has lost half so far.
const FLOWS: &str = "A,2021-01-01,1000,1,2023-01-01,726\nB,2021-01-01,100,1,2022-01-01,132\n\
    A,2021-01-01,1000,1,2021-01-01,-50\nC,2022-01-01,400,1,,\nD,2022-01-01,200,0,2023-01-01,110\n";

fn at(rate: f64) -> WorkoutValidation {
    options!(WorkoutValidation { discount_rate: Some(rate) })
}

#[test]
fn each_facility_gets_its_discounted_loss() {
    let report = run(&at(0.1), &format!("{HEADER}{FLOWS}")).unwrap();
    for (id, lgd) in [("A", 0.45), ("B", -0.2), ("C", 1.0)] {
        close(value(&report, "realised_lgd", &[("id", id)]), lgd, 1e-15);
    }
    assert_eq!(find(&report, "realised_lgd", &[("id", "D")]).reason.as_deref(), Some("the workout is open"));
    close(value(&report, "lgd_so_far", &[("id", "D")]), 0.5, 1e-15);
    close(value(&report, "mean_lgd", &[]), 1.25 / 3.0, 1e-15);
    close(value(&report, "exposure_weighted_lgd", &[]), 830.0 / 1500.0, 1e-15);
    close(value(&report, "mean_of_years", &[]), (0.125 + 1.0) / 2.0, 1e-15);
    close(value(&report, "mean_lgd_so_far", &[]), 1.75 / 4.0, 1e-15);
    close(value(&report, "undiscounted_lgd", &[]), (0.324 - 0.32 + 1.0) / 3.0, 1e-15);
    close(value(&report, "recovered_share", &[("years", "1")]), (1.32 - 0.05) / 3.0, 1e-15);
    says(&report, "open cases", Info, "Of 4 workouts, 1 is open");
}

#[test]
fn gains_can_be_censored_and_open_cases_completed() {
    let mut validation = at(0.1);
    (validation.censoring, validation.open_recovery) = (Censoring::AtZero, Probability::new(0.5).ok());
    let report = run(&validation, &format!("{HEADER}{FLOWS}")).unwrap();
    assert_eq!(value(&report, "realised_lgd", &[("id", "B")]), 0.0);
    // Half of the 90 still owed comes a year after the last date, which is two after the default.
    close(value(&report, "realised_lgd", &[("id", "D")]), 0.5 - 45.0 / 1.21 / 200.0, 1e-15);
}

#[test]
fn a_facility_may_have_its_own_rate() {
    let rows = "id,default_date,exposure,eir,date,cash_flow\n7,2021-01-01,100,0.25,2022-01-01,100\n";
    let report = run(&WorkoutValidation::default(), rows).unwrap();
    close(value(&report, "realised_lgd", &[("id", "7")]), 0.2, 1e-15);
    warns(&report, "all are taken as closed");
    fails(run(&WorkoutValidation::default(), &rows.replace("0.25", "25")), "--percent eir");
}

/// DuckDB: `1 - sum(cash_flow / pow(1.05, (date - default_date) / 365)) / exposure` by id.
#[test]
fn the_example_matches_duckdb_and_feeds_lgd() {
    let table = read(&example("cash_flows.csv"), &at(0.05).schema());
    let product = at(0.05).produce(&table, None, &Policy::default()).unwrap();
    check(&at(0.05), &product.report);
    close(value(&product.report, "realised_lgd", &[("id", "F001")]), 0.5664868207534546, 1e-14);
    close(value(&product.report, "exposure_weighted_lgd", &[]), 0.4153916365346452, 1e-14);
    close(value(&product.report, "mean_lgd_so_far", &[]), 0.44544205488065564, 1e-14);

    let (mut saved, lgd) = (Vec::new(), LgdValidation::default());
    write_table(&product.sample.unwrap(), SampleFormat::Csv, &mut saved).unwrap();
    let sample = read(&String::from_utf8(saved).unwrap(), &lgd.schema());
    assert_eq!((sample.rows(), sample.labels(Role::Period).unwrap().names().len()), (196, 6));
    close(cv_core::moments::mean(sample.numbers(Role::Realised).unwrap()), 0.4032234913627604, 1e-14);
    assert!(lgd.run(&sample, None, &Policy::default()).is_ok());
}

#[test]
fn bad_flows_are_refused_by_name() {
    let refused = |rows: &str, words| fails(run(&at(0.1), &format!("{HEADER}{rows}\n")), words);
    refused(
        "A,2021-03-01,9,1,2021-02-28,1",
        "A has a cash flow on 2021-02-28, before its default on 2021-03-01",
    );
    refused("A,2021-03-01,9,1,,1", "without a date");
    refused("A,2021-03-01,9,1,2021-04-01,", "no amount");
    refused("A,2021-03-01,0,1,2021-04-01,1", "no exposure");
    refused("A,2021-03-01,9,1,2021-04-01,1\nA,2022-03-01,9,1,2022-04-01,1", "a second default needs an id");
    refused("A,2021-03-01,9,1,2021-04-01,1\nA,2021-03-01,8,1,2022-04-01,1", "exposure: in data row 2");
    fails(run(&at(5.0), &format!("{HEADER}{FLOWS}")), "write 5% as 0.05");
    fails(run(&WorkoutValidation::default(), &format!("{HEADER}{FLOWS}")), "--discount-rate");
    let open = run(&at(0.1), &format!("{HEADER}A,2021-03-01,9,0,,\n")).unwrap();
    says(&open, "realised LGD", Undefined, "No workout has ended");
}

#[test]
fn a_spread_implies_an_lgd() {
    // Over two years the bond loses 1 − e^(−0.02), and defaults with the chance 1 − 0.98².
    let report = run(&WorkoutValidation::default(), "id,spread,pd,maturity\nX,0.01,0.02,2\n").unwrap();
    close(value(&report, "implied_market_lgd", &[("id", "X")]), (1.0 - (-0.02_f64).exp()) / 0.0396, 1e-13);
    fails(run(&WorkoutValidation::default(), "spread,pd\n120,0.02\n"), "basis points");
}
