use std::fmt::Write;

use cv_core::simulate::Stream;
use cv_core::table::Role;
use cv_report::Report;
use cv_report::Verdict::{Amber, Green, Info, Red, Undefined};
use cv_suite::Sign::{Negative, Positive};
use cv_suite::{Link, MacroValidation, Sign, Validation};
use cv_testkit::{all_close, close, fails, paper_data, printed, relative};

use crate::common::*;

fn model(target: &str, predictors: &str, signs: &[Sign]) -> MacroValidation {
    let signs = strings(predictors).into_iter().zip(signs.iter().copied()).collect();
    options!(MacroValidation { target: Some(target.into()), predictors: strings(predictors), signs: signs })
}

fn true_model() -> MacroValidation {
    let mut validation = model("default_rate", "gdp,unemployment", &[Negative, Positive]);
    (validation.lags, validation.link) = (vec![("gdp".into(), 1)], Link::Logit);
    validation
}

fn under(scenarios: &str) -> cv_core::Result<Report> {
    let validation = true_model();
    let table = read(&example("economy.csv"), &validation.schema());
    run_on(
        &validation,
        &related(table, MacroValidation::SCENARIOS, read(scenarios, &validation.scenarios_schema())),
    )
}

/// Sixty years of y and x.
fn series(mut row: impl FnMut(usize, &mut Stream) -> (f64, f64)) -> String {
    let (mut text, mut stream) = ("year,y,x\n".to_owned(), Stream::new(1, 0));
    for t in 0..60 {
        let (y, x) = row(t, &mut stream);
        writeln!(text, "{},{y},{x}", 1960 + t).unwrap();
    }
    text
}

#[test]
fn the_example_matches_statsmodels() {
    let report = under(&example("scenarios.csv")).unwrap();
    let growth = find(&report, "coefficient", &[("factor", "gdp_lag1")]);
    close(growth.value.unwrap(), -12.826585286948, 1e-11);
    close(growth.std_error.unwrap(), 0.780537428078, 1e-11);
    close(value(&report, "r_squared", &[]), 0.8445499672415957, 1e-13);
    close(value(&report, "adf", &[("factor", "gdp")]), -4.8113767283957065, 1e-11);
    relative(p_value(&report, "adf", &[("factor", "gdp")]), 5.172510326321154e-5, 1e-9);
    for (id, p) in [
        ("breusch_godfrey", 0.22116790999821803),
        ("breusch_pagan", 0.8926274512170835),
        ("engle_granger", 2.233869852940864e-5),
        ("chow_forecast", 0.6285898440386647),
    ] {
        relative(p_value(&report, id, &[]), p, 1e-9);
    }
    relative(value(&report, "out_of_time_rmse", &[]), 0.0027025802504895007, 1e-11);
    relative(value(&report, "out_of_time_rmse", &[("design", "component")]), 0.0015345245114809947, 1e-11);
    // The first forecast takes its growth from the history.
    let first = find(&report, "forecast", &[("scenario", "Downturn"), ("period", "2025Q1")]);
    let figures = [first.value, first.lower, first.upper].map(Option::unwrap);
    all_close(&figures, &[0.024023986774, 0.019733174485, 0.029219988912], 1e-12);
    close(value(&report, "weighted_forecast", &[("period", "2026Q4")]), 0.02790739759513319, 1e-14);
    for area in ["signs", "significance", "residuals", "stationarity", "out of time"] {
        says(&report, area, Green, "");
    }
}

#[test]
fn rows_are_put_in_order_of_time() {
    let text = example("economy.csv");
    let reversed: Vec<&str> = text.lines().take(1).chain(text.lines().rev().take(80)).collect();
    assert_eq!(
        run(&true_model(), &reversed.join("\n")).unwrap().results,
        run(&true_model(), &text).unwrap().results
    );
}

#[test]
fn each_fault_gets_its_own_line() {
    let mut validation = true_model();
    validation.signs[0].1 = Positive;
    validation.predictors.push("inflation".into());
    let report = run(&validation, &example("economy.csv")).unwrap();
    says(&report, "signs", Red, "gdp_lag1 has the wrong sign");
    says(&report, "significance", Amber, "inflation");

    let validation = model("y", "x", &[]);
    let (mut y, mut x) = (0.0, 0.0);
    let walks = series(|_, stream| {
        (y, x) = (y + 1.0 + stream.normal(), x + 1.0 + 3.0 * stream.normal());
        (y, x)
    });
    let report = run(&validation, &walks).unwrap();
    says(&report, "stationarity", Amber, "may be spurious");
    says(&report, "residuals", Red, "correlated over time");
    says(&report, "significance", Info, "may overstate");
    says(&report, "signs", Undefined, "--signs");

    let last_year_breaks = series(|t, stream| {
        let x = stream.normal();
        (x + 0.1 * stream.normal() + f64::from(t == 59), x)
    });
    says(&run(&validation, &last_year_breaks).unwrap(), "out of time", Red, "has changed");
    says(
        &run(&validation, &series(|t, _| (2.0 * t as f64, t as f64))).unwrap(),
        "residuals",
        Undefined,
        "perfect",
    );
}

/// The share of sound models with an amber or red line should be 5%, whose standard error here is 1.1%.
#[test]
fn the_tests_hold_their_size() {
    let (validation, mut stream, mut alarms) = (model("y", "x", &[]), Stream::new(2, 0), [0.0; 2]);
    for _ in 0..400 {
        let text = series(|t, _| ((t as f64 / 3.0).sin() + stream.normal(), (t as f64 / 3.0).sin()));
        let report = run(&validation, &text).unwrap();
        for (alarms, area) in alarms.iter_mut().zip(["residuals", "out of time"]) {
            *alarms += f64::from(report.summary.iter().any(|line| line.area == area && line.verdict > Green))
                / 400.0;
        }
    }
    alarms.into_iter().for_each(|share| close(share, 0.05, 0.033));
}

#[test]
fn bad_histories_are_refused_by_name() {
    let (text, validation) = (example("economy.csv"), true_model());
    let without =
        |period: &str| Vec::from_iter(text.lines().filter(|line| !line.starts_with(period))).join("\n");
    fails(run(&validation, &Vec::from_iter(text.lines().take(9)).join("\n")), "too few periods: there are 8");
    fails(run(&validation, &without("2010Q2")), "lacks a period between 2010");
    fails(run(&validation, &text.replace("2010Q2", "2010Q1")), "has several rows");
    fails(run(&MacroValidation::default(), &text), "--target: name the rate");
    fails(run(&model("gdp", "gdp", &[]), &text), "in the model already");
    let with = |change: fn(&mut MacroValidation)| {
        let mut validation = true_model();
        change(&mut validation);
        run(&validation, &text)
    };
    fails(with(|model| model.lags[0].1 = usize::MAX), "too few periods");
    fails(with(|model| model.signs[0].0 = "wage".into()), "\"wage\" is none of the predictors");
    fails(with(|model| model.hold_out_periods = Some(75)), "the most is 71");
    let mut logit = model("gdp", "inflation", &[]);
    logit.link = Link::Logit;
    fails(run(&logit, &text), "needs rates between 0 and 1");
    let twins: String = (0..20).map(|t| format!("{},{t},{}\n", t * t % 7, 2 * t + 1)).collect();
    fails(run(&model("y", "a,b", &[]), &format!("y,a,b\n{twins}")), "are collinear");
    fails(run(&model("y", "a", &[]), &format!("y,a,b\n1,,1\n{twins}")), "no number in data row 1");
}

#[test]
fn bad_scenarios_are_refused_by_name() {
    let refused = |rows: &str, words| {
        fails(under(&format!("scenario,weight,quarter,gdp,unemployment\n{rows}\n")), words)
    };
    refused("a,0.5,2025Q1,0,0.1\nb,0.4,2025Q1,0,0.1", "sum to 0.9");
    refused("a,1,2025Q1,0,0.1\na,0.4,2025Q2,0,0.1", "a second weight");
    refused("a,1,2025Q2,0,0.1", "must go on from the history's last");
    refused("a,0.5,2025Q1,0,0.1\nb,0.5,2025Q1,0,0.1\nb,0.5,2025Q2,0,0.1", "other periods");
    says(
        &under("scenario,gdp,unemployment\na,0,0.5\n").unwrap(),
        "scenarios",
        Info,
        "unemployment beyond anything",
    );
}

fn of_notes(file: &str, validation: &MacroValidation) -> Report {
    let table = reader().column(Role::Period, "").open(paper_data(file), &validation.schema()).unwrap();
    run_on(validation, &table).unwrap()
}

/// Djurovic 2025, §9.15 and §9.13, and slide 10 of his supervised index.
#[test]
#[ignore = "needs CV_DATA"]
fn the_notes_figures() {
    let report = of_notes("macro_importance.csv", &model("odr", "gdp,unemployment", &[]));
    let figures = [
        ("coefficient", "-0.2586861"),
        ("level_importance", "-0.0037307972"),
        ("standardised_coefficient", "-0.8344894"),
    ];
    figures.into_iter().for_each(|(id, figure)| printed(value(&report, id, &[("factor", "gdp")]), figure));

    let report =
        of_notes("macro_pca.csv", &model("odr", "gdp,unemployment,wage", &[Negative, Positive, Negative]));
    assert!(value(&report, "component_coefficient", &[("factor", "unemployment")]) < 0.0);

    let mut validation =
        model("ODR", "EURIBOR,GDP,UNEMP,WAGE,DUMMY", &[Positive, Negative, Positive, Negative]);
    validation.max_lag = 4;
    let report = of_notes("macro_quarterly.csv", &validation);
    printed(value(&report, "index_coefficient", &[("factor", "macro_index")]), "1.1126");
    printed(value(&report, "index_coefficient", &[("factor", "DUMMY")]), "-0.0131");
}
